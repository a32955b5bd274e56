"""Compiling one variant of one workload, with its final IR kept beside the program."""
import shutil
from dataclasses import dataclass
from pathlib import Path

from ..cache import digest
from ..process import ROOT, Command, Failure, Finished, progress, run
from .catalog import Variant, Workload
from .tools import Tools

C_CHECKS = ["-fsanitize=array-bounds,local-bounds,signed-integer-overflow,shift-exponent,"
            "integer-divide-by-zero", "-fsanitize-trap=all", "-fno-sanitize-merge"]
HARDENING = "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_"


def package_versions(packages: tuple[str, ...]) -> str:
    known = packages and shutil.which("dpkg-query")
    return run(["dpkg-query", "--show", *packages]).stdout if known else ""


def crate_root(crate: str) -> Path:
    registry = Path("/usr/share/cargo/registry")
    roots = sorted(registry.glob(f"{crate}-[0-9]*/src/lib.rs"))
    if not roots:
        raise Failure(f"the crate {crate} is not in {registry}")
    return roots[-1]


@dataclass(frozen=True)
class Build:
    tools: Tools
    workload: Workload
    variant: Variant
    level: str

    @property
    def directory(self) -> Path:
        return self.tools.work / f"O{self.level}" / self.workload.name / self.variant.name

    @property
    def program(self) -> Path:
        return self.directory / self.workload.name

    def files(self, suffix: str) -> list[Path]:
        """The IR files or the objects: one for C and C++, one for each crate for Rust."""
        return sorted(self.directory.glob(f"*{suffix}"))

    def say(self, activity: str) -> None:
        progress(f"{self.workload.name} -O{self.level} {self.variant.name}: {activity}")

    def key(self) -> str:
        """A digest of all that the compiler's output depends on."""
        source = self.workload.source
        return digest(Path(__file__), source, *sorted(source.parent.glob("common.*")),
                      self.workload.extra, package_versions(self.workload.packages), self.variant,
                      self.level, self.tools.llvm_version, self.tools.rustc_version,
                      *self._plugins())

    def make(self) -> None:
        """Brings the program, its objects and its IR up to date."""
        stamp, key = self.directory / "stamp", self.key()
        if stamp.exists() and stamp.read_text() == key:
            return
        self.say("building")
        shutil.rmtree(self.directory, ignore_errors=True)
        self.directory.mkdir(parents=True)
        commands = self._rustc(self.directory, "llvm-ir,obj,link", "llvm-ir,obj,link") \
            if self.workload.is_rust else self._clang_through_ir()
        for command in commands:
            run(command, self._environment(), ROOT)
        stamp.write_text(key)

    def compile_as_user(self, wrapper: Command = ()) -> list[Finished]:
        """Compiles from source to objects as a user would: no IR is written, nothing is linked."""
        scratch = self.directory / "scratch"
        scratch.mkdir(exist_ok=True)
        commands = self._rustc(scratch, "link", "obj") if self.workload.is_rust else \
            [[*self._clang_front(), "-c", "-o", scratch / "out.o"]]
        return [run([*wrapper, *command], self._environment(), ROOT) for command in commands]

    def _source(self) -> Path:
        """Relative, since failure messages embed it: every checkout builds the same program."""
        return self.workload.source.relative_to(ROOT)

    def _bench_passes(self) -> tuple[str, ...]:
        delete = self.workload.is_rust and not self.variant.checked
        return self.variant.bench_passes + (("delete-checks",) if delete else ())

    def _plugins(self) -> list[Path]:
        """SymRange comes first, so that checks are counted after its last pass."""
        ours = [self.tools.plugin] if self.tools.plugin and self.variant.plugin else []
        return ours + ([self.tools.bench_plugin] if self._bench_passes() else [])

    def _wants_positions(self) -> bool:
        return "count-checks" in self.variant.bench_passes or "audit" in self.variant.options

    def _environment(self) -> dict[str, str]:
        return {"SYMRANGE_OPTIONS": ",".join(self.variant.options),
                "SYMRANGE_BENCH_PASSES": ",".join(self._bench_passes()),
                **({"RUSTC_BOOTSTRAP": "1"} if self.workload.is_rust else {})}

    def _clang(self) -> Command:
        if self.workload.source.suffix == ".c":
            return [self.tools.llvm_bin / "clang", f"-O{self.level}"]
        return [self.tools.llvm_bin / "clang++", f"-O{self.level}", "-stdlib=libc++"]

    def _clang_front(self) -> Command:
        if self.workload.source.suffix == ".c":
            flags = [*C_CHECKS] if self.variant.checked else []
        else:
            flags = ["-std=c++20", HARDENING + ("EXTENSIVE" if self.variant.checked else "NONE")]
        if not self.variant.checked:
            flags.append("-DNDEBUG")
        if self._wants_positions():
            flags.append("-gline-tables-only")
        if self.workload.extra:
            flags += run(["pkg-config", "--cflags", *self.workload.extra]).stdout.split()
        flags += [f"-fpass-plugin={plugin}" for plugin in self._plugins()]
        return [*self._clang(), *flags, self._source()]

    def _clang_through_ir(self) -> list[Command]:
        """Keeping the order of use lists gives the very code that a direct compile gives."""
        bitcode, obj = self.program.with_suffix(".bc"), self.program.with_suffix(".o")
        return [[*self._clang_front(), "-fno-discard-value-names", "-Xclang", "-emit-llvm-uselists",
                 "-c", "-emit-llvm", "-o", bitcode],
                [self.tools.llvm_bin / "llvm-dis", bitcode],
                [*self._clang(), "-Xclang", "-disable-llvm-passes", "-c", bitcode, "-o", obj],
                [*self._clang(), obj, "-lm", "-o", self.program]]

    def _rustc(self, out: Path, emit_crates: str, emit_main: str) -> list[Command]:
        # `rustc -O` is level 3 already, so Rust is built the same way at either level.
        common = [str(self.tools.rustc), "-O", "-Ccodegen-units=1", "-Cpanic=abort",
                  "--cap-lints=allow", f"--out-dir={out}", f"-Ldependency={out}"]
        if self._plugins():
            common.append("-Zllvm-plugins=" + " ".join(map(str, self._plugins())))
        if self._wants_positions():
            common.append("-Cdebuginfo=line-tables-only")
        commands: list[Command] = []
        for spec in self.workload.extra:
            crate, edition, *features = spec.split(":")
            # The suffix keeps a crate's files apart from those of a driver with the same name.
            commands.append([*common, f"--emit={emit_crates}", f"--edition={edition}",
                             "--crate-type=rlib", f"--crate-name={crate}", "-Cextra-filename=-lib",
                             *(f'--cfg=feature="{name}"' for name in features), crate_root(crate)])
            common.append(f"--extern={crate}={out}/lib{crate}-lib.rlib")
        return [*commands, [*common, f"--emit={emit_main}", "--edition=2021", self._source()]]
