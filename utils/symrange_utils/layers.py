"""Checks that no layer includes one above it, and that the lowest know nothing of LLVM."""
import posixpath
import re
from pathlib import PurePosixPath

# From the bottom up.
LAYERS = ("support", "flow", "domain", "bridge", "ir", "analysis", "report", "transform", "plugin",
          "api")
FIRST_WITH_LLVM = "bridge"
# It gives a second opinion, so it has the lowest layer alone, and these headers of the tool.
VERIFIER = "tools/symrange/verify"
VERIFIER_SHARES = ("tools/symrange/cli.h", "tools/symrange/files.h")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def layer_of_header(source: PurePosixPath, header: str) -> str:
    """Headers are named from lib/, or from the including file."""
    if header.startswith(".."):
        header = posixpath.normpath(source.parent / header).removeprefix("lib/")
    return header.split("/")[0]


def verifier_may_include(source: PurePosixPath, header: str) -> bool:
    if ".." in header:
        return posixpath.normpath(source.parent / header) in VERIFIER_SHARES
    return header.split("/")[0] not in {*LAYERS[1:], "symrange"}


def layer_errors(source: PurePosixPath, text: str) -> list[str]:
    """`source` is relative to the project's root. Most files outside lib/ may include anything."""
    if source.is_relative_to(VERIFIER) or str(source) in VERIFIER_SHARES:
        return [f"{source}:{number}: the verifier may not include {found[1]}"
                for number, line in enumerate(text.splitlines(), 1)
                if (found := INCLUDE.match(line)) and not verifier_may_include(source, found[1])]
    if source.parts[0] != "lib":
        return []
    layer = source.parts[1]
    if layer not in LAYERS:
        return [f"{source}: lib/{layer} is not a layer; see utils/symrange_utils/layers.py"]
    forbidden = {*LAYERS[LAYERS.index(layer) + 1:], "tools"}
    if FIRST_WITH_LLVM in forbidden:
        forbidden |= {"llvm", "llvm-c"}
    return [f"{source}:{number}: the layer {layer} may not include {found[1]}"
            for number, line in enumerate(text.splitlines(), 1)
            if (found := INCLUDE.match(line)) and layer_of_header(source, found[1]) in forbidden]
