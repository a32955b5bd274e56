"""The compilers and plugins of one benchmark run."""
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from ..cache import digest
from ..process import progress, run
from ..toolchain import find_rustc


@dataclass(frozen=True)
class Tools:
    llvm_bin: Path
    llvm_version: str
    rustc: Path | None
    rustc_version: str
    bench_plugin: Path
    plugin: Path | None
    work: Path


def build_bench_plugin(llvm_bin: Path, llvm_version: str, work: Path) -> Path:
    source = Path(__file__).with_name("BenchPlugin.cpp")
    library = work / f"BenchPlugin-{digest(source, llvm_version)}.so"
    if not library.exists():
        progress("building the benchmark's own passes")
        flags = run([llvm_bin / "llvm-config", "--cxxflags"]).stdout.split()
        partial = library.with_suffix(f".{os.getpid()}")
        run([llvm_bin / "clang++", *flags, "-O1", "-DNDEBUG", "-fno-rtti", "-fPIC", "-shared",
             source, "-o", partial])
        partial.replace(library)
    return library


def prepare_tools(llvm_bin: Path, plugin: Path | None, work: Path) -> Tools:
    version = run([llvm_bin / "llvm-config", "--version"]).stdout.strip()
    rustc = find_rustc(version.split(".")[0])
    # Measure a copy, so that rebuilding the plugin during a run does not mix two versions.
    copy = Path(shutil.copy(plugin, work / "SymRange.so")) if plugin else None
    return Tools(llvm_bin, version, rustc, run([rustc, "-V"]).stdout.strip() if rustc else "",
                 build_bench_plugin(llvm_bin, version, work), copy, work)
