import datetime
import json
import unittest

from program import DATA, ProgramTest, as_csv, band_in_clutter, needs_data

POINTS = [(round(x, 6), round(y, 6)) for x, y in band_in_clutter(40)]
CLEAN = as_csv(POINTS)
BODY = CLEAN.split("\n", 1)[1]


class Layouts(ProgramTest):
    def test_a_column_may_be_named_after_a_date(self):
        text = "p,q,5 March 2020\n" + BODY.replace("\n", ",1\n")
        self.assertEqual(self.json("hull", "-", "--columns", "1,2", input=text)["n_points"],
                         len(POINTS))

    def test_every_way_of_saving_gives_the_same_result(self):
        expected = self.json("hull", "-", input=CLEAN)
        texts = {
            "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
            "tabs": CLEAN.replace(",", "\t"),
            "pipes": CLEAN.replace(",", " | "),
            "spaces": "  " + CLEAN.replace(",", "   ").replace("\n", "\n  "),
            "quotes": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
            "carriage returns": CLEAN.replace("\n", "\r"),
            "a banner": "Survey 7, 2020\n=====\n# x marks it\n\n" + CLEAN,
            "a header in a comment": "# x y\n" + BODY.replace(",", " "),
            "a quoted header": '"x,y"\n' + BODY,
            "no header": BODY,
            "a header with a comma too many": "x,y,\n" + BODY,
            "a comment under the header": "x,y\n# y,x\n" + BODY,
            "a tab after the comment mark": "#\tx\ty\tz\n" + BODY.replace(",", "\t")
            .replace("\n", "\t1\n"),
            "a line end in a name": 'x,y,"a\nb"\n' + BODY.replace("\n", ",c\n"),
            "a row called Mean": "id,x,y\n" + "".join(
                f"{'Mean' if i == 38 else 'a'},{x},{y}\n" for i, (x, y) in enumerate(POINTS)),
            "numpy": "# x,y\n" + BODY.replace(",", " "),
            "pandas": "0,1\n" + BODY,
            "R": '"x" "y"\n' + "".join(f'"{i}" {x} {y}\n' for i, (x, y) in enumerate(POINTS)),
            "units": "X [µm],Y (µm)\n-,-\n" + BODY,
            "a trailer": CLEAN + "\n\nSource: a survey\n",
            "a total": "id,easting,northing\n" + "".join(f"a,{x},{y}\n" for x, y in POINTS)
            + "Total,20,20\n",
        }
        saved = {name: text.encode() for name, text in texts.items()}
        for encoding in "utf-8-sig", "utf-16", "utf-16-be", "cp1252":
            saved[encoding] = texts["units"].encode(encoding)
        for name, content in saved.items():
            with self.subTest(name):
                (self.folder / "in.bin").write_bytes(content)
                self.assertEqual(self.json("hull", "in.bin"), expected)

    def test_catalogues_are_known_by_content(self):
        features = [{"type": "Feature", "properties": {"mag": 1},
                     "geometry": {"type": "Point", "coordinates": [x, y, 5]}} for x, y in POINTS]
        rest = "5 0 0 0 1 1 1 1984 4 24 21 20 23.5 3.6 1"
        texts = {
            "GeoJSON": json.dumps({"type": "FeatureCollection", "features": features}),
            "FDSN text": "#EventID|Latitude|Longitude\n"
            + "".join(f"a|{y}|{x}\n" for x, y in POINTS),
            "ZMAP": "".join(f"{x} {y} 1990 10 19 1.5 3 19 4\n" for x, y in POINTS),
            "hypoDD": "".join(f"7 {y} {x} {rest}\n" for x, y in POINTS),
        }
        expected = self.json("hull", "-", input=as_csv(POINTS, "LONG,lat"))
        for name, text in texts.items():
            self.assertEqual(self.json("hull", "-", input=text), expected)
            self.assertIn(f"Format: {name}.", self.call("hull", "-", input=text).stdout)

    def test_an_ambiguity_lists_the_columns(self):
        message = self.call("hull", "-", input="x,y,lon,lat\n1,2,3,4\n", status=1).stderr
        self.assertRegex(message, "--columns.*3 'lon', 4 'lat'")

    def test_no_row_is_lost_in_silence(self):
        for text, status, said in [('x,y\n1,2\n3,4\n"1,234.5","2,345.5"\n', 1, "line 4"),
                                   ("NA,NA\n1,2\n3,4\n", 0, "1 of 3 rows"),
                                   ("id,x,y\na,1,2\n#7,9,9\nc,5,1\n", 0, "comments"),
                                   ("title\n" * 1000 + "1,2\n", 1, "1000 lines")]:
            self.assertIn(said, self.call("hull", "-", input=text, status=status).stderr)

    def test_deep_json_is_refused(self):
        self.assertIn("nesting", self.call("hull", "-", input='{"a":' * 5000, status=1).stderr)


