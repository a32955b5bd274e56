"""The command lines of Clang and rustc. A build keeps its final IR beside the program."""
import shlex
import shutil
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..cache import digest
from ..process import Command, Failure, Finished, run
from .catalog import Driver, Program, Settings
from .kinds import KINDS, RECOVER, SANITIZERS, Kind
from .tools import Tools

C_CHECKS = [f"-fsanitize={','.join(SANITIZERS)}", "-fsanitize-trap=all", "-fno-sanitize-merge"]
HARDENING = "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_"

Runner = Callable[[Command], Finished]


@dataclass(frozen=True)
class Additions:
    """What a variant adds to the compiler."""

    checks: bool
    plugins: list[Path]
    positions: bool


@dataclass(frozen=True)
class Clang:
    tools: Tools
    driver: Command  # Clang, with the flags that every step takes.
    flags: list[str]  # For the steps that read source.
    files: list[str]
    libs: list[str]

    def user_commands(self, out: Path) -> list[Command]:
        return [[*self.driver, *self.flags, file, "-c", "-o", out / "out.o"] for file in self.files]

    def commands(self, program: Path) -> list[Command]:
        return [*(command for file in self.files for command in self._steps(file, program.parent)),
                self._link(program)]

    def make(self, program: Path, execute: Runner) -> list[Finished]:
        """Generates code only for the files whose optimised IR differs from the last build's."""
        out, done = program.parent, []
        current = {self._output(file, out, ".o") for file in self.files}
        for stale in set(out.glob("*.o")) - current:
            for suffix in (".o", ".bc", ".ll", ".stamp"):
                stale.with_suffix(suffix).unlink(missing_ok=True)
        for file in self.files:
            optimise, *rest = self._steps(file, out)
            done.append(execute(optimise))
            stamp = self._output(file, out, ".stamp")
            key = digest(self._output(file, out, ".bc"), rest, self.tools.llvm_version)
            if not stamp.exists() or stamp.read_text() != key:
                stamp.unlink(missing_ok=True)
                done += map(execute, rest)
                stamp.write_text(key)
        return [*done, execute(self._link(program))]

    def _output(self, file: str, out: Path, suffix: str) -> Path:
        """Named for the source alone, unless another source has the same name."""
        stem = Path(file).stem
        return out / ((stem if self._stems[stem] == 1 else file.replace("/", "_")) + suffix)

    @cached_property
    def _stems(self) -> Counter[str]:
        return Counter(Path(file).stem for file in self.files)

    def _steps(self, file: str, out: Path) -> list[Command]:
        """Keeping the order of use lists gives the very code that a direct compile gives."""
        bitcode = self._output(file, out, ".bc")
        return [[*self.driver, *self.flags, file, "-fno-discard-value-names", "-Xclang",
                 "-emit-llvm-uselists", "-c", "-emit-llvm", "-o", bitcode],
                [self.tools.llvm_bin / "llvm-dis", bitcode],
                [*self.driver, "-Xclang", "-disable-llvm-passes", "-c", bitcode,
                 "-o", bitcode.with_suffix(".o")]]

    def _link(self, program: Path) -> Command:
        """Without debug information, since Valgrind 3.19 cannot read Clang's DWARF 5."""
        objects = [self._output(file, program.parent, ".o") for file in self.files]
        return [*self.driver, *objects, *self.libs, "-Wl,-S", "-o", program]


def _clang(tools: Tools, language: str, settings: Settings) -> Command:
    compiler: Command = [tools.llvm_bin / "clang"] if language == "c" else \
        [tools.llvm_bin / "clang++", f"-stdlib={KINDS[settings.checks].library}"]
    return [*compiler, f"-O{settings.level}", *settings.cflags]


def _sanitizers(kind: Kind, without: Sequence[str]) -> list[str]:
    chosen = ",".join(each for each in kind.sanitizers if each not in without)
    left_out = [f"-fno-sanitize={','.join([*kind.lenient, *without])}"] if kind.lenient else []
    return [f"-fsanitize={chosen}", *left_out, *kind.on_failure]


