"""The speed and the optima of `mixture`, beside nnclean followed by Mclust."""
import json
import pathlib
import time
from statistics import median
from typing import Iterator

import scenes
from harness import DATA, PROGRAM, call, fit, print_table, r_script, scratch_file


def time_program(file: pathlib.Path) -> list[str]:
    """The whole process, reading included: the median of seven runs."""
    usage = scratch_file("usage.txt")
    times = []
    for _ in range(7):
        start = time.perf_counter()
        output = call("/usr/bin/time", "-f", "%M", "-o", usage,
                      PROGRAM, "mixture", file, "--max-features", 9, "--json")
        times.append(time.perf_counter() - start)
    fields = json.loads(output)
    return [f"{median(times):.3f}", f"{int(usage.read_text()) / 1000:.0f}",
            str(fields["n_features"]), f"{fields['log_likelihood']:.2f}"]


def speeds() -> Iterator[list[object]]:
    file = scratch_file("faults.csv")
    file.write_text(scenes.faults(100_000, 1))
    seconds, features, log_likelihood = r_script("nnclean_mclust.R", file)
    yield ["nnclean and Mclust", 100_000, seconds, "", int(features), f"{log_likelihood:.2f}"]
    yield ["pointproc", 100_000, *time_program(file)]
    file.write_text(scenes.faults(1_000_000, 1))
    yield ["pointproc", 1_000_000, *time_program(file)]


def run() -> None:
    print_table("Six faults, 0 to 9 features",
                ["", "n", "seconds", "MB", "features", "log-likelihood"], speeds())
    if (file := DATA / "california_km.csv").exists():
        fields, _ = fit("mixture", file.read_text(), "--volume", 87267.81, "--min-features", 1,
                        "--max-features", 9)
        print_table("California", ["features", "log-likelihood"],
                    zip(fields["candidate_features"],
                        (f"{value:.1f}" for value in fields["candidate_log_likelihood"])))
