"""The recipes of docs/builds.md. Each also runs with budget=0, which must keep the checks."""
import shlex
import shutil
import unittest

from installed import CLANG, LLVM_BIN, LLVM_VERSION, PLUGIN, PREFIX, InstalledTest
from symrange_utils.toolchain import find_rustc

needs_cargo = unittest.skipUnless(find_rustc(LLVM_VERSION) and shutil.which("cargo"),
                                  "no matching rustc")


def alter(plugin):
    with plugin.open("ab") as file:
        file.write(b"another build")


class Recipes(InstalledTest):
    def test_tool_finds_plugin(self):
        self.assertEqual(self.do(PREFIX / "bin/symrange", "--plugin-path"), f"{PLUGIN.resolve()}\n")

    def test_make(self):
        self.do("make")
        self.assert_main_calls("grid", ["element"])
        self.do("make", "-B", "OPTIONS=budget=0")
        self.assert_main_calls("grid", ["element", "abort"])

    @unittest.skipUnless(shutil.which("meson"), "no meson")
    def test_meson(self):
        self.do("meson", "setup", "build", CC=str(CLANG))
        self.assertNotIn("warning", self.do("ninja", "-C", "build"))
        self.assert_main_calls("build/grid", ["element"])
        for setting, calls in [("-Db_lto=true", []),
                               ("-Dsymrange_options=no-ipo,budget=0", ["abort", "exit"])]:
            self.do("meson", "configure", "build", setting)
            self.do("ninja", "-C", "build")
            self.assert_main_calls("build/grid", calls)

    @unittest.skipUnless(any(LLVM_BIN.glob("../lib/clang/*/lib/*/libclang_rt.profile*")),
                         "no profile runtime")
    def test_pgo(self):
        self.do("./pgo.sh")
        self.assertIn(".text.hot.", self.do(LLVM_BIN / "llvm-objdump", "-h", "main.o"))
        self.assert_main_calls("grid", ["element"])
        self.do("./pgo.sh", "budget=0")
        self.assert_main_calls("grid", ["element", "abort"])

    def test_thinlto_cache(self):
        def entries():
            return set(self.here.glob("cache/llvmcache-*"))

        self.do("./thinlto.sh")
        cold = entries()
        self.assertTrue(cold)
        self.do("./thinlto.sh")
        self.assertEqual(entries(), cold)
        self.assert_main_calls("grid", [])
        # This option leaves the bitcode as it was, so only the link's flag can cause a miss.
        self.do("./thinlto.sh", "no-version")
        self.assertEqual(len(entries()), 2 * len(cold))
        self.do("./thinlto.sh", "budget=0")
        self.assert_main_calls("grid", ["abort", "exit"])

    def test_link_needs_the_plugin_too(self):
        self.do(CLANG, "-O2", "-flto=thin", f"-fpass-plugin={PLUGIN}", "-c", "main.c", "element.c")
        self.do(CLANG, "-O2", "-flto=thin", "-fuse-ld=lld", "main.o", "element.o", "-o", "grid")
        self.assert_main_calls("grid", ["exit"])

    def test_distributed_thinlto(self):
        self.do("./distributed.sh")
        self.assert_main_calls("grid", [])
        self.do("./distributed.sh", "budget=0")
        self.assert_main_calls("grid", ["abort", "exit"])

    def test_ccache(self):
        _, plugin = self.own_prefix()
        cache = {"CCACHE_DIR": str(self.here / "ccache")}

        def hits(options="", **env):
            self.do("ccache", "--zero-stats", **cache)
            self.do("ccache", CLANG, "-O2", f"-fplugin={plugin}", f"-fpass-plugin={plugin}",
                    "-mllvm", f"-symrange-options={options}", "-c", "main.c", **cache, **env)
            return "cache_miss\t0\n" in self.do("ccache", "--print-stats", **cache)

        self.assertFalse(hits())
        self.assertTrue(hits())
        self.assertFalse(hits("budget=0"))
        self.assertTrue(hits(SYMRANGE_OPTIONS="budget=0"))  # The documented trap.
        alter(plugin)
        self.assertFalse(hits())

    def assert_cargo_recipe(self, script):
        self.here = self.examples / "cargo"
        for options, panics in [("", False), ("budget=0", True)]:
            self.do(script, options, CARGO_NET_OFFLINE="true", CARGO_TARGET_DIR="target")
            code = self.disassembly("target/release/grid", "cell")
            self.assertIn("<cell>:", code)
            self.assertEqual("\tcall" in code or "\tbl\t" in code, panics, code)

    @needs_cargo
    def test_cargo(self):
        self.assert_cargo_recipe("./build.sh")

    @needs_cargo
    def test_cargo_pgo(self):
        self.assert_cargo_recipe("./pgo.sh")
        counts = self.do(LLVM_BIN / "llvm-profdata", "show", "--function=cell", "grid.profdata")
        self.assertIn("Functions shown: 1", counts)


