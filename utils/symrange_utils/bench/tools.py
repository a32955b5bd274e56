"""The compilers and plugins of one benchmark run."""
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..cache import digest, filled_once
from ..process import progress, run
from ..toolchain import find_rustc


@dataclass(frozen=True)
class Tools:
    """The path of each plugin names its contents, so a command line identifies its compiler."""

    llvm_bin: Path
    llvm_version: str
    rustc: Path | None
    rustc_version: str
    plugin: Path | None
    work: Path

    @cached_property
    def bench_plugin(self) -> Path:
        source, name = Path(__file__).with_name("BenchPlugin.cpp"), "BenchPlugin.so"

        def build(directory: Path) -> None:
            progress("building the benchmark's own passes")
            flags = run([self.llvm_bin / "llvm-config", "--cxxflags"]).stdout.split()
            run([self.llvm_bin / "clang++", *flags, "-O1", "-DNDEBUG", "-fno-rtti", "-fPIC",
                 "-shared", source, "-o", directory / name])

        return filled_once(self.work / "plugins" / digest(source, self.llvm_version), build) / name


def copy_plugin(plugin: Path, work: Path) -> Path:
    """A copy is measured, so that rebuilding the plugin during a run does not mix two versions."""
    contents, name = plugin.read_bytes(), "SymRange.so"
    return filled_once(work / "plugins" / digest(contents),
                       lambda directory: (directory / name).write_bytes(contents)) / name


def prepare_tools(llvm_bin: Path, plugin: Path | None, work: Path) -> Tools:
    version = run([llvm_bin / "llvm-config", "--version"]).stdout.strip()
    rustc = find_rustc(version.split(".")[0])
    return Tools(llvm_bin, version, rustc, run([rustc, "-V"]).stdout.strip() if rustc else "",
                 copy_plugin(plugin, work) if plugin else None, work)
