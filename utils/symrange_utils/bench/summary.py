"""The figures that sum up a suite. docs/benchmarks.md defines them."""
from collections.abc import Sequence
from statistics import fmean, geometric_mean

from .catalog import VARIANTS
from .measure import Figures, Row


def ratios(rows: Sequence[Row], figure: str, variant: str, base: str) -> list[float]:
    """Leaves out a workload whose baseline is zero: with no checks, no share can be removed."""
    return [row[variant][figure] / row[base][figure] for row in rows
            if row.get(base, {}).get(figure)]


def summarise_figure(rows: Sequence[Row], figure: str, variant: str) -> Figures:
    """Shares, where 0.25 means 25%. Those that lack their baseline are absent."""
    against_base = ratios(rows, figure, variant, VARIANTS[variant].baseline)
    if figure == "checks":
        removes = against_base and variant != VARIANTS[variant].baseline
        return {"removed": 1 - fmean(against_base)} if removes else {}
    result: Figures = {}
    if against_base and variant != VARIANTS[variant].baseline:
        result = {"change": geometric_mean(against_base) - 1, "worst": max(against_base) - 1}
    if figure in ("instructions", "time") and variant != "off" and "off" in rows[0]:
        result["overhead"] = geometric_mean(ratios(rows, figure, variant, "off")) - 1
        if VARIANTS[variant].checked and variant != "llvm":
            before = geometric_mean(ratios(rows, figure, "llvm", "off")) - 1
            if before > 0:
                result["won back"] = 1 - result["overhead"] / before
    return result


def summarise(rows: Sequence[Row]) -> dict[str, dict[str, Figures]]:
    """By figure, then by variant."""
    return {figure: {variant: summarise_figure(rows, figure, variant) for variant in rows[0]}
            for figure in next(iter(rows[0].values()))}
