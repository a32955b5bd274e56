"""The command line of utils/bench."""
import argparse
import fcntl
import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from ..process import ROOT, Failure, install, progress
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin, positive
from . import hot, measure
from .build import Build
from .catalog import VARIANTS, Variant, Workload, load_workloads
from .report import format_suite
from .summary import summarise
from .tools import Tools, prepare_tools

DEFAULT_VARIANTS = ["off", "llvm", "best-effort", "plugin", "no-version"]
DEFAULT_MEASURES = ["checks", "instructions", "size", "time", "compile"]


def list_of(known: Collection[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(known)}")
        return list(dict.fromkeys(text.split(",")))
    return parse


def parse_arguments(workloads: Sequence[Workload]) -> argparse.Namespace:
    names = dict.fromkeys([each.suite for each in workloads] + [each.name for each in workloads])
    measures = [*measure.EXACT, *measure.TIMED]
    parser = argparse.ArgumentParser(
        description="Measures the plugin on real code, and fails if a checksum differs. "
                    "Lists are separated by commas. See docs/benchmarks.md.")
    parser.add_argument("-w", "--workloads", type=list_of(names), default=["libraries"],
                        metavar="LIST", help=f"of {', '.join(names)} (default: libraries)")
    parser.add_argument("-v", "--variants", type=list_of(VARIANTS), metavar="LIST",
                        help=f"of {', '.join(VARIANTS)}; their baselines are added")
    parser.add_argument("-m", "--measures", type=list_of(measures), default=DEFAULT_MEASURES,
                        metavar="LIST", help=f"of {', '.join(measures)} "
                                             "(default: all but compile-instructions)")
    parser.add_argument("-O", dest="levels", type=list_of(["2", "3"]), default=["2"],
                        metavar="LIST", help="optimisation levels, of 2, 3 (default: 2)")
    parser.add_argument("--options", default="", metavar="LIST",
                        help="more plugin options, for every variant that loads it")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N",
                        help="rounds of each timed measure (default: 3)")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--audit", action="store_true",
                      help="only build with the audit option, run, and compare checksums")
    mode.add_argument("--hot", type=positive, nargs="?", const=10, metavar="N",
                      help="only list the N most executed checks of each workload (default: 10)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the results here")
    parser.add_argument("--dir", type=Path, default=ROOT / "build/bench",
                        help="for programs, IR and cached results (default: build/bench)")
    add_toolchain_arguments(parser)
    return parser.parse_args()


def choose_variants(args: argparse.Namespace) -> list[Variant]:
    if args.audit:
        names = {"llvm", "audit"}
    elif args.hot:
        names = set(args.variants or ["plugin"])
    else:
        names = set(args.variants or DEFAULT_VARIANTS)
        if not args.variants and any(name.startswith("compile") for name in args.measures):
            names.add("off-plugin")
        names |= {VARIANTS[name].baseline for name in names}
        if {"instructions", "time"} & set(args.measures):
            names.add("off")
    more = tuple(option for option in args.options.split(",") if option)
    return [replace(each, options=each.options + more) if each.plugin else each
            for each in VARIANTS.values() if each.name in names]


def install_packages(workloads: Sequence[Workload], args: argparse.Namespace) -> None:
    packages = {package for each in workloads for package in each.packages}
    if any(each.extra and not each.is_rust for each in workloads):
        packages.add("pkgconf")
    if not (args.audit or args.hot) and any("instructions" in name for name in args.measures):
        packages.add("valgrind")
    install(*sorted(packages))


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


def list_hot_checks(builds: Sequence[Build], limit: int) -> dict[str, object]:
    counted = [hot.with_counters(build) for build in builds]
    make_and_compare([replace(builds[0], variant=VARIANTS["llvm"]), *counted])
    result: dict[str, object] = {}
    for build, counting in zip(builds, counted):
        checks = hot.count_executions(counting)
        print(hot.format_hottest(counting, checks, limit), flush=True)
        result[build.variant.name] = [asdict(check) for check in checks]
    return result


def require_assertions(plain: Build, audited: Build) -> None:
    """An audit keeps every check and adds assertions. One that added none would pass idly."""
    if measure.text_bytes(audited) <= measure.text_bytes(plain):
        raise Failure(f"the audit option added no code to {audited.workload.name}")


def run_suite(title: str, suite: dict[str, list[Build]],
              args: argparse.Namespace) -> dict[str, object]:
    """Prints the results of one suite at one level, and returns them for the JSON file."""
    if args.hot:
        return {"hot": {name: list_hot_checks(builds, args.hot) for name, builds in suite.items()}}
    sums, rows = {}, {}
    for name, builds in suite.items():
        sums[name] = make_and_compare(builds)
        if args.audit:
            require_assertions(*builds)
        else:
            rows[name] = measure_workload(builds, args)
    if args.audit:
        print(f"{title}: no audit failure and the same checksum in {', '.join(sums)}", flush=True)
        return {"checksums": sums}
    print(format_suite(title, rows), flush=True)
    return {"checksums": sums, "workloads": rows, "summary": summarise(list(rows.values()))}


def run_suites(tools: Tools, workloads: Sequence[Workload], variants: Sequence[Variant],
               args: argparse.Namespace) -> list[dict[str, object]]:
    results: list[dict[str, object]] = []
    for level in args.levels:
        for suite in dict.fromkeys(each.suite for each in workloads):
            builds = {each.name: [Build(tools, each, variant, level) for variant in variants]
                      for each in workloads if each.suite == suite}
            results.append({"suite": suite, "level": f"O{level}",
                            **run_suite(f"{suite} -O{level}", builds, args)})
    return results


def choose_workloads(known: Sequence[Workload], names: list[str], tools: Tools) -> list[Workload]:
    chosen = [each for each in known if each.name in names or each.suite in names]
    skipped = [each for each in chosen if each.is_rust and not tools.rustc]
    if skipped:
        print(f"Skipping {', '.join(each.name for each in skipped)}: there is no rustc on PATH "
              f"with LLVM {tools.llvm_version.split('.')[0]}.", flush=True)
    return [each for each in chosen if each not in skipped]


def main() -> int:
    known = load_workloads()
    args = parse_arguments(known)
    variants = choose_variants(args)
    plugin = find_plugin(args.plugin) if any(each.plugin for each in variants) else None
    if args.json and not args.json.parent.is_dir():
        raise Failure(f"cannot write {args.json}: its directory does not exist")
    args.dir.mkdir(parents=True, exist_ok=True)
    with (args.dir / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Failure(f"another run is using {args.dir}; wait, or give --dir") from None
        tools = prepare_tools(find_llvm_bin(args.llvm_bin), plugin, args.dir.resolve())
        workloads = choose_workloads(known, args.workloads, tools)
        install_packages(workloads, args)
        results = run_suites(tools, workloads, variants, args)
    if args.json:
        args.json.write_text(json.dumps({"llvm": tools.llvm_version, "rustc": tools.rustc_version,
                                         "results": results}, indent=1) + "\n")
    return 0
