import unittest
from pathlib import PurePosixPath

from symrange_utils.layers import layer_errors


def errors(source, include):
    return layer_errors(PurePosixPath(source), f"// A comment.\n#include {include}\n")


class Layers(unittest.TestCase):
    def test_own_and_lower_layers_are_allowed(self):
        for include in ['"ir/graph.h"', '"support/map.h"', "<llvm-c/Core.h>", "<stdio.h>"]:
            self.assertEqual(errors("lib/ir/a.c", include), [])

    def test_a_higher_layer_is_reported_with_its_line(self):
        self.assertEqual(errors("lib/flow/a.c", '"domain/op.h"'),
                         ["lib/flow/a.c:2: the layer flow may not include domain/op.h"])

    def test_the_verifier_shares_no_reasoning(self):
        source = "tools/symrange/verify/a.c"
        for include in ['"support/map.h"', '"terms.h"', '"../cli.h"', "<llvm-c/Core.h>"]:
            self.assertEqual(errors(source, include), [])
        for header in ["analysis/analysis.h", "domain/op.h", "ir/graph.h", "bridge/bridge.h",
                       "../../../lib/domain/op.h", "../build.h", "symrange/symrange.h"]:
            self.assertEqual(errors(source, f'"{header}"'),
                             [f"{source}:2: the verifier may not include {header}"])
        self.assertTrue(errors("tools/symrange/files.h", '"domain/op.h"'))

    def test_a_relative_path_hides_nothing(self):
        self.assertTrue(errors("lib/flow/a.c", '"../domain/op.h"'))
        self.assertTrue(errors("lib/plugin/a.c", '"../../tools/symrange/a.h"'))
        self.assertFalse(errors("lib/flow/a.c", '"../support/map.h"'))

    def test_the_lowest_layers_know_nothing_of_llvm(self):
        self.assertTrue(errors("lib/domain/a.c", "<llvm-c/Core.h>"))
        self.assertFalse(errors("lib/bridge/a.cpp", '"llvm/IR/Module.h"'))

    def test_a_new_directory_must_be_given_a_place(self):
        self.assertTrue(errors("lib/extras/a.c", "<stdio.h>"))
