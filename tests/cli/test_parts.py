"""The parts of detect in the report and in files, which GDAL and meshio read back."""
import math
import random
import re
import unittest

from program import ProgramTest, as_csv, ring_area

try:
    import meshio
    from osgeo import ogr, osr
except ImportError:
    meshio = None

STRIKE, DIP = 1, 60
SHEET_CENTRE, CURVE_CENTRE, SPOT_CENTRE = (0, 0, 15), (-110, 40, 10), (-100, -50, 20)
CURVE_STRIKE = 120


def unit_vector(trend, plunge):
    """East, north and down."""
    trend, plunge = math.radians(trend), math.radians(plunge)
    return (math.sin(trend) * math.cos(plunge), math.cos(trend) * math.cos(plunge),
            math.sin(plunge))


def scatter(draw, count, centre, half_axes, blur):
    """Points spread evenly along each of some (direction, half length), and then blurred."""
    points = []
    for _ in range(count):
        steps = [(axis, draw.uniform(-half, half)) for axis, half in half_axes]
        exact = [centre[j] + sum(axis[j] * step for axis, step in steps) for j in range(3)]
        points.append(tuple(draw.gauss(x, blur) for x in exact))
    return points


def scene(strike=STRIKE):
    """A sheet, a plunging curve and a spot in clutter, as km east, north and down."""
    draw = random.Random(1)
    sheet = [(unit_vector(strike, 0), 20), (unit_vector(strike + 90, DIP), 8)]
    return (scatter(draw, 400, SHEET_CENTRE, sheet, 0.1)
            + scatter(draw, 150, CURVE_CENTRE, [(unit_vector(CURVE_STRIKE, 10), 20)], 0.1)
            + scatter(draw, 60, SPOT_CENTRE, [], 0.5)
            + [(draw.uniform(-160, 40), draw.uniform(-80, 80), draw.uniform(0, 30))
               for _ in range(300)])


def off_sheet(east, north, down, strike=STRIKE):
    normal = unit_vector(strike + 90, DIP - 90)
    return abs(sum(n * (x - c) for n, x, c in zip(normal, (east, north, down), SHEET_CENTRE)))


def transformation(source, target):
    """Between two of PROJ's systems, with longitude first."""
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, text in zip(systems, (source, target)):
        system.ImportFromProj4(text)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    change = osr.CoordinateTransformation(*systems)
    return lambda x, y: change.TransformPoint(x, y)[:2]


DEGREES = "+proj=longlat +datum=WGS84"


def about(longitude):
    """At this latitude, north at the sheet is 2 degrees from north at the middle of the scene."""
    return f"+proj=aeqd +lon_0={longitude} +lat_0=78 +datum=WGS84 +units=km"


class PartsTest(ProgramTest):
    def write_on_globe(self, longitude=20, strike=STRIKE):
        place = transformation(about(longitude), DEGREES)
        self.write("in.csv", as_csv([(*place(x, y), depth) for x, y, depth in scene(strike)],
                                    "lon,lat,depth"))

    def by_kind(self, name):
        """The largest part of each kind."""
        rows = sorted(self.rows(name), key=lambda row: int(row["count"]))
        return {row["kind"]: row for row in rows}

    def layer(self, name):
        """The attributes and the geometry of the largest part of each kind."""
        source = ogr.Open(str(self.folder / name))
        features = sorted(source.GetLayer(), key=lambda feature: feature["count"])
        return {f["kind"]: (f.items(), f.GetGeometryRef().Clone()) for f in features}


