"""lit's configuration. docs/testing.md lists the substitutions and features."""
import glob
import os
import platform
import shlex
import shutil
import sys

import lit.formats

if not hasattr(config, "plugin"):
    lit_config.fatal("name tests by their path in the build, such as build/test/FOLDER/FILE")

config.name = "SymRange"
config.test_format = lit.formats.ShTest()
config.test_source_root = os.path.dirname(__file__)
config.suffixes = [".ll", ".c", ".cpp", ".rs", ".test"]
# CTest runs all but Inputs by other means.
config.excludes = ["Inputs", "cases", "fuzz", "package", "programs", "unit", "utils"]

sys.path.insert(0, os.path.join(config.test_source_root, os.pardir, "utils"))
from symrange_utils.toolchain import find_rustc  # noqa: E402

config.environment["PATH"] = os.pathsep.join([config.llvm_bin, config.environment["PATH"]])


def llvm_tool(name):
    return shlex.quote(os.path.join(config.llvm_bin, name))


plugin = shlex.quote(config.plugin)
# LLVM's packages are built without assertions, so only the verifier notices broken IR.
config.substitutions += [
    (r"%plugin\b", plugin),
    (r"%opt\b", f"{llvm_tool('opt')} -load-pass-plugin={plugin} -verify-each"),
    (r"%clangxx\b", f"{llvm_tool('clang++')} -fverify-intermediate-code"),
    (r"%clang\b", f"{llvm_tool('clang')} -fverify-intermediate-code"),
    (r"%symrange\b", shlex.quote(os.path.join(config.symrange_bin, "symrange"))),
    (r"%llvm_bin\b", shlex.quote(config.llvm_bin)),
]

config.available_features |= {f"llvm-{config.llvm_major}", platform.machine()}
for feature, path in [("lld", "ld.lld"), ("libc++", "../include/c++/v1/vector")]:
    if os.path.exists(os.path.join(config.llvm_bin, path)):
        config.available_features.add(feature)
if glob.glob(os.path.join(config.llvm_bin, "../lib/clang/*/lib/*/libclang_rt.profile*")):
    config.available_features.add("compiler-rt")

programs = os.path.join(config.test_exec_root, "programs")
if os.path.exists(os.path.join(programs, "symrange-demand")):
    config.available_features.add("libllvm")
    config.substitutions.append((r"%programs\b", shlex.quote(programs)))

config.available_features |= set(filter(shutil.which, ["chromium", "z3", "cvc5"]))
config.substitutions.append((r"%python\b", shlex.quote(sys.executable)))

rustc = find_rustc(config.llvm_major)
if rustc:
    config.available_features.add("rustc")
    config.substitutions.append(
        (r"%rustc\b", f"env RUSTC_BOOTSTRAP=1 {shlex.quote(str(rustc))} -Zverify-llvm-ir"))
