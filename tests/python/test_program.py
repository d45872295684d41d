"""The package gives the numbers of the program that POINTPROC names, to the last bit."""
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_array_equal

import pointproc
from patterns import catalogue, optional, real_file


class Agreement(unittest.TestCase):
    def setUp(self):
        self.pandas = optional("pandas")
        if "POINTPROC" not in os.environ:
            self.skipTest("the program was not built")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.events = self.pandas.DataFrame(catalogue())

    def program(self, *arguments):
        return subprocess.run([os.environ["POINTPROC"], *arguments], cwd=self.folder, check=True,
                              capture_output=True, text=True).stdout

    def read(self, name):
        return self.pandas.read_csv(self.folder / name, float_precision="round_trip")

    def check(self, method, frame, flags, **keywords):
        frame.to_csv(self.folder / "in.csv", index=False)
        theirs = json.loads(self.program(method, "in.csv", "--json", *flags.split()))
        ours = getattr(pointproc, method)(frame, **keywords)
        self.assertEqual(list(ours.projection.centre), theirs.pop("projection")["centre"])
        for name in theirs.keys() - {"method"}:
            assert_array_equal(np.ravel(ours[name]), np.ravel(theirs[name]), name)
        return ours

    def test_depths_errors_and_the_table_of_parts(self):
        found = self.check("detect", self.events,
                           "--depth --errors horizontalError,depthError --parts parts.csv",
                           depth=True, errors=["horizontalError", "depthError"])
        self.assertGreater(found.n_parts, 0)
        self.pandas.testing.assert_frame_equal(found.to_frame(), self.read("parts.csv"),
                                               check_exact=True, check_dtype=False)

    def test_metres_and_latitude_first(self):
        frame = self.events.assign(depth_m=1000 * self.events.pop("depth"))
        self.check("detect", frame, "--columns latitude,longitude,depth_m",
                   columns=["latitude", "longitude", "depth_m"])

    def test_rounding_in_degrees(self):
        self.check("knn", self.events.round(2), "")
        self.check("knn", self.events.round(2), "--rounding 0.02", rounding=0.02)

    def test_windows_in_degrees(self):
        self.check("cells", self.events.round(2),
                   "--window box:-117.7,-117.4,35.4,35.6 --drop-outside",
                   window=[(-117.7, -117.4), (35.4, 35.6)], drop_outside=True)
        self.check("voronoi", self.events, "--window ball:-117.5,35.5,40",
                   window=pointproc.Window.ball([-117.5, 35.5], 40))

    def test_the_sky_with_weights_and_bounds(self):
        stars = self.events.rename(columns={"longitude": "ra", "latitude": "dec"})
        self.check("mixture", stars.assign(ra=stars.ra + 360),
                   "--weights mag --max-features 1 --bootstrap 20",
                   weights="mag", max_features=1, bootstrap=20)

    def test_each_reads_what_the_other_saved(self):
        found = self.check("detect", self.events, "--depth --save theirs.ppr", depth=True)
        assert_array_equal(pointproc.load(self.folder / "theirs.ppr").part_centres,
                           found.part_centres)
        found.save(self.folder / "ours.ppr")
        self.program("predict", "ours.ppr", "in.csv", "--points", "predicted.csv")
        assert_array_equal(self.read("predicted.csv").probability, found.predict(self.events))

    def test_ridgecrest(self):
        events = self.pandas.read_csv(real_file("hypocentres/ridgecrest_2019.csv"))
        found = self.check("detect", events, "--depth --points points.csv", depth=True)
        assert_array_equal(self.read("points.csv").part, found.part)
        shape = optional("shapely.geometry").shape
        self.assertEqual([shape(part["geometry"]).is_valid
                          for part in found.__geo_interface__["features"]], [True] * found.n_parts)


if __name__ == "__main__":
    unittest.main()
