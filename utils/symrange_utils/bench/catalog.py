"""What can be built: the workloads, and the variants of each."""
import csv
from dataclasses import dataclass
from pathlib import Path

from ..process import ROOT

WORKLOADS = ROOT / "utils/workloads"


@dataclass(frozen=True)
class Workload:
    """A row of list.tsv: a program that prints a checksum."""

    source: Path
    packages: tuple[str, ...]
    # pkg-config names or, for Rust, crate:edition[:feature...] for each package in order.
    extra: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.source.stem

    @property
    def suite(self) -> str:
        return self.source.parent.name

    @property
    def is_rust(self) -> bool:
        return self.source.suffix == ".rs"


def load_workloads() -> list[Workload]:
    def words(cell: str) -> tuple[str, ...]:
        return () if cell == "-" else tuple(cell.split())

    with (WORKLOADS / "list.tsv").open() as table:
        return [Workload(WORKLOADS / row["source"], words(row["packages"]), words(row["extra"]))
                for row in csv.DictReader(table, delimiter="\t")]


@dataclass(frozen=True)
class Variant:
    """One way to compile a workload."""

    name: str
    checked: bool = True
    plugin: bool = False
    options: tuple[str, ...] = ()  # For SYMRANGE_OPTIONS.
    bench_passes: tuple[str, ...] = ()  # See BenchPlugin.cpp.

    @property
    def baseline(self) -> str:
        """The variant that has the same checks, and nothing added to the compiler."""
        return "llvm" if self.checked else "off"


VARIANTS = {variant.name: variant for variant in [
    Variant("off", checked=False),
    Variant("llvm"),
    Variant("best-effort", bench_passes=("best-effort",)),
    Variant("plugin", plugin=True),
    Variant("no-version", plugin=True, options=("no-version",)),
    Variant("off-plugin", checked=False, plugin=True),
    Variant("audit", plugin=True, options=("audit",)),
]}
