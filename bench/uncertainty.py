"""The coverage of the bootstrap's intervals, and what marks do for `mixture`."""
import math
import random
from statistics import mean, stdev
from typing import Iterator

import scenes
from detection import SEEDS, percent_wrong
from harness import fit, print_table, rows_of


def covers(n: int, seed: int) -> Iterator[tuple[float, bool]]:
    """For each fault, the share of its centre's coordinates that are covered, and its strike."""
    fields = fit("mixture", scenes.faults(n, seed), "--bootstrap", 200, "--window",
                 "box:0,1,0,1", "--drop-outside")[0]
    for x, y, degrees, _ in scenes.FAULTS:
        k = min(range(fields["n_features"]), key=lambda k: math.dist(fields["means"][k], (x, y)))
        low, high = fields["strikes_bounds"][k]
        yield (mean(a <= truth <= b for truth, (a, b) in zip((x, y), fields["means_bounds"][k])),
               (90 - degrees - low) % 180 <= high - low)


def coverage() -> Iterator[list[object]]:
    for n in (1000, 5000):
        centres, strikes = zip(*(hit for seed in range(100) for hit in covers(n, seed)))
        yield [n, f"{100 * mean(centres):.1f}", f"{100 * mean(strikes):.1f}"]


def error_with_marks(scene: str, seed: int, shift: float | None) -> float:
    """Marks are standard normal, plus `shift` in the mined region."""
    draw = random.Random(seed)
    pattern = "x,y,truth,mark\n" + "".join(
        f"{row['x']},{row['y']},{row['truth']},{draw.gauss((shift or 0) * int(row['truth']), 1)}\n"
        for row in rows_of(scenes.minefield(scene, seed)))
    return percent_wrong(fit("mixture", pattern, *["--marks", "mark"] * (shift is not None))[1])


def marks() -> Iterator[list[str]]:
    for scene in ("diagonal", "parallel"):
        plain, *marked = ([error_with_marks(scene, seed, shift) for seed in SEEDS]
                          for shift in (None, 0, 1, 2))
        yield [scene, f"{mean(plain):.2f} ± {stdev(plain) / math.sqrt(len(plain)):.2f}",
               *(f"{mean(errors):.2f}" for errors in marked)]


def run() -> None:
    print_table("Coverage of 95 % intervals on six faults, %", ["n", "centres", "strikes"],
                coverage())
    print_table("Points misclassified, %", ["scene", "no marks", "useless marks", "1 sd apart",
                                            "2 sd apart"], marks())
