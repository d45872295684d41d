"""Time, memory and quality beside the peers, on the same inputs.

Each run is a process of its own, and prints its seconds, its megabytes and its quality.
"""
import array
import math
import pathlib
import sys
from statistics import mean, median
from typing import Callable, Iterator, NamedTuple

import scenes
from harness import BUILD, HERE, numbers_from, print_table, r_script, rows_of, scratch_file

Peer = Callable[[pathlib.Path], list[float]]


def uniform(n: int) -> str:
    return scenes.simulate("uniform", n, 1)


def faults(n: int) -> str:
    """Those of its points that lie in the unit square."""
    return "x,y,truth\n" + "".join(
        f"{row['x']},{row['y']},{row['truth']}\n" for row in rows_of(scenes.faults(n, 1))
        if 0 < float(row["x"]) < 1 and 0 < float(row["y"]) < 1)


def sine(n: int) -> str:
    """With the true intensity at each point. The region is five times as dense as the rest."""
    probes = scenes.simulate("minefield", 100_000, 2, scenes.MINEFIELDS["sine"] + " --contrast 1")
    clutter = n / (1 + 4 * mean(row["truth"] == "1" for row in rows_of(probes)))
    return "x,y,truth,rate\n" + "".join(
        f"{row['x']},{row['y']},{row['truth']},{clutter * (1 + 4 * int(row['truth']))}\n"
        for row in rows_of(scenes.minefield("sine", 1, n)))


def in_r(job: str) -> Peer:
    return lambda file: r_script("compare.R", job, file)


def in_python(job: str) -> Peer:
    return lambda file: numbers_from(sys.executable, HERE / "theirs.py", job, file)


def nanoflann(order: str) -> Peer:
    return lambda file: numbers_from(BUILD / "bench" / "time_nanoflann", order,
                                     file.with_suffix(".raw"))


class Contest(NamedTuple):
    job: str
    scene: Callable[[int], str]
    n: int
    quality: str
    peers: dict[str, Peer]


CONTESTS = [
    Contest("mixture", faults, 100_000, "log-likelihood", {"nnclean, Mclust": in_r("mixture")}),
    Contest("em", faults, 100_000, "", {"mclust": in_r("em"), "scikit-learn": in_python("em")}),
    Contest("knn", sine, 100_000, "% wrong", {"nnclean": in_r("knn")}),
    Contest("cells", sine, 1000, "% wrong", {"nnclean": in_r("knn")}),
    Contest("segment", sine, 1000, "% wrong", {"nnclean": in_r("knn")}),
    Contest("intensity", sine, 1000, "error in log", {"density.ppp, bw.ppl": in_r("intensity")}),
    Contest("ripley", sine, 1000, "p-value", {"envelope, Lest": in_r("ripley")}),
    Contest("voronoi", uniform, 20_000, "n Σ area²",
            {"deldir": in_r("voronoi"), "SciPy": in_python("voronoi")}),
    Contest("hull", uniform, 1_000_000, "area", {"SciPy": in_python("hull")}),
    Contest("neighbours", uniform, 1_000_000, "Σ distance²",
            {"nanoflann": nanoflann("file-order"), "the same, sorted": nanoflann("spatial-order")}),
    Contest("spanning-tree", uniform, 1_000_000, "length", {"SciPy": in_python("spanning-tree")}),
]
KERNEL_JOBS = ["neighbours", "spanning-tree"]  # which no method exposes


def write_input(contest: Contest, n: int) -> pathlib.Path:
    """As CSV, with the same coordinates beside it as raw doubles."""
    file = scratch_file("contest.csv")
    file.write_text(contest.scene(n))
    coords = array.array("d", (float(row[a]) for row in rows_of(file.read_text()) for a in "xy"))
    file.with_suffix(".raw").write_bytes(coords.tobytes())
    return file


def ours(job: str, file: pathlib.Path, threads: int) -> list[float]:
    raw = file.with_suffix(".raw")
    if job == "em":
        return numbers_from(BUILD / "bench" / "time_pass", raw, threads)
    if job in KERNEL_JOBS:
        return numbers_from(BUILD / "bench" / "time_geometry", job, raw, threads)
    return numbers_from(sys.executable, HERE / "ours.py", job, file, threads)


def brief(value: float) -> str:
    return f"{value:.0f}" if value >= 10 else f"{value:.2g}"


def rows(rounds: int, shrink: int) -> Iterator[list[object]]:
    for contest in CONTESTS:
        n = max(contest.n // shrink, 1000)
        file = write_input(contest, n)
        # In turn, so that a slow spell of the machine falls on all alike.
        runs = [[ours(contest.job, file, 1), ours(contest.job, file, 2),
                 *(peer(file) for peer in contest.peers.values())] for _ in range(rounds)]
        one, two, *others = ([median(column) for column in zip(*entrant)] for entrant in zip(*runs))
        for name, (seconds, megabytes, quality) in zip(contest.peers, others):
            theirs = "" if math.isnan(quality) else f" / {quality:.7g}"
            yield [contest.job, f"{n:,}", name, f"{brief(one[0])}, {brief(two[0])}", brief(seconds),
                   f"{brief(seconds / one[0])}, {brief(seconds / two[0])}",
                   f"{brief(two[1])} / {brief(megabytes)}",
                   f"{contest.quality} {one[2]:.7g}{theirs}" if contest.quality else ""]


def run(rounds: int = 5, shrink: int = 1) -> None:
    print_table(f"Medians of {rounds}. Peers use one thread, and we one and two",
                ["job", "n", "peer", "our seconds", "its seconds", "times as fast",
                 "MB, ours / its", "quality, ours / its"], rows(rounds, shrink))
