"""Runs the examples of docs/python.md. With --write it renews their output and their picture.

The blocks of Python share their variables. A block of text that follows one is what it prints.
"""
import contextlib
import io
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

from patterns import ROOT, optional, real_file

PAGE = ROOT / "docs/python.md"
EXAMPLE = re.compile(r"(```python\n((?:(?!```).)*)```\n)(?:\n```text\n(.*?)```\n)?", re.S)
NUMBER = re.compile(r"-?\d[\d,]*\.?\d*(?:e[-+]\d+)?")
CATALOGUE = "ridgecrest_2019.csv"

# Another processor rounds differently, which can lead a search to a slightly different fit.
TOLERANCE = 0.15


@contextlib.contextmanager
def scratch_folder():
    before = os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(before)


def printed_by(code, variables):
    optional("pandas")
    optional("shapely")
    optional("matplotlib").use("Agg")
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        exec(code, variables)
    return stream.getvalue()


def numbers_in(text):
    return [float(number.replace(",", "")) for number in NUMBER.findall(text)]


class Manual(unittest.TestCase):
    examples = EXAMPLE.findall(PAGE.read_text())

    def check(self, examples):
        self.assertTrue(examples)
        variables = {}
        for _, code, shown in examples:
            printed = printed_by(code, variables)
            self.assertEqual(NUMBER.sub("#", printed).split(), NUMBER.sub("#", shown).split())
            for found, stated in zip(numbers_in(printed), numbers_in(shown)):
                self.assertTrue(math.isclose(found, stated, rel_tol=TOLERANCE),
                                f"renew the page with ./run docs: it now prints\n{printed}")

    def test_simulated_examples(self):
        with scratch_folder():
            self.check([one for one in self.examples if CATALOGUE not in one[1]])

    def test_the_real_catalogue(self):
        path = real_file("hypocentres/" + CATALOGUE).resolve()
        with scratch_folder():
            shutil.copy(path, ".")
            self.check([one for one in self.examples if CATALOGUE in one[1]])
            self.assertGreater(os.path.getsize("faults.png"), 10_000)

    def test_the_tutorial_and_the_readme_on_a_simulated_catalogue(self):
        """Its main fault strikes 320, dips 80 and is 40 km long."""
        printed = []
        with scratch_folder():
            with open("quakes.csv", "w") as file:
                subprocess.run([sys.executable, ROOT / "examples/catalogue.py"], stdout=file,
                               check=True)
            for page in "docs/tutorial.md", "README.md":
                printed.append(printed_by(EXAMPLE.search((ROOT / page).read_text())[2], {}))
            self.assertGreater(os.path.getsize("faults.png"), 10_000)
        self.assertEqual(printed[0], "strike 320, dip 80, 40 km long\n")
        self.assertEqual(printed[1].count("sheet"), 2)


def renew():
    """Without the real catalogue, its example stays as it is."""
    variables = {}

    def renewed(match):
        if CATALOGUE in match[2] and not os.path.exists(CATALOGUE):
            return match[0]
        printed = printed_by(match[2], variables)
        return match[1] + (f"\n```text\n{printed}```\n" if printed else "")

    with scratch_folder():
        with contextlib.suppress(unittest.SkipTest):
            shutil.copy(real_file("hypocentres/" + CATALOGUE), ".")
        PAGE.write_text(EXAMPLE.sub(renewed, PAGE.read_text()))
        if os.path.exists("faults.png"):
            shutil.copy("faults.png", ROOT / "docs/pictures/python.png")


if __name__ == "__main__":
    if "--write" in sys.argv:
        renew()
    else:
        unittest.main()
