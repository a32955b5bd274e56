"""One variant of one workload: where it is kept, when it is rebuilt, and how it is run."""
import hashlib
import os
import shlex
import shutil
import tempfile
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..cache import digest
from ..process import ROOT, Command, Finished, progress, run
from .catalog import Driver, Program, Settings, Variant, Workload
from .compilers import Additions, Clang, Rustc, clang_for_driver, clang_for_program
from .kinds import KINDS
from .sources import Tree, shell, source_tree
from .tools import Tools


def package_versions(packages: tuple[str, ...]) -> str:
    known = packages and shutil.which("dpkg-query")
    return run(["dpkg-query", "--show", *packages]).stdout if known else ""


@dataclass(frozen=True)
class Build:
    tools: Tools
    workload: Workload
    variant: Variant
    settings: Settings

    @property
    def directory(self) -> Path:
        """Builds that differ in settings stand side by side, and share `off` where they can."""
        flags = self.settings.flags_for(self.workload)
        level = f"O{self.settings.level}" + (f"-{digest(flags)[:8]}" if flags else "")
        shares_off = KINDS[self.settings.checks].library == KINDS["hardened"].library
        usual = self.settings.checks == "hardened" or (shares_off and not self.variant.checked)
        variant = self.variant.name + ("" if usual else f"-{self.settings.checks}")
        return self.tools.work / level / self.workload.name / variant

    @property
    def program(self) -> Path:
        return self.directory / self.workload.name

    @property
    def title(self) -> str:
        return f"{self.workload.name} -O{self.settings.level} {self.directory.name}"

    def files(self, suffix: str) -> list[Path]:
        """The IR files or the objects: one for each C or C++ file, or for each crate."""
        return sorted(self.directory.glob(f"*{suffix}"))

    def say(self, activity: str) -> None:
        progress(f"{self.title}: {activity}")

    def key(self) -> str:
        """A digest of all that the program depends on. The checkout's path is no part of it."""
        commands = [list(map(str, command)) for command in self._compiler.commands(self.program)]
        return digest(commands, self._environment(), *self.workload.own_files(),
                      self._tree.root.parent.name if isinstance(self.workload, Program) else "",
                      package_versions(self.workload.packages), self.tools.llvm_version,
                      self.tools.rustc_version if self.workload.language == "rust" else "")

    def make(self) -> None:
        """Brings the program, its objects and its IR up to date."""
        stamp, key = self.directory / "stamp", self.key()
        if stamp.exists() and stamp.read_text() == key:
            return
        self.say("building")
        self.directory.mkdir(parents=True, exist_ok=True)
        stamp.unlink(missing_ok=True)
        steps = self._compiler.make(self.program, self._run_compiler)
        stamp.write_text(key)
        self.say(f"built in {sum(step.cpu_seconds for step in steps):.1f} CPU seconds")

    def compile_as_user(self, wrapper: Command = ()) -> list[Finished]:
        """Compiles from source to objects as a user would: no IR is written, nothing is linked."""
        scratch = self.directory / "scratch"
        scratch.mkdir(exist_ok=True)
        return [self._run_compiler([*wrapper, *command])
                for command in self._compiler.user_commands(scratch)]

    def execute(self, wrapper: Command = ()) -> Finished:
        """Runs the workload, with `wrapper` before each call of the program.

        The result has the checksum as its output, and the CPU time of those calls alone.
        """
        command = [*wrapper, self.program]
        if isinstance(self.workload, Driver):
            return run(command)
        script = ('TIMEFORMAT="%3U %3S"; timed() { { time ' + shlex.join(map(str, command)) +
                  ' "$@" 2>&3; } 3>&2 2>>.times; }; exec >.output; ' + self.workload.run)
        with tempfile.TemporaryDirectory() as scratch:
            done = shell(script, Path(scratch), {"EXE": "timed", "SRC": str(self._tree.root)})
            output = Path(scratch, ".output").read_bytes()
            seconds = sum(map(float, Path(scratch, ".times").read_text().split()))
        return replace(done, stdout=hashlib.sha256(output).hexdigest()[:16] if output else "",
                       cpu_seconds=seconds)

    def run_key(self) -> str:
        """A digest of all that a run depends on: a new plugin that emits the same code keeps it."""
        if isinstance(self.workload, Driver):
            return digest(self.program)
        return digest(self.program, self.workload.run, self._tree.root.parent.name)

    @cached_property
    def _tree(self) -> Tree:
        if isinstance(self.workload, Program):
            return source_tree(self.tools, self.workload)
        # Relative, since failure messages embed it: every checkout builds the same program.
        return Tree(ROOT, [str(self.workload.source.relative_to(ROOT))])

    @cached_property
    def _compiler(self) -> Clang | Rustc:
        positions = "audit" in self.variant.options or \
            any(name.startswith("count-") for name in self.variant.bench_passes)
        added = Additions(self.variant.checked, self._plugins(), positions)
        if isinstance(self.workload, Program):
            return clang_for_program(self.tools, self.workload, self._tree.files, self.settings,
                                     added)
        if self.workload.language == "rust":
            return Rustc(self.tools, self.workload, self._tree.files[0], self.settings, added)
        return clang_for_driver(self.tools, self.workload, self._tree.files, self.settings, added)

    def _run_compiler(self, command: Command) -> Finished:
        return run(command, self._environment(), self._tree.root)

    def _bench_passes(self) -> tuple[str, ...]:
        delete = self.workload.language == "rust" and not self.variant.checked
        return self.variant.bench_passes + (("delete-checks",) if delete else ())

    def _plugins(self) -> list[Path]:
        """SymRange comes first, so that checks and guards are counted after its passes."""
        ours = [self.tools.plugin] if self.tools.plugin and self.variant.plugin else []
        return ours + ([self.tools.bench_plugin] if self._bench_passes() else [])

    def _environment(self) -> dict[str, str]:
        """Names each inherited variable that the plugin may read, so that the key has it."""
        inherited = {name: value for name, value in sorted(os.environ.items())
                     if name.startswith("SYMRANGE_") and self.variant.plugin}
        return {**inherited, "SYMRANGE_OPTIONS": ",".join(self.variant.options),
                "SYMRANGE_BENCH_PASSES": ",".join(self._bench_passes()),
                **({"RUSTC_BOOTSTRAP": "1"} if self.workload.language == "rust" else {})}
