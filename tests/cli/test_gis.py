"""Layers and rasters at the date line and the poles, as GDAL reads them."""
import json
import math
import random
import unittest

from program import INPUTS, ProgramTest, as_csv, ring_area

try:
    from osgeo import gdal, ogr
except ImportError:
    gdal = ogr = None


def ring_in_clutter(place):
    """`place` takes a point of the square from -1 to 1 to its longitude and latitude."""
    draw = random.Random(1)
    polar = [(draw.uniform(0.45, 0.6), draw.uniform(0, 2 * math.pi)) for _ in range(500)]
    points = [(r * math.cos(turn), r * math.sin(turn)) for r, turn in polar]
    points += [(draw.uniform(-1, 1), draw.uniform(-1, 1)) for _ in range(200)]
    return as_csv([place(x, y) for x, y in points], "lon,lat")


def about_pole(sign, offset=0.0):
    return lambda x, y: (math.degrees(math.atan2(y, x + offset)),
                         sign * (90 - 3 * math.hypot(x + offset, y)))


def about_date_line(x, y):
    return math.remainder(180 + 3 * x, 360), 3 * y - 20


def area_on_sphere(geometry):
    """In square km. Each edge is short, and the sphere has the area of WGS 84."""
    parts = geometry["coordinates"]
    rings = sum(parts, []) if geometry["type"] == "MultiPolygon" else parts
    return 6371.007 ** 2 * sum(
        ring_area([(math.radians(x), math.sin(math.radians(y))) for x, y in ring])
        for ring in rings)


@unittest.skipUnless(ogr, "GDAL is not installed")
class Polygons(ProgramTest):
    def valid_layer(self, *arguments):
        result = self.json(*arguments, "--geojson", "out.json")
        features = json.loads((self.folder / "out.json").read_text())["features"]
        self.assertTrue(features, arguments)
        for feature in features:
            geometry = ogr.CreateGeometryFromJson(json.dumps(feature["geometry"]))
            self.assertTrue(geometry.IsValid(), (arguments, feature["properties"]))
            west, east, south, north = geometry.GetEnvelope()
            self.assertTrue(-180 <= west <= east <= 180 and -90 <= south <= north <= 90)
        return result, [feature["geometry"] for feature in features]

    def assert_keeps_area(self, expected, geometries):
        """Near a pole the ellipsoid has 0.9 % more area than the sphere."""
        self.assertAlmostEqual(sum(map(area_on_sphere, geometries)) / expected, 1, delta=0.012)

    def test_a_ring_on_the_date_line_is_valid(self):
        result, geometries = self.valid_layer("cells", INPUTS / "date-line-ring.csv")
        self.assert_keeps_area(sum(result["volumes"]), geometries)

    def test_every_method_is_valid_at_the_date_line_and_the_poles(self):
        for place in about_date_line, about_pole(1), about_pole(-1), about_pole(1, 0.5):
            self.write("in.csv", ring_in_clutter(place))
            result, geometries = self.valid_layer("cells", "in.csv")
            self.assert_keeps_area(sum(result["volumes"]), geometries)
            for method in "hull", "voronoi":
                result, geometries = self.valid_layer(method, "in.csv")
                self.assert_keeps_area(result["volume"], geometries)
            self.valid_layer("mixture", "in.csv", "--max-features", "4")
            self.valid_layer("segment", "in.csv", "--max-moves", "20000")
            self.valid_layer("detect", "in.csv")

    def test_a_hull_may_hold_both_poles(self):
        places = [(0, 0)] * 50 + [(x, y) for x in (-150, 150) for y in (-40, 0, 40)]
        self.write("in.csv", as_csv(places, "lon,lat"))
        result, geometries = self.valid_layer("hull", "in.csv")
        self.assert_keeps_area(result["volume"], geometries)

    def test_a_steep_bent_sheet_is_valid_and_keeps_its_depths(self):
        draw = random.Random(1)
        sheet = [(draw.uniform(-1, 1), draw.uniform(-1, 1)) for _ in range(500)]
        points = [(x, 0.15 * x * z + draw.gauss(0, 0.005), z + 3) for x, z in sheet]
        points += [(draw.uniform(-3, 3), draw.uniform(-3, 3), draw.uniform(0, 6))
                   for _ in range(100)]
        self.write("in.csv", as_csv(points, "x,y,depth"))
        _, (geometry, *_) = self.valid_layer("detect", "in.csv", "--depth")
        (ring,) = geometry["coordinates"]
        self.assertAlmostEqual(ring_area([(x, z) for x, _, z in ring]) ** 2, 16, delta=3)


@unittest.skipUnless(gdal, "GDAL is not installed")
class Rasters(ProgramTest):
    def raster(self, source, *flags):
        done = self.call("mixture", source, "--max-features", "1", "--raster", "out.asc", *flags)
        return gdal.Open(str(self.folder / "out.asc")), done.stderr

    def assert_has_value(self, grid, longitude, latitude):
        left, side, _, top, _, _ = grid.GetGeoTransform()
        column, row = (longitude - left) / side, (top - latitude) / side
        self.assertTrue(0 <= column < grid.RasterXSize and 0 <= row < grid.RasterYSize)
        rows = (self.folder / "out.asc").read_text().splitlines()[6:]
        self.assertGreaterEqual(float(rows[int(row)].split()[int(column)]), 0)

    def test_the_grid_is_where_the_points_are(self):
        grid, _ = self.raster(INPUTS / "west-of-date-line.csv")
        self.assert_has_value(grid, -175, -20)
        self.assertTrue(grid.GetSpatialRef().IsGeographic())
        self.assertEqual(grid.GetSpatialRef().GetSemiMajor(), 6378137)

    def test_the_grid_goes_right_round_a_pole(self):
        self.write("in.csv", ring_in_clutter(about_pole(-1, 0.3)))
        grid, _ = self.raster("in.csv")
        for longitude in -179, -90, 0, 90, 179:
            self.assert_has_value(grid, longitude, -89)

    def test_only_degrees_on_the_earth_get_a_prj(self):
        self.assertIsNone(self.raster("in.csv")[0].GetSpatialRef())
        self.write("out.prj", "old")
        self.assertIn("out.prj", self.raster("in.csv")[1])

    def test_a_prj_harms_no_other_file(self):
        source = INPUTS / "west-of-date-line.csv"
        self.assertIn("other use", self.raster(source, "--points", "out.prj")[1])
        self.write("out.shp", "")
        self.assertIn("other use", self.raster(source)[1])
        self.assertIn("label", self.rows("out.prj")[0])


if __name__ == "__main__":
    unittest.main()