class TimesAndFilters(ProgramTest):
    def test_each_way_of_writing_a_time_gives_the_decimal_year(self):
        start = datetime.datetime(2004, 1, 1, tzinfo=datetime.timezone.utc)
        times = [start + datetime.timedelta(days=366 * share) for share in (0.125, 0.5, 0.875)]
        east = datetime.timezone(datetime.timedelta(hours=5.5))
        for header, write in [("time", lambda t: t.astimezone(east).isoformat()),
                              ("date,time", lambda t: f"{t:%Y/%m/%d,%H:%M:%S}"),
                              ("time", lambda t: int(1000 * t.timestamp())),
                              ("year,month,day,hour", lambda t: f"{t:%Y,%m,%d,%H}")]:
            text = f"x,{header}\n" + "".join(f"{i % 2},{write(t)}\n" for i, t in enumerate(times))
            corners = self.json("hull", "-", "--columns", "x,time", input=text)["vertex_points"]
            self.assertEqual(sorted(t for _, t in corners), [2004.125, 2004.5, 2004.875])

    def test_a_date_is_compared_only_with_times(self):
        command = ["hull", "-", "--where", "time<2021-01-01"]
        text = "time,x,y\n,0,0\n-110587344340,1,0\n1577836800000,2,1\n1677836800000,3,3\n"
        self.assertEqual(self.json(*command, input=text)["n_points"], 2)
        self.call(*command, input="time,x,y\n1577836801,0,0\n", status=1)

    def test_filtered_rows_keep_their_places(self):
        self.write("in.csv", "x,y,mag,time,type\n0,0,4.5,2005-11-07,quake\n1,0,4.4,2005-11-07,quake"
                   "\n2,1,5,2005-11-08,quake\n3,0,NaN,2005-01-01,quake\n4,2,6,2005-01-01,blast\n"
                   "5,3,7,2005-11-07T23:59:59Z,quake\n")
        self.call("hull", "in.csv", "--where", "mag>=4.5", "--where", "time<2005-11-08",
                  "--where", "type!=blast", "--points", "out.csv")
        self.assertEqual([r["x"] for r in self.rows("out.csv") if r["is_vertex"]], ["0", "5"])
        self.call("hull", "in.csv", "--where", "mag~4", status=2)


@needs_data
class RealFiles(ProgramTest):
    def test_every_row_is_read(self):
        for name, rows in [("calaveras.reloc", 308), ("california.csv", 8509),
                           ("new_madrid.csv", 9560), ("swiss_fdsn.txt", 21),
                           ("swiss_zmap.dat", 7094), ("usgs_day.geojson", 146),
                           ("usgs_month.csv", 5000)]:
            self.assertEqual(self.json("hull", DATA / name)["n_points"], rows)

    def test_kayabols_selection(self):
        result = self.json("hull", DATA / "kashmir.csv", "--where", "time<2005-11-08",
                           "--where", "mag>=4.5", "--where", "depth<70")
        self.assertEqual(result["n_points"], 176)


if __name__ == "__main__":
    unittest.main()
