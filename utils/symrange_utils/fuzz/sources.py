"""The three sources of inputs. Each tests a range of seeds and says what it saw."""
import shlex
import shutil
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..bench.build import C_CHECKS
from ..process import Command, Failure, run, with_cpu_limit

# Small programs: three builds of one take about half a second.
CSMITH_FLAGS = ["--max-funcs", "3", "--max-block-depth", "3", "--max-block-size", "3",
                "--max-array-dim", "2", "--max-expr-complexity", "6", "--no-argc"]
STRESS_PIPELINES = ["symrange-ipo,function(symrange,symrange-version,symrange-essa)",
                    "function(sroa,symrange-version,symrange,symrange-audit)",
                    "function(sroa,symrange-essa,print<symrange>,symrange-audit)",
                    "default<O2>"]
COMPILE_SECONDS = 60


@dataclass(frozen=True)
class Setup:
    llvm_bin: Path
    plugin: Path
    generator: Path
    findings: Path
    pipeline: str | None


@dataclass
class Result:
    counts: Counter[str] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)

    def fail(self, setup: Setup, case: Path, why: str) -> None:
        setup.findings.mkdir(parents=True, exist_ok=True)
        saved = shutil.copy(case, setup.findings)
        self.counts["failures"] += 1
        self.messages.append(f"FAILED: {saved}\n{why.replace(str(case), str(saved))}")


def try_generator(setup: Setup, seeds: range) -> Result:
    command = [str(setup.generator), f"--seed={seeds.start}", f"--count={len(seeds)}",
               f"--plugin={setup.plugin}", f"--findings={setup.findings}",
               *([f"--pipeline={setup.pipeline}"] if setup.pipeline else [])]
    setup.findings.mkdir(parents=True, exist_ok=True)
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    reports, found, summary = done.stdout.rpartition("summary:\n")
    if done.returncode not in (0, 1) or not found:
        raise Failure(f"status {done.returncode} from: {shlex.join(command)}\n{done.stderr}")
    counts = Counter({name.strip(): int(number) for name, number in
                      (line.split(":") for line in summary.splitlines())})
    return Result(counts, [reports + done.stderr] if reports else [])


def build_and_run(setup: Setup, source: Path, flags: Command, seconds: int,
                  options: str = "") -> tuple[str, int]:
    """The program's output, and the number of remarks from its build."""
    program = source.with_suffix("")
    build: Command = [setup.llvm_bin / "clang", "-w", "-I/usr/include/csmith", "-fuse-ld=lld",
                      *C_CHECKS, *flags, source, "-o", program]
    remarks = run(with_cpu_limit(COMPILE_SECONDS, build), {"SYMRANGE_OPTIONS": options}).stderr
    return run(with_cpu_limit(seconds, [program])).stdout, remarks.count("remark: ")


def complaint(setup: Setup, source: Path, flags: Command, options: str, expected: str,
              result: Result) -> str:
    try:
        output, remarks = build_and_run(setup, source, flags, COMPILE_SECONDS, options)
    except Failure as failure:
        return str(failure)
    if not options:
        result.counts["remarks"] += remarks
    return "" if output == expected else \
        f"with {shlex.join(map(str, flags))} and options '{options}': {output!r}, not {expected!r}"


def try_csmith_program(setup: Setup, source: Path, level: str, result: Result) -> None:
    try:
        expected, _ = build_and_run(setup, source, ["-O0"], 1)
    except Failure as failure:
        if "/clang" in str(failure).partition("\n")[0]:
            raise
        result.counts["left out: too slow, or trapping at -O0"] += 1
        return
    flags = [level, f"-fpass-plugin={setup.plugin}", "-fverify-intermediate-code",
             "-Rpass=symrange"]
    why = complaint(setup, source, flags, "", expected, result) or \
        complaint(setup, source, flags, "audit", expected, result)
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
            try_csmith_program(setup, source, "-O3" if seed % 4 == 3 else "-O2", result)
    return result


def opt_complaint(setup: Setup, module: Path, pipeline: str, plugin: bool) -> str:
    loading = [f"-load-pass-plugin={setup.plugin}"] if plugin else []
    try:
        run(with_cpu_limit(COMPILE_SECONDS, [setup.llvm_bin / "opt", *loading, "-verify-each",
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
                 *(["-types=i3,i65,i128,i256,half,fp128"] if seed % 3 == 0 else []), "-o", module])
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
