"""Includes point one way, as docs/architecture.md says."""
import graphlib
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[1]
LAYERS = ["runtime", "handles", "numeric", "geometry", "simulate", "engines", "estimators"]
OWNERS = {"libqhull_r/": "geometry/shapes/qhull.c", "lapacke.h": "numeric/linalg.c",
          "cblas.h": "numeric/linalg.c"}


def includes(folder):
    found = [(path.relative_to(ROOT / folder), name) for path in (ROOT / folder).rglob("*.[ch]")
             for name in re.findall(r'^#include [<"](.*)[>"]', path.read_text(), re.M)]
    assert found
    return found


class Layers(unittest.TestCase):
    def test_no_layer_includes_one_above_it(self):
        for path, name in includes("lib"):
            if name.split("/")[0] in LAYERS:
                self.assertLessEqual(LAYERS.index(name.split("/")[0]), LAYERS.index(path.parts[0]),
                                     f"{path} includes {name}")

    def test_each_dependency_is_behind_one_file(self):
        for path, name in includes("lib") + includes("cli") + includes("include"):
            for prefix, owner in OWNERS.items():
                if name.startswith(prefix):
                    self.assertEqual(str(path), owner)

    def test_the_program_has_only_the_public_headers(self):
        for path, name in includes("cli"):
            self.assertFalse(set(name.split("/")[:-1]) & {*LAYERS, "lib"}, f"{path}: {name}")

    def test_estimators_use_one_another_through_one_header_and_in_no_cycle(self):
        uses = {}
        for path, name in includes("lib/estimators"):
            other = re.fullmatch(r"estimators/(\w+)/(\w+)\.h", name)
            if other and other[1] != path.parts[0]:
                self.assertEqual(other[2], other[1], f"{path} includes {name}")
                uses.setdefault(path.parts[0], set()).add(other[1])
        graphlib.TopologicalSorter(uses).prepare()


if __name__ == "__main__":
    unittest.main()
