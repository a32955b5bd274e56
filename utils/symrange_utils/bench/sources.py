"""The source trees of whole programs, fetched from Debian and prepared once."""
import os
import shlex
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..cache import digest, filled_once
from ..process import Command, Failure, Finished, progress, run
from .catalog import PROGRAMS, Program
from .tools import Tools

RELEASE = "bookworm"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


@dataclass(frozen=True)
class Tree:
    root: Path  # Its path has a digest of all that went into it.
    files: list[str]  # Those to compile, relative to the root.


@dataclass(frozen=True)
class Symbols:
    defined: set[str]
    used: set[str]


def shell(line: str, cwd: Path, env: Mapping[str, str]) -> Finished:
    return run(["bash", "-euo", "pipefail", "-c", line], {"LC_ALL": "C", **env}, cwd)


def _apt(index: Path) -> Command:
    return ["apt-get", "-q", "-o", f"Dir::Etc::SourceList={index}/sources.list",
            "-o", f"Dir::Etc::SourceParts={index}/parts",
            "-o", f"Dir::State::Lists={index}/lists", "-o", f"Dir::Cache={index}"]


def _make_index(index: Path) -> None:
    """A private list of source packages, from the machine's own mirror. It needs no root."""
    mirrors = run(["apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)",
                   f"Release: {RELEASE}", "Component: main"]).stdout.split()
    if not mirrors:
        raise Failure(f"whole programs come from Debian's {RELEASE}, and apt has no mirror of it")
    line = f"deb-src [signed-by={KEYRING}] {mirrors[0]} {RELEASE} main\n"
    (index / "sources.list").write_text(line)
    (index / "parts").mkdir()
    (index / "lists/partial").mkdir(parents=True)
    run([*_apt(index), "update", "--error-on=any"])


def _download(package: str, downloads: Path) -> Path:
    """Returns the package's .dsc file."""
    def fetch(directory: Path) -> None:
        progress(f"fetching the source package {package}")
        index = filled_once(downloads / "index", _make_index)
        run([*_apt(index), "source", "--download-only", package], cwd=directory)

    return next(filled_once(downloads / package, fetch).glob("*.dsc"))


def needed_for_main(symbols: Mapping[str, Symbols]) -> list[str]:
    """The files that a linker would take from an archive of them all, in their given order."""
    needed: set[str] = set()
    wanted = {"main"}
    while more := {file for file in symbols.keys() - needed if symbols[file].defined & wanted}:
        needed |= more
        wanted = {name for file in more for name in symbols[file].used}
    return [file for file in symbols if file in needed]


def _symbols(tools: Tools, flags: Sequence[str], root: Path, file: str) -> Symbols:
    """Of unoptimised code, which uses all that any variant does."""
    with tempfile.TemporaryDirectory() as scratch:
        bitcode = Path(scratch, "unit.bc")
        run([tools.llvm_bin / "clang", *flags, "-w", "-c", "-emit-llvm", file, "-o", bitcode],
            cwd=root)
        listing = run([tools.llvm_bin / "llvm-nm", "--extern-only", "--portability", bitcode])
    kinds = dict(line.split()[:2] for line in listing.stdout.splitlines())
    used = {name for name, kind in kinds.items() if kind == "U"}
    return Symbols(kinds.keys() - used, used)


def _files_to_compile(tools: Tools, program: Program, root: Path) -> list[str]:
    files = [os.path.relpath(path, root) for pattern in program.sources
             for path in sorted(root.glob(pattern)) if not any(map(path.match, program.exclude))]
    files += [program.driver] if program.driver else []
    if program.language != "c":  # A C++ file may act through its static constructors alone.
        return files
    flags = shlex.split(program.flags)
    return needed_for_main({file: _symbols(tools, flags, root, file) for file in files})


def source_tree(tools: Tools, program: Program) -> Tree:
    def prepare(directory: Path) -> None:
        package = _download(program.package, tools.work / "downloads")
        progress(f"{program.name}: preparing the source")
        root = directory / "src"
        run(["dpkg-source", "--no-copy", "-x", package, root])
        if program.driver:
            shutil.copy(PROGRAMS / program.driver, root)
        shell(program.prepare, root, {"DRIVERS": str(PROGRAMS)})
        (directory / "files").write_text("\n".join(_files_to_compile(tools, program, root)))

    key = digest(program.package, program.prepare, program.sources, program.exclude, program.flags,
                 *program.own_files())
    directory = filled_once(tools.work / "sources" / f"{program.name}-{key}", prepare)
    return Tree(directory / "src", (directory / "files").read_text().splitlines())
