"""Running other programs, and reporting why they failed."""
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]

Command = Sequence[str | Path]


class Failure(Exception):
    """An error to show to the user, with no traceback."""


@dataclass(frozen=True)
class Finished:
    """What a program printed and what it cost."""

    stdout: str
    stderr: str
    cpu_seconds: float
    peak_bytes: int


def run(command: Command, env: Mapping[str, str] | None = None,
        cwd: Path | None = None) -> Finished:
    """Runs a command with `env` added to the environment. Raises Failure unless it succeeds."""
    with tempfile.TemporaryFile("w+", errors="replace") as out, \
            tempfile.TemporaryFile("w+", errors="replace") as err:
        try:
            child = subprocess.Popen(command, env={**os.environ, **(env or {})}, cwd=cwd,
                                     stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        except OSError as error:
            raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        done = Finished(out.read(), err.read(), usage.ru_utime + usage.ru_stime,
                        usage.ru_maxrss * 1024)
    if child.returncode != 0:
        settings = [f"{name}={value}" for name, value in (env or {}).items() if value]
        shown = shlex.join([*settings, *map(str, command)])
        how = f"signal {-child.returncode}" if child.returncode < 0 else \
            f"status {child.returncode}"
        raise Failure(f"{how} from: {shown}\n{done.stdout}{done.stderr}".rstrip())
    return done


def with_cpu_limit(seconds: int, command: Command) -> Command:
    """A limit on CPU time, unlike one on elapsed time, does not depend on the machine's load."""
    return ["prlimit", f"--cpu={seconds}:{seconds + 1}", "--core=0", *command]


def install(*packages: str) -> None:
    """Installs those of the Debian packages that are missing."""
    if subprocess.call([ROOT / "utils/install-packages", *packages]) != 0:
        raise Failure(f"could not install all of: {' '.join(packages)}")


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run_main(main: Callable[[], int]) -> NoReturn:
    """Exits with the status of `main`, or with the message of its Failure."""
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"{Path(sys.argv[0]).name}: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
