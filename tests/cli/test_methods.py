"""What the program does for particular methods."""
import random
import unittest

from program import ProgramTest, as_csv, band_in_clutter


class Methods(ProgramTest):
    def test_the_report_of_detect_fits_a_screen(self):
        draw = random.Random(1)
        clutter = [(draw.random() ** 0.5, draw.random()) for _ in range(1500)]
        spots = [(draw.gauss(0.2 + 0.2 * (k % 4), 0.005), draw.gauss(0.2 + 0.2 * (k // 4), 0.005))
                 for k in range(16) for _ in range(40)]
        self.write("spots.csv", as_csv(clutter + spots, "x,y"))
        report = self.call("detect", "spots.csv").stdout
        self.assertLessEqual(len(report.splitlines()), 24)
        for part in "16 features found", "clutter is uneven", "4 of 16 features, and 7 of 16 parts":
            self.assertIn(part, report)
        self.write("clutter.csv", as_csv(clutter, "x,y"))
        self.assertIn("No feature found", self.call("detect", "clutter.csv").stdout)

    def test_a_column_named_time_gives_a_speed(self):
        draw = random.Random(1)
        line = [(2 * t + draw.uniform(-0.002, 0.002), 1e6 * t)
                for t in (draw.uniform(0.1, 0.4) for _ in range(30))]
        clutter = [(draw.random(), 1e6 * draw.random()) for _ in range(300)]
        self.write("events.csv", as_csv(line + clutter, "km,Time"))
        self.assertAlmostEqual(self.json("lines", "events.csv")["speeds"][0] * 1e6, 2, delta=0.02)
        self.assertIn("migration in coordinate 1", self.call("lines", "events.csv").stdout)
        self.assertEqual(self.json("lines", "events.csv", "--time-axis", "0")["kinds"], ["line"])

    def test_uniformity_gives_a_verdict_and_takes_a_list(self):
        self.assertIn("the points are clustered", self.call("uniformity", "in.csv").stdout)
        volume = ["uniformity", "in.csv", "--test", "volume", "--point"]
        self.assertEqual(self.json(*volume, "0.5, 0.25")["origins"], [[0.5, 0.25]])
        self.assertIn("joined by commas", self.call(*volume, "0.5,x", status=2).stderr)

    def test_dependent_columns_are_named(self):
        self.write("sum.csv", as_csv([(x, y, x + y) for x, y in band_in_clutter()], "a,b,total"))
        message = self.call("uniformity", "sum.csv", "--columns", "a,b,total", status=1).stderr
        self.assertIn("coordinate 3 of 3 depends", message)
        self.assertIn("in order: a, b, total", message)

    def test_weights_and_a_start_come_from_columns(self):
        rows = [(x, y, 2, int(i % 3 == 0)) for i, (x, y) in enumerate(band_in_clutter())]
        self.write("more.csv", as_csv(rows, "x,y,w,group"))
        plain = self.json("mixture", "in.csv")
        doubled = self.json("mixture", "more.csv", "--weights", "w", "--start", "group")
        self.assertAlmostEqual(doubled["log_likelihood"], 2 * plain["log_likelihood"], places=3)
        self.assertIn("cannot use weights",
                      self.call("dcm", "more.csv", "--weights", "w", status=1).stderr)

    def test_the_bootstrap_adds_its_columns_only_when_asked(self):
        report = self.call("mixture", "in.csv", "--bootstrap", "20", "--points", "out.csv").stdout
        self.assertIn("Intervals from 20 replicates", report)
        self.assertIn("bootstrap_probability_se", self.rows("out.csv")[0])
        self.call("mixture", "in.csv", "--points", "out.csv")
        self.assertNotIn("bootstrap_probability_se", self.rows("out.csv")[0])


if __name__ == "__main__":
    unittest.main()
