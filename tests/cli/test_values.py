"""No row and no value is lost or changed between a file and --points."""
import json
import unittest

from program import INPUTS, ProgramTest


class Cells(ProgramTest):
    def test_a_quote_that_encloses_no_cell_is_a_character(self):
        rows, _ = self.read((INPUTS / "lone-quotes.tsv").read_text())
        self.assertEqual([row["locality"] for row in rows], ["bay", '"', '"', "ridge", "lake"])
        rows, _ = self.read((INPUTS / "fdsn-quote.txt").read_text())
        self.assertEqual((len(rows), rows[1]["EventLocationName"]), (6, '"Campi Flegrei" area'))

    def test_a_quoted_cell_may_still_hold_a_line_end(self):
        rows, _ = self.read('x\ty\tnote\n1\t2\t"a\nb"\n3\t4\tc\n')
        self.assertEqual([row["note"] for row in rows], ["a\nb", "c"])

    def test_a_nan_coordinate_is_missing(self):
        done = self.call("hull", INPUTS / "nan-row.dat", "--json")
        self.assertEqual(json.loads(done.stdout)["n_points"], 3)
        self.assertIn("1 of 4 rows lack a coordinate", done.stderr)
        self.assertIn("2 of 3 rows", self.read("x,y\n-nan,1\n1,NAN\n2,2\n")[1])

    def test_a_spreadsheets_error_is_not_a_comment(self):
        self.assertIn("'#DIV/0!' is not a number", self.refusal("#DIV/0!,1\n1,2\n3,4\n"))
        self.assertIn("1 of 3 rows", self.read("#N/A,1\n1,2\n3,4\n")[1])

    def test_a_stray_delimiter_does_not_shift_the_coordinates(self):
        self.assertIn("line 3", self.refusal("id,x,y,note\n1,1,2,a\n2,3,5,4,b\n3,5,1,c\n"))

    def test_written_rows_read_back(self):
        self.call("hull", INPUTS / "hash-in-first-cell.csv", "--points", "out.csv")
        self.assertEqual(self.json("hull", "out.csv")["n_points"], 6)

    def test_a_formula_after_a_line_break_is_disarmed(self):
        rows, _ = self.read('x,y,note\n1,2,"\n=1+1"\n3,4,-5\n')
        self.assertEqual([row["note"] for row in rows], ["'\n=1+1", "-5"])

    def test_a_table_may_have_as_many_columns_as_the_limit(self):
        def table(count):
            header = "x,y" + "".join(f",c{n}" for n in range(count - 2))
            return header + "\n" + "".join(f"{x},1" + ",0" * (count - 2) + "\n" for x in (1, 2))

        rows, _ = self.read(table(4096))
        self.assertEqual([(row["x"], row["c4093"]) for row in rows], [("1", "0"), ("2", "0")])
        self.assertIn("limit of 4096 columns", self.refusal(table(4097)))


class Degrees(ProgramTest):
    def latitude(self, header, cells):
        return self.json("hull", "-", "--columns", "1",
                         input=f"{header}\tk\n{cells}\t1\n")["vertex_points"][0][0]

    def test_minutes_seconds_and_compass_letters(self):
        for header, cells in [("lat", "33.51S"), ("lat", "S 33 30.6"), ("lat", "-33:30:36"),
                              ("lat", "33°30'36\"S"), ("lat", "33° 30′ 36″ s"),
                              ("lat", "-33d30m36s"), ("lat", "-33D30M36S"),
                              ("lat_deg\tlat_min", "-33\t30.6"), ("lat\tNS", "33.51\tS")]:
            with self.subTest(cells):
                self.assertAlmostEqual(self.latitude(header, cells), -33.51)

    def test_a_bound_is_not_minutes(self):
        self.assertEqual(self.latitude("lat\tlat_min\tlat_max", "10\t9.5\t10.5"), 10)

    def test_a_doubtful_angle_is_refused(self):
        for cell in "33.5E", "-33.5S", "33 75.0N", "33.5 30N", "0030.5N":
            with self.subTest(cell):
                self.assertIn("column 'lat'", self.refusal(f"lon,lat\n1,2\n3,{cell}\n"))

    def test_other_names_are_projected(self):
        for flags in [], ["--columns", "long_orig,lat_orig"]:
            report = self.call("hull", INPUTS / "other-degree-names.csv", *flags).stdout
            self.assertIn("equal-area about longitude 22.9", report)

    def test_the_usual_names_come_first(self):
        text = "lon,lat,lat_end\n10,40,1\n11,40,2\n10,41,4\n11,41,3\n"
        report = self.call("hull", "-", "--columns", "lon,lat,lat_end", input=text).stdout
        self.assertIn("latitude 40.5", report)


class GeoJSON(ProgramTest):
    def test_every_value_is_kept_as_written(self):
        rows, _ = self.read((INPUTS / "large-ids.geojson").read_text())
        self.assertEqual([row["source_id"] for row in rows],
                         [str(5853498713190525697 + n) for n in range(6)])
        self.assertEqual([rows[0][name] for name in ("id", "lat", "long", "tags", "note")],
                         ["ev0", "keep me", "yes", "[1,2]", "a\nb"])
        self.assertEqual(rows[0]["latitude"], "50.8474")

    def test_a_multipoint_has_a_depth(self):
        result = self.json("hull", INPUTS / "multipoint-depth.geojson", "--columns",
                           "lon,lat,depth")
        self.assertEqual({len(corner) for corner in result["vertex_points"]}, {3})
        self.assert_range(INPUTS / "multipoint-depth.geojson", "depth", 0, 5, 0)

    def test_members_may_come_in_any_order_and_properties_late(self):
        rows, notices = self.read(json.dumps({"features": [
            {"geometry": {"coordinates": [[1, 2], [3, 4]], "type": "MultiPoint"},
             "properties": {"a": "both"}, "type": "Feature"},
            {"type": "Feature", "geometry": None, "properties": None},
            {"properties": {"b": {"c": [1.5, None]}}, "type": "Feature",
             "geometry": {"type": "Point", "coordinates": [5, 1]}}], "type": "FeatureCollection"}))
        self.assertEqual([(row["longitude"], row["a"], row["b"]) for row in rows],
                         [("1", "both", ""), ("3", "both", ""), ("", "", ""),
                          ("5", "", '{"c":[1.5,null]}')])
        self.assertIn("1 of 4 rows", notices)

    def test_a_file_that_is_cut_short_is_refused(self):
        self.assertIn("line 7", self.refusal((INPUTS / "large-ids.geojson").read_text()[:-20]))


if __name__ == "__main__":
    unittest.main()
