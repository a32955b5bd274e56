import tempfile
import unittest
from pathlib import Path
from types import SimpleNamespace

from symrange_utils.bench.build import Build
from symrange_utils.bench.catalog import PROGRAMS, VARIANTS, WORKLOADS, Settings, load_workloads
from symrange_utils.bench.compilers import Clang
from symrange_utils.bench.counters import Guard, parse_checks, parse_guards
from symrange_utils.bench.measure import calls_in_ir, counts_in_profile, paired
from symrange_utils.bench.sources import Symbols, needed_for_main
from symrange_utils.bench.summary import summarise
from symrange_utils.bench.tools import Tools
from symrange_utils.bench.worse import compare, format_comparison
from symrange_utils.cache import filled_once


def rows(figure, *triples):
    return [{name: {figure: value} for name, value in zip(["off", "llvm", "plugin"], triple)}
            for triple in triples]


class Summary(unittest.TestCase):
    def test_won_back_is_a_share_of_the_geometric_mean_overhead(self):
        got = summarise(rows("instructions", (100, 100, 100), (10, 40, 22.5)))["instructions"]
        self.assertAlmostEqual(got["llvm"]["overhead"], 1.0)
        self.assertAlmostEqual(got["plugin"]["overhead"], 0.5)
        self.assertAlmostEqual(got["plugin"]["won back"], 0.5)
        self.assertAlmostEqual(got["plugin"]["change"], -0.25)
        self.assertAlmostEqual(got["plugin"]["worst"], 0.0)

    def test_removed_is_the_mean_share_over_workloads_that_have_checks(self):
        got = summarise(rows("checks", (0, 1000, 900), (0, 10, 5), (0, 0, 0)))["checks"]
        self.assertAlmostEqual(got["plugin"]["removed"], 0.3)

    def test_nothing_is_won_back_where_there_is_no_overhead(self):
        self.assertNotIn("won back", summarise(rows("time", (5, 5, 4)))["time"]["plugin"])


class Pairing(unittest.TestCase):
    def test_drift_and_one_outlier_leave_the_ratio_alone(self):
        times = {"llvm": iter([1, 2, 4]), "plugin": iter([50, 1, 2])}
        got = paired([SimpleNamespace(variant=VARIANTS[name]) for name in times],
                     lambda build: {"time": next(times[build.variant.name])}, 3)
        self.assertEqual(got, {"llvm": {"time": 2}, "plugin": {"time": 1}})


class Catalog(unittest.TestCase):
    def test_every_driver_is_listed_under_a_name_of_its_own(self):
        workloads = load_workloads()
        self.assertEqual({path for each in workloads for path in each.own_files()},
                         {*WORKLOADS.glob("*/*"), *WORKLOADS.glob("random.*")} -
                         {PROGRAMS / "programs.toml"})
        self.assertEqual(len({each.name for each in workloads}), len(workloads))

    def test_flags_come_from_the_driver(self):
        flags = {each.name: each.checked_flags() for each in load_workloads()
                 if each.suite == "data"}
        self.assertEqual((flags["squares"], flags["sum"]), (["-Coverflow-checks=on"], []))


class Worse(unittest.TestCase):
    def test_a_profile_is_summed_by_function_across_files_and_clones(self):
        profile = ["cmd: 7z", "events: Ir", "fl=a.c", "fn=f", "1 10", "fi=b.h", "2 5", "fn=f.2",
                   "0 1", "fn=g(int) [clone .cold]", "0 7", "fn=h(char, ...)", "0 2", "summary: 25"]
        self.assertEqual(counts_in_profile(profile), {"f": 16, "g(int)": 7, "h(char, ...)": 2})

    def test_the_limit_on_a_program_depends_on_its_suite(self):
        for suite, most in (("programs", 1005), ("harm", 1050)):
            self.assertFalse(compare(suite, {"f": 1000}, {"f": most}, {}).breaks_a_limit)
            self.assertTrue(compare(suite, {"f": 1000}, {"f": most + 1}, {}).breaks_a_limit)

    def test_a_function_must_be_both_large_and_much_worse_to_break_a_limit(self):
        found = compare("programs", {"main": 9000, "bad": 200, "small": 20, "mild": 1000},
                        {"main": 8000, "bad": 221, "small": 60, "mild": 1100}, {})
        self.assertEqual([(each.name, each.over_limit) for each in found.functions],
                         [("mild", False), ("small", False), ("bad", True)])
        self.assertTrue(found.breaks_a_limit)
        self.assertRegex(format_comparison("p", found, 1), r"mild\n +OVER +\+21 +x1.105 .* bad$")

    def test_inlined_functions_count_towards_their_callers_alone(self):
        found = compare("programs", {"f": 100, "g": 500, "h": 500, "other": 100},
                        {"f": 900, "other": 150, "outlined": 40}, {"f": ["g"], "g": ["h", "g"]})
        self.assertEqual([(each.name, each.over_limit) for each in found.functions],
                         [("other", True), ("outlined", False)])

    def test_direct_calls_are_read_from_ir(self):
        ir = ["define internal i32 @f(ptr %p) {", "  tail call range(i32 0, 2) i32 @g(ptr @data)",
              "  call void %p(ptr @data)", '  invoke void @"h$1"()', "}", "declare void @k()"]
        self.assertEqual(calls_in_ir(ir), {("f", "g"), ("f", "h$1")})


