import csv
import io
import pathlib
import struct
import unittest
import zlib

from program import ProgramTest, as_csv, band_in_clutter

FIXTURES = pathlib.Path(__file__).resolve().parent.parent / "saved" / "version-1"


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


class Predict(ProgramTest):
    def test_it_gives_what_the_fit_gave_in_the_same_projection(self):
        points = [(y + 40, x + 179.5) for x, y in band_in_clutter()]
        self.write("in.csv", as_csv(points, "lat,lon"))
        self.call("mixture", "in.csv", "--save", "fit.ppr", "--points", "out.csv")
        some = as_csv([p[::-1] for p in points[:50]], "Longitude,Latitude") + "NA,1\n"
        rows = table(self.call("predict", "fit.ppr", "-", input=some).stdout)
        self.assertEqual([r["probability"] for r in rows],
                         [r["probability"] for r in self.rows("out.csv")[:50]] + [""])

    def test_columns_are_those_of_the_fit(self):
        self.write("in.csv", as_csv([(x, x + y, y) for x, y in band_in_clutter()],
                                    '"a,""b""",lon,lat'))
        self.call("mixture", "in.csv", "--columns", "1,2,3", "--max-features", "1",
                  "--save", "fit.ppr")
        self.assertIn('a,"b"', table(self.call("predict", "fit.ppr", "in.csv").stdout)[0])
        self.call("predict", "fit.ppr", "in.csv", "--columns", "2,3,1", status=2)
        self.call("knn", "in.csv", "--points", "out.csv", "--save", "./out.csv", status=2)

    def test_the_envelope_is_as_documented(self):
        self.call("knn", "in.csv", "--save", "fit.ppr")
        saved = (self.folder / "fit.ppr").read_bytes()
        self.assertEqual(struct.unpack_from("<8sQQQ4s", saved),
                         (b"PPRESULT", 1, len(saved), 4, b"knn\0"))
        self.assertEqual(struct.unpack("<Q", saved[-8:])[0], zlib.crc32(saved[:-8]))

    def test_what_cannot_predict_says_why(self):
        (self.folder / "cut.ppr").write_bytes((FIXTURES / "mixture.ppr").read_bytes()[:500])
        for saved, status, cause in [("cut.ppr", 1, "truncated"), ("in.csv", 1, "not a saved"),
                                     (FIXTURES / "hull.ppr", 2, "does not predict")]:
            self.assertIn(cause, self.call("predict", saved, "in.csv", status=status).stderr)
        self.call("predict", "cut.ppr", "in.csv", "--points", "cut.ppr", status=2)

    def test_predictions_are_the_same_on_any_number_of_threads(self):
        command = "predict", FIXTURES / "segment.ppr", FIXTURES / "segment.csv", "--threads"
        self.assertEqual(self.call(*command, "1").stdout, self.call(*command, "3").stdout)
        self.assertIn("whole number", self.call(*command, "0", status=2).stderr)

    def test_version_1_predicts_as_it_did(self):
        for method in "mixture", "cells", "segment", "intensity":
            path = FIXTURES / f"{method}.csv"
            rows = table(self.call("predict", path.with_suffix(".ppr"), path).stdout)
            for row in rows:
                for name in [name for name in row if name + ".2" in row]:
                    self.assertAlmostEqual(float(row[name + ".2"]), float(row[name]), 8)
            self.assertIn("intensity.2", rows[0])


if __name__ == "__main__":
    unittest.main()
