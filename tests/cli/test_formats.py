"""Each format gives the same rows to what follows."""
import random
import unittest

import catalogues
from catalogues import LAYOUTS, catalogue, events_at
from program import DATA, INPUTS, ProgramTest, as_csv, needs_data

NAMES = {"quakeml": "QuakeML", "growclust": "GrowClust", "scsn": "SCSN", "hypo71": "Hypoinverse",
         "hypoinverse": "Hypoinverse", "ndk": "Global CMT ndk", "nonlinloc": "NonLinLoc",
         "isc": "ISC CSV"}

# Every format holds these exactly. They lie in all four quarters of the globe.
EVENTS = events_at([(-0.75, 0.25, 5.5), (1.5, -0.5, 12.0), (-2.25, -1.75, 0.5), (0.5, 2.0, 110.0)])
PLACES = [(e.longitude, e.latitude) for e in EVENTS]


def as_table(events):
    return "lon,lat,depth,mag,time,horizontal_error_km,depth_error_km\n" + "".join(
        f"{e.longitude},{e.latitude},{e.depth},{e.mag},{e.time},{e.horizontal},{e.vertical}\n"
        for e in events)


class Catalogues(ProgramTest):
    def corners(self, text, columns):
        return self.json("hull", "-", "--columns", columns, "--projection", "none",
                         input=text)["vertex_points"]

    def test_each_gives_its_places_depths_times_and_magnitudes(self):
        expected = {columns: self.corners(as_table(EVENTS), columns)
                    for columns in ("lon,lat,depth", "time,mag")}
        for layout in LAYOUTS:
            with self.subTest(layout):
                text = catalogue(layout, EVENTS)
                report = self.call("hull", "-", input=text)
                self.assertIn(f"Format: {NAMES[layout]}. Projection", report.stdout)
                self.assertIn("4 points", report.stdout)
                for columns, corners in expected.items():
                    self.assertEqual(self.corners(text, columns), corners)

    def test_each_is_read_as_windows_saves_it(self):
        for layout in LAYOUTS:
            with self.subTest(layout):
                text = catalogue(layout, EVENTS)
                saved = text.replace("\n", "\r\n").encode("utf-16")
                self.assertEqual(self.read(saved)[0], self.read(text)[0])

    def test_detect_takes_their_depths_and_errors(self):
        draw = random.Random(1)
        steps = [(draw.randrange(40), draw.randrange(40)) for _ in range(80)]
        events = events_at([(10 + u / 1000, 45 + v / 2000, round(5 + v / 10, 1)) for u, v in steps]
                           + [(10 + draw.randrange(-300, 300) / 1000,
                               45 + draw.randrange(-300, 300) / 1000, draw.randrange(20))
                              for _ in range(20)])
        flags = ["detect", "-", "--depth", "--errors"]
        errors = "horizontal_error_km,depth_error_km"
        covariance = ",".join(f"cov_{pair}_km2" for pair in "xx xy xz yy yz zz".split())
        expected = self.json(*flags, errors, input=as_table(events))
        self.assertAlmostEqual(expected["dips"][0], 61, delta=2)
        for layout, named in [("quakeml", errors), ("growclust", errors), ("hypoinverse", errors),
                              ("hypo71", errors), ("nonlinloc", errors), ("nonlinloc", covariance)]:
            with self.subTest(layout):
                found = self.json(*flags, named, input=catalogue(layout, events))
                for field in "dips", "thicknesses":
                    self.assertAlmostEqual(found[field][0], expected[field][0], delta=1e-3)

    def test_a_damaged_event_is_refused_by_its_place(self):
        for layout, whole, damaged in [("scsn", "-2 15.00", "-2 75.00"), ("ndk", "-2.25", "-2.2x"),
                                       ("hypoinverse", "1S4500", "1S45x0"),
                                       ("nonlinloc", "-2.25", "-2.2x"), ("isc", "-2.25", "-2.2x"),
                                       ("quakeml", "-2.25", "-2.2x")]:
            with self.subTest(layout):
                text = catalogue(layout, EVENTS)
                self.assertRegex(self.refusal(text.replace(whole, damaged)), r"(line|event) \d+")

    def test_an_event_that_is_cut_short_is_refused(self):
        for layout in "quakeml", "ndk", "nonlinloc", "growclust":
            with self.subTest(layout):
                self.assertIn("line", self.refusal(catalogue(layout, EVENTS)[:-100]))

    def test_fields_that_touch_are_told_apart(self):
        rows, _ = self.read("".join(catalogues.scsn_line(e, phases=123) for e in EVENTS))
        self.assertEqual((rows[0]["depth"], rows[0]["phases"]), ("5.50", "123"))
        rows, _ = self.read(catalogue("ndk", EVENTS).replace("1.9 0.1", "1.912.5"))
        self.assertEqual((rows[0]["latitude"], rows[0]["centroid_latitude"]), ("0.25", "1.25"))

    def test_the_phases_of_a_hypoinverse_archive_are_counted_and_left_out(self):
        phases = "ABC  NC  EHZ IPU0202001010405 0750\n" + f"{12345678:72}\n"
        rows, notices = self.read("".join(catalogues.hypoinverse_line(e) + phases for e in EVENTS))
        self.assertEqual(len(rows), 4)
        self.assertRegex(notices, "not events.* 8")

    def test_nonlinloc_says_what_is_not_a_location_in_degrees(self):
        text = catalogue("nonlinloc", EVENTS)
        self.assertIn("status=LOCATED", self.read(text.replace("LOCATED", "REJECTED", 1))[1])
        self.assertIn("--projection none", self.read(text.replace("SIMPLE", "NONE"))[1])
        self.assertIn("line 8", self.refusal(text.replace("GEOGRAPHIC", "", 1)))
        turned, _ = self.read(text.replace("RotCW 0.0", "RotCW 30.0"))
        self.assertEqual(turned[0]["cov_xy_km2"], "")

    def test_ragged_rows_keep_their_further_magnitudes(self):
        rows, _ = self.read((INPUTS / "ragged-magnitudes.csv").read_text())
        self.assertEqual([row["extra_cells"] for row in rows], ["", "BBB,ML, 4.0", ""])

    def test_isc_rows_may_have_been_through_a_spreadsheet(self):
        text = catalogue("isc", EVENTS)
        for saved in text.replace(",", "\t"), text.replace(",", ";").replace(".", ","):
            self.assertEqual(self.corners(saved, "lon,time"), self.corners(text, "lon,time"))

    def test_another_table_of_25_columns_is_not_growclust(self):
        text = "".join(f"2020 1 2 {' '.join(str(n * k) for k in range(22))}\n" for n in (1, 2, 30))
        report = self.call("hull", "-", "--columns", "8,9", input=text).stdout
        self.assertIn("text with spaces", report)


