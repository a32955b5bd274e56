"""The sources of inputs. Each tests a range of seeds and says what it saw."""
import os
import shlex
import shutil
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..bench.compilers import C_CHECKS
from ..process import Command, Failure, run, with_cpu_limit
from ..verdicts import verify

# Small programs, because each is built three times.
CSMITH_FLAGS = ["--max-funcs", "2", "--max-block-depth", "3", "--max-block-size", "3",
                "--max-array-dim", "2", "--max-expr-complexity", "6", "--no-argc"]
# LLVM folds most such programs to their output before a pipeline's audit comes to them.
CSMITH_AUDIT = "function(sroa),symrange-ipo<audit>,function(symrange-audit),globaldce"
STRESS_PIPELINES = ["symrange-ipo,function(symrange,symrange-version,symrange-essa)",
                    "function(sroa,symrange-version,symrange,symrange-audit)",
                    "function(sroa,symrange-essa,print<symrange>,symrange-audit)",
                    "default<O2>"]
# Without 64-bit arithmetic; the last three cannot even divide.
SMALL_TARGETS = ["i686-unknown-linux-gnu", "thumbv6m-none-eabi", "riscv32-unknown-elf",
                 "msp430-unknown-elf"]
AUDIT_FIRST = "audit, by name before LLVM's passes"
LIMIT_SECONDS = 60


@dataclass(frozen=True)
class Setup:
    llvm_bin: Path
    plugin: Path
    generator: Path
    tool: Path
    findings: Path
    pipeline: str | None
    family: str


@dataclass
class Result:
    counts: Counter[str] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)

    def fail(self, setup: Setup, case: Path, why: str) -> None:
        setup.findings.mkdir(parents=True, exist_ok=True)
        saved = shutil.copy(case, setup.findings)
        self.counts["failures"] += 1
        self.messages.append(f"FAILED: {saved}\n{why.replace(str(case), str(saved))}")


def try_generator(setup: Setup, seeds: range, *flags: str, options: str = "") -> Result:
    command = [str(setup.generator), f"--seed={seeds.start}", f"--count={len(seeds)}",
               f"--plugin={setup.plugin}", f"--findings={setup.findings}",
               f"--family={setup.family}", *flags,
               *([f"--pipeline={setup.pipeline}"] if setup.pipeline else [])]
    setup.findings.mkdir(parents=True, exist_ok=True)
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False,
                          env=os.environ | ({"SYMRANGE_OPTIONS": options} if options else {}))
    reports, found, summary = done.stdout.rpartition("summary:\n")
    if done.returncode not in (0, 1) or not found:
        raise Failure(f"status {done.returncode} from: {shlex.join(command)}\n{done.stderr}")
    counts = Counter({name.strip(): int(number) for name, number in
                      (line.split(":") for line in summary.splitlines())})
    return Result(counts, [reports + done.stderr] if reports else [])


def try_certificates(setup: Setup, seeds: range) -> Result:
    """The solver's opinion of what the plugin does to generated cases."""
    with tempfile.TemporaryDirectory() as proofs:
        result = try_generator(setup, seeds, "--jit=0", options=f"certify={proofs}")
        verdicts = verify(setup.tool, Path(proofs))
        result.counts.update({f"certificates {name}": n for name, n in verdicts.totals.items()})
        for certificate, why in verdicts.faults.items():
            result.fail(setup, certificate, why)
    return result