class CMake(InstalledTest):
    def configure(self, *flags, prefix=PREFIX):
        return ["cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
                f"-DCMAKE_C_COMPILER={CLANG}", "-DCMAKE_BUILD_TYPE=Release", *flags]

    def build(self, *flags, prefix=PREFIX):
        self.do(*self.configure(*flags, prefix=prefix))
        self.do("cmake", "--build", "build")

    def write_project(self, *lines):
        head = ["cmake_minimum_required(VERSION 3.20)", "project(P C)",
                "find_package(SymRange 0.1 REQUIRED)"]
        (self.here / "CMakeLists.txt").write_text("\n".join([*head, *lines]))

    def test_plain_then_lto_from_a_moved_prefix(self):
        prefix, plugin = self.own_prefix()
        self.build(prefix=prefix)
        self.assert_main_calls("build/grid", ["element"])
        self.assertNotIn("-fuse-ld", (self.here / "build/build.ninja").read_text())
        alter(plugin)
        self.assertIn("main.c.o", self.do("cmake", "--build", "build"))
        self.build("-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON", prefix=prefix)
        self.assert_main_calls("build/grid", [])
        self.build("-DOPTIONS=no-ipo;budget=0", prefix=prefix)
        self.assert_main_calls("build/grid", ["abort", "exit"])

    def test_static_library_with_full_lto_turned_on_later(self):
        self.write_project("add_library(both STATIC main.c element.c)", "symrange_enable(both)",
                           "add_library(lto INTERFACE)",
                           "target_compile_options(lto INTERFACE -flto=full)",
                           "target_link_libraries(both PRIVATE lto)",
                           "file(TOUCH empty.c)", "add_executable(grid empty.c)",
                           "target_link_libraries(grid both)")
        self.build()
        self.assert_main_calls("build/grid", [])

    def test_lto_that_cannot_be_seen(self):
        self.write_project("add_executable(grid main.c element.c)", "symrange_enable(grid LTO)",
                           "set_property(SOURCE main.c element.c PROPERTY COMPILE_OPTIONS -flto)")
        self.build()
        self.assert_main_calls("build/grid", [])

    def test_wrong_linker(self):
        error = self.refusal(*self.configure("-DCMAKE_C_FLAGS=-flto=thin",
                                             "-DCMAKE_C_COMPILER_WORKS=ON",
                                             "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold"))
        self.assertIn("with LTO the plugin needs lld", error)

    def test_wrong_compiler(self):
        error = self.refusal(*self.configure("-DCMAKE_C_COMPILER=gcc"))
        self.assertIn(f"the plugin needs Clang {LLVM_VERSION}", error)

    def test_api_client(self):
        self.here = self.examples
        self.build()
        flags = shlex.split(self.do("pkg-config", "--cflags", "--libs", "symrange"))
        self.do(CLANG, "comparisons.c", *flags, f"-Wl,-rpath,{PLUGIN.parent}", "-o", "by-hand")
        (self.here / "f.ll").write_text("define i1 @f(i8 %x) {\n  %low = and i8 %x, 7\n"
                                        "  %less = icmp ult i8 %low, 8\n  ret i1 %less\n}\n")
        for client in ("build/comparisons", "./by-hand"):
            self.assertIn("order: <\n", self.do(client, "f.ll"))


