"""The still figure of detect and the evidence of uniformity, measured from their SVG."""
import math
import random
import re
import statistics
import unittest
import xml.etree.ElementTree
from dataclasses import dataclass

from program import ProgramTest, as_csv, band_in_clutter
from test_parts import DIP, scatter, unit_vector

SVG = "{http://www.w3.org/2000/svg}"
BLUE, VERMILION, WHITE = (0, 45, 70), (84, 37, 0), (100, 100, 100)  # in per cent
DARK_BLUE, BLACK = (0, 25, 38), (0, 0, 0)
STRIKE = 30


@dataclass
class Path:
    colour: tuple
    is_filled: bool
    opacity: float
    is_round: bool
    box: tuple  # left, top, right, bottom

    @property
    def centre(self):
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2

    @property
    def size(self):
        return self.box[2] - self.box[0], self.box[3] - self.box[1]

    def holds(self, x, y):
        return self.box[0] <= x <= self.box[2] and self.box[1] <= y <= self.box[3]

    def overlaps(self, other):
        return all(self.box[j] < other.box[j + 2] and other.box[j] < self.box[j + 2]
                   for j in (0, 1))


def read_path(node):
    """Cairo gives the colours in a style or in attributes, by its version. A glyph has none."""
    style = node.get("style", "") + ";".join(f"{key}:{value}" for key, value in node.items())
    paint = re.search(r"(fill|stroke):rgb\((.*?)\)", style)
    if not paint:
        return None
    outline = re.sub(r"Z M [^A-Z]*$", "", node.get("d"))
    numbers = [float(text) for text in re.findall(r"-?[\d.]+", outline)]
    xs, ys = numbers[::2], numbers[1::2]
    return Path(tuple(round(float(share.strip(" %"))) for share in paint[2].split(",")),
                paint[1] == "fill", float(re.search(paint[1] + r"-opacity:([\d.]+)", style)[1]),
                "C" in outline, (min(xs), min(ys), max(xs), max(ys)))


def fault_in_clutter(strike=STRIKE):
    """As east, north and down."""
    draw = random.Random(1)
    axes = [(unit_vector(strike, 0), 15), (unit_vector(strike + 90, DIP), 10)]
    return (scatter(draw, 400, (0, 0, 15), axes, 0.1)
            + [(draw.uniform(-30, 30), draw.uniform(-30, 30), draw.uniform(0, 30))
               for _ in range(200)])


def spots_at(centres, draw):
    return [(draw.gauss(x, 0.06), draw.gauss(y, 0.06)) for x, y in centres for _ in range(25)]


class PictureTest(ProgramTest):
    def draw(self, method, points, header, *flags):
        self.write("in.csv", as_csv(points, header))
        self.result = self.json(method, "in.csv", "--plot", "out.svg", *flags)
        self.tree = xml.etree.ElementTree.parse(self.folder / "out.svg")
        self.paths = [path for path in map(read_path, self.tree.iter(SVG + "path")) if path]
        self.frames = [path for path in self.paths if path.colour == BLACK and not path.is_filled
                       and not path.is_round and min(path.size) > 50]

    def dots(self, frame):
        return [path for path in self.paths
                if path.is_round and path.opacity == 0.8 and frame.holds(*path.centre)]


class Sections(PictureTest):
    def apparent_dip(self, frame):
        """Of the largest part's dots, in degrees down to the right."""
        xs, ys = zip(*(dot.centre for dot in self.dots(frame) if dot.colour == BLUE))
        return math.degrees(math.atan(statistics.linear_regression(xs, ys).slope))

    def test_a_fault_dips_as_it_should_whichever_way_the_third_axis_points(self):
        upward = [(x, y, -z) for x, y, z in fault_in_clutter()]
        for points, header, flags in [(fault_in_clutter(), "x,y,depth", ["--depth"]),
                                      (upward, "x,y,z", ["--columns", "x,y,z"])]:
            self.draw("detect", points, header, *flags)
            _, along, across = self.frames
            self.assertAlmostEqual(self.apparent_dip(across), DIP, delta=2)
            self.assertAlmostEqual(self.apparent_dip(along), 0, delta=5)
            outline, = [path for path in self.paths if path.colour == DARK_BLUE
                        and along.holds(*path.centre) and path.size[0] > 50]
            self.assertAlmostEqual(outline.size[1] / outline.size[0],
                                   20 * math.sin(math.radians(DIP)) / 30, delta=0.05)

    def test_a_long_fault_is_crossed_three_times(self):
        draw = random.Random(2)
        axes = [(unit_vector(STRIKE, 0), 40), (unit_vector(STRIKE + 90, DIP), 8)]
        clutter = [(draw.uniform(-50, 50), draw.uniform(-50, 50), draw.uniform(0, 20))
                   for _ in range(200)]
        self.draw("detect", scatter(draw, 600, (0, 0, 10), axes, 0.1) + clutter, "x,y,depth",
                  "--depth")
        self.assertEqual([round(self.apparent_dip(frame) / 5) * 5 for frame in self.frames[2:]],
                         [DIP] * 3)

    def test_the_pole_lies_opposite_the_dip_on_an_equal_area_net(self):
        self.draw("detect", fault_in_clutter(), "x,y,depth", "--depth")
        net, = [path for path in self.paths
                if path.colour == BLACK and path.is_round and not path.is_filled]
        pole, = [path for path in self.paths
                 if path.colour == BLUE and path.is_filled and net.holds(*path.centre)]
        east, north = pole.centre[0] - net.centre[0], net.centre[1] - pole.centre[1]
        self.assertAlmostEqual(math.degrees(math.atan2(east, north)), STRIKE - 90, delta=1)
        self.assertAlmostEqual(2 * math.hypot(east, north) / net.size[0],
                               math.sqrt(2) * math.sin(math.radians(DIP / 2)), delta=0.02)


