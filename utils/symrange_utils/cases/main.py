"""The command line of utils/cases."""
import argparse
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from ..process import ROOT, Failure, run
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin, positive
from ..verdicts import find_tool, verify
from .judge import CASES, Judge

UNPROVED = CASES / "unproved.txt"
FOLDERS = ("prove", "near", "keep")
BRANCHES_FLOOR_PERCENT = 80
LEAST_VERIFIED = 0.75  # Of the certificates of all the prove cases.


@dataclass(frozen=True)
class Outcome:
    case: Path
    error: str = ""
    proved: bool | None = None  # None where the case was not judged as a prove case.


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Runs test/cases, and prints those that fail.")
    parser.add_argument("patterns", nargs="*", metavar="PATTERN",
                        help="a folder, or a glob for part of FOLDER/NAME (default: every case)")
    parser.add_argument("--options", default="", metavar="LIST", help="plugin options")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--update", action="store_true", help="record gains and losses in "
                                                            "test/cases/unproved.txt")
    mode.add_argument("--sound-only", action="store_true", help="a prove case need only compile")
    mode.add_argument("--stable", action="store_true",
                      help="instead, compare output between runs, and with and without -g")
    mode.add_argument("--branches", action="store_true",
                      help="let CHECK call an ordinary function: the branch must go in "
                           f"{BRANCHES_FLOOR_PERCENT}%% of the prove cases, and in no near case")
    parser.add_argument("--unproved", action="store_true", help="also list the unproved cases")
    parser.add_argument("--verify", action="store_true",
                        help="also write certificates, and have `symrange verify` check them")
    parser.add_argument("--every", type=positive, default=1, metavar="N",
                        help="run only every Nth case")
    parser.add_argument("-j", "--jobs", type=positive, default=1, metavar="N")
    parser.add_argument("--preload", default="", metavar="LIBRARY",
                        help="the run-time library of a sanitized plugin")
    parser.add_argument("--cache", type=Path, default=ROOT / "build/test/cases", metavar="DIR",
                        help="for results that do not depend on the plugin")
    add_toolchain_arguments(parser)
    return parser.parse_args()


def label(case: Path) -> str:
    return f"{case.parent.name}/{case.name}"


def choose_cases(patterns: Sequence[str]) -> list[Path]:
    every = [case for folder in FOLDERS for case in sorted((CASES / folder).iterdir())
             if case.suffix in (".c", ".ll")]
    chosen = set() if patterns else set(every)
    for pattern in patterns:
        glob = f"{pattern}/*" if pattern in FOLDERS else f"*{pattern.removeprefix('test/cases/')}*"
        matches = {case for case in every if fnmatch(label(case), glob)}
        if not matches:
            raise Failure(f"no case matches '{pattern}'")
        chosen |= matches
    return [case for case in every if case in chosen]


def judge_case(judge: Judge, case: Path, args: argparse.Namespace) -> Outcome:
    try:
        if args.stable:
            judge.check_stable(case)
        elif case.parent.name == "near":
            judge.check_near(case)
        elif case.parent.name == "keep":
            judge.check_keep(case)
        elif args.sound_only:
            judge.removes_every_trap(case, "")
        else:
            return Outcome(case, proved=judge.is_proved(case))
    except Failure as failure:
        print(f"FAIL {label(case)}: {failure}", flush=True)
        return Outcome(case, error=str(failure))
    return Outcome(case)


def compare_with_list(outcomes: Sequence[Outcome], args: argparse.Namespace) -> bool:
    """Prints gains and losses against unproved.txt. Returns whether that list is now right."""
    lines = UNPROVED.read_text().splitlines()
    listed = {line for line in lines if line and not line.startswith("#")}
    unproved = {each.case.name for each in outcomes if each.proved is False}
    gained = listed & {each.case.name for each in outcomes if each.proved}
    missing = {name for name in listed if not (CASES / "prove" / name).exists()}
    for word, names in [("unproved", unproved & listed if args.unproved else set()),
                        ("GAINED", gained), ("LOST", unproved - listed), ("NO SUCH CASE", missing)]:
        for name in sorted(names):
            print(f"{word} prove/{name}")
    now = (listed | unproved) - gained - missing
    if args.update:
        comments = [line for line in lines if line.startswith("#")]
        UNPROVED.write_text("".join(f"{line}\n" for line in comments + sorted(now)))
    elif now != listed:
        print("test/cases/unproved.txt differs; `utils/cases prove --update` rewrites it")
    return bool(args.update) or now == listed


def reaches_floor(outcomes: Sequence[Outcome], args: argparse.Namespace) -> bool:
    judged = [each for each in outcomes if each.proved is not None]
    unproved = [each.case for each in judged if not each.proved]
    for case in unproved if args.unproved else []:
        print(f"unproved {label(case)}")
    reached = 100 * (len(judged) - len(unproved)) >= BRANCHES_FLOOR_PERCENT * len(judged)
    if not reached:
        print(f"the branch goes in fewer than {BRANCHES_FLOOR_PERCENT}% of the prove cases")
    return reached


def print_totals(outcomes: Sequence[Outcome]) -> None:
    for folder in FOLDERS:
        own = [each for each in outcomes if each.case.parent.name == folder]
        groups = Counter(each.case.name.split("-")[0] for each in own if each.proved is not None)
        proved = Counter(each.case.name.split("-")[0] for each in own if each.proved)
        if groups:
            detail = ", ".join(f"{name} {proved[name]}/{count}" for name, count in groups.items())
            print(f"{folder}: {proved.total()} of {len(own)} proved ({detail})")
        elif own:
            print(f"{folder}: {sum(not each.error for each in own)} of {len(own)} hold")


def certificates_hold(plugin: Path, proofs: Path, args: argparse.Namespace) -> bool:
    verdicts = verify(find_tool(plugin), proofs, args.jobs)
    for path, why in verdicts.faults.items():
        print(f"FAIL {path.name}: {why}")
    print(f"certificates: {verdicts}")
    has_floor = args.patterns == ["prove"] and args.every == 1
    least = max(LEAST_VERIFIED * sum(verdicts.totals.values()), 1) if has_floor else 0
    if verdicts.totals["verified"] < least:
        print(f"FAIL: fewer than {LEAST_VERIFIED:.0%} are verified")
    return not verdicts.faults and verdicts.totals["verified"] >= least


def main() -> int:
    args = parse_arguments()
    llvm_bin = find_llvm_bin(args.llvm_bin)
    plugin = find_plugin(args.plugin)
    version = run([llvm_bin / "llvm-config", "--version"]).stdout
    cases = [case for case in choose_cases(args.patterns)[::args.every]
             if version.startswith("22.") or "REQUIRES: llvm-22" not in case.read_text()]
    if args.branches:
        cases = [case for case in cases if case.parent.name != "keep"]
        if not cases:
            raise Failure("--branches needs prove or near cases")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(args.jobs) as pool:
        proofs = Path(scratch) / "proofs"
        options = f"{args.options},certify={proofs}" if args.verify else args.options
        judge = Judge(llvm_bin, version, plugin, options, args.preload, args.cache, Path(scratch),
                      args.branches)
        outcomes = list(pool.map(lambda case: judge_case(judge, case, args), cases))
        is_certified = not args.verify or certificates_hold(plugin, proofs, args)
    proves_enough = (reaches_floor if args.branches else compare_with_list)(outcomes, args)
    print_totals(outcomes)
    all_hold = not any(each.error for each in outcomes)
    return 0 if proves_enough and is_certified and all_hold else 1
