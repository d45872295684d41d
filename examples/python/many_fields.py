"""Runs detect on many microscope fields with Dask's distributed scheduler, and gathers one table.

    python3 many_fields.py                       # on two processes of this machine
    python3 many_fields.py tcp://scheduler:8786  # on a cluster whose workers have pointproc

The fields are simulated here. In real work `read_field` would open one file, on the worker, so that
only a name travels there and only a small table comes back.
"""
import logging
import sys
from collections.abc import Sequence

import distributed
import numpy
import pandas
from numpy.typing import NDArray

import pointproc

FIELD_OF_VIEW = [(0, 10_000), (0, 10_000)]  # in nm


def read_field(number: int) -> NDArray[numpy.float64]:
    """A filament among stray molecules, at an angle that depends on the field."""
    return pointproc.simulate.minefield(window=FIELD_OF_VIEW, n=400, angle=15 * number % 180,
                                        width=0.03, contrast=20, seed=number).points


def measure_field(number: int) -> pandas.DataFrame:
    """A row for each part that is found in the field."""
    parts = pointproc.detect(read_field(number), window=FIELD_OF_VIEW).to_frame()
    parts.insert(0, "field", number)
    return parts


def measure_fields(client: distributed.Client, numbers: Sequence[int]) -> pandas.DataFrame:
    tables = client.gather(client.map(measure_field, numbers))
    return pandas.concat(tables, ignore_index=True)


def local_cluster(workers: int) -> distributed.SpecCluster:
    """Only this machine can reach it. Dask's own LocalCluster serves status pages to any host."""
    private = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": distributed.Nanny,
              "options": dict(private, nthreads=1, silence_logs=logging.WARNING)}
    scheduler = {"cls": distributed.Scheduler, "options": dict(private, port=0)}
    return distributed.SpecCluster(dict.fromkeys(range(workers), worker), scheduler,
                                   silence_logs=logging.WARNING)


def main(cluster: distributed.SpecCluster | str) -> None:
    with distributed.Client(cluster) as client:
        print(measure_fields(client, range(12)).to_csv(index=False), end="")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(sys.argv[1])
    else:
        with local_cluster(workers=2) as local:
            main(local)
