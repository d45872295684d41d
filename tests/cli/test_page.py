"""Drives the page in a browser, and judges it by its pixels and its text, as a user would."""
import math
import random
import unittest

from browser import needs_browser, start_browser, wait_for_frame
from program import ProgramTest, as_csv, band_in_clutter
from test_page_data import HOSTILE, hostile_table
from test_pictures import DIP, STRIKE, fault_in_clutter

BLUE, VERMILION, GREY = (0, 114, 178), (213, 94, 0), (176, 176, 176)

# The pixels that have a colour, as it is under one dot or under a heap of them.
FIND_PIXELS = """
const [colour, canvas] = [arguments[0], document.getElementById("view")];
const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const found = [];
for (let i = 0; i < data.length / 4; i++) {
  if (colour.every((c, j) => data[4 * i + j] >= c - 2 && data[4 * i + j] <= c + 0.16 * (255 - c))) {
    found.push([i % width, Math.floor(i / width)]);
  }
}
return found;"""


def three_spots():
    """A strong spot of 120 points, one of 60, and a weak one of 9, in clutter."""
    draw = random.Random(1)
    spots = [((0.3, 0.6), 120), ((0.7, 0.3), 60), ((0.8, 0.8), 9)]
    return ([(draw.gauss(x, 0.01), draw.gauss(y, 0.01)) for (x, y), n in spots for _ in range(n)]
            + [(draw.random(), draw.random()) for _ in range(400)])


def middle_of(pixels):
    return [sum(values) / len(pixels) for values in zip(*pixels)]


def spread_of(pixels):
    middle = middle_of(pixels)
    return math.sqrt(sum(math.dist(pixel, middle) ** 2 for pixel in pixels) / len(pixels))


def slope_of(pixels):
    """Of their longest axis, in degrees down to the right."""
    x0, y0 = middle_of(pixels)
    return math.degrees(math.atan2(sum(2 * (x - x0) * (y - y0) for x, y in pixels),
                                   sum((x - x0) ** 2 - (y - y0) ** 2 for x, y in pixels))) / 2