class Errors(InstalledTest):
    """Each is one line, with no crash report."""

    def hosts(self, directory):
        """Commands that load the plugin into each of the tools in a directory."""
        if not (directory / "clang").exists():
            return
        self.do(directory / "clang", "-O2", "-flto=thin", "-c", "main.c", "element.c")
        yield [directory / "clang", "-O2", f"-fpass-plugin={PLUGIN}", "-c", "main.c", "-o", "out"]
        if (directory / "opt").exists():
            yield [directory / "opt", f"-load-pass-plugin={PLUGIN}", "-passes=default<O2>",
                   "main.o", "-o", "out"]
        lld = directory / "ld.lld"
        if lld.exists() and "--load-pass-plugin" in self.do(lld, "--help"):
            yield [lld, f"--load-pass-plugin={PLUGIN}", "-shared", "main.o", "element.o", "-oout"]

    def assert_refused(self, pattern, *command, **env):
        with self.subTest(shlex.join(map(str, command))):
            self.assertRegex(self.refusal(*command, **env), rf"\Asymrange: {pattern}\n\Z")
            self.assertEqual(list(self.here.glob("out*")), [])

    def test_wrong_host(self):
        others = [each for each in LLVM_BIN.parents[1].glob("llvm-*/bin")
                  if each != LLVM_BIN and (each / "clang").exists()]
        if not others:
            self.skipTest("no other LLVM is installed")
        for directory in others:
            version = int(directory.parent.name.removeprefix("llvm-"))
            host = version if version > 15 else "15 or older"
            for command in self.hosts(directory):
                self.assert_refused(f"this plugin was built for LLVM {LLVM_VERSION}, "
                                    f"but the host is LLVM {host}", *command)

    def test_bad_option(self):
        message = "unknown option 'fast'; the known ones are .*"
        clang, opt, lld = self.hosts(LLVM_BIN)
        for command in (clang, [*clang, "-O0"], opt, lld):
            self.assert_refused(message, *command, SYMRANGE_OPTIONS="fast")
        flag = "-symrange-options=fast"
        self.assert_refused(message, *clang, f"-fplugin={PLUGIN}", "-mllvm", flag)
        self.assert_refused(message, *opt, flag)
        self.assert_refused(message, *opt[:2], "-passes=symrange<fast>", *opt[3:])
        self.assert_refused(message, *lld, f"-mllvm=-load={PLUGIN}", f"-mllvm={flag}")

    @unittest.skipUnless(find_rustc(LLVM_VERSION), "no matching rustc")
    def test_bad_option_in_rustc(self):
        self.assert_refused("bad value in option 'budget=x'; .*", find_rustc(LLVM_VERSION), "-O",
                            f"-Zllvm-plugins={PLUGIN}", "../cargo/src/main.rs",
                            RUSTC_BOOTSTRAP="1", SYMRANGE_OPTIONS="budget=x")

    def test_flags_add_up_and_win_over_the_environment(self):
        def aborts(*flags, **env):
            return "@abort" in self.do(CLANG, "-O2", f"-fplugin={PLUGIN}", "-S", "-emit-llvm",
                                       f"-fpass-plugin={PLUGIN}", "main.c", "-o-", *flags, **env)

        self.assertTrue(aborts("-mllvm", "-symrange-options=budget=0",
                               "-mllvm", "-symrange-options=no-ipo"))
        self.assertFalse(aborts("-mllvm", "-symrange-options=budget=4000",
                                SYMRANGE_OPTIONS="budget=0"))
