"""Counts how often each surviving check runs."""
import os
from dataclasses import dataclass, replace

from ..process import run
from .build import Build

NAME_WIDTH = 160  # C++ template names run to thousands of characters; the JSON has them whole.


@dataclass(frozen=True)
class HotCheck:
    executions: int
    function: str
    block: str
    failure: str
    positions: list[str]  # Innermost first, then each call that it was inlined through.


def with_counters(build: Build) -> Build:
    variant = build.variant
    return replace(build, variant=replace(variant, name=f"{variant.name}-hot",
                                          bench_passes=(*variant.bench_passes, "count-checks")))


def count_executions(build: Build) -> list[HotCheck]:
    """Runs a build that has counters. The hottest check comes first."""
    lines = [line.split("\t") for line in run([build.program]).stderr.splitlines()]
    checks = [HotCheck(int(fields[1]), fields[2], fields[3], fields[4], fields[5:])
              for fields in lines if fields[0] == "check"]
    return sorted(checks, key=lambda check: -check.executions)


def format_hottest(build: Build, checks: list[HotCheck], limit: int) -> str:
    total = sum(check.executions for check in checks)
    lines = [f"{build.workload.name} -O{build.level} {build.variant.name}: {len(checks)} checks "
             f"ran {total:,} times. IR: {os.path.relpath(build.directory)}"]
    for check in checks[:limit]:
        if check.executions:
            where = " < ".join(map(os.path.basename, check.positions)) or "no source position"
            lines += [f"{check.executions:14,} {check.executions / total:6.1%}  {where}",
                      f"{'':23}{check.block} in {check.function[:NAME_WIDTH]}"]
    return "\n".join(lines) + "\n"
