"""How each method grows with the points, and the pass of EM in each instruction set."""
import array
import pathlib
import random
from typing import Iterator

import scenes
from harness import BUILD, PROGRAM, call, numbers_from, print_table, scratch_file

USUAL = {"mixture": 100_000, "dcm": 100_000, "knn": 100_000, "cells": 100_000, "voronoi": 100_000,
         "hull": 100_000, "segment": 1000, "intensity": 1000, "lines": 5000, "uniformity": 1000}
LARGEST = 10_000_000


def write_scene(method: str, n: int) -> pathlib.Path:
    file = scratch_file("scaling.csv")
    file.write_text(scenes.faults(n, 1) if USUAL[method] == 100_000
                    else scenes.simulate("line", n, 1) if method in ("lines", "uniformity")
                    else scenes.minefield("sine", 1, n))
    return file


def time_program(method: str, file: pathlib.Path) -> tuple[float, float]:
    usage = scratch_file("usage.txt")
    call("/usr/bin/time", "-f", "%e %M", "-o", usage, PROGRAM, method, file)
    seconds, kilobytes = map(float, usage.read_text().split())
    return seconds, kilobytes / 1000


def growth() -> Iterator[list[str]]:
    for method, n in USUAL.items():
        files = (write_scene(method, size) for size in (n, 10 * n))
        usual, larger = (min(time_program(method, file) for _ in range(3)) for file in files)
        yield [method, f"{n:,}", f"{usual[0]:.2f}", f"{larger[0]:.2f}", f"{usual[1]:.0f}",
               f"{larger[1]:.0f}"]


def largest() -> Iterator[list[str]]:
    file = write_scene("mixture", LARGEST)
    for method in "mixture", "knn", "voronoi":
        seconds, megabytes = time_program(method, file)
        yield [method, f"{seconds:.1f}", f"{megabytes:.0f}"]


def run() -> None:
    print_table("The whole process on all cores, with no options; the best of three",
                ["method", "n", "seconds", "at 10 n", "MB", "at 10 n"], growth())
    print_table(f"{LARGEST:,} points", ["method", "seconds", "MB"], largest())
    file, draw = scratch_file("uniform.raw"), random.Random(1)
    file.write_bytes(array.array("d", (draw.random() for _ in range(200_000))).tobytes())
    passes = [numbers_from(BUILD / "bench" / "time_pass", file, 1, isa)[0] for isa in range(3)]
    print_table("A pass of EM: ns for a point and a feature, or the best that this processor has",
                ["baseline", "AVX2", "AVX-512"], [[f"{1e9 * s / 600_000:.2f}" for s in passes]])
    print_table("What one core can do in a nanosecond",
                ["cycles", "AVX2 multiply-adds", "AVX-512 multiply-adds", "bytes read"],
                [numbers_from(BUILD / "bench" / "time_limits")])
