"""Rounded, repeated and remote rows, as they come in files."""
import random
import unittest

from program import INPUTS, ProgramTest, as_csv


class Rounding(ProgramTest):
    def labels(self, method, path):
        self.call(method, path, "--points", "out.csv")
        return [(row["x"], row["y"], int(row["label"])) for row in self.rows("out.csv")]

    def test_rounded_degrees_are_not_structure(self):
        path = INPUTS / "rounded-degrees.csv"
        self.assertGreater(self.json("uniformity", path)["p_value"], 0.05)
        for method in "knn", "mixture", "dcm", "cells", "lines":
            self.assertEqual(self.json(method, path)["n_features"], 0, method)

    def test_copies_do_not_hide_a_feature(self):
        for method in "knn", "mixture", "dcm":
            rows = self.labels(method, INPUTS / "copies-hide-feature.csv")
            self.assertEqual([label for _, _, label in rows], [1] * 10 + [0] * 19, method)

    def test_one_place_has_one_label_in_any_order(self):
        header, *lines = (INPUTS / "one-place-two-labels.csv").read_text().splitlines()
        draw = random.Random(1)
        for method in "knn", "cells", "mixture", "dcm", "detect":
            seen = set()
            for _ in range(6):
                self.write("in.csv", "\n".join([header, *lines, ""]))
                seen |= set(self.labels(method, "in.csv"))
                draw.shuffle(lines)
            self.assertEqual(len(seen), len(set(lines)), method)

    def test_a_remote_row_is_named_with_the_cure(self):
        path = INPUTS / "zero-zero-row.csv"
        self.assertRegex(self.json("mixture", path)["warnings"][0], "row 26 .*leave it out")
        self.assertEqual(self.json("mixture", path, "--where", "lat>0")["warnings"], [])
        self.assertEqual(self.json("detect", path)["n_features"], 0)

    def test_steps_are_stated_in_the_order_and_units_of_the_columns(self):
        draw = random.Random(1)
        self.write("in.csv", as_csv([(59.9 + 0.2 * draw.random(), draw.random(), 9 * draw.random())
                                     for _ in range(100)], "lat,lon,depth"))
        degree = 111.2  # km, and half as many for longitude at 60 degrees north
        for steps, km in [("1/60", degree / 60), ("0.01,0,0", degree / 100),
                          ("auto,0.01,auto", degree / 200), ("0,0,2", 2)]:
            result = self.json("knn", "in.csv", "--columns", "lat,lon,depth", "--rounding", steps)
            self.assertAlmostEqual(result["resolution"] / km, 1, delta=0.005)

    def test_bad_steps_are_refused(self):
        for steps in "-1", "1/0", "fine", "1,2,3", "1,", "1e99":
            self.assertIn("step", self.call("knn", "in.csv", "--rounding", steps, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
