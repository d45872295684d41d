"""How long a call on a million points can keep a cancellation waiting."""
from harness import BUILD, call, print_table

# The name, the dimension, the window or kind of points, and options.
JOBS = [
    "mixture 2 none", "mixture 5 none max_features 2", "mixture 2 marked max_features 2",
    "mixture 2 none max_features 1 bootstrap 10", "dcm 2 none", "knn 2 none", "knn 2 rounded",
    "knn 5 none", "cells 2 none", "segment 2 marked", "intensity 2 none", "lines 2 none",
    "lines 2 none search grid", "uniformity 2 none",
    "uniformity 5 none", "uniformity 2 box test volume", "uniformity 2 box test mst",
    "uniformity 2 box test quadrat", "uniformity 2 box test ripley",
    "uniformity 2 box test hopkins", "hull 2 none", "hull 3 none", "hull 4 none",
    "voronoi 2 none neighbours 1 polygons 1", "voronoi 3 none",
    *(f"{process} 2 none n 1e6" for process in [
        "uniform", "poisson", "neyman-scott", "inhibition", "bilevel", "minefield", "line"]),
]


def measure(job: str) -> list[str]:
    name, dim, window, *options = job.split()
    seconds, wait, stage = call(BUILD / "bench" / "time_cancellation", *job.split()).split(None, 2)
    variant = " ".join(options if window == "none" else [window, *options])
    return [name, dim, variant, seconds, wait, stage.strip()]


def run() -> None:
    print_table("The longest wait for a cancellation, at 1,000,000 points",
                ["call", "dimensions", "variant", "seconds", "wait, ms", "ending in"],
                map(measure, JOBS))
