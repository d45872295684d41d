"""The families of `mixture` beside mclust's, and its speed in many dimensions."""
import array
import itertools
import random
import time
from typing import Iterator

import library
from harness import DATA, print_table, python_script, r_script, rows_of, scratch_file
from library import Options, Points

MCLUST = {"equal-spherical": "EII", "spherical": "VII", "diagonal": "VVI", "equal": "EEE",
          "equal-shape-volume": "EEV", "common-ratios": "VEV", "unconstrained": "VVV"}


def clusters(n: int, dim: int, count: int, apart: float) -> Points:
    """Point i is in cluster i modulo `count`. Each has its own spreads and a shear."""
    draw = random.Random(dim)
    shapes = [[(draw.uniform(0, apart), draw.uniform(0.5, 1.5)) for _ in range(dim)]
              for _ in range(count)]
    points = []
    for i in range(n):
        shared = draw.gauss(0, 0.5)
        points.append([draw.gauss(mean, sd) + shared * sd for mean, sd in shapes[i % count]])
    return points


def labelled_sets() -> Iterator[tuple[str, Points, list[int], float]]:
    if (DATA / "chevron.csv").exists():
        rows = rows_of((DATA / "chevron.csv").read_text())
        yield ("chevron", [[float(row["x"]), float(row["y"])] for row in rows],
               [int(row["truth"]) * (1 + (float(row["x"]) > 57)) for row in rows], 16021.81)
    draw = random.Random(1)
    for dim in (3, 10):
        points = clusters(900, dim, 3, 5)
        labels = [1 + (i % 3 if i % 5 else draw.randrange(3)) for i in range(900)]
        clutter = [[draw.uniform(-4, 9) for _ in range(dim)] for _ in range(300)]
        yield f"{dim} dimensions", [*points, *clutter], labels + [0] * 300, 13.0 ** dim
        yield f"{dim}, no clutter", points, labels, 1


def beside_mclust() -> Iterator[list[str]]:
    file = scratch_file("labelled.csv")
    for name, points, labels, volume in labelled_sets():
        rows = [range(len(points[0]) + 1), *([*p, label] for p, label in zip(points, labels))]
        file.write_text("".join(",".join(map(repr, row)) + "\n" for row in rows))
        theirs = r_script("mclust_families.R", file, volume, *MCLUST.values())
        options: Options = {"start_labels": labels, "volume": volume, "clutter": int(0 in labels)}
        ours = [library.fit("mixture", points, None, {**options, "covariance": family})
                .value("log_likelihood") for family in MCLUST]
        yield [name, *(f"{a - b:.4f}" for a, b in zip(ours, theirs, strict=True))]


def seconds_per_pass(points: Points, count: int, threads: int) -> float:
    options: Options = {"covariance": "unconstrained", "clutter": 0, "tolerance": 0,
                        "start_labels": [1 + i % count for i in range(len(points))],
                        "threads": threads}
    data = library.dataset(points)
    runs = []
    for most in (4, 28):
        start = time.perf_counter()
        fit = library.fit_dataset("mixture", data, {**options, "max_iterations": most})
        runs.append((time.perf_counter() - start, fit.ints("candidate_iterations")[0]))
    return (runs[1][0] - runs[0][0]) / (runs[1][1] - runs[0][1])


def speeds(n: int = 50_000, count: int = 8) -> Iterator[list[object]]:
    file = scratch_file("clusters.raw")
    for dim in (20, 50):
        points = clusters(n, dim, 1, 1)
        file.write_bytes(array.array("d", itertools.chain(*points)).tobytes())
        for threads in (1, 2):
            library.set_blas_threads(threads)
            ours = min(seconds_per_pass(points, count, threads) for _ in range(2))
            theirs = min(python_script("sklearn_em.py", file, dim, count, threads)[0]
                         for _ in range(2))
            yield [dim, threads, f"{ours:.4f}", f"{theirs:.4f}", f"{theirs / ours:.1f}"]


def run() -> None:
    print_table("Log-likelihood less mclust's, from the same start", ["data", *MCLUST.values()],
                beside_mclust())
    print_table("Seconds for an iteration: 8 components that all overlap, 50,000 points",
                ["dimensions", "threads", "pointproc", "scikit-learn", "ratio"], speeds())
