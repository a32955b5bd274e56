"""Builds with counters in them: how often each surviving check runs, and each guard passes."""
import os
from dataclasses import dataclass, replace

from .build import Build
from .report import NAME_WIDTH


@dataclass(frozen=True)
class HotCheck:
    executions: int
    function: str
    block: str
    failure: str
    positions: list[str]  # Innermost first, then each call that it was inlined through.


@dataclass(frozen=True)
class Guard:
    runs: int
    passes: int
    iterations: int  # Of the fast loops that only a pass leads to.
    function: str
    block: str
    positions: list[str]


def with_counters(build: Build, suffix: str, bench_pass: str) -> Build:
    variant = build.variant
    return replace(build, variant=replace(variant, name=f"{variant.name}-{suffix}",
                                          bench_passes=(*variant.bench_passes, bench_pass)))


def _records(printed: str, tag: str, counters: int) -> dict[tuple[str, ...], list[int]]:
    """Counts by their description, summed over the calls of a program."""
    records: dict[tuple[str, ...], list[int]] = {}
    for first, *fields in (line.split("\t") for line in printed.splitlines()):
        if first == tag:
            sums = records.setdefault(tuple(fields[counters:]), [0] * counters)
            for index in range(counters):
                sums[index] += int(fields[index])
    return records


def parse_checks(printed: str) -> list[HotCheck]:
    """The most executed comes first."""
    checks = [HotCheck(executions, function, block, failure, positions)
              for (function, block, failure, *positions), [executions]
              in _records(printed, "check", 1).items()]
    return sorted(checks, key=lambda check: -check.executions)


def parse_guards(printed: str) -> list[Guard]:
    """The most executed comes first."""
    guards = [Guard(runs, passes, iterations, function, block, positions)
              for (function, block, *positions), [runs, passes, iterations]
              in _records(printed, "guard", 3).items()]
    return sorted(guards, key=lambda guard: -guard.runs)


def _place(site: HotCheck | Guard, indent: int) -> str:
    where = " < ".join(map(os.path.basename, site.positions)) or "no source position"
    return f"{where}\n{'':{indent}}{site.block} in {site.function[:NAME_WIDTH]}"


def format_checks(build: Build, checks: list[HotCheck], limit: int) -> str:
    total = sum(check.executions for check in checks)
    lines = [f"{build.title}: {len(checks)} checks ran {total:,} times. "
             f"IR: {os.path.relpath(build.directory)}"]
    lines += [f"{check.executions:14,} {check.executions / total:6.1%}  {_place(check, 23)}"
              for check in checks[:limit] if check.executions]
    return "\n".join(lines) + "\n"


def format_guards(build: Build, guards: list[Guard], limit: int) -> str:
    ran = [guard for guard in guards if guard.runs]
    lines = [f"{build.title}: {len(guards)} guards, {len(ran)} ran, "
             f"{sum(not guard.passes for guard in ran)} of those never passed. "
             f"IR: {os.path.relpath(build.directory)}"]
    if ran:
        lines.append(f"{'runs':>14} {'passed':>7} {'trips/pass':>11}")
    for guard in ran[:limit]:
        trips = f"{guard.iterations / guard.passes:,.1f}" if guard.iterations else "-"
        lines.append(f"{guard.runs:14,} {guard.passes / guard.runs:7.1%} {trips:>11}  "
                     f"{_place(guard, 36)}")
    return "\n".join(lines) + "\n"
