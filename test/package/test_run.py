"""`symrange run` and `cargo symrange`, on projects around the QOI codec and the adler crate."""
import json
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from installed import CLANG, LLVM_BIN, LLVM_VERSION, PREFIX, InstalledTest
from symrange_utils.process import run
from symrange_utils.toolchain import find_rustc

SYMRANGE = PREFIX / "bin/symrange"
RUSTC = find_rustc(LLVM_VERSION)


class Project(InstalledTest):
    def start(self, project, folder="project"):
        self.here = self.examples.parent / folder
        shutil.copytree(Path(__file__).with_name("Inputs") / project, self.here)

    def build(self, *words, **env):
        """What symrange and the build print as errors."""
        return run([SYMRANGE, "run", *words], env, self.here).stderr

    def report(self, *words):
        done = run([SYMRANGE, "report", ".", "--format=json", *words], cwd=self.here)
        self.assertEqual(done.stderr, "")
        return json.loads(done.stdout)

    def status(self, *command):
        return subprocess.run(command, cwd=self.here, capture_output=True).returncode

    def script(self, name, text):
        path = self.here / name
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return str(path)


@unittest.skipUnless(Path("/usr/include/qoi.h").exists(), "no libqoi-dev")
class Clang(Project):
    def setUp(self):
        super().setUp()
        self.start("codec")

    def assert_hardened(self, program="app"):
        """The program works, traps on a bad index, and its report starts with its own checks."""
        self.assertEqual(self.do(self.here / program, "2"), "sum 20\n")
        self.assertLess(self.status(self.here / program, "48"), 0)
        report = self.report()
        kept = [check for check in report["checks"] if check["status"] == "kept"]
        self.assertEqual((kept[0]["path"], kept[0]["group"]), ("main.c", "own"))
        self.assertIn(("index", "  int before = pixels[at];"),
                      [(check["kind"], check["source"]) for check in kept])
        self.assertTrue(any(check["file"].endswith("qoi.h") and check["group"] == "dependency"
                            for check in report["checks"]))
        return report

    def test_make(self):
        self.assertIn("ran in 2 compiles; see symrange report .", self.build("--harden", "make"))
        self.assertEqual(self.assert_hardened()["records"], 2)
        self.assertIn("nothing was compiled", self.build("--", "make"))
        self.assertIn("nothing was optimised", self.build("make", "-B", "main.o",
                                                          "CFLAGS=-DGREETING=0"))

    def test_ccache_in_a_folder_with_odd_characters(self):
        self.start("codec", "it's a project")
        for _ in range(2):
            for product in self.here.glob("main.o*"):
                product.unlink()
            self.build("--harden", "--", "make", "CC=ccache cc", "main.o",
                       CCACHE_DIR=str(self.examples / "ccache"))
            self.assertGreater(self.report()["totals"]["kept"], 0)

    def test_ninja_with_response_files_and_full_lto(self):
        said = self.build("--harden", "--", "ninja")
        self.assertIn("ran in 2 compiles and 1 link", said)
        self.assertIn("so lld was used", said)
        self.assert_hardened()

    def test_cmake_with_thin_lto_and_its_cache(self):
        said = self.build("--harden", "--", "cmake", "-B", "build", "-G", "Ninja",
                          "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON",
                          "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld -Wl,--thinlto-cache-dir=cache")
        self.assertIn("only tests of the compiler", said)
        self.do("cmake", "--build", "build")  # The folder remembers the settings.
        first = self.assert_hardened("build/app")
        (self.here / "build/app").unlink()
        self.assertIn("0 compiles and 1 link", self.build("--", "cmake", "--build", "build"))
        self.assertEqual(self.report(), first)

    @unittest.skipUnless(shutil.which("meson"), "no meson")
    def test_meson(self):
        self.build("--", "meson", "setup", "--buildtype=release", "build")
        self.assertIn("2 compiles", self.build("--harden", "--", "ninja", "-C", "build"))
        self.assertEqual(self.assert_hardened("build/app")["records"], 2)

    @unittest.skipUnless(shutil.which("autoconf"), "no autoconf")
    def test_configure_keeps_the_flags(self):
        self.do("autoconf")
        said = self.build("--harden", "--", "./configure", CC="gcc -DIN_CC", CFLAGS="-O1")
        self.assertIn("CC was gcc", said)
        self.assertIn("/bin/clang -DIN_CC -O1 ", (self.here / "Makefile").read_text())
        self.build("--harden", "--", "make")
        self.assertEqual(self.assert_hardened()["records"], 2)

    def test_cxx_is_hardened_and_linked(self):
        (self.here / "a.cpp").write_text(
            "#include <array>\nint main(int n, char **) {\n"
            "  auto *a = new std::array<int, 2>();\n  return (*a)[n];\n}\n")
        self.build("--harden", "--", "g++", "-O2", "a.cpp")
        self.assertEqual(self.status("./a.out"), 0)
        self.assertLess(self.status("./a.out", "one more"), 0)
        self.assertEqual(self.report()["checks"][0]["line"], 4)

    def test_without_harden_no_checks_are_added(self):
        self.here = self.examples / "grid"
        self.build("--", "cc", "-O2", "main.c", "element.c", "-o", "grid")
        self.assert_main_calls("grid", ["element"])
        self.assertEqual(self.report()["totals"],
                         {"checks": 2, "removed": 1, "moved": 0, "kept": 1})

    @unittest.skipUnless(shutil.which("z3"), "no z3")
    def test_certify(self):
        self.here = self.examples / "grid"
        self.build("--certify", "--", "cc", "-O2", "-c", "main.c")
        self.assertTrue(list(self.here.glob(".symrange/certificates/*")))
        self.do(SYMRANGE, "verify", ".symrange/certificates")

    def test_own_probes_leave_no_record(self):
        probe = self.script("probe", "echo 'int x;' >t.c && $CC -O2 -c t.c && "
                                     "$CC -O2 -c t.c -o /dev/null && $CC -E t.c && rm t.c t.o")
        self.assertIn("only tests of the compiler", self.build(probe))
        self.assertEqual(list(self.here.glob("t.*")), [])

    def test_status_is_passed_on(self):
        self.assertEqual(self.status(SYMRANGE, "run", "--", "sh", "-c", "exit 7"), 7)
        self.assertEqual(self.status(SYMRANGE, "run", "--", "./absent"), 127)

    def test_wrong_compilers(self):
        for env, problem in [
                ({"SYMRANGE_CLANG": self.script("old", "echo Debian clang version 14.0.6")},
                 f"old: it has LLVM 14, but the plugin was built for LLVM {LLVM_VERSION}"),
                ({"SYMRANGE_CLANG": "gcc"}, "gcc: it has no LLVM"),
                ({"SYMRANGE_CLANG": "./absent"}, "absent: No such file"),
                ({"CC": "mips-linux-gnu-gcc"}, "set CC='clang --target=TRIPLE'")]:
            with self.subTest(problem):
                self.assertIn(problem, self.refusal(SYMRANGE, "run", "make", **env))
        self.assertFalse((self.here / "main.o").exists())

    def test_a_bare_name_for_clang_is_not_the_stand_in(self):
        self.build("make", "main.o", SYMRANGE_CLANG=CLANG.name,
                   PATH=f"{LLVM_BIN}:{os.environ['PATH']}")
        self.assertTrue((self.here / "main.o").exists())