class QuakeML(ProgramTest):
    text = catalogue("quakeml", EVENTS)

    def test_without_a_preference_the_first_is_taken(self):
        rows, notices = self.read(self.text.replace("preferred", "other"))
        self.assertEqual((rows[0]["depth"], rows[0]["mag"], notices), ("33", "9.9", ""))
        rows, notices = self.read(self.text.replace('ID="smi:test/b1001', 'ID="smi:test/gone'))
        self.assertEqual([row["depth"] for row in rows], ["5.5", "33", "0.5", "110"])
        self.assertIn("prefer", notices)

    def test_metres_become_km(self):
        for metres, km in [("-151.25", "-0.15125"), ("7", "0.007"), ("0.0", "0"), ("100000", "100"),
                           ("\n 1.25e4\n", "12.5")]:
            rows, _ = self.read(self.text.replace(">5500.0<", f">{metres}<"))
            self.assertEqual(rows[0]["depth"], km)

    def test_an_event_without_an_origin_is_counted(self):
        rows, notices = self.read(self.text.replace("<event ", "<event/><event ", 1))
        self.assertEqual([row["place"] for row in rows[:2]], ["", "Río & bay"])
        self.assertIn("1 of 5 rows", notices)

    def test_picks_and_extensions_give_no_field(self):
        others = ("<pick><time><value>1999-01-01T00:00:00Z</value></time></pick>"
                  '<x:type xmlns:x="urn:x">other</x:type>')
        self.assertEqual(self.read(self.text.replace("<type>earth", others + "<type>earth")),
                         self.read(self.text))

    def test_no_entity_is_loaded_or_expanded(self):
        self.write("place.txt", "a private text")
        for declaration in ['[<!ENTITY e SYSTEM "place.txt">]', '[<!ENTITY e "a private text">]',
                            'SYSTEM "place.txt"']:
            text = self.text.replace("<q:quakeml", f"<!DOCTYPE q {declaration}><q:quakeml")
            self.assertIn("DOCTYPE", self.refusal(text.replace("&amp;", "&e;")))

    def test_its_limits_are_named(self):
        for inside in "<a>" * 3000, "<type>" + "a" * (2 << 20), "<type>earthquake</type>" * 10 ** 5:
            self.assertIn("limit", self.refusal(catalogues.QUAKEML_START + "<event>" + inside))


