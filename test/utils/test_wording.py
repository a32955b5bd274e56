import unittest

from symrange_utils.bench.wording import judge


def clang(*messages: str) -> str:
    return "".join(f"a.cpp:1:2: remark: {text} [-Rpass-missed=symrange]\n" for text in messages)


class Wording(unittest.TestCase):
    def test_each_internal_name_counts_against_a_remark(self) -> None:
        names = ["v.__end_", "v._M_len", "%7", "%.pre", "arg2", "load(p + 3)"]
        found = judge(clang(*(f"check kept: needs i < {name}" for name in names)))
        self.assertEqual((found.remarks, found.plain), (len(names), 0))

    def test_a_remainder_and_a_file_are_no_internal_names(self) -> None:
        found = judge(clang("index check kept: needs i % 8 < n; n may change at __tree:12"))
        self.assertEqual((found.plain, found.named), (1, 1))

    def test_a_value_without_a_name_is_plain_but_not_named(self) -> None:
        found = judge("note: a.rs:3:6 symrange (missed): check kept: needs value@3 < v.len()\n")
        self.assertEqual((found.plain, found.named, len(found.others)), (1, 0, 1))

    def test_only_kept_checks_are_counted_and_measured(self) -> None:
        opening = "check kept: needs "
        found = judge(clang("loop not versioned: %7", opening.ljust(200, "x"),
                            opening.ljust(201, "x")))
        self.assertEqual((found.remarks, found.too_long), (2, 1))