@unittest.skipUnless(RUSTC and shutil.which("cargo") and
                     list(Path("/usr/share/cargo/registry").glob("adler-1*")),
                     "no matching rustc, or no librust-adler-dev")
class Cargo(Project):
    def setUp(self):
        super().setUp()
        self.start("words")
        self.env = {"PATH": f"{SYMRANGE.parent}:{os.environ['PATH']}", "RUSTC": str(RUSTC),
                    "CARGO_TARGET_DIR": "../target"}

    def cargo(self, *words, **env):
        return run(["cargo", "symrange", *words], {**self.env, **env}, self.here)

    def assert_loop_is_versioned(self):
        checks = self.report("--path=src/main.rs", "--kind=index")["checks"]
        self.assertEqual({check["status"] for check in checks
                          if check["function"] == "words::rows::sum"}, {"moved"})

    def test_default_profile(self):
        done = self.cargo()
        self.assertIn("ran in 2 compiles", done.stderr)
        self.assertIn("src/main.rs:25:", done.stdout)
        self.assertTrue((self.here / ".symrange/report.html").exists())
        self.assertEqual(self.do("../target/release/words", "wraps"), "10 0 0 6422626\n")
        self.assert_loop_is_versioned()
        self.assertIn("nothing was compiled", self.cargo("build").stderr)

        gate = [SYMRANGE, "report", ".", "--no-checks-in"]
        for name, status in [("rows::sum", 0), ("Table::chase", 3), ("sun", 1)]:
            self.assertEqual(self.status(*gate, name), status, name)

        # New settings build again, and the old ones come back with their records.
        plain = self.cargo("report", "--format=json").stdout
        self.cargo("--harden", "build")
        self.assertEqual(self.status("../target/release/words", "wraps"), 101)
        self.assertIn("overflow", self.report("--path=src/main.rs")["kinds"])
        self.assertIn("nothing was compiled", self.cargo().stderr)
        self.assertEqual(self.cargo("report", "--format=json").stdout, plain)

    def test_thin_lto(self):
        self.build("cargo", "build", "--release", CARGO_PROFILE_RELEASE_LTO="thin", **self.env)
        self.assert_loop_is_versioned()

    def test_wrong_llvm(self):
        rustc = self.script("rustc", f"{RUSTC} -vV | sed 's/^LLVM version.*/LLVM version: 17.0.1/'")
        done = subprocess.run(["cargo", "symrange"], cwd=self.here, text=True, capture_output=True,
                              env={**os.environ, **self.env, "RUSTC": rustc})
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(f"it has LLVM 17, but the plugin was built for LLVM {LLVM_VERSION}",
                      done.stderr)
