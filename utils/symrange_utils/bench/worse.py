"""Where a variant runs more instructions than its baseline, and whether that breaks a limit."""
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .report import NAME_WIDTH

PROGRAM_LIMIT = 0.005
HARM_LIMIT = 0.05  # These kernels are made to lose, and each is little but its loop.
FUNCTION_LIMIT = 0.10
FUNCTION_SHARE = 0.01  # The limit on functions applies to those with more of their program.
NOISE_SHARE = 0.0001  # The loader's and the allocator's counts move with the program's layout.

LIMITS = (f"Limits against the baseline: a program {PROGRAM_LIMIT:+.1%}, a harm kernel "
          f"{HARM_LIMIT:+.0%}, a function with over {FUNCTION_SHARE:.0%} of its program "
          f"{FUNCTION_LIMIT:+.0%}.")


@dataclass(frozen=True)
class Function:
    name: str
    before: int  # With the callees that only the baseline runs.
    after: int
    share: float  # Of the variant's program.
    over_limit: bool


@dataclass(frozen=True)
class Comparison:
    before: int
    after: int
    over_limit: bool
    functions: list[Function]  # Those that got worse, the greatest loss first.

    @property
    def breaks_a_limit(self) -> bool:
        return self.over_limit or any(each.over_limit for each in self.functions)


def _inlined_into(caller: str, vanished: set[str],
                  callees: Mapping[str, Sequence[str]]) -> set[str]:
    found: set[str] = set()
    waiting = [caller]
    while waiting:
        more = vanished.intersection(callees.get(waiting.pop(), ())) - found
        found |= more
        waiting += more
    return found


def compare(suite: str, before: Mapping[str, int], after: Mapping[str, int],
            callees: Mapping[str, Sequence[str]]) -> Comparison:
    """Takes instructions by function, and the baseline's calls.

    A function that only the baseline runs was inlined, and counts towards each of its callers.
    One that only the variant runs has nothing to be compared with, and so no limit.
    """
    vanished = before.keys() - after.keys()
    old_total, total = sum(before.values()), sum(after.values())
    noise = NOISE_SHARE * total
    functions = []
    for name, new in after.items():
        old = sum(before.get(each, 0) for each in {name} | _inlined_into(name, vanished, callees))
        if new - old > noise:
            over = old > 0 and new > FUNCTION_SHARE * total and new - old > FUNCTION_LIMIT * old
            functions.append(Function(name, old, new, new / total, over))
    limit = HARM_LIMIT if suite == "harm" else PROGRAM_LIMIT
    return Comparison(old_total, total, total - old_total > limit * old_total,
                      sorted(functions, key=lambda each: each.before - each.after))


def format_comparison(title: str, found: Comparison, limit: int) -> str:
    """Lists the `limit` greatest losses, and any other that breaks a limit."""
    lines = [f"{title}: {found.after / found.before - 1:+.2%} instructions against the baseline"
             + (", OVER THE LIMIT" if found.over_limit else "")]
    for rank, each in enumerate(found.functions):
        if rank < limit or each.over_limit:
            ratio = f"x{each.after / each.before:.3f}" if each.before else "new"
            lines.append(f"{'OVER' if each.over_limit else '':>6}{each.after - each.before:+14,}"
                         f"{ratio:>9}{each.share:7.1%} of all  {each.name[:NAME_WIDTH]}")
    return "\n".join(lines)
