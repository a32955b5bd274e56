"""Counts the uses that are exact, bounded, half-open or total at each level of analysis."""
import argparse
import re
from pathlib import Path

from .bench.catalog import load_workloads
from .bench.report import align
from .process import ROOT, Command, Failure, run
from .toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin

LEVELS = ("naive", "write sets", "interprocedural")
KINDS = ("exact", "bounded", "half-open", "total")


def count_uses(opt: Command, modules: list[Path], level: int) -> list[int]:
    passes = f"-passes=require<globals-aa>,symrange-ipo<count-uses;level={level}>"
    report = "".join(run([*opt, passes, module]).stderr for module in modules)
    return [sum(map(int, re.findall(rf"{kind} (\d+)", report))) for kind in KINDS]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dir", type=Path, default=ROOT / "build/bench",
                        help="where utils/bench left the IR (default: build/bench)")
    add_toolchain_arguments(parser)
    args = parser.parse_args()
    opt: Command = [find_llvm_bin(args.llvm_bin) / "opt", "-disable-output",
                    f"-load-pass-plugin={find_plugin(args.plugin)}"]
    libraries = {each.name for each in load_workloads() if each.suite == "libraries"}
    builds = sorted(path for path in args.dir.glob("O2/*/llvm") if path.parent.name in libraries)
    if not builds:
        raise Failure(f"there is no IR in {args.dir}; run utils/bench -v llvm -m checks first")
    rows = [(build.parent.name, name, count_uses(opt, sorted(build.glob("*.ll")), level))
            for build in builds for level, name in enumerate(LEVELS)]
    rows += [("= all", name, [sum(column) for column in zip(*(row[2] for row in rows
                                                              if row[1] == name))])
             for name in LEVELS]
    print(align([["", "level", *KINDS],
                 *([workload, name, *map(str, counts)] for workload, name, counts in rows)]))
    return 0
