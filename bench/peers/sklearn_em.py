"""Prints the seconds that an iteration of scikit-learn's unconstrained EM takes on a file of raw
doubles: sklearn_em.py FILE DIM COMPONENTS THREADS. The first points are the starting means."""
import sys
import time
import warnings

import numpy
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_limits

dim, count, threads = map(int, sys.argv[2:])
points = numpy.fromfile(sys.argv[1]).reshape(-1, dim)


def seconds(iterations: int) -> float:
    model = GaussianMixture(count, max_iter=iterations, tol=0, means_init=points[:count],
                            init_params="random")
    start = time.perf_counter()
    model.fit(points)
    return time.perf_counter() - start


warnings.simplefilter("ignore")
with threadpool_limits(threads):
    print((seconds(8) - seconds(2)) / 6)
