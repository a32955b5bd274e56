"""The command line of utils/bench."""
import argparse
import json
import shlex
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from ..process import ROOT, Failure, install
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin, positive
from . import measure
from .build import Build
from .catalog import VARIANTS, Driver, Settings, Variant, Workload, load_workloads
from .kinds import KINDS
from .modes import Result, Suite, run_suite
from .tools import Tools, prepare_tools
from .training import with_profile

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
    parser.add_argument("-m", "--measures", type=list_of(measures), metavar="LIST",
                        help=f"of {', '.join(measures)} (default: all but compile-instructions)")
    parser.add_argument("-O", dest="levels", type=list_of(["2", "3"]), default=["2"],
                        metavar="LIST", help="optimisation levels, of 2, 3 (default: 2)")
    parser.add_argument("--checks", choices=KINDS, default="hardened", metavar="KIND",
                        help=f"the checks to build with: {', '.join(KINDS)}")
    parser.add_argument("--cflags", type=shlex.split, default=[], metavar="FLAGS",
                        help="more flags for Clang, in every variant: --cflags=-march=x86-64-v3")
    parser.add_argument("--rustflags", type=shlex.split, default=[], metavar="FLAGS",
                        help="the same for rustc: --rustflags=-Ctarget-cpu=x86-64-v3")
    parser.add_argument("--profile", action="store_true",
                        help="build C and C++ with a profile of the workload's own run")
    parser.add_argument("--options", default="", metavar="LIST",
                        help="more plugin options, for every variant that loads it")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N",
                        help="rounds of each timed measure (default: 3)")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--audit", action="store_true",
                      help="only build with the audit option, run, and compare checksums")
    mode.add_argument("--hot", type=positive, nargs="?", const=10, metavar="N",
                      help="only list the N most executed checks of each workload (default: 10)")
    mode.add_argument("--guards", type=positive, nargs="?", const=10, metavar="N",
                      help="only list the N most executed guards of each workload, with how often "
                           "they pass and the iterations they cover (default: 10)")
    mode.add_argument("--remarks", type=positive, nargs="?", const=3, metavar="N",
                      help="only count the remarks on kept checks that are in the source's words, "
                           "and list N of each workload that are not (default: 3)")
    mode.add_argument("--worse", type=positive, nargs="?", const=5, metavar="N",
                      help="count instructions, list the N functions of each workload that lose "
                           "most to the baseline, and fail past a limit (default: 5)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the results here")
    parser.add_argument("--dir", type=Path, default=ROOT / "build/bench",
                        help="for programs, IR and cached results (default: build/bench)")
    add_toolchain_arguments(parser)
    args = parser.parse_args()
    if args.worse:
        args.measures = list(dict.fromkeys(["instructions", *(args.measures or [])]))
        args.variants = args.variants or ["plugin"]
    args.measures = args.measures or DEFAULT_MEASURES
    return args


def choose_variants(args: argparse.Namespace) -> list[Variant]:
    if args.audit:
        names = {"llvm", "audit"}
    elif args.hot or args.guards or args.remarks:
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
    if any(isinstance(each, Driver) and each.extra and each.language != "rust"
           for each in workloads):
        packages.add("pkgconf")
    measuring = not (args.audit or args.hot or args.guards or args.remarks)
    if measuring and any("instructions" in name for name in args.measures):
        packages.add("valgrind")
    if args.profile:
        packages.add("libclang-rt-22-dev")
    install(*sorted(packages))


def run_suites(tools: Tools, workloads: Sequence[Workload], variants: Sequence[Variant],
               args: argparse.Namespace) -> list[Result]:
    results: list[Result] = []
    for level in args.levels:
        settings = Settings(level, args.checks, tuple(args.cflags), tuple(args.rustflags))
        for name in dict.fromkeys(each.suite for each in workloads):
            title = f"{name} -O{level}" + ("" if args.checks == "hardened" else f" {args.checks}")
            builds = {each.name: [Build(tools, each, variant, settings) for variant in variants]
                      for each in workloads if each.suite == name}
            if args.profile:
                title += " with a profile"
                builds = {key: list(map(with_profile, row)) for key, row in builds.items()}
            results.append({"suite": name, "level": f"O{level}",
                            **run_suite(Suite(name, title, builds), args)})
    return results


def choose_workloads(known: Sequence[Workload], args: argparse.Namespace,
                     tools: Tools) -> list[Workload]:
    def keep(chosen: list[Workload], languages: Collection[str], reason: str) -> list[Workload]:
        if skipped := [each.name for each in chosen if each.language not in languages]:
            print(f"Skipping {', '.join(skipped)}: {reason}.", flush=True)
        return [each for each in chosen if each.language in languages]

    chosen = [each for each in known if {each.name, each.suite} & set(args.workloads)]
    languages = KINDS[args.checks].languages
    chosen = keep(chosen, languages, f"--checks {args.checks} is for {languages[0].upper()}")
    if args.profile:
        chosen = keep(chosen, ["c", "c++"], "--profile is for C and C++")
    if not tools.rustc:
        chosen = keep(chosen, ["c", "c++"],
                      f"there is no rustc on PATH with LLVM {tools.llvm_version.split('.')[0]}")
    return chosen


def main() -> int:
    known = load_workloads()
    args = parse_arguments(known)
    variants = choose_variants(args)
    plugin = find_plugin(args.plugin) if any(each.plugin for each in variants) else None
    if args.json and not args.json.parent.is_dir():
        raise Failure(f"cannot write {args.json}: its directory does not exist")
    tools = prepare_tools(find_llvm_bin(args.llvm_bin), plugin, args.dir.resolve())
    workloads = choose_workloads(known, args, tools)
    install_packages(workloads, args)
    results = run_suites(tools, workloads, variants, args)
    if args.json:
        args.json.write_text(json.dumps(
            {"llvm": tools.llvm_version, "rustc": tools.rustc_version, "checks": args.checks,
             "cflags": args.cflags, "rustflags": args.rustflags, "profile": args.profile,
             "results": results},
            indent=1) + "\n")
    if over := [f"{name} ({result['level']})" for result in results
                for name in result.get("over-limit", [])]:
        raise Failure(f"over a limit: {', '.join(over)}")
    if args.worse:
        print("No limit is broken.")
    return 0
