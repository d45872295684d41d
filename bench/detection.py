"""How well the detectors find minefields, and how often they see one that is not there."""
from statistics import mean
from typing import Iterator

import scenes
from harness import DATA, Rows, fit, print_table

SEEDS = range(1, 21)
DETECTORS = ["mixture", "knn", "cells"]

# Detection %, false positives % and alpha in Table 1 of Dasgupta and Raftery (1998)
PAPER = {"vertical": "97, 4, 0.015", "diagonal": "100, 9, 0.013", "parallel": "100, 16, 0.07",
         "chevron": "100, 9, 0.05"}


def patterns(scene: str) -> list[str]:
    if scene != "chevron":
        return [scenes.minefield(scene, seed) for seed in SEEDS]
    file = DATA / "chevron.csv"
    return [file.read_text()] if file.exists() else []


def percent_labelled(rows: Rows, truth: str) -> float:
    return 100 * mean(row["label"] != "0" for row in rows if row["truth"] == truth)


def percent_wrong(rows: Rows) -> float:
    return 100 * mean((row["label"] != "0") != (row["truth"] != "0") for row in rows)


def beside_the_paper() -> Iterator[list[str]]:
    for scene, published in PAPER.items():
        fits = [fit("mixture", pattern, "--threshold", 0.2) for pattern in patterns(scene)]
        if fits:
            yield [scene, *(f"{mean(percent_labelled(rows, truth) for _, rows in fits):.1f}"
                            for truth in "10"),
                   f"{mean(fields['shape'][1] for fields, _ in fits):.3f}",
                   f"{mean(fields['n_features'] for fields, _ in fits):.2f}", published]


def misclassified() -> Iterator[list[str]]:
    for scene in [*scenes.MINEFIELDS, "chevron"]:
        if drawn := patterns(scene):
            yield [scene, *(f"{mean(percent_wrong(fit(method, p)[1]) for p in drawn):.1f}"
                            for method in DETECTORS)]


def false_alarms() -> Iterator[list[object]]:
    for n in 100, 1000:
        drawn = [scenes.simulate("uniform", n, seed) for seed in range(1, 201)]
        yield [n, *(sum(fit(method, p)[0]["n_features"] > 0 for p in drawn)
                    for method in DETECTORS)]


def run() -> None:
    print_table("mixture at a threshold of 0.2",
                ["scene", "detected %", "false positives %", "alpha", "features", "the paper"],
                beside_the_paper())
    print_table("Points misclassified, %", ["scene", *DETECTORS], misclassified())
    print_table("Uniform patterns out of 200 that get a feature", ["n", *DETECTORS],
                false_alarms())
