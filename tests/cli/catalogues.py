"""Writes events in each format that the program reads, and packs files in each way."""
import bz2
import collections
import datetime
import gzip
import io
import lzma
import math
import zipfile

# Depths and errors are in km.
Event = collections.namedtuple("Event", "id longitude latitude depth mag time horizontal vertical")


def events_at(places):
    """Each place is a longitude, a latitude and a depth."""
    start = datetime.datetime(2019, 12, 30, 4, 5, 6, 500000)
    return [Event(1000 + n, *place, round(1 + n % 40 / 10, 1),
                  start + datetime.timedelta(minutes=997 * n % 10 ** 7),
                  (2 + n % 3) / 100, (4 + n % 5) / 100) for n, place in enumerate(places)]


def degrees_and_minutes(angle):
    whole, hundredths = divmod(round(6000 * abs(angle)), 6000)
    return whole, hundredths / 100


def seconds(event):
    return event.time.second + event.time.microsecond / 1e6


def quakeml_origin(name, e):
    return (f'<origin publicID="smi:test/{name}"><time><value>{e.time.isoformat()}Z</value></time>'
            f"<longitude><value>{e.longitude}</value></longitude>"
            f"<latitude><value>{e.latitude}</value></latitude>"
            f"<depth><value>{1000 * e.depth:.1f}</value>"
            f"<uncertainty>{1000 * e.vertical:.0f}</uncertainty></depth><originUncertainty>"
            f"<horizontalUncertainty>{1000 * e.horizontal:.0f}</horizontalUncertainty>"
            "</originUncertainty></origin>\n")


def quakeml_magnitude(name, value):
    return (f'<magnitude publicID="smi:test/{name}"><mag><value>{value}</value></mag>'
            "<type>ML</type></magnitude>\n")


def quakeml_event(e):
    """The preferred origin and magnitude are not the first."""
    return (f'<event publicID="smi:test/{e.id}"><type>earthquake</type>\n'
            "<description><text>Río &amp; bay</text></description>\n"
            + quakeml_origin(f"a{e.id}", e._replace(longitude=0, latitude=0, depth=33))
            + quakeml_origin(f"b{e.id}", e)
            + quakeml_magnitude(f"c{e.id}", 9.9) + quakeml_magnitude(f"d{e.id}", e.mag)
            + f"<preferredOriginID>smi:test/b{e.id}</preferredOriginID>\n"
            f"<preferredMagnitudeID>smi:test/d{e.id}</preferredMagnitudeID></event>\n")


QUAKEML_START = ('<?xml version="1.0" encoding="UTF-8"?>\n'
                 '<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" '
                 'xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">\n'
                 '<eventParameters publicID="smi:test/all">\n')
QUAKEML_END = "</eventParameters></q:quakeml>\n"


def growclust_line(e):
    place = f"{e.latitude:9.5f} {e.longitude:10.5f} {e.depth:7.3f}"
    return (f"{e.time:%Y %m %d %H %M} {seconds(e):6.3f} {e.id:9} {place} {e.mag:5.2f} 1 1 9 3 15 "
            f"10  0.00  0.01 {e.horizontal:7.3f} {e.vertical:7.3f}   0.010 {place}\n")


def scsn_line(e, phases=18):
    place = ""
    for angle, width in (e.latitude, 3), (e.longitude, 4):
        whole, minutes = degrees_and_minutes(angle)
        place += f"{'-' * (angle < 0) + str(whole):>{width}} {minutes:5.2f}"
    return (f"{e.time:%Y %m %d  %H %M} {seconds(e):05.2f} {place} C {e.mag:3.1f}    {e.depth:6.2f}"
            f"{phases:3}     0.48 {e.id:8}\n")


def hemispheres(e):
    return "S" if e.latitude < 0 else " ", "E" if e.longitude > 0 else " "


def hypoinverse_line(e):
    (lat, lat_minutes), (lon, lon_minutes) = map(degrees_and_minutes, (e.latitude, e.longitude))
    south, east = hemispheres(e)
    start = (f"{e.time:%Y%m%d%H%M}{100 * seconds(e):04.0f}{lat:2}{south}{100 * lat_minutes:4.0f}"
             f"{lon:3}{east}{100 * lon_minutes:4.0f}{100 * e.depth:5.0f}  0 12 80  3   7")
    errors = f"{100 * e.horizontal:4.0f}{100 * e.vertical:4.0f}"
    return f"{start:85}{errors:51}{e.id:10}D{100 * e.mag:3.0f}  40\n"


def hypo71_line(e):
    (lat, lat_minutes), (lon, lon_minutes) = map(degrees_and_minutes, (e.latitude, e.longitude))
    south, east = hemispheres(e)
    return (f"{e.time:%Y%m%d %H%M}{seconds(e):6.2f}{lat:3}{south}{lat_minutes:5.2f}{lon:4}{east}"
            f"{lon_minutes:5.2f}{e.depth:7.2f} D{e.mag:5.2f} 12  80  3.0 0.07{e.horizontal:5.2f}"
            f"{e.vertical:5.2f} B  {e.id:10}\n")


