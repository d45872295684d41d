"""What a result offers: fields, tables, shapes, pictures and pickling."""
import gc
import io
import json
import pickle
import unittest
import warnings

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pointproc
from patterns import ROOT, band, catalogue, optional

BRIEFLY = {"min_moves": 200, "max_moves": 200, "draws": 10}
OPTIONS = {"segment": BRIEFLY, "intensity": BRIEFLY, "voronoi": {"polygons": True},
           "uniformity": {"simulations": 39}}


def every_result(points):
    names = [name for name in pointproc.__all__
             if name.islower() and name.title() + "Result" in pointproc.__all__]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pointproc.DataWarning)
        return [getattr(pointproc, name)(points, **OPTIONS.get(name, {})) for name in names]


RESULTS = every_result(band(240))
FAULT = pointproc.detect(catalogue(), depth=True)


class Fields(unittest.TestCase):
    def test_fields_have_plain_types(self):
        self.assertIsInstance(FAULT, pointproc.DetectResult)
        values = [FAULT.n_parts, FAULT.scale, FAULT.converged, FAULT.warnings]
        self.assertEqual(list(map(type, values)), [int, float, bool, tuple])
        self.assertIs(FAULT.label, dict(FAULT)["label"])
        clusters = pointproc.dcm(band(90))
        self.assertIs(clusters.class_, clusters["class"])
        with self.assertRaisesRegex(AttributeError, "'strikes'"):
            FAULT.strike

    def test_no_field_hides_a_member_of_result(self):
        for found in RESULTS:
            self.assertEqual(set(found.keys()) & set(dir(pointproc.Result)), set())

    def test_an_array_outlives_its_result_and_cannot_change_it(self):
        points = pointproc.simulate.uniform(n=200_000).points[10:]
        kept = points.copy()
        gc.collect()
        pointproc.simulate.uniform(n=200_000, seed=2)
        assert_array_equal(points, kept)
        with self.assertRaises(ValueError):
            points[0] = 0

    def test_predictions_and_samples_are_in_degrees(self):
        assert_array_equal(FAULT.predict(catalogue(), "label"), FAULT.label)
        self.assertEqual(FAULT.predict([[-117.5, 35.5, 7.5], [-117.4, 35.6, 7.5]], "part").tolist(),
                         [1, 0])
        points, labels = FAULT.sample(1000, seed=5)
        assert_allclose(points.mean(axis=0)[:2], [-117.5, 35.5], atol=0.02)
        self.assertAlmostEqual(np.mean(labels > 0), 0.5, delta=0.08)
        with self.assertRaisesRegex(ValueError, "2 coordinates"):
            FAULT.predict([[-117.5, 35.5]])

    def test_pickles_keep_every_field_and_the_projection(self):
        for found in [*RESULTS, pointproc.simulate.line(), FAULT]:
            restored = pickle.loads(pickle.dumps(found))
            self.assertIs(type(restored), type(found))
            self.assertEqual(repr(restored), repr(found))
            for name in found.keys():
                assert_array_equal(restored[name], found[name])
        assert_array_equal(restored.predict(catalogue(), threads=2), FAULT.predict(catalogue()))
        with self.assertRaises(ValueError):
            restored.predict(catalogue(), threads=-1)
        with self.assertRaises(ValueError):
            pointproc.from_bytes(FAULT.to_bytes()[:-1])

    def test_files_of_the_first_release_open(self):
        paths = list((ROOT / "tests/saved/version-1").glob("*.ppr"))
        self.assertEqual([pointproc.load(path).method for path in paths],
                         [path.stem for path in paths])
        self.assertTrue(paths)


class Tables(unittest.TestCase):
    def setUp(self):
        self.pandas = optional("pandas")

    def test_each_method_has_a_table_of_the_right_length(self):
        lengths = {"knn": 240, "intensity": 240, "hull": 240, "voronoi": 240, "uniformity": 1}
        for found in RESULTS:
            count = "n_parts" if "n_parts" in found else "n_features"
            self.assertEqual(len(found.to_frame()), lengths.get(found.method) or found[count])

    def test_the_table_of_points_joins_the_frame_that_was_fitted(self):
        frame = self.pandas.DataFrame(band(), columns=["x", "y"], index=range(900, 0, -2))
        joined = frame.join(pointproc.knn(frame).to_frame("points"))
        self.assertLess((joined.y[joined.label == 1] - 0.5).abs().median(), 0.01)
        with self.assertRaisesRegex(ValueError, "summary"):
            pointproc.knn(frame).to_frame("parts")

    def test_no_parts_give_the_same_columns(self):
        empty = pointproc.detect(catalogue(), depth=True, min_points=1e6).to_frame()
        self.assertEqual((len(empty), list(empty)), (0, list(FAULT.to_frame())))


