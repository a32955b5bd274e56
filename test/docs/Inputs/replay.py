"""Runs the examples of the manual, and compares what they print with what the pages show.

A code block whose first line is `// NAME.c` is a file. In a `console` block, a line that starts
with `$ ` is a command, and the lines up to the next one are its output, standard error included.
All pages share one directory, in which `build/lib/SymRange.so` is the plugin.
"""
import argparse
import difflib
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = re.compile(r"^```\w+\n(// (\w+\.\w+)\n.*?)^```$", re.M | re.S)
CONSOLE = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.M)


def transcript(block: str, directory: Path, env: dict[str, str]) -> str:
    """The block as it should read: each of its commands, followed by what that prints."""
    text = ""
    for command in COMMAND.findall(block):
        done = subprocess.run(["bash", "-c", command.rstrip()], cwd=directory, env=env, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        text += f"$ {command}{done.stdout}"
    return text


def prepare(directory: Path, plugin: Path, pages: list[Path]) -> None:
    (directory / "build/lib").mkdir(parents=True)
    (directory / "build/lib/SymRange.so").symlink_to(plugin.resolve())
    for page in pages:
        for source, name in SOURCE.findall(page.read_text()):
            if (directory / name).exists():
                sys.exit(f"{page}: another example is also named {name}")
            (directory / name).write_text(source)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, default=Path("build/lib/SymRange.so"))
    parser.add_argument("--tool", type=Path, default=Path("build/bin/symrange"))
    parser.add_argument("--update", action="store_true", help="write the output into the pages")
    arguments = parser.parse_args()
    root = Path(__file__).resolve().parents[3]
    pages = [root / "README.md", *sorted(root.glob("docs/*.md"))]
    differs = False
    with tempfile.TemporaryDirectory() as scratch:
        prepare(Path(scratch), arguments.plugin, pages)
        path = os.pathsep.join([str(arguments.tool.resolve().parent), os.environ["PATH"]])
        env = {"PATH": path, "XDG_CACHE_HOME": scratch}
        for page in pages:
            shown = page.read_text()
            real, count = CONSOLE.subn(lambda at: transcript(at[0], Path(scratch), env), shown)
            if count:
                print(f"ran {page.name}")
            if real == shown:
                continue
            sys.stderr.writelines(difflib.unified_diff(
                shown.splitlines(True), real.splitlines(True), str(page), "what is printed", n=2))
            differs = True
            if arguments.update:
                page.write_text(real)
    return int(differs and not arguments.update)


if __name__ == "__main__":
    sys.exit(main())