def ndk_block(e):
    """The centroid is a degree north of the hypocentre."""
    exponent, fraction = divmod(1.5 * e.mag + 16.1, 1)
    return (f"PDEW {e.time:%Y/%m/%d %H:%M}:{seconds(e):04.1f} {e.latitude:6.2f} {e.longitude:7.2f} "
            f"{e.depth:5.1f} 5.3 5.5 SOME ISLANDS\n"
            f"C{e.id:012}A   B: 11   19  40 S: 13   27  50 M:  0    0   0 CMT: 1 TRIHD:  1.3\n"
            f"CENTROID:      1.9 0.1{e.latitude + 1:7.2f} 0.01{e.longitude:8.2f} 0.01"
            f"{e.depth:6.1f}  0.7 FREE S-20200101000000\n"
            f"{exponent:2.0f}" + "  0.500 0.020" * 6 + "\n"
            f"V10   2.000 45 290  -0.500 35  70  -1.500 24 180 {10 ** fraction:7.3f} 310 40  160  "
            "60 75   55\n")


def nonlinloc_block(e):
    across, down = e.horizontal ** 2, e.vertical ** 2
    return (f'NLLOC "./loc/{e.id}.grid0" "LOCATED" "Location completed."\n'
            "HYPOCENTER  x 1.5 y 2.5 z 3.5  OT 1.5  ix -1 iy -1 iz -1\n"
            f"GEOGRAPHIC  OT {e.time:%Y %m %d  %H %M} {seconds(e)}  Lat {e.latitude} "
            f"Long {e.longitude} Depth {e.depth}\n"
            f"QUALITY  Pmax 1e+29 RMS 0.12 Nphs 14 Gap 45 Dist 7 Mamp {e.mag} 3 Mdur  -9.9 0\n"
            f"STATISTICS  ExpectX 1 Y 2 Z 3  CovXX {across:g} XY 0 XZ 0 YY {across:g} YZ 0 "
            f"ZZ {down:g} EllAz1 10\n"
            "STAT_GEOG  ExpectLat 0 Long 0 Depth 0\n"
            "TRANSFORM  SIMPLE LatOrig 0 LongOrig 0 RotCW 0.000000\nEND_NLLOC\n\n")


def isc_line(e):
    return (f"{e.id:9},earthquake,ISC      ,{e.time:%Y-%m-%d,%H:%M}:{seconds(e):05.2f},"
            f"{e.latitude:8.4f},{e.longitude:9.4f},{e.depth:5.2f},      ,ISC      ,mb    ,{e.mag:4}"
            + ",BJI      ,Ms    , 9.9" * (e.id % 3) + "\n")


ISC_START = ("<html><body><pre>\nDATA_TYPE EVENT_CATALOGUE\nReviewed ISC Bulletin\n"
             "--EVENT--|--------ORIGIN (PRIME HYPOCENTRE)--------|------MAGNITUDES-----...\n"
             "  EVENTID,TYPE,AUTHOR   ,DATE      ,TIME       ,LAT     ,LON      ,DEPTH,DEPFIX,"
             "AUTHOR   ,TYPE  ,MAG \n")

# What comes before the events, what writes one, and what comes after them.
LAYOUTS = {
    "quakeml": (QUAKEML_START, quakeml_event, QUAKEML_END),
    "growclust": ("", growclust_line, ""),
    "scsn": ("#YYY MM DD  HH mm SS.ss  LATITUDE LONGITUDE Q MAG     DEPTH NPH    RMS   EVID\n",
             scsn_line, "\n### Number of rows returned\n"),
    "hypoinverse": ("", hypoinverse_line, ""),
    "hypo71": ("", hypo71_line, ""),
    "ndk": ("", ndk_block, ""),
    "nonlinloc": ("", nonlinloc_block, ""),
    "isc": (ISC_START, isc_line, "\nSTOP\n\nAgencies are listed here.\n</pre></body></html>\n"),
}


def catalogue(layout, events):
    start, write, end = LAYOUTS[layout]
    return start + "".join(map(write, events)) + end


def elyra(points):
    return ("Index\tFirst Frame\tPosition X [nm]\tPosition Y [nm]\tPrecision [nm]\r\n"
            + "".join(f"{n + 1}\t1\t{x}\t{y}\t8.5\r\n" for n, (x, y) in enumerate(points))
            + "\0\r\r\nVoxelSizeX : 0.097 µm\r\r\nSizeX : 3200\r\r\n").encode("cp1252")


def rapidstorm(points):
    fields = [("Position-0-0", "nanometer"), ("Position-0-0-uncertainty", "nanometer"),
              ("Position-1-0", "nanometer"), ("ImageNumber-0-0", "frame")]
    return ('# <localizations insequence="true" repetitions="variable">'
            + "".join(f'<field identifier="{name}" unit="{unit}" />' for name, unit in fields)
            + "</localizations>\n" + "".join(f"{x} 8.5 {y} 0\n" for x, y in points))


def wkt_column(points):
    return "name,WKT\n" + "".join(f'a,"POINT ({x} {y})"\n' for x, y in points)


def with_compass(points):
    def write(angle, letters):
        whole, minutes = degrees_and_minutes(angle)
        return f"{whole}°{minutes}'{letters[math.copysign(1, angle) < 0]}"

    return "lat,lon\n" + "".join(f"{write(y, 'NS')},{write(x, 'EW')}\n" for x, y in points)


def zipped(members):
    """`members` has the content of each file under its name."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


PACKINGS = {
    "gz": lambda content: gzip.compress(content, mtime=0),
    "bz2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: zipped({"README.txt": "Events of 2020.\n", "data/events": content}),
}
