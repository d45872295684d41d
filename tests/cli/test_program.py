import os
import pty
import resource
import signal
import subprocess
import unittest

from program import PROGRAM, ProgramTest, as_csv, band_in_clutter


class Output(ProgramTest):
    def test_the_report_gives_the_points_and_the_verdict(self):
        for method in "mixture", "knn":
            done = self.call(method, "in.csv")
            self.assertIn("600 points", done.stdout)
            self.assertIn("1 feature found", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_a_sampler_says_when_it_has_not_converged(self):
        for method in "segment", "intensity":
            self.assertIn("not converged", self.call(method, "in.csv", "--max-moves", "500").stdout)

    def test_json_nests_by_shape_and_leaves_out_points(self):
        result = self.json("mixture", "in.csv", "--max-features=3")
        self.assertEqual(result["candidate_features"], [0, 1, 2, 3])
        self.assertAlmostEqual(result["covariances"][0][1][1], 1e-4, delta=5e-5)
        self.assertNotIn("label", result)

    def test_points_keeps_every_row_in_order(self):
        points = band_in_clutter()
        self.write("in.csv", as_csv(points).replace("\n", "\n0.5,\n", 1))
        done = self.call("mixture", "in.csv", "--points", "out.csv", "--memberships")
        self.assertIn("1 of 601 rows", done.stderr)
        first, *rows = self.rows("out.csv")
        self.assertEqual((first["x"], first["label"]), ("0.5", ""))
        self.assertEqual([(float(r["x"]), float(r["y"])) for r in rows], points)
        self.assertGreater(sum(r["label"] == "1" for r in rows[::3]), 180)
        self.assertEqual(rows[0]["probability"], rows[0]["memberships_1"])

    def test_text_stays_text(self):
        notes = ['"=1+1"', '"a,""b""\nc"', "-2.5", "@x"]
        rows = [f"{x},{y},{note}\n" for (x, y), note in zip(band_in_clutter(), notes)]
        self.write("in.csv", "x,y,label\n" + "".join(rows))
        self.call("knn", "in.csv", "--points", "out.csv")
        written = self.rows("out.csv")
        self.assertEqual([r["label"] for r in written], ["'=1+1", 'a,"b"\nc', "-2.5", "'@x"])
        self.assertEqual(written[0]["label.2"], "0")

    def test_the_input_is_never_overwritten(self):
        os.symlink("in.csv", self.folder / "link.csv")
        self.call("knn", "in.csv", "--points", "link.csv", status=2)
        self.assertEqual(len(self.rows("in.csv")[0]), 2)

    def test_a_failed_write_leaves_the_old_file(self):
        self.write("out.csv", "old")
        self.call("knn", "in.csv", "--points", "out.csv", status=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertEqual((self.folder / "out.csv").read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["in.csv", "out.csv"])

    def test_a_full_standard_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            self.assertIn("cannot write", self.call("knn", "in.csv", stdout=full, status=1).stderr)


class Input(ProgramTest):
    def test_ways_of_saving_give_one_result(self):
        points = band_in_clutter()
        clean = as_csv(points)
        expected = self.json("mixture", "in.csv")
        for text in ["\ufeff" + clean, clean.replace("\n", "\r\n"), clean.replace("\n", "\r"),
                     clean.rstrip(), clean.replace("\n", "\n\n"), clean.replace(",", " , "),
                     clean.split("\n", 1)[1], as_csv(points, '"east","north"'),
                     as_csv([(7, y, x) for x, y in points], "depth,Y,X")]:
            self.assertEqual(self.json("mixture", "-", input=text), expected)

    def test_columns_go_by_name_or_number(self):
        self.write("in.csv", as_csv([(x, 7, y) for x, y in band_in_clutter()], "a,b,c"))
        self.assertIn("3 'c'", self.call("knn", "in.csv", status=1).stderr)
        self.assertEqual(self.json("knn", "in.csv", "--columns", "a,c"),
                         self.json("knn", "in.csv", "--columns", "1,3"))
        self.call("knn", "in.csv", "--columns", "a,d", status=2)

    def test_a_first_row_with_numbers_is_data(self):
        self.write("in.csv", "a,1,2\nb,3,5\nc,4,4\n")
        self.assertEqual(self.json("hull", "in.csv", "--columns", "2,3")["n_points"], 3)

    def test_marks_go_to_a_method_that_takes_them(self):
        rows = [(x, y, int(i % 3 == 0)) for i, (x, y) in enumerate(band_in_clutter())]
        self.write("in.csv", as_csv(rows, "x,y,score") + "0,0,\n")
        result = self.json("segment", "in.csv", "--marks", "score", "--max-moves", "20000",
                           "--points", "out.csv")
        self.assertEqual((result["n_points"], result["n_features"]), (600, 1))
        self.assertNotIn("draw_sites", result)
        for row in self.rows("out.csv"):
            if row["score"] == "0":
                self.assertLess(float(row["target_probability"]), 0.7)
        self.assertIn("marks", self.call("knn", "in.csv", "--marks", "3", status=1).stderr)

    def test_bad_data_names_the_cause(self):
        for text, cause in [("", "no points"), ("x,y\n", "no points"), ("x,y\n1,2\n", "one point"),
                            ("x,y\n1,2\n\n3,?\n", "line 4"), ("x,y\n-inf,2\n", "not finite"),
                            ("x,y\n1,2x\n", "not a number"), ("x,y\n1,2,3\n", "3 columns"),
                            ('x,y\n"1,2\n', "quotes"), ("x\0y", "UTF-8"),
                            ("x," * 5000, "4096 columns"), ("x" * 3000000, "1048576 bytes")]:
            self.write("in.csv", text)
            self.assertIn(cause, self.call("mixture", "in.csv", status=1).stderr)
        self.assertIn("cannot open", self.call("knn", "absent.csv", status=1).stderr)


class Usage(ProgramTest):
    def test_bad_usage_exits_with_2(self):
        for flags, cause in [(["--max-feature", "2"], "max-features"),
                             (["--threshold", "2"], "from 0 to 1"), (["--seed"], "needs a value"),
                             (["--alpha", "x"], "takes a number"), (["--window", "hul"], "hull"),
                             (["--min-features", "3", "--max-features", "2"], "above"),
                             (["other.csv"], "one file")]:
            self.assertIn(cause, self.call("mixture", "in.csv", *flags, status=2).stderr)
        self.assertIn("'knn'", self.call("kn", status=2).stderr)
        self.call(status=2)

    def test_help_comes_from_the_method(self):
        self.assertIn("knn", self.call("--help").stdout)
        self.assertIn("--max-features N", self.call("mixture", "--help").stdout)
        self.assertNotIn("--max-features", self.call("knn", "--help").stdout)

    def test_ctrl_c_finishes_early_once_the_bar_shows(self):
        self.write("in.csv", as_csv(band_in_clutter(10000)))
        terminal, its_end = pty.openpty()
        command = [PROGRAM, "mixture", "in.csv", "--max-features", "150"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=its_end,
                              text=True) as child:
            os.close(its_end)
            self.assertIn(b"%", os.read(terminal, 4096))
            child.send_signal(signal.SIGINT)
            self.assertIn("finished early", child.communicate(timeout=60)[0])
        os.close(terminal)
        self.assertEqual(child.returncode, 0)


if __name__ == "__main__":
    unittest.main()
