"""How many remarks on kept checks are in the words of the source."""
import re
from dataclasses import dataclass, replace

from .build import Build

MOST_CHARACTERS = 200
KEPT = re.compile(r"^(?:note: )?(.*?):? (?:remark:|symrange \(missed\):) (.*check kept.*?)"
                  r"(?: \[-Rpass-missed=symrange\])?$", re.M)
# A library's reserved name, a name from the IR, or a raw load.
INTERNAL = re.compile(r"(?<!\w)(__|_M_)\w|%[\w.]|\barg\d|\bload\(")
# A value that no variable holds is shown by its line.
NAMELESS = re.compile(r"\bvalue@")


@dataclass(frozen=True)
class Wording:
    remarks: int
    plain: int  # With nothing internal.
    named: int  # Plain, and with a name for every value.
    too_long: int
    others: list[str]  # The remarks that are not `named`.


def judge(diagnostics: str) -> Wording:
    """File names in a message are not held against it: libc++'s start with `__`."""
    found = KEPT.findall(diagnostics)
    words = [re.sub(r"\S+:\d+", "", text) for _, text in found]
    plain = [not INTERNAL.search(text) for text in words]
    named = [is_plain and not NAMELESS.search(text) for is_plain, text in zip(plain, words)]
    return Wording(len(found), sum(plain), sum(named),
                   sum(len(text) > MOST_CHARACTERS for _, text in found),
                   [": ".join(remark) for remark, good in zip(found, named) if not good])


def of_build(build: Build) -> Wording:
    own = build.settings
    asking = replace(build, settings=replace(
        own, cflags=("-g", "-Rpass-missed=symrange", "-fno-caret-diagnostics", *own.cflags),
        rustflags=("-g", "-Cremark=symrange", *own.rustflags)))
    asking.directory.mkdir(parents=True, exist_ok=True)
    build.say("compiling with remarks")
    return judge("".join(step.stderr for step in asking.compile_as_user()))


def total(parts: list[Wording]) -> Wording:
    return Wording(sum(each.remarks for each in parts), sum(each.plain for each in parts),
                   sum(each.named for each in parts), sum(each.too_long for each in parts), [])


def format_wording(title: str, found: Wording, limit: int) -> str:
    whole = found.remarks or 1
    return "\n  ".join([
        f"{title}: {found.remarks} remarks on kept checks, {found.plain} plain "
        f"({found.plain / whole:.1%}), {found.named} fully named ({found.named / whole:.1%}), "
        f"{found.too_long} too long", *found.others[:limit]])
