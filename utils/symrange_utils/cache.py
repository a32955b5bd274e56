"""Results on disk, each under a digest of everything it depends on."""
import fcntl
import hashlib
import json
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar, cast

from .process import progress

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


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other processes that ask for `path` waiting."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_name(f"{path.name}.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            progress(f"waiting for another run to finish with {path}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def filled_once(directory: Path, fill: Callable[[Path], object]) -> Path:
    """The directory, filled by one process only. A fill that was cut short starts afresh."""
    with locked(directory):
        if not (directory / "done").exists():
            shutil.rmtree(directory, ignore_errors=True)
            directory.mkdir()
            fill(directory)
            (directory / "done").touch()
    return directory