class Map(PictureTest):
    def draw_lattice(self, extra=()):
        draw = random.Random(1)
        clutter = [(draw.uniform(-1, 7), draw.uniform(-1, 7)) for _ in range(300)]
        spots = spots_at([(x, y) for x in range(7) for y in range(7)], draw)
        self.draw("detect", spots + clutter + list(extra), "x,y")

    def test_neighbours_differ_in_colour(self):
        self.draw_lattice()
        dots = [dot for dot in self.dots(self.frames[0]) if len(set(dot.colour)) > 1]
        left, top = (min(dot.centre[j] for dot in dots) for j in (0, 1))
        step = (max(dot.centre[0] for dot in dots) - left) / 6.3
        colours = {(round((dot.centre[0] - left) / step - 0.15),
                    round((dot.centre[1] - top) / step - 0.15)): dot.colour for dot in dots}
        self.assertEqual(len(colours), 49)
        for (x, y), colour in colours.items():
            self.assertNotIn(colour, [colours.get((x + 1, y)), colours.get((x, y + 1))])

    def test_numbers_keep_clear_of_each_other(self):
        draw = random.Random(1)
        crowd = spots_at([(x / 2, y / 2) for x in range(4) for y in range(3)], draw)
        clutter = [(draw.uniform(-8, 8), draw.uniform(-8, 8)) for _ in range(300)]
        self.draw("detect", crowd + clutter, "x,y")
        numbers = [path for path in self.paths if path.colour == WHITE and path.opacity == 0.75]
        self.assertEqual(len(self.frames), 2)  # the crowd is enlarged
        self.assertGreater(len(numbers), 20)
        self.assertFalse([1 for i, a in enumerate(numbers) for b in numbers[:i] if a.overlaps(b)])

    def test_the_scale_bar_is_true_and_a_remote_row_does_not_shrink_the_map(self):
        self.draw_lattice(extra=[(500, 500)])
        across = [dot.centre[0] for dot in self.dots(self.frames[0])]
        bar, = [path for path in self.paths if path.colour == BLACK and path.is_filled]
        self.assertAlmostEqual((max(across) - min(across)) / bar.size[0], 8, delta=0.1)

    def test_many_points_become_an_image(self):
        self.draw("detect", band_in_clutter(21000), "x,y")
        self.assertEqual(self.dots(self.frames[0]), [])
        self.assertTrue(list(self.tree.iter(SVG + "image")))

    def test_clutter_alone_is_drawn(self):
        draw = random.Random(3)
        self.draw("detect", [(draw.random(), draw.random()) for _ in range(200)], "x,y")
        self.assertEqual(self.result["n_parts"], 0)
        self.assertEqual(sum(path.is_round for path in self.paths), 200)


class Evidence(PictureTest):
    def test_each_bar_is_as_long_as_its_p_value_is_small(self):
        self.draw("uniformity", band_in_clutter(60), "x,y")
        chart = self.frames[1]
        p_values = [self.result["p_value"], *self.result["part_p_values"]]
        expected = [-math.log10(p) / 3 for p in p_values if p < 1]
        bars = [path.size[0] / chart.size[0] for path in self.paths
                if path.colour in (BLUE, VERMILION) and path.size[0] > 0]
        self.assertEqual(len(bars), len(expected))
        for bar, length in zip(bars, expected):
            self.assertAlmostEqual(bar, length, delta=0.01)


if __name__ == "__main__":
    unittest.main()
