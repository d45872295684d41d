"""The error rate, power and speed of `lines`, and the simulations of Hall, Tajvidi and Malin."""
import array
import cmath
import math
import random
import time
from statistics import mean, median
from typing import Callable, Iterable, Iterator

import scenes
from harness import BUILD, fit, numbers_from, print_table, scratch_file

PAPER = ("--search grid --strip-width 0.1 --strip-length 0.6 --core-width 0.01 --v 2 "
         "--grid-size 10 --angle-step 5 --window box:0,1,0,1 --drop-outside").split()


def as_csv(points: Iterable[complex]) -> str:
    return "x,y\n" + "".join(f"{p.real!r},{p.imag!r}\n" for p in points)


def uniform(draw: random.Random) -> complex:
    return complex(draw.random(), draw.random())


def thinned(draw: random.Random, chance: Callable[[complex], float]) -> Iterator[complex]:
    while True:
        point = uniform(draw)
        if draw.random() < chance(point):
            yield point


def clustered(draw: random.Random, count: int, deviation: float) -> Iterator[complex]:
    """Half of the points are in clusters."""
    centres = [uniform(draw) for _ in range(count)]
    while True:
        yield uniform(draw)
        yield draw.choice(centres) + complex(draw.gauss(0, deviation), draw.gauss(0, deviation))


NULLS: dict[str, Callable[[random.Random], Iterator[complex]]] = {
    "uniform": lambda draw: thinned(draw, lambda _: 1),
    "tenfold gradient": lambda draw: thinned(draw, lambda p: 0.1 + 0.9 * p.real),
    "fivefold step": lambda draw: thinned(draw, lambda p: 1 if p.real > 0.5 else 0.2),
    "10 round clusters, sd 0.02": lambda draw: clustered(draw, 10, 0.02),
    "200 round clusters, sd 0.003": lambda draw: clustered(draw, 200, 0.003),
    "rounded to 0.005": lambda draw: (complex(round(p.real * 200), round(p.imag * 200)) / 200
                                      for p in thinned(draw, lambda _: 1)),
}


def false_alarms(patterns: int = 60) -> Iterator[list[object]]:
    for name, stream in NULLS.items():
        samples = (zip(range(5000), stream(random.Random(seed))) for seed in range(patterns))
        found = [fit("lines", as_csv(p for _, p in sample))[0]["n_features"] for sample in samples]
        yield [name, f"{sum(map(bool, found))} of {patterns}"]


def finds_line(n: int, members: int, seed: int) -> tuple[bool, bool, float]:
    pattern = scenes.simulate("line", n, seed, f"--members {members}")
    start = time.perf_counter()
    fields, rows = fit("lines", pattern)
    share = mean(row["label"] == "1" for row in rows[:members])
    return share > 0.5, fields["n_features"] == 1 and share >= 0.8, time.perf_counter() - start


def power() -> Iterator[list[object]]:
    cases = [(5000, members, 40) for members in (25, 20, 18, 16, 14, 12, 10, 8)]
    for n, members, seeds in [*cases, (100_000, 100, 3)]:
        found, whole, seconds = zip(*(finds_line(n, members, seed) for seed in range(seeds)))
        yield [n, members, f"{sum(found)} of {seeds}", sum(whole), f"{median(seconds):.1f}"]


def paper_nulls() -> Iterator[list[object]]:
    patterns = [scenes.simulate("uniform", 100, seed) for seed in range(1500)]
    for u, printed in [(4, 12), (5, 9), (5.6, 6), (6, 3)]:
        means = [mean(fit("lines", p, *PAPER, "--u", u, "--sides", sides)[0]["n_strips"]
                      for p in patterns) for sides in ("larger", "mean")]
        yield [u, printed, *(f"{value:.1f}" for value in means)]


def most_in_one_strip(noise: float, u: float, on_grid: bool, seed: int) -> int:
    """The paper does not say where its line lies. The diagonal passes through grid points."""
    draw = random.Random(seed)
    centre = complex(0.5, 0.5) if on_grid else complex(0.3, 0.3) + 0.4 * uniform(draw)
    along = cmath.rect(0.6, math.pi / 4 if on_grid else draw.uniform(0, math.pi))
    line = [centre + (draw.random() - 0.5) * along + (2 * uniform(draw) - 1 - 1j) * noise / 50
            for _ in range(10)]
    fields = fit("lines", as_csv(line + [uniform(draw) for _ in range(100)]), *PAPER, "--u", u)[0]
    counts = [0]
    for (x, y), degrees in zip(fields["strip_centres"], fields["strip_angles"]):
        offsets = [(p - complex(x, y)) * cmath.rect(1, -math.radians(degrees)) for p in line]
        counts.append(sum(abs(p.real) <= 0.3 and abs(p.imag) <= 0.005 for p in offsets))
    return max(counts)


def detection_rate(noise: float, u: float, on_grid: bool, least: int) -> str:
    counts = [most_in_one_strip(noise, u, on_grid, seed) for seed in range(200)]
    return f"{100 * mean(count >= least for count in counts):.0f}"


def paper_power() -> Iterator[list[object]]:
    for noise, printed in [(0.1, "about 100"), (0.25, ""), (0.5, "75 to 100"), (1, "20 to 70")]:
        yield [noise, printed, *(" to ".join(detection_rate(noise, u, *case) for u in (6, 4))
                                 for case in [(True, 2), (True, 10), (False, 2)])]


def grid_speed() -> Iterator[list[object]]:
    draw = random.Random(1)
    file = scratch_file("strips.raw")
    file.write_bytes(array.array("d", (draw.random() for _ in range(2 * 5102))).tobytes())
    runs = [numbers_from(BUILD / "bench" / "time_strips", file) for _ in range(7)]
    ours, our_count, plain, plain_count = (median(run[i] for run in runs) for i in range(4))
    yield [f"{ours:.4f}", f"{plain:.3f}", f"{plain / ours:.0f}",
           f"{our_count:.0f} and {plain_count:.0f}"]


def run() -> None:
    print_table("72,000 strips on 5,102 points",
                ["seconds", "every point against every strip", "ratio", "rejections"], grid_speed())
    print_table("Rejecting strips in a uniform pattern",
                ["u", "the paper", "larger side", "mean of the sides"], paper_nulls())
    print_table("A jittered line of 10 points: % detected at u = 6 to u = 4",
                ["noise factor", "the paper, in part", "diagonal, in part", "diagonal, whole",
                 "anywhere, in part"], paper_power())
    print_table("Patterns with no line", ["pattern", "a line is reported in"], false_alarms())
    print_table("One line of length 0.2", ["n", "its points", "found",
                                           "once, with 80 % of them", "seconds"], power())
