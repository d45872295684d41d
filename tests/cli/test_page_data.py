"""What the program puts in a page. test_page.py tests what a browser does with it."""
import csv
import io
import json
import random
import re
import unittest

import catalogues
from program import ProgramTest, as_csv, band_in_clutter
from test_parts import scene

HOSTILE = ["</script><script>document.title='run'</script>", "<!--<script>", '"quoted", \\ and ,',
           "<img src=x onerror=alert(1)>", "@DATA@", "=1+1", "Río \u2028 東京"]


def hostile_table():
    """Its first two columns are the coordinates."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(HOSTILE)
    writer.writerows([*point, *HOSTILE[:-3], HOSTILE[-3 + row % 3]]
                     for row, point in enumerate(band_in_clutter(300)))
    return text.getvalue()


def data_in(page):
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.S)[1])


class PageData(ProgramTest):
    def data(self, *arguments):
        self.result = self.json(*arguments, "--plot", "out.html")
        self.page = (self.folder / "out.html").read_text()
        return data_in(self.page)

    def test_each_point_has_its_place_its_part_and_its_row(self):
        self.write("in.csv", as_csv(scene(), "x,y,depth"))
        data = self.data("detect", "in.csv", "--depth", "--where", "y<60", "--points", "out.csv")
        kept = [(number, row) for number, row in enumerate(self.rows("out.csv"), 1) if row["part"]]
        self.assertLess(len(kept), len(scene()))
        self.assertEqual(data["rows"], [number for number, _ in kept])
        self.assertEqual(data["labels"], [int(row["part"]) for _, row in kept])
        self.assertEqual(data["cells"], [[row["x"], row["y"], row["depth"]] for _, row in kept])
        for index, text in enumerate(cell for cells in data["cells"] for cell in cells):
            self.assertAlmostEqual(data["positions"][index] + data["origin"][index % 3],
                                   float(text), 5)
        self.assertEqual(data["counts"], self.result["part_counts"])
        self.assertEqual(data["levels"], [self.result["q_values"][feature - 1]
                                          for feature in self.result["part_features"]])
        self.assertEqual({self.result["part_kinds"][shape["group"] - 1]: shape["closed"]
                          for shape in data["shapes"]}, {"sheet": True, "curve": False})

    def test_text_from_the_file_cannot_leave_the_data(self):
        self.write("in.csv", hostile_table())
        data = self.data("knn", "in.csv", "--columns", "1,2")
        self.assertEqual(data["columns"], HOSTILE)
        self.assertEqual([cells[2:] for cells in data["cells"]],
                         [row[2:] for row in csv.reader(io.StringIO(hostile_table()))][1:])
        self.assertEqual(self.page.count("</script"), 2)
        self.assertNotIn("<!--", self.page)

    def test_every_format_gives_the_cells_that_it_writes_with_its_points(self):
        events = catalogues.events_at([(10 + x, 40 + y, 5) for x, y in band_in_clutter(6)])
        files = [catalogues.catalogue(layout, events) for layout in catalogues.LAYOUTS]
        files += [",x,y\n,0,0\n,1,0\n,0,1\n", json.dumps({
            "type": "Feature", "properties": {"shared": "a,b"},
            "geometry": {"type": "MultiPoint", "coordinates": [[0, 0], [1, 0], [0, 1]]}})]
        for content in files:
            self.write("in.bin", content)
            data = self.data("hull", "in.bin", "--points", "out.csv")
            _, *rows = csv.reader((self.folder / "out.csv").read_text().splitlines())
            self.assertEqual(data["cells"], [row[:len(data["columns"])] for row in rows])

    def test_clutter_is_thinned_and_features_are_not(self):
        draw = random.Random(1)
        points = [(round(draw.random(), 6), round(draw.random() / (100 if i % 4 == 0 else 1), 6))
                  for i in range(104000)]
        self.write("in.csv", as_csv(points))
        data = self.data("knn", "in.csv", "--k", "10")
        self.assertEqual((data["pointCount"], len(data["labels"])), (104000, 100000))
        self.assertEqual([sum(data["labels"])], data["counts"])
        self.assertGreater(data["counts"][0], 20000)


if __name__ == "__main__":
    unittest.main()
