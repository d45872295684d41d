"""Instructions and mispredicted branches, as valgrind's cachegrind simulates them."""
from collections import Counter
from typing import Iterator

from harness import PROGRAM, call, print_table, scratch_file
from scaling import USUAL, write_scene


def count_events(method: str, n: int) -> tuple[Counter[str], Counter[str]]:
    """The total of each kind of event, and the instructions of each function."""
    profile = scratch_file("cachegrind.out")
    call("env", "OPENBLAS_NUM_THREADS=1", "valgrind", "--tool=cachegrind", "--cache-sim=no",
         "--branch-sim=yes", f"--cachegrind-out-file={profile}",
         f"--log-file={scratch_file('cachegrind.log')}",
         PROGRAM, method, write_scene(method, n), "--threads", 1)
    totals: Counter[str] = Counter()
    by_function: Counter[str] = Counter()
    for line in profile.read_text().splitlines():
        if line.startswith("events:"):
            events = line.split()[1:]
        elif line.startswith("fn="):
            function = line.removeprefix("fn=").split(".")[0]  # without gcc's suffix for a clone
        elif line[:1].isdigit():
            counts = dict(zip(events, map(int, line.split()[1:])))
            totals.update(counts)
            by_function[function] += counts["Ir"]
    return totals, by_function


def rows() -> Iterator[list[str]]:
    for method in "intensity", "lines", "voronoi", "knn":
        totals, by_function = count_events(method, USUAL[method])
        function, own = by_function.most_common(1)[0]
        yield [method, f"{USUAL[method]:,}", f"{totals['Ir'] / 1e6:,.0f}",
               f"{1000 * (totals['Bcm'] + totals['Bim']) / totals['Ir']:.1f}",
               f"`{function}`, {100 * own / totals['Ir']:.0f} %"]


def run() -> None:
    print_table("The whole process on one thread, with no options",
                ["method", "n", "millions of instructions", "mispredicted branches in 1,000",
                 "the function that runs most of them"], rows())
