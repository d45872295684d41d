"""`intensity` beside spatstat's kernel estimates."""
import math
import random
from statistics import mean
from typing import Iterator, Sequence

import library
import scenes
from harness import DATA, print_table, r_script, rows_of, scratch_file

Points = Sequence[tuple[float, float]]

CONTRAST = 5
SEEDS = range(1, 4)
PEERS = ["bw.ppl", "bw.diggle"]
FLOOR = 1e-3  # share of a uniform density mixed into the peers', which can be 0


def points_of(text: str, x: str = "x", y: str = "y", stretch: float = 1) -> Points:
    return [(float(row[x]) * stretch, float(row[y])) for row in rows_of(text)]


def fit_and_predict(method: str, points: Points, box: Sequence[float], places: Points,
                    quantities: Sequence[str]) -> list[list[float]]:
    result = library.fit(method, points, library.box(box))
    return [result.predict(quantity, places) for quantity in quantities]


def kernel_estimates(points: Points, box: Sequence[float], places: Points) -> list[list[float]]:
    files = [scratch_file("fitted.csv"), scratch_file("places.csv")]
    for file, content in zip(files, [points, places]):
        file.write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in content))
    values = r_script("kernel_intensity.R", *files, *box)
    uniform = len(points) / ((box[1] - box[0]) * (box[3] - box[2]))
    mixed = [(1 - FLOOR) * max(value, 0) + FLOOR * uniform for value in values]
    return [mixed[:len(places)], mixed[len(places):]]


def scene_errors(scene: str, seed: int) -> list[float]:
    """Errors are taken at uniform places, whose truth is whether they lie in the region."""
    probes = scenes.simulate("minefield", 5000, 1000, scenes.MINEFIELDS[scene] + " --contrast 1")
    places = points_of(probes)
    levels = [CONTRAST if row["truth"] == "1" else 1 for row in rows_of(probes)]
    scale = 1000 / mean(levels)
    truth = [scale * level for level in levels]
    points = points_of(scenes.minefield(scene, seed))
    ours, lower, upper = fit_and_predict("intensity", points, [0, 1, 0, 1], places,
                                         ["intensity", "intensity_lower", "intensity_upper"])
    errors = [math.sqrt(mean(math.log(a / b) ** 2 for a, b in zip(estimate, truth)))
              for estimate in [ours, *kernel_estimates(points, [0, 1, 0, 1], places)]]
    return [*errors, mean(a <= t <= b for a, t, b in zip(lower, truth, upper))]


def errors() -> Iterator[list[str]]:
    for scene in scenes.MINEFIELDS:
        runs = [scene_errors(scene, seed) for seed in SEEDS]
        yield [scene, *(f"{mean(column):.3f}" for column in zip(*runs))]


def held_out(points: Points) -> list[str]:
    """The mean log density of a random half under a fit to the rest, less that of a uniform one."""
    xs, ys = zip(*points)
    box = [min(xs), max(xs), min(ys), max(ys)]
    shuffled = random.Random(1).sample(points, len(points))
    fitted, places = shuffled[::2], shuffled[1::2]
    uniform = len(fitted) / ((box[1] - box[0]) * (box[3] - box[2]))
    estimates = (fit_and_predict("intensity", fitted, box, places, ["intensity"])
                 + kernel_estimates(fitted, box, places))
    return [f"{mean(math.log(value / uniform) for value in values):.3f}" for values in estimates]


def scores() -> Iterator[list[str]]:
    for name, x, y, stretch in [("new_madrid.csv", "LONG", "LAT", math.cos(math.radians(36.3))),
                                ("california_km.csv", "x", "y", 1)]:
        if (DATA / name).exists():
            yield [name, *held_out(points_of((DATA / name).read_text("latin-1"), x, y, stretch))]


def run() -> None:
    print_table("Held-out log score", ["catalogue", "intensity", *PEERS], scores())
    print_table("Root-mean-square error in log intensity",
                ["scene", "intensity", *PEERS, "coverage of 90 % bounds"], errors())
