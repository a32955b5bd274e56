"""The results of a suite as text tables."""
from collections.abc import Mapping, Sequence

from .catalog import VARIANTS
from .measure import Row
from .summary import summarise

NAME_WIDTH = 160  # C++ template names run to thousands of characters; the JSON has them whole.

# For each figure: its title, the unit it is shown in, and its decimal places.
FORMATS = {
    "checks": ("Checks left", 1, 0),
    "instructions": ("Executed instructions, millions", 1e6, 1),
    "size": (".text, KiB", 1024, 1),
    "time": ("Run time, CPU milliseconds", 1e-3, 1),
    "compile-time": ("Compile time, CPU seconds", 1, 2),
    "compile-memory": ("Compiler's peak memory, MiB", 2**20, 0),
    "compile-instructions": ("Compiler's instructions, millions", 1e6, 0),
}
SUMMARY_LINES = {"removed": ".1%", "overhead": "+.1%", "won back": ".1%", "change": "+.1%",
                 "worst": "+.1%"}


def align(table: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])])
                     .rstrip() for line in table)


def cell(row: Row, figure: str, variant: str) -> str:
    _, unit, places = FORMATS[figure]
    value = row[variant][figure]
    text = f"{value / unit:.{places}f}"
    base = "off" if figure in ("instructions", "time") and "off" in row else \
        VARIANTS[variant].baseline
    if figure == "checks" or variant == base or not row[base][figure]:
        return text
    return f"{text} {value / row[base][figure] - 1:+7.1%}"


def format_suite(title: str, rows: Mapping[str, Row]) -> str:
    tables = []
    for figure, shares in summarise(list(rows.values())).items():
        table = [["", *shares]]
        table += [[name, *(cell(row, figure, variant) for variant in shares)]
                  for name, row in rows.items()]
        for line, style in SUMMARY_LINES.items():
            cells = [format(own[line], style) if line in own else "" for own in shares.values()]
            if any(cells):
                table.append([f"= {line}", *cells])
        tables.append(f"{title}: {FORMATS[figure][0]}\n{align(table)}\n")
    return "\n".join(tables)
