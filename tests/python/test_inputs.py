"""What the functions take: arrays, frames, degrees, windows, and what they refuse."""
import inspect
import pickle
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pointproc
from patterns import band, catalogue, optional

TRIANGLE = np.array([[0, 0], [4, 0], [0, 3], [1, 1]])


class Arrays(unittest.TestCase):
    def test_every_numeric_type_and_order_gives_the_same_area(self):
        unaligned = np.frombuffer(b"\0" + TRIANGLE.astype(float).tobytes(), offset=1).reshape(4, 2)
        forms = [TRIANGLE.astype(kind) for kind in ("u1", "i2", "f2", "f4", ">f8", "g", object)]
        forms += [np.asfortranarray(TRIANGLE, float), np.repeat(TRIANGLE * 1.0, 2, 1)[::-1, ::2],
                  unaligned, TRIANGLE.tolist(), tuple(map(tuple, TRIANGLE)),
                  {"x": TRIANGLE[:, 0], "y": TRIANGLE[:, 1], "name": list("abcd")},
                  np.rec.fromarrays(TRIANGLE.T, names="a,b")]
        for form in forms:
            self.assertAlmostEqual(pointproc.hull(form).volume, 6)

    def test_what_is_not_a_table_of_reals_is_refused(self):
        for points in ([1, 2, 3], [[1, 2], [3]], [["a", "b"]], TRIANGLE * 1j, np.empty((0, 2)), {},
                       np.ma.masked_equal(TRIANGLE, 3), {"x": [1, 2], "y": [1]}, None):
            with self.subTest(points), self.assertRaises(ValueError):
                pointproc.hull(points)

    def test_rows_that_are_left_out_keep_their_slots(self):
        points = band()
        points[3] = np.nan
        found = pointproc.knn(points, leave_out=np.isnan(points[:, 0]))
        self.assertEqual(found.label[3], -1)
        assert_array_equal(np.delete(found.label, 3), pointproc.knn(np.delete(points, 3, 0)).label)

    def test_the_callers_arrays_are_not_changed(self):
        places = np.column_stack([catalogue()["longitude"], catalogue()["latitude"]])
        places.flags.writeable = False
        box = np.column_stack([places.min(axis=0), places.max(axis=0)])
        self.assertEqual(pointproc.voronoi(places, degrees=True, window=box).n_points, len(places))

    def test_weights_marks_and_rounding_reach_the_fit(self):
        points = band()
        marks = (np.arange(450) < 150) + np.arange(450) % 7 / 3
        found = pointproc.mixture({"x": points[:, 0], "y": points[:, 1], "score": marks},
                                  weights=[2] * 450, marks="score", rounding=(0.001, 0),
                                  max_features=1)
        self.assertEqual((found.total_weight, found.resolution), (900, 0.001))
        self.assertGreater(found.mark_slope, 0)


class Columns(unittest.TestCase):
    def test_names_choose_the_coordinates(self):
        events = catalogue()
        three = {name: events[name] for name in ("depth", "latitude", "longitude")}
        for source, keywords, dim in [(events, {}, 2), (events, {"depth": True}, 3), (three, {}, 3),
                                      (three, {"depth": False}, 2)]:
            found = pointproc.hull(source, **keywords)
            self.assertEqual(found.dim, dim)
            assert_allclose(found.vertex_points[:, 0], events["longitude"][found.vertices])
        self.assertIsNone(pointproc.hull(events, degrees=False).projection)

    def test_a_doubtful_choice_is_refused(self):
        events = catalogue()
        for keywords in ({"columns": ["lat", "lon"]}, {"columns": [0, 9]}, {"degrees": "earth"},
                         {"columns": ["longitude", "latitude"], "depth": True}, {"weights": "w"},
                         {"errors": [1, 2]}, {"depth": True, "window": [(-118, -117), (35, 36)]}):
            with self.subTest(keywords), self.assertRaises(ValueError):
                pointproc.detect(events, **keywords)
        with self.assertRaisesRegex(ValueError, "choose with columns"):
            pointproc.hull({**events, "x": events["mag"], "y": events["depth"]})

    def test_a_frames_gaps_are_named_by_row(self):
        frame = optional("pandas").DataFrame(TRIANGLE, columns=["x", "y"], dtype="Int64")
        self.assertAlmostEqual(pointproc.hull(frame).volume, 6)
        frame.loc[2, "y"] = None
        with self.assertRaises(ValueError) as caught:
            pointproc.hull(frame)
        self.assertEqual(caught.exception.row, 2)

    def test_times_become_decimal_years(self):
        pandas = optional("pandas")
        times = pandas.to_datetime(["2020-01-01T01:00+01:00", "2020-07-02T01:00+01:00",
                                    "2022-01-01T01:00+01:00"])
        found = pointproc.hull(pandas.DataFrame({"a": [0, 1, 0], "when": times}))
        assert_allclose(sorted(found.vertex_points[:, 1]), [2020, 2020.5, 2022], rtol=1e-12)
        points = band(90)
        self.assertEqual(pointproc.lines({"a": points[:, 0], "time": points[:, 1]}).time_axis, 2)

    def test_a_fault_is_found_in_degrees_from_an_array(self):
        events = catalogue()
        points = np.column_stack([events["longitude"], events["latitude"], events["depth"]])
        found = pointproc.detect(points, degrees=True, depth=True)
        self.assertEqual(found.part_kinds[0], "sheet")
        assert_allclose([found.strikes[0], found.dips[0], found.lengths[0]], [90, 60, 20], atol=2)
        assert_allclose(found.part_centres[0, :2], [-117.5, 35.5], atol=0.02)

    def test_errors_may_be_deviations_or_covariances(self):
        events = catalogue()
        exact = pointproc.detect(events, depth=True).thicknesses[0]
        nets = [pointproc.detect(events, depth=True, errors=errors).thicknesses[0]
                for errors in (np.full(600, 0.0625), np.full((600, 3), 0.0625),
                               np.tile(np.eye(3) / 256, (600, 1, 1)))]
        assert_allclose(nets, np.sqrt(exact**2 - 0.0625**2), rtol=0.15)
        self.assertEqual(len(set(nets)), 1)

    def test_depths_in_metres_and_half_a_globe_draw_warnings(self):
        events = catalogue()
        with self.assertWarnsRegex(pointproc.DataWarning, "metres"):
            pointproc.hull({**events, "depth": 1000 * events["depth"]}, depth=True)
        with self.assertWarnsRegex(pointproc.DataWarning, "stretched"):
            pointproc.hull([[-60, 0], [60, 0], [0, 50]], degrees=True)