class Counters(unittest.TestCase):
    def test_counts_are_summed_over_the_calls_of_a_program(self):
        printed = ("guard\t1\t0\t0\tg\t%b\n" +
                   "guard\t3\t2\t6\tf\t%a\tx.c:1:2\ncheck\t4\tf\t%c\ttrap\nnoise\n" * 2)
        self.assertEqual(parse_guards(printed), [Guard(6, 4, 12, "f", "%a", ["x.c:1:2"]),
                                                 Guard(1, 0, 0, "g", "%b", [])])
        self.assertEqual([each.executions for each in parse_checks(printed)], [8])


class Reuse(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tools = Tools(Path("bin"), "22", None, "", Path("one.so"), self.work)

    def build(self, variant, plugin="one.so", **settings):
        workload = next(each for each in load_workloads() if each.name == "sum")
        tools = Tools(Path("bin"), "22", None, "", Path(plugin), self.work)
        return Build(tools, workload, VARIANTS[variant], Settings(**settings))

    def test_only_what_a_change_reaches_is_rebuilt(self):
        for change, reached in (({"plugin": "two.so"}, {"plugin"}),
                                ({"checks": "undefined"}, {"llvm", "plugin"}),
                                ({"rustflags": ("-g",)}, set()),
                                ({"cflags": ("-mavx2",)}, {"off", "llvm", "plugin"})):
            self.assertEqual({name for name in ("off", "llvm", "plugin")
                              if self.build(name).key() != self.build(name, **change).key()},
                             reached)

    def test_another_library_gets_its_own_baseline(self):
        usual = self.build("off").directory
        self.assertEqual(self.build("off", checks="implicit-conversion").directory, usual)
        self.assertNotEqual(self.build("off", checks="libstdc++").directory, usual)

    def test_code_is_generated_only_for_changed_ir(self):
        def objects_made(optimised):
            made = []

            def execute(command):
                if "-emit-llvm" in command:
                    command[-1].write_text(optimised[command[1]])
                elif "-disable-llvm-passes" in command:
                    command[-1].touch()
                    made.append(command[-1].name)

            Clang(self.tools, ["clang"], [], list(optimised), []).make(self.work / "p", execute)
            return made

        self.assertEqual(objects_made({"a.c": "1", "b.c": "2"}), ["a.o", "b.o"])
        self.assertEqual(objects_made({"a.c": "1", "b.c": "3"}), ["b.o"])
        self.assertEqual(objects_made({"a.c": "1"}), [])
        self.assertEqual([path.name for path in self.work.glob("*.o")], ["a.o"])

    def test_only_the_files_that_main_needs_are_compiled(self):
        symbols = {"g.c": Symbols({"g"}, {"f"}), "unused.c": Symbols({"h"}, {"g"}),
                   "f.c": Symbols({"f"}, {"g", "puts"}), "main.c": Symbols({"main"}, {"f"})}
        self.assertEqual(needed_for_main(symbols), ["g.c", "f.c", "main.c"])

    def test_a_directory_is_filled_once_and_afresh_after_a_failure(self):
        def fail(directory):
            (directory / "partial").touch()
            raise OSError

        self.assertRaises(OSError, filled_once, self.work / "tree", fail)
        filled_once(self.work / "tree", lambda directory: (directory / "whole").touch())
        tree = filled_once(self.work / "tree", fail)
        self.assertEqual([(tree / name).exists() for name in ("partial", "whole")], [False, True])
