"""The geometry kernel beside deldir, SciPy and one plain call of Qhull."""
import array
import itertools
import math
import random
import sys
from statistics import median
from typing import Iterator

import scenes
from harness import BUILD, HERE, fit, numbers_from, print_table, r_script, scratch_file

Points = list[tuple[float, float]]

RAW = scratch_file("uniform.raw")
FRAME = "POLYGON((0 0,1 0,1 1,0 1),(0.25 0.25,0.75 0.25,0.75 0.75,0.25 0.75))"


def speeds() -> Iterator[list[str]]:
    draw = random.Random(1)
    RAW.write_bytes(array.array("d", (draw.random() for _ in range(2_000_000))).tobytes())
    runs = [[numbers_from(BUILD / "bench" / "time_geometry", job, RAW, threads)[0]
             for job, threads in [("voronoi", 1), ("voronoi", 2), ("qhull", 1)]] for _ in range(5)]
    yield [f"{median(column):.2f}" for column in zip(*runs)]


def compare_areas(points: Points, offset: float, holed: bool) -> list[str]:
    """deldir gets the same points less the offset, which is subtracted exactly."""
    moved = [(x + offset, y + offset) for x, y in points]
    plain = scratch_file("sites.csv")
    plain.write_text("x,y\n" + "".join(f"{x - offset!r},{y - offset!r}\n" for x, y in moved))
    window = scratch_file("frame.wkt")
    window.write_text(FRAME)
    box = f"box:{offset},{offset + 1},{offset},{offset + 1}"
    fields, rows = fit("voronoi", "x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in moved),
                       "--window", window if holed else box)
    cells = {point: float(row["area"]) * int(row["multiplicity"])
             for point, row in zip(moved, rows)}
    theirs = r_script("deldir_areas.R", plain, int(holed))
    worst = max(abs(a / b - 1) for a, b in zip(cells.values(), theirs, strict=True))
    total = math.fsum(float(row["area"]) for row in rows)
    return [f"{worst:.0e}", f"{abs(total / fields['volume'] - 1):.0e}"]


def areas() -> Iterator[list[str]]:
    draw = random.Random(1)
    uniform = [(draw.random(), draw.random()) for _ in range(3000)]
    lattice = [((i + 0.5) / 40, (j + 0.5) / 40) for i, j in itertools.product(range(40), repeat=2)]
    yield ["random", *compare_areas(uniform, 0, False)]
    yield ["lattice", *compare_areas(lattice, 0, False)]
    yield ["duplicates", *compare_areas(uniform + uniform[::3], 0, False)]
    yield ["offset of 5e6", *compare_areas(uniform, 5e6, False)]
    around = [(x, y) for x, y in uniform if max(abs(x - 0.5), abs(y - 0.5)) > 0.25]
    yield ["polygon with a hole", *compare_areas(around, 0, True)]


def hulls() -> Iterator[list[object]]:
    file = scratch_file("hull.csv")
    for dim in range(2, 7):
        file.write_text(scenes.simulate("uniform", 1000, 1, f"--dim {dim}"))
        columns = ",".join(str(j + 1) for j in range(dim))
        volume = fit("hull", file.read_text(), "--columns", columns)[0]["volume"]
        theirs = numbers_from(sys.executable, HERE / "theirs.py", "hull", file)[2]
        yield [dim, f"{abs(volume / theirs - 1):.0e}"]


def run() -> None:
    print_table("Voronoi areas: greatest relative error",
                ["points", "against deldir", "of the sum"], areas())
    print_table("Hull volumes", ["dimensions", "relative difference from SciPy"], hulls())
    print_table("1,000,000 uniform points: median seconds",
                ["cells, 1 thread", "cells, 2 threads", "one Qhull triangulation"], speeds())
