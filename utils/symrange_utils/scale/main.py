"""The command line of utils/scale."""
import argparse
import signal
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ..bench.report import align
from ..process import Command, Failure, install, progress, run, with_cpu_limit
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin, positive
from .shapes import SHAPES, count_checks

DEFAULT_SHAPES = ["merges", "guards", "loops", "cycle", "module", "doubling"]
PEER = "function(constraint-elimination,correlated-propagation)"
MAX_GROWTH = 15
MAX_AGAINST_PEER = 3
MAX_SHARE_LOST = 0.01
# Differences below these are noise, so growth is not taken from a smaller base.
LEAST_SECONDS = 0.01
LEAST_BYTES = 2**20


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int
    removed: float
    finished: bool = True

    def cells(self) -> list[str]:
        if not self.finished:
            return [f">{self.seconds:.0f}", "", ""]
        return [f"{self.seconds:.2f}", f"{self.peak_bytes / 2**20:.0f}", f"{self.removed:.1%}"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Runs the plugin and LLVM's own passes on IR of two sizes, one ten times the "
                    "other, and fails if a target is missed. See docs/fuzzing.md.")
    parser.add_argument("shapes", nargs="*", metavar="SHAPE",
                        help=f"of {', '.join(SHAPES)} (default: {', '.join(DEFAULT_SHAPES)})")
    parser.add_argument("--size", type=positive, metavar="N", help="the smaller size")
    parser.add_argument("--pipeline", metavar="TEXT",
                        help="default: symrange, or symrange-ipo for shapes with calls")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N",
                        help="runs of each, unless slow; the least cost counts (default: 3)")
    parser.add_argument("--limit", type=positive, default=20, metavar="SECONDS",
                        help="of CPU time for one run (default: 20)")
    parser.add_argument("--print", action="store_true", help="only print the IR of the shapes")
    add_toolchain_arguments(parser)
    args = parser.parse_args()
    for name in args.shapes:
        if name not in SHAPES:
            parser.error(f"'{name}' is not one of {', '.join(SHAPES)}")
    if args.print and len(args.shapes) != 1:
        parser.error("--print needs exactly one shape")
    return args


def measure(opt: Command, pipeline: str, text: str, args: argparse.Namespace) -> Cost:
    with tempfile.TemporaryDirectory() as work:
        source, result, usage = (Path(work) / name for name in ("in.ll", "out.ll", "usage"))
        source.write_text(text)
        # A child of Python starts with Python's own peak memory; a child of `time` does not.
        command = with_cpu_limit(args.limit, ["/usr/bin/time", "-f%M", "-o", usage, *opt, source,
                                              f"-passes={pipeline}", "-S", "-o", result])
        runs: list[tuple[float, int]] = []
        while len(runs) < args.rounds and sum(seconds for seconds, _ in runs) < args.limit / 4:
            try:
                runs.append((run(command).cpu_seconds, 1024 * int(usage.read_text())))
            except Failure:
                if usage.exists() and f"signal {signal.SIGXCPU:d}" in usage.read_text():
                    return Cost(args.limit, 0, 0, finished=False)
                raise
        (before, needed), (after, kept) = count_checks(text), count_checks(result.read_text())
    if kept < needed:
        raise Failure(f"'{pipeline}' removed {needed - kept} checks that can fail")
    return Cost(min(seconds for seconds, _ in runs), min(peak for _, peak in runs),
                1 - after / before if before else 0)


def growth(idle: float, small: float, large: float, least: float) -> float:
    return (large - idle) / max(small - idle, least)


def compare_sizes(name: str, opt: Command, idle: Cost,
                  args: argparse.Namespace) -> tuple[list[list[str]], list[str]]:
    """The shape's lines of the table, and the targets that it misses."""
    shape = SHAPES[name]
    pipeline = args.pipeline or ("symrange-ipo" if shape.across_calls else "symrange")
    peer = f"ipsccp,{PEER}" if shape.across_calls else PEER
    lines, costs = [], []
    for size in (args.size or shape.size, 10 * (args.size or shape.size)):
        progress(f"{name}: size {size}")
        text = shape.text(size)
        ours, theirs = measure(opt, pipeline, text, args), measure(opt, peer, text, args)
        costs.append(ours)
        lines.append([name, str(size), *ours.cells(), *theirs.cells(), "", "", ""])
    small, large = costs
    if not (small.finished and large.finished):
        return lines, [f"{name}: stopped after {args.limit} seconds"]
    time = growth(idle.seconds, small.seconds, large.seconds, LEAST_SECONDS)
    memory = growth(idle.peak_bytes, small.peak_bytes, large.peak_bytes, LEAST_BYTES)
    against_peer = large.seconds / theirs.seconds
    lines[1][-3:] = [f"{time:.1f}x", f"{memory:.1f}x",
                     f"{'' if theirs.finished else '<'}{against_peer:.2f}x"]
    misses = {f"time grows over {MAX_GROWTH} times": time > MAX_GROWTH,
              f"memory grows over {MAX_GROWTH} times": memory > MAX_GROWTH,
              f"over {MAX_AGAINST_PEER} times the peer's time":
                  against_peer > MAX_AGAINST_PEER and not shape.across_calls,
              "a smaller share is removed": large.removed < small.removed - MAX_SHARE_LOST,
              "nothing is removed": not large.removed}
    return lines, [f"{name}: {what}" for what, missed in misses.items() if missed]


def main() -> int:
    args = parse_arguments()
    if args.print:
        shape = SHAPES[args.shapes[0]]
        sys.stdout.write(shape.text(args.size or shape.size))
        return 0
    opt: Command = [find_llvm_bin(args.llvm_bin) / "opt", "-disable-verify",
                    f"-load-pass-plugin={find_plugin(args.plugin)}"]
    install("time")
    idle = measure(opt, "verify", "", args)
    table = [["", "size", "CPU s", "MiB", "removed", "peer CPU s", "peer MiB", "peer removed",
              "time growth", "memory growth", "time / peer"]]
    misses = []
    for name in args.shapes or DEFAULT_SHAPES:
        lines, missed = compare_sizes(name, opt, idle, args)
        table += lines
        misses += missed
    print(align(table), *(f"MISSED {miss}" for miss in misses), sep="\n")
    return int(bool(misses))