class Tables(PartsTest):
    def test_a_plain_z_is_upward_and_a_depth_downward(self):
        for header, sign, flags in [("x,y,z", -1, ["--columns", "x,y,z"]),
                                    ("x,y,z", 1, ["--columns", "x,y,z", "--depth"]),
                                    ("x,y,depth", 1, ["--depth"]),
                                    ("x,y,depth", 1, ["--columns", "x,y,depth"])]:
            self.write("in.csv", as_csv([(x, y, sign * z) for x, y, z in scene()], header))
            self.call("detect", "in.csv", "--parts", "out.csv", *flags)
            sheet = self.by_kind("out.csv")["sheet"]
            self.assertAlmostEqual(float(sheet["strike"]), STRIKE, delta=0.5, msg=flags)
            self.assertAlmostEqual(float(sheet["dip"]), DIP, delta=0.5)
            self.assertAlmostEqual(float(sheet["depth" if sign > 0 else "z"]), sign * 15, delta=1)

    def test_the_table_and_the_report_give_the_fields(self):
        self.write("in.csv", as_csv(scene(), "x,y,depth"))
        result = self.json("detect", "in.csv", "--depth")
        report = self.call("detect", "in.csv", "--depth", "--parts", "out.csv").stdout
        self.assertEqual([row["kind"] for row in self.rows("out.csv")], result["part_kinds"])
        sheet = self.by_kind("out.csv")["sheet"]
        index = int(sheet["part"]) - 1
        shown = re.findall(r"(\S+) ±(\S+)", re.search(r" sheet .*", report)[0])
        fields = {"length": "lengths", "width": "widths", "thickness": "thicknesses",
                  "strike": "strikes", "dip": "dips"}
        for (column, field), (value, error) in zip(fields.items(), shown, strict=True):
            exact, exact_error = result[field][index], result[field + "_se"][index]
            self.assertEqual(float(sheet[column]), exact)
            self.assertEqual(float(sheet[column + "_se"]), exact_error)
            self.assertAlmostEqual(float(value), exact, delta=exact_error / 2)
            self.assertAlmostEqual(float(error), exact_error, delta=exact_error / 3)

    def test_thickness_is_net_of_errors_in_metres(self):
        """Of a blur of 100 m, errors of 80 m leave 60 m."""
        self.write("in.csv", as_csv([(*point, 80, 80) for point in scene()],
                                    "x_km,y_km,depth,eh_m,ez_m"))
        self.call("detect", "in.csv", "--depth", "--errors", "eh_m,ez_m", "--parts", "out.csv")
        self.assertAlmostEqual(float(self.by_kind("out.csv")["sheet"]["thickness"]), 0.06,
                               delta=0.02)

    def test_what_cannot_be_written_is_refused(self):
        self.write("time.csv", as_csv(scene(), "x,y,time"))
        self.write("in.vtk", as_csv(scene(), "x,y,depth"))
        for command, cause in [("mixture in.csv --parts a.csv", "use detect"),
                               ("mixture in.csv --mesh a.vtk", "use detect"),
                               ("detect in.csv --mesh a.stl", ".vtk or .obj"),
                               ("detect in.csv --parts in.csv", "is the input"),
                               ("detect in.vtk --mesh in.vtk", "is the input"),
                               ("hull in.vtk --depth --geojson a.json", "two coordinates"),
                               ("detect time.csv --columns x,y,time --geojson a.json", "a depth")]:
            self.assertIn(cause, self.call(*command.split(), status=2).stderr)


