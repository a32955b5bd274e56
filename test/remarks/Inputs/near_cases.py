"""Usage: near_cases.py CLANG PLUGIN CASES SCRATCH"""
import os
import re
import subprocess
import sys
from pathlib import Path

clang, plugin, cases, scratch = sys.argv[1], sys.argv[2], Path(sys.argv[3]), Path(sys.argv[4])
near = sorted((cases / "near").glob("*.c"))
sample = near[::4] + sorted((cases / "prove").glob("*.c"))[::4]


def compile_all(name, files, *flags, options=""):
    directory = scratch / name
    directory.mkdir(parents=True, exist_ok=True)
    return subprocess.run([clang, "-O2", f"-fpass-plugin={plugin}", "-I", cases, "-c", *flags,
                           *files], cwd=directory, env=os.environ | {"SYMRANGE_OPTIONS": options},
                          check=True, capture_output=True, text=True).stderr


def code(name, files):
    objdump = Path(clang).with_name("llvm-objdump")
    return subprocess.run([objdump, "--disassemble", *(f"{file.stem}.o" for file in files)],
                          cwd=scratch / name, check=True, capture_output=True).stdout


def expect_explained(said, verdicts):
    found = re.findall(rf"([\w-]+\.c):(\d+):\d+: remark: check (?:{verdicts})", said)
    missing = [case.name for case in near if not any(
        name == case.name and "CHECK(" in case.read_text().splitlines()[int(line) - 1]
        for name, line in found)]
    print(f"{len(near) - len(missing)} of {len(near)} are explained as {verdicts}; not: {missing}")
    assert len(near) > 100 and len(missing) <= len(near) * 0.05


LOUD = ["-g", "-Rpass=symrange", "-Rpass-missed=symrange"]
expect_explained(compile_all("plain", near, *LOUD, options="no-version"), "kept")
expect_explained(compile_all("loud", sorted({*near, *sample}), *LOUD), "kept")
compile_all("quiet", sample)
assert code("loud", sample) == code("quiet", sample), "remarks or -g changed the code"
