"""Profiles for --profile: a workload is trained on the very run that is then measured."""
import tempfile
from dataclasses import replace
from pathlib import Path

from ..cache import digest, filled_once, locked
from ..process import run
from .build import Build
from .catalog import VARIANTS


def _profile_of(build: Build) -> Path:
    """Clang's front end places the counters, so the variants with the same checks share them."""
    cflags = (*build.settings.cflags, "-O1", "-fprofile-instr-generate")
    trainee = replace(build, variant=VARIANTS[build.variant.baseline],
                      settings=replace(build.settings, cflags=cflags))
    name = "profile.profdata"

    def train(directory: Path) -> None:
        with locked(trainee.directory.parent), tempfile.TemporaryDirectory() as raw:
            trainee.make()
            trainee.execute(["env", f"LLVM_PROFILE_FILE={raw}/%p.profraw"])
            run([build.tools.llvm_bin / "llvm-profdata", "merge", raw, "-o", directory / name])

    return filled_once(build.tools.work / "profiles" / digest(trainee.key()), train) / name


def with_profile(build: Build) -> Build:
    cflags = (*build.settings.cflags, f"-fprofile-instr-use={_profile_of(build)}")
    return replace(build, settings=replace(build.settings, cflags=cflags))
