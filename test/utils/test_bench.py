import unittest
from types import SimpleNamespace

from symrange_utils.bench.catalog import PROGRAMS, VARIANTS, WORKLOADS, load_workloads
from symrange_utils.bench.measure import paired
from symrange_utils.bench.summary import summarise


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