class Windows(unittest.TestCase):
    def test_each_kind_has_its_volume_even_after_pickling(self):
        square = [(0, 0), (4, 0), (4, 4), (0, 4)]
        for window, volume in [(pointproc.Window.box([(1, 3), (0, 5)]), 10),
                               (pointproc.Window.ball([7, 7], 2), 4 * np.pi),
                               (pointproc.Window.ellipsoid([0, 0], [[4, 0], [0, 9]]), 6 * np.pi),
                               (pointproc.Window.hull(TRIANGLE), 6),
                               (pointproc.Window.polygon(square, [(1, 1), (3, 1), (1, 3)]), 14)]:
            self.assertAlmostEqual(pickle.loads(pickle.dumps(window)).volume, volume)
        assert_array_equal(window.bounds, [(0, 4), (0, 4)])
        assert_array_equal(window.contains([(0.5, 0.5), (1.5, 1.5)]), [True, False])

    def test_shapely_polygons_keep_their_holes_and_parts(self):
        geometry = optional("shapely.geometry")
        ring = geometry.Point(0.3, 0.5).buffer(0.3).difference(geometry.Point(0.3, 0.5).buffer(0.1))
        region = ring.union(geometry.box(0.7, 0.1, 0.9, 0.9))
        inside = np.array([region.covers(geometry.Point(point)) for point in band()])
        found = pointproc.voronoi(band(), window=region, drop_outside=True)
        self.assertAlmostEqual(found.area.sum(), region.area)
        assert_array_equal(found.area > 0, inside)
        with self.assertRaises(ValueError) as caught:
            pointproc.voronoi(band(), window=region)
        self.assertEqual(caught.exception.row, np.argmin(inside))
        with self.assertRaisesRegex(ValueError, "polygons"):
            pointproc.voronoi(band(), window=geometry.Point(0, 0))

    def test_a_name_estimates_the_window(self):
        self.assertAlmostEqual(pointproc.voronoi(TRIANGLE, window="tight-hull").volume, 6)


class Descriptors(unittest.TestCase):
    def test_keywords_and_help_come_from_the_library(self):
        keywords = inspect.signature(pointproc.detect).parameters
        self.assertEqual((keywords["error_rate"].default, keywords["scale"].default), (0.05, None))
        self.assertIn("share of false features", pointproc.detect.__doc__)
        self.assertIn("Literal['combined', ", pointproc.uniformity.__doc__)

    def test_the_defaults_shown_are_the_ones_used(self):
        for method in (pointproc.detect, pointproc.mixture, pointproc.cells):
            defaults = {name: keyword.default
                        for name, keyword in inspect.signature(method).parameters.items()
                        if name != "X"}
            self.assertEqual(repr(method(band(90), **defaults)), repr(method(band(90))))

    def test_options_of_every_type_arrive(self):
        found = pointproc.mixture(band(), covariance="unconstrained", start_means=[[0.5, 0.5]],
                                  memberships=np.True_, max_iterations=np.int32(500), volume=2)
        self.assertEqual((found.covariance, found.memberships.shape, found.volume),
                         ("unconstrained", (450, 2), 2))

    def test_a_process_fills_its_window(self):
        disc = pointproc.Window.ball([5, 5], 1)
        points = pointproc.simulate.neyman_scott(window=disc, n=200, seed=3).points
        self.assertEqual(points.shape, (200, 2))
        self.assertLessEqual(np.hypot(*(points - 5).T).max(), 1)


if __name__ == "__main__":
    unittest.main()
