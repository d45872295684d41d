"""The accuracy, convergence and speed of `segment`."""
import math
import time
from statistics import mean, median
from typing import Any, Iterator

import scenes
from detection import SEEDS, patterns, percent_labelled, percent_wrong
from harness import Rows, fit, print_table, r_script

UNIT_SQUARE = ["--window", "box:0,1,0,1"]
MINED_AREAS = {"vertical": 0.8 * 0.1, "diagonal": 0.9 * 0.1, "parallel": 2 * 0.6 * 0.1,
               "sine": 1 * 0.16, "ring": math.pi * 0.6 * 0.08}
BOUNDED = ["clutter_rate", "feature_rate", "feature_area"]


def timed(pattern: str, *flags: object) -> tuple[dict[str, Any], Rows, float]:
    start = time.perf_counter()
    return (*fit("segment", pattern, *flags), time.perf_counter() - start)


def accuracy() -> Iterator[list[object]]:
    for scene in [*scenes.MINEFIELDS, "chevron"]:
        runs = [timed(p, *UNIT_SQUARE * (scene != "chevron")) for p in patterns(scene)]
        if runs:
            fields, rows, seconds = zip(*runs)
            yield [scene, f"{mean(map(percent_wrong, rows)):.2f}",
                   *(f"{mean(percent_labelled(r, truth) for r in rows):.1f}" for truth in "10"),
                   f"{max(f['r_hat'] for f in fields):.3f}", f"{median(seconds):.1f}",
                   f"{max(seconds):.1f}"]


def coverage() -> Iterator[list[object]]:
    """How often the default bounds hold the truth. A mined region is five times as dense."""
    studies = [(scene, SEEDS) for scene in MINED_AREAS] + [("vertical", range(21, 101))]
    for scene, seeds in studies:
        fits = [fit("segment", scenes.minefield(scene, seed), *UNIT_SQUARE)[0] for seed in seeds]
        area = MINED_AREAS[scene]
        clutter_rate = 1000 / (1 + 4 * area)
        row: list[object] = [f"{scene}, seeds {seeds[0]} to {seeds[-1]}"]
        for name, truth in zip(BOUNDED, [clutter_rate, 5 * clutter_rate, area]):
            held = sum(f[f"{name}_bounds"][0] <= truth <= f[f"{name}_bounds"][1] for f in fits)
            bias = mean(f[name] / truth - 1 for f in fits)
            row += [f"{held} of {len(fits)}", f"{100 * bias:+.1f}"]
        yield row


def moves_per_second() -> float:
    """Shifts and jumps of 100 tiles over 1,000 points: the difference between two run lengths."""
    flags = "--tiles 100 --chains 1 --threads 1 --draws 4 --burn-in 0".split()
    short, long = (timed(scenes.minefield("sine", 1), *flags, "--min-moves", n, "--max-moves", n)
                   for n in (100_000, 2_100_000))
    return float(long[0]["n_moves"] - short[0]["n_moves"]) / (long[2] - short[2])


def others() -> Iterator[list[object]]:
    uniform = [timed(scenes.simulate("uniform", 1000, seed), *UNIT_SQUARE)[0] for seed in SEEDS]
    yield [f"uniform patterns out of {len(uniform)} that get a feature",
           sum(fields["n_features"] > 0 for fields in uniform)]
    yield ["tile moves a second", f"{moves_per_second():.0f}"]
    yield ["retilings a second with deldir", f"{r_script('deldir_retile.R')[0]:.0f}"]
    fields, _, seconds = timed(scenes.minefield("sine", 1, 100_000), *UNIT_SQUARE)
    yield ["sine with 100,000 points",
           f"{fields['status']} in {seconds:.0f} s, R-hat {fields['r_hat']:.3f}"]


def run() -> None:
    print_table("segment", ["scene", "misclassified %", "detected %", "false positives %",
                            "worst R-hat", "median seconds", "most seconds"], accuracy())
    print_table("Coverage of segment's 90 % bounds",
                ["scene", *(c for name in BOUNDED for c in (name, "bias %"))], coverage())
    print_table("More on segment", ["what", "measured"], others())