def _runtime(settings: Settings, added: Additions) -> list[str]:
    """What the link needs for checks that report and go on."""
    kind = KINDS[settings.checks]
    return _sanitizers(kind, ()) if added.checks and kind.on_failure == RECOVER else []


def _added_flags(language: str, settings: Settings, added: Additions,
                 without: Sequence[str] = ()) -> list[str]:
    flags = [f"-fpass-plugin={plugin}" for plugin in added.plugins]
    if added.positions:
        flags.append("-gline-tables-only")
    kind = KINDS[settings.checks]
    if kind.library == "libstdc++":
        flags += ["-D_GLIBCXX_ASSERTIONS"] if added.checks else []
    elif language == "c++":
        flags.append(HARDENING + ("EXTENSIVE" if added.checks else "NONE"))
    elif added.checks:
        flags += _sanitizers(kind, without)
    return flags


def clang_for_driver(tools: Tools, driver: Driver, files: list[str], settings: Settings,
                     added: Additions) -> Clang:
    flags = _added_flags(driver.language, settings, added)
    if driver.language == "c++":
        flags.append("-std=c++20")
    elif added.checks:
        flags.append("-fno-sanitize-merge")
    flags += driver.checked_flags() if added.checks else ["-DNDEBUG"]
    if driver.extra:
        flags += run(["pkg-config", "--cflags", *driver.extra]).stdout.split()
    return Clang(tools, _clang(tools, driver.language, settings), flags, files,
                 ["-lm", *_runtime(settings, added)])


def clang_for_program(tools: Tools, program: Program, files: list[str], settings: Settings,
                      added: Additions) -> Clang:
    """As a release is built: with no assertions, and with traps that may be merged."""
    flags = [*_added_flags(program.language, settings, added, program.without), "-DNDEBUG", "-w",
             *(["-std=c++17"] if program.language == "c++" else []), *shlex.split(program.flags)]
    return Clang(tools, _clang(tools, program.language, settings), flags, files,
                 [*shlex.split(program.libs), *_runtime(settings, added)])


def _crate_root(crate: str) -> Path:
    registry = Path("/usr/share/cargo/registry")
    roots = sorted(root for name in {crate, crate.replace("_", "-")}
                   for root in registry.glob(f"{name}-[0-9]*/src/lib.rs"))
    if not roots:
        raise Failure(f"the crate {crate} is not in {registry}")
    return roots[-1]


@dataclass(frozen=True)
class Rustc:
    tools: Tools
    driver: Driver
    file: str
    settings: Settings
    added: Additions

    def user_commands(self, out: Path) -> list[Command]:
        return self._commands(out, "link", "obj")

    def commands(self, program: Path) -> list[Command]:
        return self._commands(program.parent, "llvm-ir,obj,link", "llvm-ir,obj,link")

    def make(self, program: Path, execute: Runner) -> list[Finished]:
        shutil.rmtree(program.parent)
        program.parent.mkdir()
        return list(map(execute, self.commands(program)))

    def _commands(self, out: Path, emit_crates: str, emit_main: str) -> list[Command]:
        # `rustc -O` is level 3 already, so Rust is built the same way at either level.
        common = [str(self.tools.rustc), "-O", "-Ccodegen-units=1", "-Cpanic=abort",
                  "--cap-lints=allow", f"--out-dir={out}", f"-Ldependency={out}",
                  *self.settings.rustflags]
        if self.added.checks:
            common += self.driver.checked_flags()
        if self.added.plugins:
            common.append("-Zllvm-plugins=" + " ".join(map(str, self.added.plugins)))
        if self.added.positions:
            common.append("-Cdebuginfo=line-tables-only")
        commands: list[Command] = []
        for spec in self.driver.extra:
            crate, edition, *features = spec.split(":")
            # The suffix keeps a crate's files apart from those of a driver with the same name.
            commands.append([*common, f"--emit={emit_crates}", f"--edition={edition}",
                             "--crate-type=rlib", f"--crate-name={crate}", "-Cextra-filename=-lib",
                             *(f'--cfg=feature="{name}"' for name in features), _crate_root(crate)])
            common.append(f"--extern={crate}={out}/lib{crate}-lib.rlib")
        return [*commands, [*common, f"--emit={emit_main}", "--edition=2021", self.file]]
