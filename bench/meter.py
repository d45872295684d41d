"""Measuring one job inside the process that does it."""
import pathlib
import re
import time
from typing import Callable, TypeVar

Value = TypeVar("Value")


def _megabytes(name: str) -> float:
    found = re.findall(rf"{name}:\s*(\d+)", pathlib.Path("/proc/self/status").read_text())
    return int(found[0]) / 1000


def measure(job: Callable[[], Value]) -> tuple[float, float, Value]:
    """The seconds, how far the resident memory rose at its peak, and what the job returned."""
    time.sleep(0.3)  # OpenBLAS's threads spin for a moment once loaded, and would take a core
    pathlib.Path("/proc/self/clear_refs").write_text("5")
    before = _megabytes("VmRSS")
    start = time.perf_counter()
    value = job()
    return time.perf_counter() - start, _megabytes("VmHWM") - before, value
