"""Runs `symrange verify`, which is built beside the plugin."""
import json
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .process import Failure


@dataclass(frozen=True)
class Verdicts:
    totals: dict[str, int]
    faults: dict[Path, str]  # The files that are refuted or unreadable, and why.

    def __str__(self) -> str:
        return ", ".join(f"{count} {name}" for name, count in self.totals.items())


def find_tool(plugin: Path) -> Path:
    tool = plugin.parents[1] / "bin/symrange"
    if not tool.is_file():
        raise Failure(f"there is no tool at {tool}; build the target symrange_tool")
    return tool


def verify(tool: Path, proofs: Path, jobs: int = 1) -> Verdicts:
    proofs.mkdir(parents=True, exist_ok=True)
    command = [str(tool), "verify", "--no-cache", "--format=json", f"--jobs={jobs}", str(proofs)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1) or not done.stdout:
        raise Failure(f"status {done.returncode} from: {shlex.join(command)}\n{done.stderr}")
    report = json.loads(done.stdout)
    faults = {Path(each["file"]): each["problem"] for each in report["unreadable"]}
    faults |= {Path(each["file"]): f"{each['function']}: {each['detail']}"
               for each in report["results"] if each["verdict"] == "refuted"}
    return Verdicts(report["totals"], faults)
