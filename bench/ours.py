"""JOB FILE THREADS: prints the seconds, the megabytes and the quality of our side of a job of
comparison.py. Reading is not counted, and neither is scoring."""
import math
import pathlib
import sys
from statistics import mean
from typing import Callable

import library
from harness import Rows, rows_of
from library import Options, Result
from meter import measure


def percent_wrong(result: Result, rows: Rows) -> float:
    return 100 * mean((label > 0) != (row["truth"] != "0")
                      for label, row in zip(result.ints("label"), rows))


def log_error(result: Result, rows: Rows) -> float:
    return math.sqrt(mean(math.log(value / float(row["rate"])) ** 2
                          for value, row in zip(result.reals("intensity"), rows)))


def field(name: str) -> Callable[[Result, Rows], float]:
    return lambda result, _: result.value(name)


JOBS: dict[str, tuple[str, Options, Callable[[Result, Rows], float]]] = {
    "mixture": ("mixture", {"max_features": 9}, field("log_likelihood")),
    "knn": ("knn", {"k": 15}, percent_wrong),
    "cells": ("cells", {}, percent_wrong),
    "segment": ("segment", {}, percent_wrong),
    "intensity": ("intensity", {}, log_error),
    "voronoi": ("voronoi", {}, lambda result, rows: len(rows) * math.fsum(
        area * area for area in result.reals("area"))),
    "hull": ("hull", {}, field("volume")),
    "ripley": ("uniformity", {"test": "ripley", "simulations": 199, "radius": 0.25,
                              "max_points": 1e9}, field("p_value")),
}


def main(job: str, file: str, threads: str) -> None:
    method, options, score = JOBS[job]
    rows = rows_of(pathlib.Path(file).read_text())
    data = library.dataset([(float(row["x"]), float(row["y"])) for row in rows],
                           library.box([0, 1, 0, 1]))
    model = library.model(method, {**options, "threads": int(threads)})
    seconds, megabytes, result = measure(
        lambda: Result("result", "pp_model_fit", model, data, None))
    print(seconds, megabytes, score(result, rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
