"""JOB FILE: the same as ours.py, for the peers in Python, on one thread."""
import importlib
import math
import sys
import warnings
from typing import Any, Callable

from meter import measure

# By name, so that type checking gives one answer whether or not they are installed.
numpy, sparse, spatial, mixture, threadpoolctl = map(importlib.import_module, [
    "numpy", "scipy.sparse", "scipy.spatial", "sklearn.mixture", "threadpoolctl"])

ITERATIONS = 20


def fit_gaussians(points: Any) -> float:
    """It has no clutter, so a seventh Gaussian stands for that and no likelihood is compared."""
    mixture.GaussianMixture(7, max_iter=ITERATIONS, tol=0, init_params="random").fit(points)
    return math.nan


def span(points: Any) -> float:
    starts, others = spatial.Delaunay(points).vertex_neighbor_vertices
    owners = numpy.repeat(numpy.arange(len(points)), numpy.diff(starts))
    once = owners < others
    owners, others = owners[once], others[once]
    lengths = numpy.linalg.norm(points[owners] - points[others], axis=1)
    graph = sparse.csr_matrix((lengths, (owners, others)), shape=(len(points), len(points)))
    return float(sparse.csgraph.minimum_spanning_tree(graph).sum())


def find_cells(points: Any) -> float:
    """They are neither clipped nor measured."""
    spatial.Voronoi(points)
    return math.nan


JOBS: dict[str, Callable[[Any], float]] = {
    "em": fit_gaussians,
    "voronoi": find_cells,
    "hull": lambda points: float(spatial.ConvexHull(points).volume),
    "spanning-tree": span,
}


def main(job: str, file: str) -> None:
    points = numpy.loadtxt(file, delimiter=",", skiprows=1)[:, :-1].copy()
    warnings.simplefilter("ignore")
    with threadpoolctl.threadpool_limits(1):
        seconds, megabytes, quality = measure(lambda: JOBS[job](points))
    print(seconds / (ITERATIONS if job == "em" else 1), megabytes, quality)


if __name__ == "__main__":
    main(*sys.argv[1:])
