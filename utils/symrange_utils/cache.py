"""Results on disk, each under a digest of everything it depends on."""
import hashlib
import json
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

T = TypeVar("T")


def digest(*parts: object) -> str:
    """A path stands for its file's contents, anything else for its repr."""
    hashes = [hashlib.sha256(part.read_bytes() if isinstance(part, Path) else repr(part).encode())
              for part in parts]
    return hashlib.sha256(b"".join(each.digest() for each in hashes)).hexdigest()[:24]


def remember(directory: Path, key: str, compute: Callable[[], T]) -> T:
    """The JSON value stored under `key`, computed if there is none."""
    path = directory / f"{key}.json"
    if path.exists():
        return cast(T, json.loads(path.read_text()))
    value = compute()
    directory.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{threading.get_native_id()}")
    partial.write_text(json.dumps(value))
    partial.replace(path)
    return value