@needs_browser
class Page(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual([entry for entry in self.browser.get_log("browser")
                          if entry["level"] == "SEVERE"], [])

    def open(self, method, table, *flags):
        self.write("in.csv", table)
        self.result = self.json(method, "in.csv", "--plot", "out.html", *flags)
        self.browser.get((self.folder / "out.html").as_uri())

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)",
            selector)

    def pixels(self, colour):
        wait_for_frame(self.browser)
        return self.browser.execute_script(FIND_PIXELS, colour)

    def on_page(self, pixel):
        corner = self.find("#view").rect
        return {"x": corner["x"] + pixel[0], "y": corner["y"] + pixel[1]}

    def mouse(self, kind, pixel, **more):
        self.browser.execute_cdp_cmd("Input.dispatchMouseEvent",
                                     {"type": kind, **self.on_page(pixel), **more})

    def drag(self, start, end):
        self.mouse("mousePressed", start, button="left", buttons=1, clickCount=1)
        self.mouse("mouseMoved", end, button="left", buttons=1)
        self.mouse("mouseReleased", end, button="left", clickCount=1)

    def touch(self, *stages):
        """Each stage has the place of every finger."""
        for kind, fingers in zip(["touchStart", *["touchMove"] * (len(stages) - 1), "touchEnd"],
                                 [*stages, []]):
            self.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {
                "type": kind,
                "touchPoints": [{"id": i, **self.on_page(at)} for i, at in enumerate(fingers)]})

    def tooltip(self):
        return dict(zip(self.texts("#tooltip dt"), self.texts("#tooltip dd")))

    def selected(self):
        return self.texts("tr[aria-current=true] td:first-child")

    def assert_near(self, pixel, expected):
        self.assertLess(math.dist(pixel, expected), 2)

    def test_a_map_follows_the_mouse_the_keys_and_the_fingers(self):
        self.open("detect", as_csv(three_spots()))
        first = self.pixels(BLUE)
        x, y = middle_of(first)
        self.drag((300, 300), (380, 340))
        self.assert_near(middle_of(self.pixels(BLUE)), (x + 80, y + 40))
        self.assertEqual(self.selected(), [])
        self.find("#view").send_keys("\ue012")  # the left arrow
        self.assert_near(middle_of(self.pixels(BLUE)), (x + 55, y + 40))
        self.mouse("mouseWheel", (x + 55, y + 40), deltaX=0, deltaY=-math.log(3) / 0.002)
        self.assertAlmostEqual(spread_of(self.pixels(BLUE)) / spread_of(first), 2.7, delta=0.5)
        self.find("#whole").click()
        self.assertEqual(self.pixels(BLUE), first)
        self.touch([(x - 20, y), (x + 20, y)], [(x - 60, y), (x + 60, y)])
        self.assertAlmostEqual(spread_of(self.pixels(BLUE)) / spread_of(first), 2.7, delta=0.5)
        self.touch([(x, y)])
        self.assertEqual((self.selected(), self.tooltip()["part"]), (["1"], "1"))

    def test_the_table_and_the_view_follow_each_other(self):
        self.open("detect", as_csv(three_spots()))
        second = self.pixels(VERMILION)
        self.drag(middle_of(second), middle_of(second))
        self.assertEqual(self.selected(), ["2"])
        self.assertIn(f"{self.result['part_counts'][1]} points", self.find("#selection").text)
        self.assertEqual(self.pixels(BLUE), [])
        self.find("tbody tr").click()
        self.assertEqual((self.selected(), self.pixels(VERMILION)), (["1"], []))
        self.assertGreater(spread_of(self.pixels(BLUE)), 8 * spread_of(second))
        self.find("tbody tr").send_keys("\ue015")  # the down arrow
        self.assertEqual(self.selected(), ["2"])
        self.assertEqual(self.texts("td:first-child"), ["1", "2", "3"])
        self.find("th[aria-sort] button").click()
        self.assertEqual(self.texts("td:first-child"), ["3", "2", "1"])

    def test_clutter_hides_and_a_tighter_rate_adds_to_it(self):
        self.open("detect", as_csv(three_spots()))
        clutter = len(self.pixels(GREY))
        self.find("#rate option:last-child").click()
        self.assertEqual(self.texts("td:first-child"), ["1", "2"])
        self.assertIn("2 of 3 parts", self.find("h1").text)
        self.assertGreater(len(self.pixels(GREY)), clutter)
        self.find("#clutter").click()
        self.assertLess(len(self.pixels(GREY)), clutter / 5)  # the edges of text are grey too

    def test_a_drag_turns_a_fault_and_a_button_shows_its_dip(self):
        upward = [(x, y, -z) for x, y, z in fault_in_clutter()]
        for table, flags in [(as_csv(fault_in_clutter(), "x,y,depth"), ["--depth"]),
                             (as_csv(upward, "x,y,z"), ["--columns", "x,y,z"])]:
            self.open("detect", table, *flags)
            self.find("#along").click()
            self.assertEqual(self.find("#bearing").text, f"Looking towards {STRIKE}°, level.")
            self.assertAlmostEqual(slope_of(self.pixels(BLUE)), DIP, delta=2)
            self.drag((100, 300), (550, 300))
            self.assertAlmostEqual(slope_of(self.pixels(BLUE)), -DIP, delta=2)
            self.assertIn(f"towards {STRIKE + 180}°", self.find("#bearing").text)

    def test_hovering_shows_a_row_whose_text_stays_text(self):
        self.open("knn", hostile_table(), "--columns", "1,2")
        self.mouse("mouseMoved", self.pixels(BLUE)[0])
        shown = self.tooltip()
        x, y = band_in_clutter(300)[int(shown["row"]) - 1]
        self.assertEqual([shown[name] for name in ["feature", *HOSTILE[:6]]],
                         ["1", repr(x), repr(y), *HOSTILE[:4]])
        self.assertEqual((len(self.texts("script")), self.texts("img")), (2, []))
        self.assertEqual(self.browser.title, "knn: 1 feature among 300 points")

    def test_the_policy_forbids_fetching(self):
        self.open("knn", as_csv(band_in_clutter(100)))
        refused = self.browser.execute_async_script("""
            document.onsecuritypolicyviolation = (event) => arguments[0](event.effectiveDirective);
            new Image().src = "in.csv";""")
        self.assertEqual(refused, "img-src")
        self.browser.get_log("browser")  # which now has the refusal

    def test_every_method_that_labels_points_has_a_page(self):
        draw = random.Random(1)
        points = [(draw.random(), draw.gauss(0.5, 0.004) if i % 2 else draw.random())
                  for i in range(200)]
        for method in "mixture dcm knn cells segment lines".split():
            brief = ["--max-moves", "20000"] if method == "segment" else []
            self.open(method, as_csv(points), *brief)
            self.assertEqual(len(self.texts("tbody tr")), self.result["n_features"], method)
            self.assertAlmostEqual(slope_of(self.pixels(BLUE)), 0, delta=10, msg=method)

    def test_thinning_is_stated(self):
        draw = random.Random(1)
        self.open("hull", as_csv([(draw.randrange(9999), draw.randrange(9999))
                                  for _ in range(100500)]))
        self.assertIn("100,000 of the 100,500 points are shown", self.find("#notes").text)


if __name__ == "__main__":
    unittest.main()
