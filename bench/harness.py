"""Running the program and its peers, and printing tables."""
import csv
import io
import json
import os
import pathlib
import subprocess
import sys
from typing import Any, Iterable, Sequence

HERE = pathlib.Path(__file__).parent
BUILD = pathlib.Path(os.environ["POINTPROC_BUILD"])
DATA = pathlib.Path(os.environ["POINTPROC_DATA"])
PROGRAM = BUILD / "cli" / "pointproc"
SCRATCH = BUILD / "bench" / "scratch"

Rows = list[dict[str, str]]


def call(*command: object, text: str = "") -> str:
    return subprocess.run([str(part) for part in command], input=text, stdout=subprocess.PIPE,
                          text=True, check=True).stdout


def numbers_from(*command: object) -> list[float]:
    return [float(word) for word in call(*command).split()]


def r_script(name: str, *arguments: object) -> list[float]:
    return numbers_from("Rscript", HERE / "peers" / name, *arguments)


def python_script(name: str, *arguments: object) -> list[float]:
    return numbers_from(sys.executable, HERE / "peers" / name, *arguments)


def scratch_file(name: str) -> pathlib.Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    return SCRATCH / name


def fit(method: str, pattern: str, *flags: object) -> tuple[dict[str, Any], Rows]:
    """The fields of the result, and the rows of the pattern with the per-point fields."""
    points = scratch_file("points.csv")
    fields = json.loads(call(PROGRAM, method, "-", "--json", "--points", points, *flags,
                             text=pattern))
    return fields, rows_of(points.read_text())


def rows_of(text: str) -> Rows:
    return list(csv.DictReader(io.StringIO(text)))


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