class Tables(ProgramTest):
    def test_microscopes(self):
        points = [(15850.5, 2350.25), (256.5, 24310.0), (9000.0, 100.5)]
        expected = self.json("hull", "-", input=as_csv(points))
        for name, write in ("Zeiss Elyra", catalogues.elyra), ("rapidSTORM", catalogues.rapidstorm):
            self.write("in.txt", write(points))
            self.assertEqual(self.json("hull", "in.txt"), expected)
            self.assertIn(f"Format: {name}.", self.call("hull", "in.txt").stdout)
        padded = catalogues.elyra(points).replace(b"\r\n", b"\t\r\n", 4)
        self.assertEqual([row["Position X [nm]"] for row in self.read(padded)[0]],
                         ["15850.5", "256.5", "9000.0"])

    def test_wkt_points_and_compass_letters(self):
        expected = self.json("hull", "-", input=as_csv(PLACES, "lon,lat"))
        for write in catalogues.wkt_column, catalogues.with_compass:
            self.assertEqual(self.json("hull", "-", input=write(PLACES)), expected)
        self.assert_range(INPUTS / "wkt-points.csv", "longitude", -74, -73.8, 0)

    def test_wkt_points_in_a_plane_and_in_space(self):
        rows, notices = self.read("id,geom\n1,POINT EMPTY\n2,POINT Z (2600010 1200000 6)\n"
                                  "3,SRID=2056;POINT(2600000 1200000 5)\n")
        self.assertEqual([(row["x"], row["z"]) for row in rows],
                         [("", ""), ("2600010", "6"), ("2600000", "5")])
        self.assertIn("1 of 3 rows", notices)
        self.assertIn("line 3", self.refusal('id,geom\n1,POINT (1 2)\n2,"LINESTRING (1 2, 3 4)"\n'
                                             "3,POINT (2 2)\n"))


@needs_data
class RealFiles(ProgramTest):
    def test_each_gives_its_count_and_ranges(self):
        for name, count, *ranges in [
                ("sed_query_full.xml", 93, 6.083142, 10.09256, 45.86235, 47.96494),
                ("out.growclust_cat", 1616, -119.7194, -119.6624, 39.6405, 39.6791),
                ("SCSN_1971.catalog", 827, -121.6335, -115.0083, 32.01233, 36.97533),
                ("parks.dat", 7, -120.9675, -120.2887, 35.57367, 36.43017),
                ("multiple_events.ndk", 6, 92.22, 170.12, -22.06, 50.96),
                ("vanua.sum.grid0.loc.hyp", 3, 166.858, 167.049, -15.1529, -14.4937),
                ("Elyra_dstorm_data.txt", 15, 5369.8, 29981.8, 6580, 30480.8),
                ("rapidSTORM_dstorm_data.txt", 14, 3995.59, 32716.1, 1303.61, 26751.7)]:
            with self.subTest(name):
                result = self.json("hull", DATA / "formats" / name, "--projection", "none")
                self.assertEqual(self.json("hull", DATA / "formats" / name)["n_points"], count)
                found = [end(axis) for axis in zip(*result["vertex_points"]) for end in (min, max)]
                for value, expected in zip(found, ranges):
                    self.assertAlmostEqual(value, expected, delta=6e-5)


if __name__ == "__main__":
    unittest.main()
