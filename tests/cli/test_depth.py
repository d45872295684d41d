"""--depth: finding the column, and bringing it into the unit of the other coordinates."""
import json
import random
import unittest

from program import ProgramTest, as_csv

# The corners of a box about 11 km wide and 6 km deep.
CORNERS = [(x, y, depth) for x in (0.0, 0.1) for y in (0.0, 0.1) for depth in (2.0, 8.0)]
BOX_VOLUME = 11.132 * 11.057 * 6  # the lengths of a tenth of a degree at the equator


def scaled(points, across, down):
    return [(x * across, y * across, depth * down) for x, y, depth in points]


def as_geojson(points, properties):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": "Point", "coordinates": point}} for point in points]})


class Depth(ProgramTest):
    def volume(self, text, *flags):
        return self.json("hull", "-", "--depth", *flags, input=text)["volume"]

    def test_a_depth_is_in_km_unless_its_name_or_its_size_says_metres(self):
        for name, factor in [("depth", 1), ("Depth/km", 1), ("depth_m", 1000), ("DepthM", 1000),
                             ("Depth (m)", 1000), ("depth", 1000), ("depth_ft", 1000 / 0.3048)]:
            text = as_csv(scaled(CORNERS, 1, factor), f"lon,lat,{name}")
            self.assertAlmostEqual(self.volume(text), BOX_VOLUME, delta=0.1, msg=name)

    def test_a_depth_takes_the_unit_of_x_and_y(self):
        for header, across, down, expected in [("x,y,depth", 100, 1, 600),
                                               ("x_km,y_km,depth_m", 100, 1000, 600),
                                               ("x,y,depth_m", 100, 1000, 600),
                                               ("x_m,y_m,depth_km", 1e5, 1, 600e9),
                                               ("x,y,depth_km", 1e5, 1, 600e9)]:
            text = as_csv(scaled(CORNERS, across, down), header)
            self.assertAlmostEqual(self.volume(text) / expected, 1, msg=header)

    def test_units_that_seem_to_differ_get_a_warning(self):
        text = as_csv(scaled(CORNERS, 1e5, 1), "x,y,depth")
        self.assertIn("as wide as they are deep",
                      self.call("hull", "-", "--depth", input=text).stderr)

    def test_catalogues_with_no_header_have_depths(self):
        zmap = "".join(f"{x} {y} 2001 2 3 1.5 {depth} 4 5\n" for x, y, depth in CORNERS)
        hypodd = "".join(f"1 {y} {x} {depth} 0 0 0 9 9 9 2001 2 3 4 5 6.5 1.5 1\n"
                         for x, y, depth in CORNERS)
        for text in zmap, hypodd:
            self.assertAlmostEqual(self.volume(text), BOX_VOLUME, delta=0.1)

    def test_geojson_has_depths_in_km_or_heights_in_metres(self):
        for text in (as_geojson(CORNERS, {"magType": "ml"}),
                     as_geojson(scaled(CORNERS, 1, -1000), {})):
            centre = self.json("mixture", "-", "--depth", "--max-features", "1", "--clutter", "0",
                               "--min-support", "4", input=text)["means"][0]
            self.assertAlmostEqual(centre[2], 5, 2)

    def test_a_file_without_depths_is_refused_with_its_columns(self):
        self.write("z.csv", as_csv(scaled(CORNERS, 100, 1), "x,y,z"))
        self.assertIn("3 'z'", self.call("hull", "z.csv", "--depth", status=1).stderr)
        result = self.json("hull", "z.csv", "--depth", "--columns", "x,y,z")
        self.assertAlmostEqual(result["volume"], 600)
        self.assertIn("two horizontal",
                      self.call("hull", "z.csv", "--depth", "--columns", "x", status=2).stderr)

    def test_a_window_in_degrees_is_refused(self):
        done = self.call("detect", "-", "--depth", "--window", "box:-1,1,-1,1", status=2,
                         input=as_csv(CORNERS, "lon,lat,depth"))
        self.assertIn("--where", done.stderr)

    def test_the_report_suggests_depth_only_where_it_would_help(self):
        draw = random.Random(1)
        points = [(draw.random(), draw.random(), 20 * draw.random()) for _ in range(50)]
        self.write("events.csv", as_csv(points, "lon,lat,depth"))
        self.assertIn("file has depths", self.call("detect", "events.csv").stdout)
        for command in [("detect", "events.csv", "--depth"), ("hull", "events.csv"),
                        ("detect", "in.csv")]:
            self.assertNotIn("file has depths", self.call(*command).stdout)

    def test_predict_brings_depths_into_the_unit_of_the_fit(self):
        draw = random.Random(1)
        points = [(draw.gauss(0.5, 0.01), draw.gauss(0.5, 0.01), draw.gauss(5, 1)) if i % 2
                  else (draw.random(), draw.random(), 20 * draw.random()) for i in range(200)]
        self.write("m.csv", as_csv(scaled(points, 1, 1000), "lon,lat,depth_m"))
        self.write("km.csv", as_csv(points, "lon,lat,depth"))
        self.call("detect", "m.csv", "--depth", "--save", "fit.ppr", "--points", "fit.csv")
        labels = [row["label"] for row in self.rows("fit.csv")]
        self.assertGreater(labels.count("1"), 90)
        for name in "m.csv", "km.csv":
            self.call("predict", "fit.ppr", name, "--points", "out.csv")
            self.assertEqual([row["label"] for row in self.rows("out.csv")], labels)


if __name__ == "__main__":
    unittest.main()
