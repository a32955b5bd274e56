"""The measures. Exact ones are cached; times are taken afresh, in pairs with their baseline."""
import os
import re
import statistics
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..cache import digest, remember
from ..process import Failure, Finished, run
from .build import Build

CACHEGRIND = ["valgrind", "--tool=cachegrind", "--cache-sim=no"]

Figures = dict[str, float]  # By the figure's name.
Row = dict[str, Figures]  # By the variant's name.


def _cache(build: Build) -> Path:
    return build.tools.work / "cache"


def _instructions_in(done: Finished) -> int:
    found = re.search(r"I\s+refs:\s+([\d,]+)", done.stderr)
    if not found:
        raise Failure(f"valgrind printed no instruction count:\n{done.stderr}")
    return int(found[1].replace(",", ""))


def checksum(build: Build) -> str:
    return remember(_cache(build), digest("checksum", build.run_key()),
                    lambda: build.execute().stdout.strip())


def checks_left(build: Build) -> int:
    def count(ir: Path) -> int:
        listing = run([build.tools.llvm_bin / "opt", "-load-pass-plugin", build.tools.bench_plugin,
                       "-passes=bench-list-checks", "-disable-output", ir])
        return len(listing.stdout.splitlines())

    files = build.files(".ll")
    return remember(_cache(build), digest("checks", build.tools.bench_plugin, *files),
                    lambda: sum(map(count, files)))


def text_bytes(build: Build) -> int:
    """Of the objects, not the program, where Rust's standard library would hide any growth."""
    sections = run([build.tools.llvm_bin / "llvm-size", "-A", *build.files(".o")]).stdout
    return sum(map(int, re.findall(r"^\.text\S*\s+(\d+)", sections, re.M)))


def _without_clone_suffix(function: str) -> str:
    return re.sub(r"( \[clone [^]]*\])+$|(\.\w+)+$", "", function)


def counts_in_profile(lines: Iterable[str]) -> Counter[str]:
    """Sums a file of Cachegrind's by function. Clones, such as `f.1`, count as their original."""
    counts: Counter[str] = Counter()
    function = ""
    for line in lines:
        if line.startswith("fn="):
            function = _without_clone_suffix(line[3:].rstrip())
        elif line[:1].isdigit():
            counts[function] += int(line.split()[1])
    return counts


def instructions_by_function(build: Build) -> dict[str, int]:
    def count() -> dict[str, int]:
        build.say("counting instructions")
        counts: Counter[str] = Counter()
        with tempfile.TemporaryDirectory() as scratch:
            done = build.execute([*CACHEGRIND, f"--cachegrind-out-file={scratch}/%p"])
            for profile in Path(scratch).iterdir():
                counts += counts_in_profile(profile.read_text(errors="replace").splitlines())
        if not counts:
            raise Failure(f"valgrind counted no instructions:\n{done.stderr}")
        build.say(f"counted in {done.cpu_seconds:.1f} CPU seconds")
        return counts

    return remember(_cache(build), digest("functions", build.run_key()), count)


def instructions(build: Build) -> int:
    return sum(instructions_by_function(build).values())


def calls_in_ir(lines: Iterable[str]) -> set[tuple[str, str]]:
    """The symbols of the caller and the callee in each direct call."""
    calls, caller = set(), ""
    for line in lines:
        if found := re.search(r'\b(define|call|invoke) [^@]*@"?([\w.$]+)"?\(', line):
            if found[1] == "define":
                caller = found[2]
            else:
                calls.add((caller, found[2]))
    return calls


def callees_by_function(build: Build) -> dict[str, list[str]]:
    """Named as Cachegrind names them: it shares its demangler with GNU c++filt."""
    def find() -> dict[str, list[str]]:
        calls = {call for ir in build.files(".ll")
                 for call in calls_in_ir(ir.read_text(errors="replace").splitlines())}
        symbols = sorted({symbol for call in calls for symbol in call})
        with tempfile.NamedTemporaryFile("w") as arguments:
            print("--no-verbose", *symbols, file=arguments, flush=True)
            demangled = run(["c++filt", f"@{arguments.name}"]).stdout.splitlines()
        names = dict(zip(symbols, map(_without_clone_suffix, demangled)))
        callees: dict[str, list[str]] = {}
        for caller, callee in sorted(calls):
            callees.setdefault(names[caller], []).append(names[callee])
        return callees

    return remember(_cache(build), digest("callees", build.run_key()), find)


def compile_instructions(build: Build) -> int:
    def count() -> int:
        build.say("counting the compiler's instructions")
        steps = build.compile_as_user([*CACHEGRIND, "--cachegrind-out-file=/dev/null"])
        return sum(map(_instructions_in, steps))

    return remember(_cache(build), digest("compile-instructions", build.key()), count)


def run_time(build: Build) -> Figures:
    return {"time": build.execute().cpu_seconds}


def compile_cost(build: Build) -> Figures:
    steps = build.compile_as_user()
    return {"compile-time": sum(step.cpu_seconds for step in steps),
            "compile-memory": max(step.peak_bytes for step in steps)}


def paired(builds: Sequence[Build], sample: Callable[[Build], Figures], rounds: int) -> Row:
    """In each round all the builds take turns on one core, so a slow spell hits them alike.

    A variant's figure is its baseline's median, scaled by the median of their ratios within a
    round. So a machine that drifts between rounds does not move the ratio that is reported.
    """
    samples: dict[str, list[Figures]] = {build.variant.name: [] for build in builds}
    core = {min(os.sched_getaffinity(0))}
    with ThreadPoolExecutor(len(builds), initializer=lambda: os.sched_setaffinity(0, core)) as pool:
        for turn in range(rounds):
            first = turn % len(builds)  # The first to start pays a little more.
            order = [*builds[first:], *builds[:first]]
            for build, figures in zip(order, pool.map(sample, order)):
                samples[build.variant.name].append(figures)

    def settle(own: list[Figures], base: list[Figures]) -> Figures:
        return {name: statistics.median(each[name] for each in base) *
                statistics.median(a[name] / b[name] for a, b in zip(own, base)) for name in own[0]}

    return {build.variant.name: settle(samples[build.variant.name],
                                       samples[build.variant.baseline]) for build in builds}


EXACT: dict[str, Callable[[Build], int]] = {
    "checks": checks_left, "instructions": instructions, "size": text_bytes,
    "compile-instructions": compile_instructions}
TIMED: dict[str, Callable[[Build], Figures]] = {"time": run_time, "compile": compile_cost}