def try_targets(setup: Setup, seeds: range) -> Result:
    """Each target takes a share of the seeds."""
    result = Result()
    share = -(-len(seeds) // len(SMALL_TARGETS))
    for start, target in zip(range(0, len(seeds), share), SMALL_TARGETS):
        part = try_generator(setup, seeds[start:start + share], f"--target={target}")
        result.counts.update({name: number for name, number in part.counts.items() if number})
        result.messages += part.messages
    return result


def build(setup: Setup, source: Path, flags: Command, options: str = "") -> int:
    """Builds the program beside its source, and returns the number of remarks."""
    clang: Command = [setup.llvm_bin / "clang", "-w", "-I/usr/include/csmith", "-fuse-ld=lld",
                      *C_CHECKS]
    program = source.with_suffix("")
    if options == AUDIT_FIRST:
        bitcode = source.with_suffix(".bc")
        run([*clang, "-O2", "-Xclang", "-disable-llvm-passes", "-c", "-emit-llvm", source,
             "-o", bitcode])
        run(with_cpu_limit(LIMIT_SECONDS, [
            setup.llvm_bin / "opt", f"-load-pass-plugin={setup.plugin}",
            f"-passes={CSMITH_AUDIT}", bitcode, "-o", bitcode]))
        source, flags, options = bitcode, ["-O0"], ""
    done = run(with_cpu_limit(LIMIT_SECONDS, [*clang, *flags, source, "-o", program]),
               {"SYMRANGE_OPTIONS": options})
    return done.stderr.count("remark: ")


def output_of(source: Path, seconds: int) -> str:
    return run(with_cpu_limit(seconds, [source.with_suffix("")])).stdout


def complaint(setup: Setup, source: Path, flags: Command, options: str, expected: str,
              result: Result) -> str:
    how = f"with {shlex.join(map(str, flags))} and options '{options}'"
    try:
        remarks = build(setup, source, flags, options)
        output = output_of(source, LIMIT_SECONDS)
    except Failure as failure:
        return f"{how}: {failure}"
    if options:
        result.counts["programs with assertions"] += \
            b"dprintf" in source.with_suffix("").read_bytes()
    else:
        result.counts["remarks"] += remarks
    return "" if output == expected else f"{how}: {output!r}, not {expected!r}"


def try_csmith_program(setup: Setup, source: Path, seed: int, result: Result) -> None:
    level = "-O3" if seed % 4 == 3 else "-O2"
    build(setup, source, ["-O0"])
    try:
        expected = output_of(source, 1)
    except Failure:
        result.counts["left out, as too slow or trapping at -O0"] += 1
        return
    flags = [level, f"-fpass-plugin={setup.plugin}", "-fverify-intermediate-code",
             "-Rpass=symrange"]
    why = complaint(setup, source, flags, "", expected, result) or \
        complaint(setup, source, flags, AUDIT_FIRST if seed % 3 else "audit", expected, result)
    if not why:
        result.counts["programs passed"] += 1
    elif complaint(setup, source, [level], "", expected, result):
        result.counts["failures of LLVM alone"] += 1
        result.messages.append(f"note: {source.name} fails at {level} without the plugin too")
    else:
        result.fail(setup, source, why)


def try_csmith(setup: Setup, seeds: range) -> Result:
    result = Result()
    with tempfile.TemporaryDirectory() as name:
        for seed in seeds:
            source = Path(name) / f"csmith-{seed}.c"
            run(["csmith", "--seed", str(seed), *CSMITH_FLAGS, "-o", source], cwd=source.parent)
            try_csmith_program(setup, source, seed, result)
    return result


def opt_complaint(setup: Setup, module: Path, pipeline: str, plugin: bool) -> str:
    loading = [f"-load-pass-plugin={setup.plugin}"] if plugin else []
    try:
        run(with_cpu_limit(LIMIT_SECONDS, [setup.llvm_bin / "opt", *loading, "-verify-each",
                                           "-disable-output", f"-passes={pipeline}", module]))
    except Failure as failure:
        return str(failure)
    return ""


def try_stress(setup: Setup, seeds: range) -> Result:
    result = Result()
    with tempfile.TemporaryDirectory() as name:
        for seed in seeds:
            module = Path(name) / f"stress-{seed}.ll"
            run([setup.llvm_bin / "llvm-stress", f"-seed={seed}", f"-size={50 + seed % 7 * 50}",
                 *(["-enable-scalable-vectors"] if seed % 3 == 0 else []), "-o", module])
            pipeline = setup.pipeline or STRESS_PIPELINES[seed % len(STRESS_PIPELINES)]
            why = opt_complaint(setup, module, pipeline, plugin=True)
            if not why:
                result.counts["modules passed"] += 1
            elif pipeline.startswith("default<") and "symrange" not in pipeline and \
                    opt_complaint(setup, module, pipeline, plugin=False):
                result.counts["failures of LLVM alone"] += 1
                result.messages.append(f"note: {module.name} fails without the plugin too")
            else:
                result.fail(setup, module, why)
    return result
