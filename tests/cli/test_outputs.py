import json
import unittest
import xml.etree.ElementTree

from program import ProgramTest, as_csv, band_in_clutter, ring_area

METHODS = "mixture dcm knn cells segment intensity lines uniformity hull voronoi".split()


class Pictures(ProgramTest):
    def test_every_method_draws(self):
        self.write("in.csv", as_csv(band_in_clutter(150)))
        for method in METHODS:
            brief = ["--max-moves", "20000"] if method in ("segment", "intensity") else []
            self.call(method, "in.csv", "--plot", "out.png", *brief)
            picture = (self.folder / "out.png").read_bytes()
            self.assertEqual(picture[:4], b"\x89PNG")
            self.assertGreater(len(picture), 15000)  # an empty one has 5,000

    def test_names_stay_text(self):
        self.write("in.csv", as_csv(band_in_clutter(), "<script>,&b"))
        self.call("knn", "in.csv", "--plot", "out.svg")
        tags = {node.tag for node in xml.etree.ElementTree.parse(self.folder / "out.svg").iter()}
        self.assertIn("{http://www.w3.org/2000/svg}path", tags)
        self.assertNotIn("{http://www.w3.org/2000/svg}script", tags)
        self.call("knn", "in.csv", "--plot", "out.pdf")
        self.assertEqual((self.folder / "out.pdf").read_bytes()[:4], b"%PDF")


class Layers(ProgramTest):
    def test_outlines_keep_their_holes(self):
        ring = self.call("simulate", "minefield", "--layout", "ring", "--n", "4000").stdout
        result = self.json("cells", "-", "--geojson", "out.json", input=ring)
        feature = json.loads((self.folder / "out.json").read_text())["features"][0]
        rings = feature["geometry"]["coordinates"]
        self.assertGreater(len(rings), 1)
        self.assertAlmostEqual(sum(map(ring_area, rings)), result["volumes"][0], 10)

    def test_each_cell_has_its_row_and_area(self):
        self.call("voronoi", "in.csv", "--geojson", "out.json", "--points", "out.csv")
        features = json.loads((self.folder / "out.json").read_text())["features"]
        rows = self.rows("out.csv")
        self.assertEqual(len(features), len(rows))
        for cell in features:
            self.assertAlmostEqual(ring_area(cell["geometry"]["coordinates"][0]),
                                   float(rows[cell["properties"]["row"] - 1]["area"]), 12)

    def test_a_raster_runs_from_the_top_and_holds_the_points(self):
        grid = self.call("mixture", "in.csv", "--window", "box:0,1,0,2", "--raster", "-",
                         "--raster-of", "intensity", "--raster-size", "400").stdout.splitlines()
        self.assertEqual(grid[:4], ["ncols 200", "nrows 400", "xllcorner 0", "yllcorner 0"])
        sums = [sum(map(float, row.split())) for row in grid[6:]]
        self.assertIn(sums.index(max(sums)), (299, 300))
        self.assertAlmostEqual(sum(sums) * 0.005 ** 2, 600, delta=30)  # tails lie outside

    def test_no_output_harms_the_input_or_hides_a_full_disk(self):
        (self.folder / "link.png").symlink_to("in.csv")
        (self.folder / "full.png").symlink_to("/dev/full")
        for flag in "--plot", "--geojson", "--raster":
            self.call("mixture", "in.csv", flag, "link.png", status=2)
            self.assertIn("space", self.call("mixture", "in.csv", flag, "full.png",
                                             status=1).stderr)
        self.assertIn("--plot?", self.call("knn", "in.csv", "--plto", "a.png", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
