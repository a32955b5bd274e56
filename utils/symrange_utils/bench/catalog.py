"""What can be built: the workloads, and the variants of each."""
import csv
import re
import shlex
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from ..process import ROOT

WORKLOADS = ROOT / "utils/workloads"
PROGRAMS = WORKLOADS / "programs"
LIBCXX = ("libc++-22-dev", "libc++abi-22-dev")


@dataclass(frozen=True)
class Driver:
    """A row of list.tsv: one source file, whose program prints a checksum."""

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
    def language(self) -> str:
        return {".c": "c", ".cpp": "c++", ".rs": "rust"}[self.source.suffix]

    def checked_flags(self) -> list[str]:
        """Those of its `// FLAGS:` lines."""
        lines = re.findall(r"^// FLAGS:(.*)", self.source.read_text(), re.M)
        return shlex.split(" ".join(lines))

    def own_files(self) -> list[Path]:
        """The source, and the project's files that it may include."""
        return [self.source, *sorted(self.source.parent.glob("common.*")),
                *sorted(WORKLOADS.glob("random.*"))]


@dataclass(frozen=True)
class Program:
    """A table of programs.toml, which explains the fields: a whole program from Debian's source."""

    name: str
    package: str
    language: str
    sources: list[str]
    run: str
    exclude: list[str] = field(default_factory=list)
    driver: str = ""
    flags: str = ""
    libs: str = ""
    prepare: str = ""
    without: list[str] = field(default_factory=list)

    @property
    def suite(self) -> str:
        return PROGRAMS.name

    @property
    def packages(self) -> tuple[str, ...]:
        return ("dpkg-dev", *(LIBCXX if self.language == "c++" else ()))

    def own_files(self) -> list[Path]:
        """The project's files that go into its source tree."""
        return [path for path in sorted(PROGRAMS.iterdir())
                if path.name == self.driver or f"$DRIVERS/{path.name}" in self.prepare]


Workload = Driver | Program


def load_workloads() -> list[Workload]:
    def words(cell: str) -> tuple[str, ...]:
        return () if cell == "-" else tuple(cell.split())

    with (WORKLOADS / "list.tsv").open() as table:
        drivers = [Driver(WORKLOADS / row["source"], words(row["packages"]), words(row["extra"]))
                   for row in csv.DictReader(table, delimiter="\t")]
    tables = tomllib.loads((PROGRAMS / "programs.toml").read_text())
    return [*drivers, *(Program(name, **table) for name, table in tables.items())]


@dataclass(frozen=True)
class Settings:
    """What all the variants in one comparison share."""

    level: str = "2"
    checks: str = "hardened"  # One of kinds.KINDS.
    cflags: tuple[str, ...] = ()
    rustflags: tuple[str, ...] = ()

    def flags_for(self, workload: Workload) -> tuple[str, ...]:
        return self.rustflags if workload.language == "rust" else self.cflags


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
