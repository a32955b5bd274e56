"""The measures. Exact ones are cached; times are taken afresh, in pairs with their baseline."""
import os
import re
import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..cache import digest, remember
from ..process import Failure, Finished, run
from .build import Build

CACHEGRIND = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]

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
    return remember(_cache(build), digest("checksum", build.program),
                    lambda: run([build.program]).stdout.strip())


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


def instructions(build: Build) -> int:
    """Cached by the program's bytes: a new plugin that emits the same code costs no run."""
    def count() -> int:
        build.say("counting instructions")
        return _instructions_in(run([*CACHEGRIND, build.program]))

    return remember(_cache(build), digest("instructions", build.program), count)


def compile_instructions(build: Build) -> int:
    def count() -> int:
        build.say("counting the compiler's instructions")
        return sum(map(_instructions_in, build.compile_as_user(CACHEGRIND)))

    return remember(_cache(build), digest("compile-instructions", build.key()), count)


def run_time(build: Build) -> Figures:
    return {"time": run([build.program]).cpu_seconds}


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
        for _ in range(rounds):
            for build, figures in zip(builds, pool.map(sample, builds)):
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
