"""The whole program's time for detect, beside its fastest peer, and where that time goes."""
import json
import os
import pathlib
import re
import shutil
import time
from statistics import median
from typing import Iterator, NamedTuple

import numpy as np

import faults
import scenes
import uneven_scenes
from comparison import faults as gaussian_faults
from detect import KM_PER_DEGREE
from harness import (BUILD, DATA, HERE, PROGRAM, call, numbers_from, print_table, r_script,
                     rows_of, scratch_file)
from uneven_scenes import Reals

PEER = BUILD / "bench" / "fast_hdbscan"
AVX2_BUILD = BUILD / "avx2"


class Case(NamedTuple):
    name: str
    arguments: list[object]
    points: Reals


def write_points(name: str, points: Reals) -> pathlib.Path:
    file = scratch_file(f"{name}.csv")
    np.savetxt(file, points, fmt="%.9g", delimiter=",", header=",".join("xyz"[:points.shape[1]]),
               comments="")
    return file


def simulated(dim: int, n: int) -> Case:
    """Four curves in the plane, or five planes in space, on a hump of clutter."""
    random = np.random.default_rng(1)
    shapes = uneven_scenes.arcs(2, random) if dim == 2 else faults.five_planes(random)[1]
    points = random.permutation(uneven_scenes.pattern(shapes, "hump", n, dim, random).points)
    name = "curves" if dim == 2 else "planes"
    return Case(name, [write_points(f"{name}{n}", points), "--columns", ",".join("xyz"[:dim])],
                points)


def catalogue(path: str, columns: list[str]) -> Case:
    """The peer gets km on a flat grid."""
    rows = rows_of((DATA / path).read_text())
    points = np.array([[row[column] for column in columns] for row in rows], float)
    points[:, :2] *= KM_PER_DEGREE * np.array([np.cos(np.radians(points[:, 1].mean())), 1])
    flags = ["--depth"] if len(columns) == 3 else []
    return Case(pathlib.Path(path).name, [DATA / path, *flags], points)


