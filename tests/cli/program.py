"""Runs the program that POINTPROC names, in a folder of its own for each test."""
import csv
import json
import os
import pathlib
import random
import subprocess
import tempfile
import unittest

PROGRAM = os.path.abspath(os.environ["POINTPROC"])
INPUTS = pathlib.Path(__file__).resolve().parent / "inputs"
DATA = pathlib.Path(os.environ.get("POINTPROC_DATA", "absent"))

needs_data = unittest.skipUnless(DATA.is_dir(),
                                 f"there is no folder {DATA}; POINTPROC_DATA names it")


def band_in_clutter(n=600):
    """A third of the points lie along y = 0.5."""
    draw = random.Random(1)
    return [(draw.gauss(0.5, 0.1), draw.gauss(0.5, 0.01)) if i % 3 == 0
            else (draw.random(), draw.random()) for i in range(n)]


def as_csv(points, header="x,y"):
    return "".join(f"{row}\n" for row in [header] + [",".join(map(repr, p)) for p in points])


def ring_area(ring):
    """Positive if it runs anticlockwise."""
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:])) / 2


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.write("in.csv", as_csv(band_in_clutter()))

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def call(self, *arguments, status=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, stderr=subprocess.PIPE,
                              text=True, timeout=120, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *arguments, **options):
        return json.loads(self.call(*arguments, "--json", **options).stdout)

    def rows(self, name):
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def read(self, content, *flags):
        """The rows that the program finds in a file, and its notices."""
        self.write("in.bin", content)
        notices = self.call("hull", "in.bin", "--points", "out.csv", *flags).stderr
        return self.rows("out.csv"), notices

    def refusal(self, content, *flags):
        self.write("in.bin", content)
        return self.call("hull", "in.bin", *flags, status=1).stderr

    def assert_range(self, file, column, least, greatest, delta):
        corners = self.json("hull", file, "--columns", column)["vertex_points"]
        self.assertAlmostEqual(min(corners)[0], least, delta=delta)
        self.assertAlmostEqual(max(corners)[0], greatest, delta=delta)
