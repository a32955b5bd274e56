"""The command line of utils/fuzz."""
import argparse
import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..process import ROOT, Failure, install, progress
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin, positive
from ..verdicts import find_tool
from .sources import (Result, Setup, try_certificates, try_csmith, try_generator, try_stress,
                      try_targets)


@dataclass(frozen=True)
class Source:
    name: str
    what: str
    quick: int
    long: int
    chunk: int  # Seeds in one job.
    test: Callable[[Setup, range], Result]


SOURCES = [Source("generated", "cases from our generator", 5000, 200_000, 2500, try_generator),
           Source("cross", "cases compiled for small targets", 400, 20_000, 1000, try_targets),
           Source("certified", "cases with verified certificates", 20, 2000, 20, try_certificates),
           Source("csmith", "Csmith programs", 20, 1000, 5, try_csmith),
           Source("stress", "llvm-stress modules", 100, 5000, 25, try_stress)]


def whole(text: str) -> int:
    return 0 if text == "0" else positive(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Tests the plugin on generated programs. Given any count, it runs only the "
                    "sources that have one. See docs/fuzzing.md.")
    for source in SOURCES:
        parser.add_argument(f"--{source.name}", type=positive, metavar="N",
                            help=f"{source.what} (default: {source.quick})")
    parser.add_argument("--long", action="store_true", help="the full run: " + ", ".join(
        f"{source.long:,} {source.what}" for source in SOURCES))
    parser.add_argument("--seed", type=whole, default=0, metavar="N",
                        help="the first seed of each source (default: 0)")
    parser.add_argument("-j", "--jobs", type=positive, default=os.cpu_count(), metavar="N")
    parser.add_argument("--pipeline", metavar="TEXT",
                        help="for our generator and llvm-stress (default: a mix)")
    parser.add_argument("--family", default="mixed",
                        choices=["mixed", "general", "lengths", "events", "values", "addresses"],
                        help="of our generator's cases (default: mixed)")
    parser.add_argument("--max-failures", type=positive, default=5, metavar="N",
                        help="leave a source after so many (default: 5)")
    parser.add_argument("--findings", type=Path, default=ROOT / "build/fuzz-findings",
                        metavar="DIR", help="for failing inputs (default: build/fuzz-findings)")
    add_toolchain_arguments(parser)
    return parser.parse_args()


def choose_counts(args: argparse.Namespace) -> dict[Source, int]:
    given = {source: getattr(args, source.name) for source in SOURCES if getattr(args, source.name)}
    if args.long:
        return {source: source.long for source in SOURCES} | given
    return given or {source: source.quick for source in SOURCES}


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def run_source(setup: Setup, source: Source, count: int, args: argparse.Namespace) -> bool:
    """Prints the totals, and returns whether the source was clean."""
    seeds = range(args.seed, args.seed + count)
    chunks = [seeds[start:start + source.chunk] for start in range(0, count, source.chunk)]
    progress(f"{source.name}: seeds {seeds[0]} to {seeds[-1]}")
    totals: Counter[str] = Counter()
    start = cpu_seconds()
    pool = ThreadPoolExecutor(args.jobs)
    try:
        for result in pool.map(partial(source.test, setup), chunks):
            totals.update(result.counts)
            for message in result.messages:
                print(message, flush=True)
            if totals["failures"] >= args.max_failures:
                break
    finally:
        pool.shutdown(cancel_futures=True)
    failures = totals.pop("failures", 0)
    print(f"{source.name}: {failures} failures, {cpu_seconds() - start:.0f} CPU seconds",
          *(f"  {name}: {number:,}" for name, number in totals.items()), sep="\n", flush=True)
    passed = any(number for name, number in totals.items() if name.endswith("passed"))
    if not passed and not failures:
        print(f"{source.name}: nothing was tested", flush=True)
    return passed and not failures


def main() -> int:
    args = parse_arguments()
    counts = choose_counts(args)
    names = {source.name for source in counts}
    plugin = find_plugin(args.plugin)
    generator = plugin.parents[1] / "bin/symrange-fuzz"
    generates = bool(names & {"generated", "cross", "certified"})
    if generates and not generator.is_file():
        raise Failure(f"there is no generator at {generator}; build the target symrange-fuzz")
    if "csmith" in names:
        install("csmith", "libcsmith-dev")
    tool = find_tool(plugin) if "certified" in names else Path()
    if "certified" in names:
        install("z3")
    with tempfile.TemporaryDirectory() as work:
        # Test copies, so that a rebuild during a long run does not mix two versions.
        if generates:
            generator = Path(shutil.copy(generator, work))
        if "certified" in names:
            tool = Path(shutil.copy(tool, work))
        setup = Setup(find_llvm_bin(args.llvm_bin), Path(shutil.copy(plugin, work)), generator,
                      tool, args.findings.resolve(), args.pipeline, args.family)
        clean = [run_source(setup, source, count, args) for source, count in counts.items()]
    return int(not all(clean))
