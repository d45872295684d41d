"""Compares the CPU time of a fit of a million points from Python with the same fit from C.

Its arguments are the program that time_fit.c makes, and then any methods to use instead of detect.
Each fit runs in a new process, and the least of several rounds counts.
"""
import subprocess
import sys

import pointproc

ROWS = 1_000_000
ROUNDS = 3
FROM_PYTHON = """
import sys, time, numpy, pointproc
points = numpy.frombuffer(sys.stdin.buffer.read()).reshape(int(sys.argv[2]), 2)
started = time.process_time()
getattr(pointproc, sys.argv[1])(points)
print(time.process_time() - started)
"""


def seconds(command: list[str], method: str, points: bytes) -> float:
    return float(subprocess.check_output([*command, method, str(ROWS)], input=points))


if __name__ == "__main__":
    pattern = pointproc.simulate.minefield(n=ROWS, layout="chevron").points.tobytes()
    for name in sys.argv[2:] or ["detect"]:
        rounds = [(seconds([sys.argv[1]], name, pattern),
                   seconds([sys.executable, "-c", FROM_PYTHON], name, pattern))
                  for _ in range(ROUNDS)]
        in_c, in_python = map(min, zip(*rounds))
        print(f"{name}: {in_c:.3f} s from C, {in_python:.3f} s from Python, "
              f"{100 * (in_python / in_c - 1):+.1f} %")
