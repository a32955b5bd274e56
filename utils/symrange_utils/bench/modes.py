"""What a run does with one suite: measure it, audit it, or count its checks or guards."""
import argparse
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..cache import locked
from ..process import Failure, progress
from . import counters, measure, wording, worse
from .build import Build
from .catalog import VARIANTS
from .report import format_suite
from .summary import summarise

Result = dict[str, Any]  # For the JSON file.


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    builds: dict[str, list[Build]]  # The variants of each workload.

    def in_turn(self) -> Iterator[tuple[str, list[Build]]]:
        """Each workload is locked during its turn: other runs may work on the others meanwhile."""
        for name, builds in self.builds.items():
            with locked(builds[0].directory.parent):
                yield name, builds


def make_and_compare(builds: Sequence[Build]) -> str:
    """Builds the variants of one workload, and returns the checksum that they all print."""
    for build in builds:
        build.make()
    sums = {build.variant.name: measure.checksum(build) for build in builds}
    if len(set(sums.values())) != 1 or not all(sums.values()):
        raise Failure(f"the checksums of {builds[0].workload.name} differ or are empty: {sums}")
    return sums[builds[0].variant.name]


def measure_workload(builds: Sequence[Build], args: argparse.Namespace) -> measure.Row:
    row: measure.Row = {build.variant.name: {} for build in builds}
    for name in args.measures:
        if name in measure.EXACT:
            for build in builds:
                row[build.variant.name][name] = measure.EXACT[name](build)
        else:
            progress(f"{builds[0].workload.name}: measuring {name}, {args.rounds} rounds")
            for variant, figures in measure.paired(builds, measure.TIMED[name],
                                                   args.rounds).items():
                row[variant].update(figures)
    return row


def measure_suite(suite: Suite, args: argparse.Namespace) -> Result:
    sums, rows, comparisons = {}, {}, {}
    for name, builds in suite.in_turn():
        sums[name] = make_and_compare(builds)
        rows[name] = measure_workload(builds, args)
        if args.worse:
            comparisons[name] = compare_functions(suite, builds)
    print(format_suite(suite.title, rows), flush=True)
    return {"checksums": sums, "workloads": rows, "summary": summarise(list(rows.values())),
            **(list_worse(comparisons, args.worse) if args.worse else {})}


def compare_functions(suite: Suite, builds: Sequence[Build]) -> dict[str, worse.Comparison]:
    counts = {build.variant.name: measure.instructions_by_function(build) for build in builds}
    callees = {build.variant.name: measure.callees_by_function(build) for build in builds
               if build.variant.name == build.variant.baseline}
    return {variant.name: worse.compare(suite.name, counts[variant.baseline], counts[variant.name],
                                        callees[variant.baseline])
            for variant in (build.variant for build in builds) if variant.name != variant.baseline}


def list_worse(comparisons: dict[str, dict[str, worse.Comparison]], limit: int) -> Result:
    print(worse.LIMITS)
    for name, own in comparisons.items():
        for variant, found in own.items():
            print(worse.format_comparison(f"{name} {variant}", found, limit))
    print(flush=True)
    return {"worse": {name: {variant: asdict(found) for variant, found in own.items()}
                      for name, own in comparisons.items()},
            "over-limit": [name for name, own in comparisons.items()
                           if any(found.breaks_a_limit for found in own.values())]}


def audit_suite(suite: Suite) -> Result:
    """An audit keeps every check and adds assertions. One that added none would pass idly."""
    sums = {}
    for name, (plain, audited) in suite.in_turn():
        sums[name] = make_and_compare([plain, audited])
        if measure.text_bytes(audited) <= measure.text_bytes(plain):
            raise Failure(f"the audit option added no code to {name}")
    print(f"{suite.title}: no audit failure and the same checksum in {', '.join(sums)}", flush=True)
    return {"checksums": sums}


def run_with_counters(builds: Sequence[Build], suffix: str,
                      bench_pass: str) -> Iterator[tuple[str, Build, str]]:
    """Each variant's name, its build with counters, and what those printed."""
    counted = [counters.with_counters(build, suffix, bench_pass) for build in builds]
    make_and_compare([replace(builds[0], variant=VARIANTS["llvm"]), *counted])
    for build, counting in zip(builds, counted):
        yield build.variant.name, counting, counting.execute().stderr


def list_hot_checks(builds: Sequence[Build], limit: int) -> Result:
    result = {}
    for variant, build, printed in run_with_counters(builds, "hot", "count-checks"):
        checks = counters.parse_checks(printed)
        print(counters.format_checks(build, checks, limit), flush=True)
        result[variant] = [asdict(check) for check in checks]
    return result


def list_guards(builds: Sequence[Build], limit: int) -> Result:
    result = {}
    for variant, build, printed in run_with_counters(builds, "guards", "count-guards"):
        guards = counters.parse_guards(printed)
        print(counters.format_guards(build, guards, limit), flush=True)
        result[variant] = [asdict(guard) for guard in guards]
    return result


def judge_remarks(suite: Suite, limit: int) -> Result:
    found = {}
    for name, builds in suite.in_turn():
        found[name] = wording.of_build(builds[0])
        print(wording.format_wording(name, found[name], limit), flush=True)
    print(wording.format_wording(f"= {suite.title}", wording.total(list(found.values())), 0))
    return {"remarks": {name: asdict(own) for name, own in found.items()}}


def run_suite(suite: Suite, args: argparse.Namespace) -> Result:
    """Prints the results of one suite at one level, and returns them."""
    if args.remarks:
        return judge_remarks(suite, args.remarks)
    if args.hot:
        return {"hot": {name: list_hot_checks(own, args.hot) for name, own in suite.in_turn()}}
    if args.guards:
        return {"guards": {name: list_guards(own, args.guards) for name, own in suite.in_turn()}}
    return audit_suite(suite) if args.audit else measure_suite(suite, args)
