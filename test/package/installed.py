"""What the tests of an installed SymRange share. SYMRANGE_PREFIX says where it is."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from symrange_utils.process import run

PREFIX = Path(os.environ["SYMRANGE_PREFIX"])
os.environ["PKG_CONFIG_PATH"] = str(next(PREFIX.rglob("symrange.pc")).parent)
os.environ.pop("SYMRANGE_OPTIONS", None)


def variable(name):
    return run(["pkg-config", f"--variable={name}", "symrange"]).stdout.strip()


PLUGIN = Path(variable("plugin"))
LLVM_BIN = Path(variable("llvm_bindir"))
LLVM_VERSION = variable("llvm_version")
CLANG = LLVM_BIN / "clang"


class InstalledTest(unittest.TestCase):
    """Each test has its own copy of the installed examples."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.examples = Path(scratch.name) / "examples"
        shutil.copytree(PREFIX / "share/doc/symrange/examples", self.examples)
        self.here = self.examples / "grid"

    def do(self, *command, **env):
        return run(command, env, self.here).stdout

    def refusal(self, *command, **env):
        """What a command prints, when it must fail without crashing."""
        done = subprocess.run(command, env={**os.environ, **env}, cwd=self.here, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done.stderr

    def disassembly(self, program, function):
        self.assertEqual(self.do(self.here / program), "6 2\n")
        return self.do(LLVM_BIN / "llvm-objdump", f"--disassemble-symbols={function}", program)

    def assert_main_calls(self, program, expected):
        """abort is main.c's check. exit is element.c's, once LTO has inlined it."""
        calls = re.findall(r"<(abort|exit|element)(?:@plt)?>", self.disassembly(program, "main"))
        self.assertEqual(set(calls), set(expected))

    def own_prefix(self):
        """A moved copy of the prefix, and its plugin, for a test to alter."""
        prefix = shutil.copytree(PREFIX, self.examples.parent / "moved prefix", symlinks=True)
        return prefix, prefix / PLUGIN.resolve().relative_to(PREFIX.resolve())
