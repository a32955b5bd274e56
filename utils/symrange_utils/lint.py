"""The command line of utils/lint: which linter runs on which file."""
import argparse
import json
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath

from .layers import layer_errors
from .process import ROOT, Command, Failure, install, run
from .toolchain import positive

C_SUFFIXES = (".c", ".h", ".cpp")
# LLVM keeps an object's operands in front of it, which the analyser takes for an underflow.
# Its passes have no virtual methods, so one that extends another must shadow `run`.
CXX_EXEMPTIONS = ["--checks=-clang-analyzer-security.ArrayBound,"
                  "-bugprone-derived-method-shadowing-base-method"]
TOOLS = ("layers", "clang-format", "flake8", "mypy", "shellcheck", "clang-tidy")


def is_data(path: Path) -> bool:
    """Inputs of tests are odd on purpose: the cases, Inputs directories, and lit's own files."""
    if path.parts[0] != "test":
        return False
    return path.parts[1] == "cases" or "Inputs" in path.parts or \
        (path.suffix in C_SUFFIXES and "RUN:" in (ROOT / path).read_text())


def language(path: Path) -> str:
    if path.suffix:
        return "c" if path.suffix in C_SUFFIXES else \
            {".py": "python", ".sh": "shell"}.get(path.suffix, "")
    first_line = (ROOT / path).read_bytes().partition(b"\n")[0]
    if not first_line.startswith(b"#!"):
        return ""
    return "python" if b"python" in first_line else "shell"


def files_under(given: Sequence[Path]) -> list[Path]:
    """The project's files, relative to its root. Git knows which are build products."""
    for path in given:
        if not path.exists() or not path.resolve().is_relative_to(ROOT):
            raise Failure(f"{path} is not a file or directory of the project")
    listing = run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--",
                   *(path.resolve() for path in given)], cwd=ROOT).stdout
    paths = sorted({Path(name) for name in listing.split("\0") if (ROOT / name).is_file()})
    return [path for path in paths if not is_data(path)]


def flags_outside_build(path: Path) -> list[str]:
    """For a file that CMake does not compile, such as a workload."""
    flags = ["-std=c11"] if path.suffix == ".c" else ["-xc++", "-std=c++20"]
    if "workloads" in path.parts and path.suffix == ".cpp":
        flags.append("-stdlib=libc++")
    llvm = run(["llvm-config-22", "--includedir"]).stdout.strip()
    return [*flags, "-Ilib", "-Iinclude", f"-isystem{llvm}", "-isystem/usr/include/eigen3"]


def tidy_commands(paths: Sequence[Path], build: Path) -> list[Command]:
    """Headers are checked through the sources that include them."""
    sources = [path for path in paths if path.suffix != ".h"]
    database = build / "compile_commands.json"
    if not sources:
        return []
    if not database.exists():
        raise Failure(f"clang-tidy needs {database}; run cmake first, or give --build")
    built = {Path(entry["file"]).resolve() for entry in json.loads(database.read_text())}
    return [["clang-tidy-22", "--quiet", path, *(CXX_EXEMPTIONS if path.suffix == ".cpp" else []),
             *(["-p", str(build)] if ROOT / path in built else ["--", *flags_outside_build(path)])]
            for path in sources]


def commands_of(tool: str, paths: Sequence[Path], build: Path) -> list[Command]:
    wanted = {"flake8": "python", "mypy": "python", "shellcheck": "shell"}.get(tool, "c")
    own = [path for path in paths if language(path) == wanted]
    if tool == "clang-tidy":
        return tidy_commands(own, build)
    if tool == "mypy":  # Tests need no types.
        own = [path for path in own if path.parts[0] != "test"]
    command = {"clang-format": ["clang-format-22", "--dry-run", "--Werror"],
               "flake8": ["flake8"],
               "mypy": ["mypy", "--strict", "--scripts-are-modules"],
               "shellcheck": ["shellcheck", "--external-sources"]}[tool]
    return [[*command, *own]] if own else []


def complaints_of(command: Command) -> list[str]:
    try:
        run(command, {"MYPYPATH": "utils"}, cwd=ROOT)
    except Failure as failure:
        heading, _, findings = str(failure).partition("\n")
        return [findings or heading]
    return []


def main() -> int:
    parser = argparse.ArgumentParser(description=f"Runs the linters: {', '.join(TOOLS)}.")
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH",
                        help="files or directories (default: the whole project)")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="DIR",
                        help="a configured build, for clang-tidy (default: build)")
    parser.add_argument("--skip", action="append", default=[], choices=TOOLS)
    parser.add_argument("-j", "--jobs", type=positive, default=os.cpu_count(), metavar="N")
    args = parser.parse_args()
    paths = files_under(args.paths)
    install("@lint", *(["@workloads"] if any("workloads" in path.parts for path in paths) else []))
    failed = False
    for tool in (tool for tool in TOOLS if tool not in args.skip):
        if tool == "layers":
            complaints = [error for path in paths if language(path) == "c" for error in
                          layer_errors(PurePosixPath(path), (ROOT / path).read_text())]
        else:
            with ThreadPoolExecutor(args.jobs) as pool:
                lists = pool.map(complaints_of, commands_of(tool, paths, args.build.resolve()))
                complaints = [each for own in lists for each in own]
        print(*complaints, f"{tool}: {'FAILED' if complaints else 'clean'}", sep="\n", flush=True)
        failed |= bool(complaints)
    return int(failed)
