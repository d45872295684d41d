"""Patterns with known truth on the unit square, as CSV."""
import math
import random

from harness import PROGRAM, call

MINEFIELDS = {
    "vertical": "--angle 90",
    "diagonal": "--angle 45 --length 0.9",
    "parallel": "--layout parallel --angle 75 --length 0.6",
    "sine": "--layout sine --angle 0 --length 1 --width 0.16",
    "ring": "--layout ring --length 0.6 --width 0.08",
}

# x, y, degrees from the x axis, and standard deviation along; across it is a tenth of that
FAULTS = [(0.25, 0.30, 50, 0.060), (0.45, 0.60, 60, 0.070), (0.70, 0.75, 10, 0.055),
          (0.75, 0.30, 120, 0.060), (0.20, 0.75, 150, 0.040), (0.50, 0.20, 0, 0.045)]


def simulate(process: str, n: int, seed: int, flags: str = "") -> str:
    return call(PROGRAM, "simulate", process, "--n", n, "--seed", seed, *flags.split())


def minefield(name: str, seed: int, n: int = 1000) -> str:
    return simulate("minefield", n, seed, MINEFIELDS[name])


def faults(n: int, seed: int) -> str:
    """Half of the points lie on six Gaussian faults."""
    draw = random.Random(seed)
    rows = ["x,y,truth"]
    for _ in range(n):
        truth = max(draw.randrange(-5, 7), 0)
        point = complex(draw.random(), draw.random())
        if truth:
            x, y, degrees, along = FAULTS[truth - 1]
            turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
            point = complex(x, y) + turn * complex(draw.gauss(0, along), draw.gauss(0, along / 10))
        rows.append(f"{point.real:.12g},{point.imag:.12g},{truth}")
    return "\n".join(rows) + "\n"
