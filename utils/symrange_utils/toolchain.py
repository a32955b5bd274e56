"""Finding the plugin and the compilers that can load it, and the flags that name them."""
import argparse
import re
import shutil
from pathlib import Path

from .process import ROOT, Failure, run


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive integer")
    return int(text)


def add_toolchain_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plugin", type=Path, default=ROOT / "build/lib/SymRange.so",
                        metavar="PATH", help="default: build/lib/SymRange.so")
    parser.add_argument("--llvm-bin", type=Path, metavar="DIR",
                        help="the tools of the plugin's LLVM (default: those of llvm-config-22)")


def find_llvm_bin(given: Path | None) -> Path:
    return given.resolve() if given else Path(run(["llvm-config-22", "--bindir"]).stdout.strip())


def find_plugin(given: Path) -> Path:
    if not given.is_file():
        raise Failure(f"there is no plugin at {given}; build it, or name it with --plugin")
    return given.resolve()


def find_rustc(llvm_major: str) -> Path | None:
    """The rustc on PATH, past any rustup proxy, if its LLVM has this major version."""
    if not shutil.which("rustc"):
        return None
    try:
        if not re.search(rf"^LLVM version: {llvm_major}\.", run(["rustc", "-vV"]).stdout, re.M):
            return None
        return Path(run(["rustc", "--print", "sysroot"]).stdout.strip()) / "bin/rustc"
    except Failure:  # A rustup proxy with no toolchain behind it.
        return None