class Shapes(unittest.TestCase):
    def shapes(self, found):
        shape = optional("shapely.geometry").shape
        collection = json.loads(json.dumps(found.__geo_interface__))
        return [(shape(feature["geometry"]), feature["properties"])
                for feature in collection["features"]]

    def test_shapely_finds_them_valid_and_of_the_stated_size(self):
        sizes = {"cell": "area", "outline": "volume"}
        kinds = set()
        for found in RESULTS:
            for shape, properties in self.shapes(found):
                kinds.add(properties["shape"])
                self.assertTrue(shape.is_valid, properties)
                if properties["shape"] in sizes:
                    self.assertAlmostEqual(shape.area, properties[sizes[properties["shape"]]])
                if properties["shape"] == "hull":
                    self.assertAlmostEqual(shape.area, found.volume)
                if properties["shape"] == "trace":
                    self.assertAlmostEqual(shape.length, 0.6, delta=0.06)
        self.assertLessEqual({"cell", "outline", "hull", "trace", "ellipse", "segment"}, kinds)

    def test_a_ring_of_points_has_a_hole(self):
        points = np.random.default_rng(1).random((6000, 2))
        on_ring = np.abs(np.hypot(*(points - 0.5).T) - 0.3) < 0.06
        found = pointproc.cells(points[on_ring | (np.arange(6000) < 300)])
        shape, properties = max(self.shapes(found), key=lambda pair: pair[0].area)
        self.assertAlmostEqual(shape.area, properties["volume"])
        self.assertTrue(shape.disjoint(shape.centroid))

    def test_a_sheet_on_the_date_line_is_whole_and_under_ground(self):
        shape, properties = self.shapes(pointproc.detect(catalogue(longitude=180), depth=True))[0]
        self.assertEqual((properties["kind"], properties["part"]), ("sheet", 1))
        self.assertTrue(shape.is_valid and shape.exterior.is_ccw)
        assert_allclose(np.ptp(shape.exterior.coords, axis=0), [0.22, 0.078, 15000], rtol=0.15)
        self.assertLess(np.mean(shape.exterior.coords, axis=0)[2], -5000)


class Pictures(unittest.TestCase):
    def setUp(self):
        optional("matplotlib").use("Agg")
        self.pyplot = optional("matplotlib.pyplot")
        self.addCleanup(self.pyplot.close, "all")

    @staticmethod
    def dots(ax):
        return [np.asarray(layer.get_offsets()) for layer in ax.collections
                if type(layer).__name__ == "PathCollection"]

    def test_every_method_draws_each_point_once(self):
        line = pointproc.uniformity(band(240)[:, :1], test="ripley", simulations=39)
        for found in [*RESULTS, pointproc.simulate.minefield(n=240), line]:
            self.assertEqual(sum(map(len, self.dots(found.plot()))), 240, found.method)

    def test_a_fault_is_drawn_in_degrees_over_the_clutter_with_sections(self):
        ax = FAULT.plot()
        clutter, fault = self.dots(ax)[:2]
        assert_allclose(clutter[:, 0], catalogue()["longitude"][FAULT.part == 0])
        assert_allclose(fault[:, 1], catalogue()["latitude"][FAULT.part == 1])
        along, across = ax.figure.axes[1:3]
        self.assertTrue(across.yaxis_inverted())
        slope = np.polyfit(*self.dots(across)[1].T, 1)[0]
        self.assertAlmostEqual(np.degrees(np.arctan(slope)), 60, delta=2)
        ax.figure.savefig(io.BytesIO(), dpi=30)

    def test_a_saved_result_draws_its_shapes_and_the_points_that_it_is_given(self):
        restored = pickle.loads(pickle.dumps(FAULT))
        ax = self.pyplot.figure().add_subplot()
        self.assertIs(restored.plot(ax=ax), ax)
        assert_allclose(ax.get_xlim(), [-117.62, -117.38], atol=0.03)
        self.assertEqual(sum(map(len, self.dots(restored.plot(catalogue())))), 600)


if __name__ == "__main__":
    unittest.main()
