"""The command line of utils/plant."""
import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

from ..process import ROOT, Failure, run, with_cpu_limit
from ..toolchain import add_toolchain_arguments, find_llvm_bin, find_plugin
from ..verdicts import Verdicts, find_tool, verify
from .faults import FAULTS, Fault


def module_of(fault: Fault) -> str:
    return f"""
      target datalayout = "e-i64:64-n8:16:32:64"
      @sink = global i64 0
      @rows = global i64 1000
      @columns = global i64 1000
      @buffer = global [1000 x i8] zeroinitializer
      declare void @exit(i32) noreturn
      define i32 @f(i32 noundef %a, i32 noundef %b) {{
      entry:
        {fault.body}
      bad:
        call void @exit(i32 99)
        unreachable
      }}
      define i32 @main() {{
        %status = call i32 @f(i32 {fault.arguments[0]}, i32 {fault.arguments[1]})
        ret i32 %status
      }}"""


def build_faulty(fault: Fault, plugin: Path, llvm_bin: Path, work: Path) -> Path:
    """The faulty file comes before the build's libraries, so it takes the right one's place."""
    text = (ROOT / "lib" / fault.file).read_text()
    if text.count(fault.right) != 1:
        raise Failure(f"lib/{fault.file} no longer has exactly one '{fault.right}'")
    (work / "faulty.c").write_text(text.replace(fault.right, fault.wrong))
    libraries = plugin.parent
    flags = shlex.split(run([llvm_bin / "llvm-config", "--cppflags"]).stdout)
    run(["cc", "-fPIC", "-fvisibility=hidden", "-w", *flags, "-I", ROOT / "lib", "-shared",
         "-o", work / "faulty.so", "-Wl,--undefined=llvmGetPassPluginInfo,-z,lazy",
         work / "faulty.c", *sorted((libraries / "CMakeFiles/SymRange.dir").rglob("*.o")),
         *(libraries / f"libsymrange_{part}.a" for part in ("engine", "glue", "core")), "-lm"])
    return work / "faulty.so"


def outcome(fault: Fault, plugin: Path, tool: Path, llvm_bin: Path,
            work: Path) -> tuple[int, Verdicts]:
    """The exit status of the optimised program, and the verdicts on its certificates."""
    work.mkdir()
    (work / "in.ll").write_text(module_of(fault))
    run([llvm_bin / "opt", f"-load-pass-plugin={plugin}", f"-passes={fault.passes}",
         work / "in.ll", "-o", work / "out.bc"], {"SYMRANGE_OPTIONS": f"certify={work}/proofs"})
    program = with_cpu_limit(1, [llvm_bin / "lli", work / "out.bc"])  # It may now never end.
    status = subprocess.run(program, capture_output=True, check=False).returncode
    return status, verify(tool, work / "proofs")


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Builds the plugin with one fault at a time. Each must give a wrong result and "
                    "be refuted, where the real plugin is not.")
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="only faults with this in their name")
    add_toolchain_arguments(parser)
    args = parser.parse_args()
    plugin, llvm_bin = find_plugin(args.plugin), find_llvm_bin(args.llvm_bin)
    tool = find_tool(plugin)
    faults = [each for each in FAULTS if any(word in each.name for word in args.words or [""])]
    caught = 0
    for fault in faults:
        with tempfile.TemporaryDirectory() as name:
            work = Path(name)
            right, sound = outcome(fault, plugin, tool, llvm_bin, work / "right")
            faulty = build_faulty(fault, plugin, llvm_bin, work)
            wrong, verdicts = outcome(fault, faulty, tool, llvm_bin, work / "wrong")
        is_caught = wrong != right and verdicts.totals["refuted"] > 0 and not sound.faults
        caught += is_caught
        print(f"{'refuted' if is_caught else 'MISSED'}: {fault.name}: status {wrong} for {right}; "
              f"{verdicts}; without the fault, {sound}", flush=True)
    print(f"{caught} of {len(faults)} faults gave a wrong result and were refuted")
    return int(not faults or caught < len(faults))
