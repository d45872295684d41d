"""`dcm` on the simulation and the earthquakes of Kayabol (2012), and its speed."""
import math
import random
import time
from statistics import mean
from typing import Iterator, Sequence

import library
import scenes
from harness import DATA, PROGRAM, call, print_table, rows_of, scratch_file
from library import Options, Points

CLUSTERS = [((70, 70), (10, 20)), ((120, 120), (18, 10))]  # means and standard deviations
TWO: Options = {"min_features": 2, "max_features": 2, "threads": 1}
RUNS = 200


def simulate(noise: int, seed: int) -> Points:
    draw = random.Random(seed)
    points = [[draw.gauss(m, s) for m, s in zip(*cluster)] for cluster in CLUSTERS * 250]
    return points + [[draw.uniform(0, 200), draw.uniform(0, 200)]
                     for _ in range(round(500 * noise / (100 - noise)))]


def covariance_error(estimate: Sequence[float], deviations: Sequence[float]) -> float:
    """The spectral norm of I less the estimate's inverse times the truth."""
    a, b, _, d = estimate
    x, y = (sd * sd / (a * d - b * b) for sd in deviations)
    p, q, r, s = 1 - d * x, b * y, b * x, 1 - a * y
    return (math.hypot(p + s, q - r) + math.hypot(p - s, q + r)) / 2


def errors(noise: int, options: Options) -> list[str]:
    """The root mean squares of the error in a coordinate of a mean, and in a covariance."""
    in_means, in_covariances, iterations = [], [], []
    for seed in range(RUNS):
        fit = library.fit("dcm", simulate(noise, seed), None, options)
        means, covariances = fit.reals("means"), fit.reals("covariances")
        iterations.append(fit.value("n_iterations"))
        for centre, deviations in CLUSTERS:
            miss, k = min((math.dist(means[i:i + 2], centre), i) for i in range(0, len(means), 2))
            in_means.append(miss ** 2 / 2)
            in_covariances.append(covariance_error(covariances[2 * k:2 * k + 4], deviations) ** 2)
    return [f"{math.sqrt(mean(in_means)):.2f}", f"{math.sqrt(mean(in_covariances)):.2f}",
            f"{mean(iterations):.0f}"]


def table_2() -> Iterator[list[object]]:
    printed = ["0.97, 0.34", "1.06, 0.39", "1.00, 0.43", "0.70, 0.48", "0.73, 0.49", "1.01, 0.54",
               "1.03, 0.62"]
    for noise, row in zip(range(10, 80, 10), printed):
        yield [noise, row, ", ".join(errors(noise, TWO)[:2]),
               ", ".join(errors(noise, {**TWO, "update": "labels"})[:2]),
               ", ".join(errors(noise, {**TWO, "proportions": "overall"})[:2])]


def table_1() -> Iterator[list[object]]:
    printed = ["0.83, 0.51, 3", "0.90, 0.67, 4", "0.87, 0.63, 4", "1.52, 1.26, 6", "3.16, 1.95, 8"]
    for shift, row in zip(range(5, 30, 5), printed):
        start = [x + shift for centre, _ in CLUSTERS for x in centre]
        yield [shift, row, ", ".join(errors(50, {"start_means": start, "radius": 4}))]


def kashmir() -> Iterator[list[object]]:
    if not (DATA / "kashmir.csv").exists():
        return
    points = [[float(row["longitude"]), float(row["latitude"])]
              for row in rows_of((DATA / "kashmir.csv").read_text())
              if row["time"] < "2005-11-08" and float(row["mag"]) >= 4.5
              and float(row["depth"]) < 70]
    noisy: Options = {"clutter_density": 0.1}
    ways: list[tuple[str, str, Options]] = [
        ("MoG", "1.90", {"clutter": 0, "proportions": "overall"}),
        ("DCM", "1.93", {"clutter": 0, "radius": 0.05}),
        ("N-MoG", "1.84", {**noisy, "proportions": "overall"}),
        ("N-DCM", "1.75", {**noisy, "radius": 0.05}), ("no settings", "", {})]
    for name, printed, options in ways:
        fit = library.fit("dcm", points, None, {**TWO, **options})
        entries = fit.reals("covariances")
        yield [name, printed, f"{fit.value('mncl'):.2f}",
               *(", ".join(f"{entries[k + i]:.4f}" for i in (0, 3, 1))
                 for k in sorted((0, 4), key=lambda k: -entries[k]))]


def speed() -> Iterator[list[object]]:
    file = scratch_file("faults.csv")
    file.write_text(scenes.faults(1_000_000, 1))
    start = time.perf_counter()
    report = call(PROGRAM, "dcm", file).splitlines()
    yield [f"{time.perf_counter() - start:.1f}", report[1], report[-1]]


def run() -> None:
    print_table("1,000,000 points on six faults", ["seconds", "found", "with"], speed())
    print_table("Table 2: errors in the means and the covariances",
                ["noise %", "the paper", "dcm", "from labels", "overall proportions"], table_2())
    print_table("Table 1: the same, and iterations", ["start displaced by", "the paper", "dcm"],
                table_1())
    print_table("Tables 3 and 4: Kashmir", ["model", "the paper's MNCL", "ours",
                                            "wider cluster", "narrower cluster"], kashmir())