@unittest.skipUnless(meshio, "needs GDAL and meshio")
class OnTheGlobe(PartsTest):
    def test_strikes_are_from_true_north(self):
        """In the plane of the fit the sheet's strike is just under 360."""
        self.write_on_globe()
        self.call("detect", "in.csv", "--depth", "--parts", "out.csv")
        parts = self.by_kind("out.csv")
        self.assertAlmostEqual(float(parts["sheet"]["strike"]), STRIKE, delta=0.3)
        self.assertAlmostEqual(float(parts["sheet"]["latitude"]), 78, delta=0.02)
        # North at the curve is turned from north at the sheet by the meridians' convergence.
        turn = (float(parts["curve"]["longitude"]) - 20) * math.sin(math.radians(78))
        self.assertAlmostEqual(float(parts["curve"]["strike"]), CURVE_STRIKE + turn, delta=0.3)
        self.call("detect", "in.csv", "--parts", "flat.csv", "--where", "lon<18")
        self.assertAlmostEqual(float(self.by_kind("flat.csv")["curve"]["strike"]),
                               CURVE_STRIKE + turn, delta=0.3)

    def test_json_gives_outlines_and_meshes_in_degrees(self):
        self.write_on_globe()
        result = self.json("detect", "in.csv", "--depth")
        local = transformation(DEGREES, about(20))
        for field in "outline_points", "mesh_points":
            self.assertLess(max(off_sheet(*local(x, y), z) for x, y, z in result[field]), 0.3)

    def test_geojson_has_a_shape_for_each_part_with_heights_in_metres(self):
        local = transformation(DEGREES, about(20))
        for strike in STRIKE, STRIKE + 180:
            self.write_on_globe(strike=strike)
            self.call("detect", "in.csv", "--depth", "--geojson", "out.json", "--parts", "out.csv")
            parts = self.layer("out.json")
            self.assertEqual({kind: shape.GetGeometryType() for kind, (_, shape) in parts.items()},
                             {"sheet": ogr.wkbPolygon25D, "curve": ogr.wkbLineString25D,
                              "spot": ogr.wkbPoint25D})
            attributes, polygon = parts["sheet"]
            for name in "part", "feature", "strike", "dip_se", "thickness":
                self.assertEqual(attributes[name], float(self.by_kind("out.csv")["sheet"][name]))
            ring = polygon.GetGeometryRef(0).GetPoints()
            self.assertTrue(polygon.IsValid())
            self.assertGreater(ring_area(ring), 0)
            misses = [off_sheet(*local(x, y), -z / 1000, strike) for x, y, z in ring]
            self.assertLess(max(misses), 0.3)
            x, y, z = parts["spot"][1].GetPoint()
            self.assertLess(math.dist((*local(x, y), -z / 1000), SPOT_CENTRE), 0.5)

    def test_a_sheet_is_cut_at_the_date_line(self):
        self.write_on_globe(180, strike=45)
        self.call("detect", "in.csv", "--depth", "--geojson", "out.json")
        _, pieces = self.layer("out.json")["sheet"]
        self.assertEqual(pieces.GetGeometryType(), ogr.wkbMultiPolygon25D)
        corners = [point for piece in pieces for point in piece.GetGeometryRef(0).GetPoints()]
        self.assertEqual({x for x, _, _ in corners if abs(x) >= 180}, {-180, 180})
        local = transformation(DEGREES, about(180))
        self.assertLess(max(off_sheet(*local(x, y), -z / 1000, 45) for x, y, z in corners), 0.3)

    def test_a_map_has_flat_traces(self):
        self.write_on_globe()
        self.call("detect", "in.csv", "--geojson", "out.json", "--where", "lon<18")
        attributes, line = self.layer("out.json")["curve"]
        self.assertEqual(line.GetGeometryType(), ogr.wkbLineString)
        local = transformation(DEGREES, about(20))
        ends = [local(*line.GetPoints()[i]) for i in (0, -1)]
        self.assertAlmostEqual(math.dist(*ends) / attributes["length"], 1, delta=0.05)

    def test_vtk_is_in_the_projection_that_it_names(self):
        self.write_on_globe()
        self.call("detect", "in.csv", "--depth", "--mesh", "out.vtk", "--parts", "out.csv")
        parts = self.by_kind("out.csv")
        mesh = meshio.read(self.folder / "out.vtk")
        projection = re.search(r"\+proj.*", (self.folder / "out.vtk").read_text())[0]
        local = transformation(projection, about(20))
        corners = mesh.points[mesh.cells_dict["triangle"].ravel()]
        self.assertLess(max(off_sheet(*local(x, y), -z) for x, y, z in corners), 0.3)
        length = sum(math.dist(*mesh.points[edge]) for edge in mesh.cells_dict["line"])
        self.assertAlmostEqual(length, 40, delta=4)
        for cells, kind in ("triangle", "sheet"), ("line", "curve"):
            for name in "part", "strike":
                self.assertEqual(set(mesh.cell_data_dict[name][cells].ravel()),
                                 {float(parts[kind][name])})

    def test_obj_has_the_same_elements(self):
        self.write("in.csv", as_csv(scene(), "x,y,depth"))
        for name in "out.vtk", "out.obj":
            self.call("detect", "in.csv", "--depth", "--mesh", name)
        vtk, obj = (meshio.read(self.folder / name) for name in ("out.vtk", "out.obj"))
        self.assertEqual(obj.points.tolist(), vtk.points.tolist())
        self.assertEqual(obj.cells_dict["triangle"].tolist(), vtk.cells_dict["triangle"].tolist())
        # meshio passes over the lines of an OBJ file.
        edges = re.findall(r"^l (\d+) (\d+)$", (self.folder / "out.obj").read_text(), re.M)
        self.assertEqual([[int(a) - 1, int(b) - 1] for a, b in edges],
                         vtk.cells_dict["line"].tolist())

    def test_clutter_alone_gives_empty_files(self):
        self.write("in.csv", as_csv(scene()[-300:], "x,y,depth"))
        done = self.call("detect", "in.csv", "--depth", "--mesh", "out.vtk", "--parts", "out.csv",
                         "--geojson", "out.json")
        self.assertIn("out.vtk is empty", done.stderr)
        self.assertEqual(len(meshio.read(self.folder / "out.vtk").points), 0)
        self.assertEqual((self.rows("out.csv"), self.layer("out.json")), ([], {}))


if __name__ == "__main__":
    unittest.main()
