"""The commands that are run short of memory, and the files that they read."""
import json
import math
import random

import catalogues

draw = random.Random(1)

# Longitude, latitude and depth: a dipping fault across the date line, and some clutter.
EVENTS = [(179.9 + 0.2 * u, -20 + 0.05 * v + draw.gauss(0, 0.001), 5 + 8 * v)
          for u, v in [(draw.random(), draw.random()) for _ in range(40)]]
EVENTS += [(draw.uniform(179, 181), draw.uniform(-21, -19), draw.uniform(0, 30))
           for _ in range(20)]
EVENTS = [(round(math.remainder(x, 360), 5), round(y, 5), round(z, 3)) for x, y, z in EVENTS]


def table(header, row):
    return header + "".join(row.format(n=n + 10, x=x, y=y, z=z) + "\n"
                            for n, (x, y, z) in enumerate(EVENTS[:12]))


def collection(geometries):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"id": n, "place": "Río"}, "geometry": geometry}
        for n, geometry in enumerate(geometries)]})


CSV = table("time,lon,lat,depth,place\n", '2020-01-{n}T00:00:00Z,{x},{y},{z},"Río, {n}"')

PLACES = [event[:2] for event in EVENTS[:4]]

# One file of each format, as text or bytes. A new format needs only a line here.
INPUTS = {
    "events.csv": CSV,
    "utf-16.csv": CSV.encode("utf-16"),
    "windows-1252.csv": CSV.encode("cp1252"),
    "fdsn.txt": table("#EventID|Time|Latitude|Longitude|Depth/km\n",
                      "e{n}|2020-01-{n}T00:00:00|{y}|{x}|{z}"),
    "zmap.dat": table("", "{x} {y} 2020 1 {n} 2.5 {z} 0 0"),
    "hypodd.reloc": table("", "{n} {y} {x} {z} 0 0 0 9 9 9 2020 1 {n} 0 0 0.5 2.5 1"),
    "points.geojson": collection({"type": "Point", "coordinates": at} for at in EVENTS[:4]),
    "multipoint.geojson": collection([{"type": "MultiPoint", "coordinates": EVENTS[:4]}]),
    **{layout: catalogues.catalogue(layout, catalogues.events_at(EVENTS[:4]))
       for layout in catalogues.LAYOUTS},
    "elyra.txt": catalogues.elyra(PLACES),
    "rapidstorm.txt": catalogues.rapidstorm(PLACES),
    "wkt.csv": catalogues.wkt_column(PLACES),
    "compass.csv": catalogues.with_compass(PLACES),
    **{f"events.{ending}": pack(CSV.encode()) for ending, pack in catalogues.PACKINGS.items()},
}

FILES = {
    **INPUTS,
    "fault.csv": "lon,lat,depth\n" + "".join("%r,%r,%r\n" % event for event in EVENTS),
    "wide.csv": "".join(",".join(f"{draw.random():.4f}" for _ in range(4)) + "\n"
                        for _ in range(30)),
    "window.wkt": "POLYGON((178 -22,182 -22,182 -18,178 -18,178 -22))",
    "window.geojson": collection([{"type": "Polygon", "coordinates": [
        [[178, -22], [182, -22], [182, -18], [178, -18], [178, -22]]]}]),
}

# Run once beforehand, for a file that only the program can make.
PREPARATION = "mixture fault.csv --max-features 1 --save fit.ppr"

COMMANDS = [f"hull {name} --points -" for name in INPUTS] + [
    "--version",
    "hull events.csv --where time>2020-01-12 --json",
    "hull events.csv --geojson out.geojson",
    "hull fault.csv --depth",
    "voronoi events.csv --window window.wkt --points out.csv",
    "voronoi events.csv --window window.geojson --geojson out.geojson",
    "mixture fault.csv --max-features 1 --raster out.asc --raster-size 8 --save out.ppr",
    "detect fault.csv --depth --parts out.csv --mesh out.vtk --geojson out.geojson",
    "detect fault.csv --depth --mesh out.obj --save out.ppr",
    "mixture wide.csv --columns 1,2,3,4 --max-features 1",  # wide enough to call OpenBLAS
    "predict fit.ppr events.csv",
    "simulate uniform --n 20",
    "hull events.csv --plot out.png",
    "hull events.csv --plot out.svg",
    "hull events.csv --plot out.pdf",
    "detect fault.csv --depth --plot out.svg",
    "detect fault.csv --depth --plot out.html",
]
