import json
import math
import unittest

from program import ProgramTest, as_csv, band_in_clutter, ring_area


def wrapped(longitude):
    return (longitude + 180) % 360 - 180


class Globe(ProgramTest):
    def fit_at(self, west, write=wrapped):
        """The band runs east along latitude 60, and is centred half a degree from `west`."""
        self.write("in.csv", as_csv([(y + 59.5, write(x + west)) for x, y in band_in_clutter()],
                                    "lat,lon"))
        return self.json("mixture", "in.csv", "--geojson", "out.json")

    def geometries(self):
        layer = json.loads((self.folder / "out.json").read_text())
        return {f["properties"]["kind"]: f["geometry"] for f in layer["features"]}

    def test_positions_are_degrees_and_lengths_are_km(self):
        flat = self.json("mixture", "in.csv")
        result = self.fit_at(10)
        self.assertAlmostEqual(result["means"][0][0], 10 + flat["means"][0][0], 3)
        self.assertAlmostEqual(result["means"][0][1], 60, 2)
        self.assertAlmostEqual(result["strikes"][0], 90, delta=2)  # 2.5 standard errors
        self.assertAlmostEqual(result["lengths"][0] / flat["lengths"][0], 55.8, delta=0.2)

    def test_the_date_line_changes_nothing_and_cuts_the_shapes(self):
        expected = self.fit_at(10)
        area = ring_area(self.geometries()["ellipse"]["coordinates"][0])
        for write in wrapped, float:
            result = self.fit_at(179.5, write)
            self.assertAlmostEqual(result["lengths"][0], expected["lengths"][0], 3)
            shapes = self.geometries()
            self.assertEqual(shapes["segment"]["type"], "MultiLineString")
            rings = [part[0] for part in shapes["ellipse"]["coordinates"]]
            self.assertEqual(max(abs(x) for ring in rings for x, _ in ring), 180)
            self.assertTrue(all(ring[0] == ring[-1] for ring in rings))
            self.assertAlmostEqual(sum(map(ring_area, rings)), area, 5)

    def test_a_hull_round_a_pole_is_closed_over_it(self):
        self.write("in.csv", as_csv([(5 + 10 * i, 80) for i in range(36)], "lon,lat"))
        self.call("hull", "in.csv", "--geojson", "out.json")
        (ring,) = self.geometries()["hull"]["coordinates"]
        # Its edges are chords, within 10 (1 - cos 5) degrees of the parallel.
        self.assertTrue(360 * 10 * math.cos(math.radians(5)) < ring_area(ring) < 360 * 10)

    def test_a_window_may_be_cut_at_the_date_line_and_have_points_on_its_edges(self):
        self.write("w.csv", 'WKT,id\n"POLYGON((175 -25,180 -25,180 -15,175 -15))",1\n'
                   '"PolygonZ((-180 -25 0,-175 -25 0,-175 -15 0,-180 -15 0))",2\n')
        for shift in range(10):
            self.write("in.csv", as_csv([(179.413, -25), (-179, -21.4 + shift / 7), (178.017, -15),
                                         (175, -15)], "lon,lat"))
            self.assertAlmostEqual(self.json("voronoi", "in.csv", "--window", "w.csv")["volume"],
                                   self.json("voronoi", "in.csv", "--window",
                                             "box:175,-175,-25,-15")["volume"], 2)

    def test_a_window_in_degrees_has_its_area_on_the_sphere(self):
        def box(a, b):
            return [[a, a], [b, a], [b, b], [a, b], [a, a]]

        def area(a, b):
            return (b - a) * math.degrees(math.sin(math.radians(b)) - math.sin(math.radians(a)))

        self.write("in.csv", as_csv(band_in_clutter(), "ra,dec"))
        self.write("w.json", json.dumps({"type": "MultiPolygon", "coordinates": [
            [box(-5, 5), box(2, 3)], [box(10, 20)]]}))
        self.assertAlmostEqual(self.json("voronoi", "in.csv", "--window", "w.json")["volume"],
                               area(-5, 5) - area(2, 3) + area(10, 20), 4)

    def test_half_of_the_globe_gets_a_warning(self):
        self.write("in.csv", as_csv([(-80, 0), (80, 0), (0, 50)], "lon,lat"))
        self.assertIn("stretched", self.call("hull", "in.csv").stderr)


if __name__ == "__main__":
    unittest.main()
