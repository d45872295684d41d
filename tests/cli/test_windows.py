import math
import unittest

from program import ProgramTest, as_csv

FRAME = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0), (0.25 0.25, 0.75 0.25, 0.75 0.75, 0.25 0.75))"


class Windows(ProgramTest):
    def volume(self, window):
        return self.json("voronoi", "in.csv", "--window", window, "--drop-outside")["volume"]

    def test_each_form_gives_its_volume(self):
        self.write("frame.wkt", FRAME)
        self.write("parts.wkt", "\ufeffSRID=1;multipolygon z (((0 0 9,1 0 9,0 1 9)),\n"
                                "((2 2 9,3 2 9,2 3 9)))\n")
        self.write("ring", as_csv([(0, 0), (0, 1), (4, 0)]))
        for window, volume in [("box:0,2,-1,1", 4), ("ball:0.5,0.5,2", 4 * math.pi),
                               ("frame.wkt", 0.75), ("parts.wkt", 1), ("ring", 2),
                               ("tight-hull", self.json("hull", "in.csv")["volume"])]:
            self.assertAlmostEqual(self.volume(window), volume, 12)

    def test_points_outside_are_counted_or_left_out(self):
        self.write("in.csv", "x,y\n,0\n0.1,0.1\n5,5\n0.9,0.1\n0.5,0.9\n6,6\n")
        command = ["hull", "in.csv", "--window", "box:0,1,0,1"]
        message = self.call(*command, status=1).stderr
        self.assertIn("2 of the 5 points lie outside the window, the first in row 3", message)
        result = self.json(*command, "--drop-outside", "--points", "out.csv")
        self.assertEqual((result["n_points"], result["vertices"]), (3, [1, 3, 4]))
        self.assertEqual([r["is_vertex"] for r in self.rows("out.csv")],
                         ["", "1", "", "1", "1", ""])

    def test_bad_windows_name_the_cause(self):
        self.write("tie.wkt", "POLYGON((0 0,1 1,1 0,0 1))")
        self.write("comma.wkt", "POLYGON((0 0 1 0,1 1,0 1))")
        self.write("line.wkt", "LINESTRING(0 0,1 1)")
        self.write("cut.wkt", FRAME[:30])
        for window, status, cause in [("box:0,1,0", 2, "too few"), ("box:1,0,0,1", 2, "no volume"),
                                      ("box:0,1", 2, "1 dimensions"), ("ball:0,x,1", 2, "'x'"),
                                      ("tie.wkt", 1, "cross"), ("cut.wkt", 1, "the end"),
                                      ("comma.wkt", 1, "same count"),
                                      ("line.wkt", 1, "not a polygon"),
                                      ("absent.wkt", 1, "cannot open")]:
            done = self.call("knn", "in.csv", "--window", window, status=status)
            self.assertIn(cause, done.stderr)

    def test_qhull_is_silent_on_flat_points(self):
        self.write("in.csv", as_csv([(i, 2 * i) for i in range(50)]))
        for method in "hull", "voronoi", "cells":
            self.assertEqual(self.call(method, "in.csv").stderr, "")


class Simulate(ProgramTest):
    def test_a_pattern_pipes_into_a_method(self):
        self.write("frame.wkt", FRAME)
        pattern = self.call("simulate", "uniform", "--n", "300", "--window", "frame.wkt").stdout
        self.assertTrue(pattern.startswith("x,y,truth\n"))
        result = self.json("cells", "-", "--window", "frame.wkt", input=pattern)
        self.assertEqual((result["n_points"], result["n_features"]), (300, 0))

    def test_fields_go_to_json_and_points_to_a_file(self):
        result = self.json("simulate", "line", "--dim", "4", "--points", "out.csv")
        self.assertEqual(len(result["segment"][1]), 4)
        self.assertEqual(list(self.rows("out.csv")[0]), ["x1", "x2", "x3", "x4", "truth"])

    def test_usage(self):
        self.assertIn("--packing", self.call("simulate", "inhibition", "--help").stdout)
        self.assertIn("'poisson'", self.call("simulate", "poison", status=2).stderr)
        self.call("simulate", "uniform", "--window", "hull", status=2)
        self.call("simulate", "uniform", "in.csv", status=2)
        self.call("simulate", "inhibition", "--packing", "0.9", status=1)


if __name__ == "__main__":
    unittest.main()
