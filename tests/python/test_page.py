"""The page that a result writes, and shows in a notebook."""
import html.parser
import json
import os
import pathlib
import pickle
import re
import subprocess
import sys
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_allclose

import pointproc
from patterns import ROOT, band, catalogue, optional

sys.path.append(str(ROOT / "tests" / "cli"))
from browser import needs_browser, start_browser  # noqa: E402

DATA = re.compile(r'(?<=<script id="data" type="application/json">).*?(?=</script>)', re.S)
HOSTILE = "\"></iframe></script><script>document.title='run'</script>&lt;@DATA@"


def data_in(page):
    return json.loads(DATA.search(page)[0])


def tags_in(text):
    tags = []
    parser = html.parser.HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.feed(text)
    return tags


class Page(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def page(self, result, *table):
        result.write_html(self.folder / "ours.html", *table)
        return (self.folder / "ours.html").read_text(encoding="utf-8")

    @unittest.skipUnless("POINTPROC" in os.environ, "the program was not built")
    def test_it_is_the_page_of_the_program(self):
        events = optional("pandas").DataFrame(catalogue())
        events.to_csv(self.folder / "in.csv", index=False)
        subprocess.run([os.environ["POINTPROC"], "detect", "in.csv", "--depth", "--plot",
                        "theirs.html"], cwd=self.folder, check=True, capture_output=True)
        pages = [self.page(pointproc.detect(events, depth=True), events),
                 (self.folder / "theirs.html").read_text(encoding="utf-8")]
        self.assertEqual(*(DATA.sub("", page) for page in pages))
        ours, theirs = map(data_in, pages)
        self.assertEqual(ours.keys(), theirs.keys())
        for key in ours.keys() - {"axes", "rows", "shapes"}:
            self.assertEqual(ours[key], theirs[key], key)
        self.assertEqual(ours["axes"][:2], theirs["axes"][:2])
        self.assertEqual([row + 1 for row in ours["rows"]], theirs["rows"])
        self.assertEqual(ours["shapes"][0]["positions"][:-3], theirs["shapes"][0]["positions"])

    def test_a_notebook_gets_one_sandboxed_frame(self):
        result = pointproc.knn({HOSTILE: band()[:, 0], "north": band()[:, 1]})
        (name, attributes), = tags_in(result._repr_html_())
        self.assertEqual((name, attributes["sandbox"]), ("iframe", "allow-scripts"))
        self.assertEqual(attributes["srcdoc"], self.page(result))
        self.assertEqual(data_in(attributes["srcdoc"])["axes"], [HOSTILE, "north"])

    def test_a_saved_result_needs_its_points_again(self):
        saved = pickle.loads(pickle.dumps(pointproc.detect(band())))
        self.assertIsNone(saved._repr_html_())
        self.assertRaisesRegex(ValueError, "again as X", self.page, saved)
        self.assertRaisesRegex(ValueError, "450 rows", self.page, saved, band(300))
        self.assertEqual(data_in(self.page(saved, band()))["labels"], saved.part.tolist())

    def test_a_row_has_its_index_and_its_degrees(self):
        events = optional("pandas").DataFrame(catalogue()).rename(index="event {}".format)
        data = data_in(self.page(pointproc.detect(events)))
        self.assertEqual(data["columns"], ["index", "longitude", "latitude"])
        self.assertEqual(data["cells"][7][0], "event 7")
        assert_allclose(np.array(data["cells"])[:, 1:].astype(float),
                        events[["longitude", "latitude"]], atol=1e-6)

    def test_other_methods_and_dimensions(self):
        wide = np.column_stack([band(), np.random.default_rng(3).random((450, 2))])
        for method, points in [("mixture", band()), ("lines", band()), ("cells", band()),
                               ("knn", band()[:, 1:]), ("knn", wide), ("hull", band())]:
            result = getattr(pointproc, method)(points)
            data = data_in(self.page(result))
            self.assertEqual(len(data["positions"]), 450 * len(data["axes"]))
            self.assertEqual(data["labels"], [0] * 450 if method == "hull" else list(result.label))
            self.assertEqual(result._repr_html_() is None, method == "hull")

    def test_only_clutter_is_thinned(self):
        data = data_in(self.page(pointproc.knn(band(104_000), k=10)))
        self.assertEqual((data["pointCount"], len(data["cells"])), (104_000, 100_000))
        self.assertEqual([sum(data["labels"])], data["counts"])

    @needs_browser
    def test_the_page_works_in_its_frame(self):
        result = pointproc.detect(catalogue(), depth=True)
        notebook = self.folder / "notebook.html"
        notebook.write_text('<meta charset="utf-8">' + result._repr_html_(), encoding="utf-8")
        with start_browser() as browser:
            browser.get(notebook.as_uri())
            browser.switch_to.frame(0)
            browser.find_element("id", "along").click()
            self.assertEqual(browser.find_element("id", "bearing").text,
                             "Looking towards 90°, level.")


if __name__ == "__main__":
    unittest.main()