def seconds(*command: object, runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        call(*command)
        times.append(time.perf_counter() - start)
    return median(times)


def build_for_avx2() -> pathlib.Path:
    if not AVX2_BUILD.exists():
        call("meson", "setup", "-Davx512=false", "-Dtests=disabled", AVX2_BUILD, HERE.parent)
    call("ninja", "-C", AVX2_BUILD, "cli/pointproc")
    return AVX2_BUILD / "cli" / "pointproc"


def peer_seconds(cases: list[Case]) -> list[float]:
    if not PEER.exists():
        call("micromamba", "create", "-q", "-y", "-p", PEER, "-c", "conda-forge", "fast_hdbscan",
             "scikit-learn<1.6")
    files = [scratch_file(f"peer{k}.npy") for k in range(len(cases))]
    for file, case in zip(files, cases):
        np.save(file, case.points)
    return numbers_from("env", "NUMBA_NUM_THREADS=2", PEER / "bin" / "python",
                        HERE / "peers" / "fit_fast_hdbscan.py", *files)


def against_peer(cases: list[Case], avx2: pathlib.Path) -> Iterator[list[str]]:
    for case, theirs in zip(cases, peer_seconds(cases)):
        ours = [seconds(program, "detect", *case.arguments, "--threads", 2)
                for program in (PROGRAM, avx2)]
        yield [case.name, f"{len(case.points):,}", f"{theirs:.3g}",
               *(text for own in ours for text in (f"{own:.3g}", f"{theirs / own:.2g}"))]


def growth(cases: list[Case]) -> Iterator[list[str]]:
    usage = scratch_file("usage.txt")
    for case in cases:
        n = len(case.points)
        one, two = (seconds("/usr/bin/time", "-f", "%M", "-o", usage, PROGRAM, "detect",
                            *case.arguments, "--threads", threads, runs=1 if n > 1e6 else 5)
                    for threads in (1, 2))
        yield [case.name, f"{n:,}", f"{two:.3g}", f"{one / two:.2f}",
               f"{1024 * float(usage.read_text()) / n:.0f}"]


def profile(case: Case) -> Iterator[list[str]]:
    """Each sample is a tenth of a millisecond of one thread."""
    samples = scratch_file("perf.data")
    call("perf", "record", "-q", "-e", "cpu-clock", "-c", 100_000, "-o", samples, PROGRAM, "detect",
         *case.arguments, "--threads", 1)
    report = call("perf", "report", "-i", samples, "--stdio", "-n", "--sort", "symbol")
    cycles_per_ns = numbers_from(BUILD / "bench" / "time_limits")[0]
    for share, count, name in re.findall(r"([\d.]+)% +(\d+) +\[.\] (\S+)", report)[:8]:
        yield [f"`{name}`", f"{float(share):.0f}",
               f"{int(count) * 1e5 * cycles_per_ns / len(case.points):.0f}"]


def awkward_patterns() -> Iterator[tuple[str, list[object]]]:
    random = np.random.default_rng(1)
    few, places = random.random((300, 2)), random.random((2, 2))
    minefield = scratch_file("minefield.csv")
    minefield.write_text(scenes.minefield("sine", 1))
    yield "1,000 uniform points", [write_points("awkward", random.random((1000, 2)))]
    yield "a minefield of 1,000", [minefield]
    yield "the same, in a window twice as wide", [minefield, "--window", "box:0,2,0,1"]
    for name, groups in {
        "300 points and 30 copies of one": [few, places[[0] * 30]],
        "300 points and a remote one": [few, np.array([[50.0, 50.0]])],
        "20,000 copies each of two places": [places[[0, 1] * 20_000]],
        "the same among 300 points": [few, places[[0, 1] * 20_000]],
        "a thin, dense feature": [few, random.normal(0.5, [0.1, 0.01], (150, 2))],
    }.items():
        yield name, [write_points("awkward", np.concatenate(groups))]


def samplers() -> Iterator[list[str]]:
    for name, arguments in awkward_patterns():
        cells = []
        for method in "segment", "intensity":
            start = time.perf_counter()
            fields = json.loads(call(PROGRAM, method, *arguments, "--threads", 2, "--json"))
            cells.append(f"{time.perf_counter() - start:.1f}" + "*" * (not fields["converged"]))
        yield [name, *cells]


def against_mclust(avx2: pathlib.Path) -> Iterator[list[str]]:
    file = scratch_file("gaussian_faults.csv")
    file.write_text(gaussian_faults(100_000))
    theirs = r_script("compare.R", "mixture", file)[0]
    for name, program in ("the widest", PROGRAM), ("AVX2", avx2):
        ours = [seconds(program, "mixture", file, "--max-features", 9, "--threads", threads)
                for threads in (1, 2)]
        yield [name, f"{theirs:.3g}", *(f"{theirs / own:.0f}" for own in ours)]


def run() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    avx2 = build_for_avx2()
    cases = [simulated(dim, n) for dim in (2, 3) for n in (10**5, 10**6)]
    real = [catalogue("california.csv", ["longitude", "latitude"]),
            catalogue("hypocentres/ridgecrest_2019.csv", ["longitude", "latitude", "depth"])
            ] if DATA.exists() else []
    if PEER.exists() or shutil.which("micromamba"):
        print_table("detect with reading, and fast_hdbscan's fit alone; both on two threads",
                    ["pattern", "points", "its seconds", "ours", "times as fast", "ours with AVX2",
                     "times as fast"], against_peer(cases + real, avx2))
    else:
        print("\nfast_hdbscan is left out, since there is no micromamba to install it with")
    print_table("detect as the points grow",
                ["pattern", "points", "seconds on two threads", "speed-up over one thread",
                 "bytes a point"],
                growth([*cases[:2], simulated(2, 10**7), *cases[2:], simulated(3, 10**7)]))
    print_table("Where the time goes on one thread, for a million points on planes",
                ["function", "%", "cycles a point"], profile(cases[-1]))
    print_table("Seconds on awkward patterns; * did not converge",
                ["pattern", "segment", "intensity"], samplers())
    print_table("mixture with reading, on six Gaussian faults, beside nnclean and Mclust",
                ["vectors", "their seconds", "times as fast on one thread", "on two"],
                against_mclust(avx2))
