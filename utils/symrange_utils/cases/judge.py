"""What is expected of each kind of case. A case that does not meet it raises Failure."""
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..cache import digest, remember
from ..process import ROOT, Command, Failure, run

CASES = ROOT / "test/cases"
PASSES_ALONE = "function(sroa),symrange-ipo,function(symrange),function(symrange-version)"
# A wrongly removed check can turn into an endless loop. No sound run comes near this.
GIVE_UP = ["timeout", "--verbose", "120"]
TRAP = "call void @llvm.trap()"
ORDINARY_CALL = "call void @check_failed()"


def preloading(library: str) -> dict[str, str]:
    """The hosts leak on purpose and are not instrumented; the unit tests look for leaks."""
    return {"LD_PRELOAD": library,
            "ASAN_OPTIONS": "detect_leaks=0:alloc_dealloc_mismatch=0"} if library else {}


@dataclass(frozen=True)
class Judge:
    llvm_bin: Path
    llvm_version: str
    plugin: Path
    options: str
    preload: str
    cache: Path
    scratch: Path
    branches: bool = False  # CHECK calls an ordinary function, and does not trap.

    def is_proved(self, case: Path) -> bool:
        """Whether the plugin removes every trap of a case in which LLVM alone leaves one."""
        if not self.branches and TRAP not in self._llvm_ir(case):
            raise Failure("LLVM alone removes every trap, so this case shows nothing")
        return self.removes_every_trap(case, "no-version")

    def removes_every_trap(self, case: Path, options: str) -> bool:
        return (ORDINARY_CALL if self.branches else TRAP) not in self._optimised(case, options)

    def check_near(self, case: Path) -> None:
        for options in ("no-version", ""):
            if self.removes_every_trap(case, options):
                raise Failure(f"a check that can fail is gone, with options '{options}'")

    def check_keep(self, case: Path) -> None:
        for how, obj in self._objects(case):
            try:
                self._link_and_run(obj)
            except Failure as failure:
                raise Failure(f"{how}: {failure}") from failure

    def check_stable(self, case: Path) -> None:
        """The same IR from run to run, and the same machine code with and without -g."""
        if self._optimised(case, "") != self._optimised(case, ""):
            raise Failure("two runs gave different IR")
        if self._machine_code(case, "-g0") != self._machine_code(case, "-g"):
            raise Failure("-g changes the machine code")

    def _with_plugin(self, command: Command, options: str = "") -> str:
        env = {"SYMRANGE_OPTIONS": ",".join(part for part in (options, self.options) if part)}
        return run([*GIVE_UP, *command], env | preloading(self.preload)).stdout

    def _clang(self, case: Path, level: str = "-O2") -> Command:
        return [self.llvm_bin / "clang", level, "-Wno-override-module", "-I", CASES, case,
                *(["-DCHECK_CALLS"] if self.branches else [])]

    def _clang_with_plugin(self, case: Path, level: str = "-O2") -> Command:
        return [*self._clang(case, level), f"-fpass-plugin={self.plugin}",
                "-fverify-intermediate-code"]

    def _optimised(self, case: Path, options: str) -> str:
        return self._with_plugin([*self._clang_with_plugin(case), "-S", "-emit-llvm", "-o-"],
                                 options)

    def _llvm_ir(self, case: Path, *flags: str) -> str:
        """The IR with no plugin."""
        command = [*self._clang(case), *flags, "-S", "-emit-llvm", "-o-"]
        key = digest(case, CASES / "check.h", command, self.llvm_version)
        return remember(self.cache, key, lambda: run(command).stdout)

    def _scratch_file(self, case: Path, suffix: str) -> Path:
        return self.scratch / f"{case.parent.name}-{case.name}{suffix}"

    def _machine_code(self, case: Path, debug_flag: str) -> str:
        obj = self._scratch_file(case, ".o")
        self._with_plugin([*self._clang_with_plugin(case), debug_flag, "-c", "-o", obj])
        return run([self.llvm_bin / "llvm-objdump", "--disassemble", "--reloc", obj]).stdout

    def _objects(self, case: Path) -> Iterator[tuple[str, Path]]:
        obj = self._scratch_file(case, ".o")
        for level in ("-O2", "-O3"):
            self._with_plugin([*self._clang_with_plugin(case, level), "-c", "-o", obj])
            yield f"at {level}", obj
        ir = self._scratch_file(case, ".ll")
        ir.write_text(self._llvm_ir(case, "-Xclang", "-disable-llvm-passes"))
        ir.write_text(self._with_plugin([self.llvm_bin / "opt", f"-load-pass-plugin={self.plugin}",
                                         f"-passes={PASSES_ALONE}", "-verify-each", "-S", ir]))
        run([*self._clang(ir, "-O0"), "-w", "-c", "-o", obj])
        yield f"with {PASSES_ALONE}", obj

    def _link_and_run(self, obj: Path) -> None:
        """Skipped for an object whose very bytes have passed before."""
        def passes() -> bool:
            program = obj.with_suffix(".exe")
            run([self.llvm_bin / "clang", obj, "-lm", "-o", program])
            run([*GIVE_UP, program])
            return True

        remember(self.cache, digest("passes", obj), passes)
