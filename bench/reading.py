"""The time and memory that reading takes, and how soon input past a limit is refused."""
import importlib
import json
import pathlib
import random
import subprocess
import sys
from typing import Any, Callable, Iterable, Iterator

from harness import PROGRAM, print_table, scratch_file

# The writers of the formats are those of the tests.
sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "tests" / "cli"))
catalogues = importlib.import_module("catalogues")

ADDRESS_SPACE = 2 * 10 ** 9
PAST_ANY_LIMIT = 40 << 20  # bytes

Writer = Callable[[list[Any]], Iterable[str]]


def comcat_feature(event: Any) -> str:
    """With the 26 properties of the USGS feeds."""
    page = f"https://example.org/earthquakes/eventpage/ex{event.id}"
    time = 1_600_000_000_000 + 60_000 * event.id
    properties = {
        "mag": event.mag, "place": "12 km NNE of a small town", "time": time, "updated": time + 999,
        "tz": None, "url": page, "detail": f"{page}/feed/v1.0/detail.geojson", "felt": None,
        "cdi": None, "mmi": None, "alert": None, "status": "reviewed", "tsunami": 0, "sig": 35,
        "net": "ex", "code": str(event.id), "ids": f",ex{event.id},", "sources": ",ex,",
        "types": ",nearby-cities,origin,phase-data,", "nst": 21, "dmin": 0.0312, "rms": 0.11,
        "gap": 74, "magType": "ml", "type": "earthquake",
        "title": f"M {event.mag} - 12 km NNE of a small town"}
    point = {"type": "Point", "coordinates": [event.longitude, event.latitude, event.depth]}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": point,
                       "id": f"ex{event.id}"}, separators=(",", ":"))


def geojson(events: list[Any]) -> Iterator[str]:
    yield '{"type":"FeatureCollection","features":['
    for n, event in enumerate(events):
        yield ",\n" * (n > 0) + comcat_feature(event)
    yield "]}"


def quakeml(events: list[Any]) -> Iterator[str]:
    yield catalogues.QUAKEML_START
    yield from map(catalogues.quakeml_event, events)
    yield catalogues.QUAKEML_END


def run_hull(path: pathlib.Path) -> tuple[float, float, subprocess.CompletedProcess[str]]:
    """Returns the CPU seconds, the peak MB and the run."""
    done = subprocess.run(["prlimit", f"--as={ADDRESS_SPACE}", "/usr/bin/time", "-f", "%U %S %M",
                           str(PROGRAM), "hull", str(path)], capture_output=True, text=True)
    user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
    return user + system, kilobytes / 1000, done


def time_reading(name: str, write: Writer, count: int) -> list[object]:
    draw = random.Random(1)
    events = catalogues.events_at([(round(draw.uniform(5, 10), 5), round(draw.uniform(45, 48), 5),
                                    round(draw.uniform(0, 20), 2)) for _ in range(count)])
    path = scratch_file("catalogue")
    with path.open("w") as out:
        out.writelines(write(events))
    seconds, megabytes, done = min((run_hull(path) for _ in range(3)), key=lambda run: run[0])
    assert f"{count} points" in done.stdout, done.stderr
    size = path.stat().st_size
    path.unlink()
    return [name, f"{count:,}", f"{size / 1e6:.0f}", f"{seconds:.2f}", f"{megabytes:.0f}"]


def inputs_past_limits() -> Iterator[tuple[str, bytes]]:
    event = (catalogues.QUAKEML_START + "<event>").encode()
    feature = b'{"type":"Feature","properties":{'
    for name, start, repeated in [
            ("a long row", b"x,y\n1,2\n", b"1"), ("one long line", b"", b"a"),
            ("many columns", b"", b"1,"), ("a long title", b"", b"a b c " * 500 + b"\n"),
            ("deep JSON", b"", b'{"a":'), ("a long string in JSON", feature + b'"a":"', b"a"),
            ("a long list in JSON", feature + b'"a":[', b"1,"),
            ("a long feature", feature, b'"a":"text",'), ("deep XML", event, b"<a>"),
            ("a long tag", event + b'<a b="', b"a"), ("a long event", event, b"<origin/>")]:
        yield name, start + repeated * (PAST_ANY_LIMIT // len(repeated))
    yield "many properties", feature + b"".join(b'"p%d":1,' % n for n in range(10 ** 5))
    yield "many files in a zip", catalogues.zipped({str(n): "" for n in range(50_000)})
    for ending, pack in catalogues.PACKINGS.items():
        yield f"repeated rows in {ending}", pack(b"x,y\n" + b"1,2\n" * (PAST_ANY_LIMIT // 4))


def time_refusal(name: str, content: bytes) -> list[object]:
    path = scratch_file("past-a-limit")
    path.write_bytes(content)
    seconds, megabytes, done = run_hull(path)
    path.unlink()
    assert done.returncode == 1 and "limit of" in done.stderr, f"{name}: {done.stderr}"
    return [name, f"{seconds:.2f}", f"{megabytes:.0f}"]


def run() -> None:
    print_table("`hull` on a catalogue", ["format", "events", "file, MB", "CPU s", "peak MB"],
                (time_reading(name, write, count)
                 for name, write in [("GeoJSON", geojson), ("QuakeML", quakeml)]
                 for count in (100_000, 1_000_000)))
    print_table("Refusing input past a limit", ["input", "CPU s", "peak MB"],
                (time_refusal(*case) for case in inputs_past_limits()))
