"""FILE...: prints the seconds that fast_hdbscan takes to fit the points of each .npy file, with its
defaults. A first fit of a few of them compiles it, and is not counted."""
import importlib
import statistics
import sys
import time
from typing import Any

# By name, so that type checking gives one answer whether or not they are installed.
numpy, fast_hdbscan = map(importlib.import_module, ["numpy", "fast_hdbscan"])


def seconds(points: Any) -> float:
    start = time.perf_counter()
    fast_hdbscan.HDBSCAN().fit(points)
    return time.perf_counter() - start


def main(files: list[str]) -> None:
    for points in map(numpy.load, files):
        seconds(points[:2000].copy())
        print(statistics.median(seconds(points) for _ in range(3)))


if __name__ == "__main__":
    main(sys.argv[1:])
