"""Runs the studies that are named, or else the two of speed. Start it with ./run bench."""
import sys
from typing import Callable

import cancellation
import comparison
import dcm
import detect
import detection
import families
import faults
import geometry
import instructions
import intensity
import lines
import mixture
import reading
import scaling
import segment
import shortage_sweep
import speed
import uncertainty
import uniformity

STUDIES: dict[str, Callable[[], None]] = {study.__name__: study.run for study in [
    speed, comparison, scaling, instructions, detect, faults, detection, mixture, families,
    uncertainty, dcm, segment, intensity, lines, uniformity, geometry, cancellation, reading,
    shortage_sweep]}


def run_all() -> None:
    for study in STUDIES.values():
        study()


CHOICES = {**STUDIES, "quick": lambda: comparison.run(rounds=1, shrink=5), "all": run_all}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(CHOICES):
        sys.exit(f"Choose from: {', '.join(CHOICES)}")
    for name in sys.argv[1:] or ["speed", "comparison"]:
        CHOICES[name]()
