"""A result as one HTML page to explore. page/script/data.js describes the data put in it."""
from __future__ import annotations

import html
import importlib.resources
import json
from typing import Any

import numpy as np

from . import _plot, _tabulate
from ._arrays import Integers, Reals
from ._descriptors import Role
from ._errors import InvalidValueError
from ._fields import Fields
from ._shapes import shapes_of
from ._table import Table

_MOST_POINTS = 100_000  # that the page draws smoothly with no graphics card
_FEWEST_CLUTTER = 20_000  # thinning leaves so many, which still show where the clutter lies
_MOST_COLUMNS = 32  # of a row: more would not fit on a screen
_LONGEST_CELL = 500  # in characters: more than a tooltip shows
_FRAME_HEIGHT = 640  # in pixels: what a laptop shows of a notebook

Data = dict[str, Any]


def label_field(fields: Fields) -> str | None:
    """The field that gives each point its part or its feature, if the method has one."""
    return next((name for name in ("part", "label") if name in fields.method.fields), None)


def _evenly_spaced(rows: Integers, count: int) -> Integers:
    return rows.take(np.arange(count) * len(rows) // max(count, 1))


def _thin(rows: Integers, labels: Integers) -> Integers:
    """Thins the clutter first, and the groups only if that is not enough."""
    clutter, grouped = rows[labels[rows] == 0], rows[labels[rows] > 0]
    kept = min(len(grouped), _MOST_POINTS - min(len(clutter), _FEWEST_CLUTTER))
    clutter = _evenly_spaced(clutter, min(len(clutter), _MOST_POINTS - kept))
    return np.sort(np.concatenate([clutter, _evenly_spaced(grouped, kept)]))


def _positions(points: Reals, origin: Reals) -> list[float]:
    """Nine digits place a point to a centimetre on a map of the globe."""
    return [float(f"{value:.9g}") for value in (points[:, :3] - origin).ravel().tolist()]


def _axis_titles(fields: Fields) -> list[str]:
    coordinates = fields.coordinates
    titles = _plot.axis_titles(fields)
    projection = coordinates.projection
    if projection:
        for axis, way, angle in zip(coordinates.axes, ("east", "north"), projection.centre):
            titles[axis] = f"{projection.unit} {way} of {coordinates.names[axis]} {angle:.3f}°"
    return [*titles, "row"][:2] if coordinates.dim == 1 else titles[:3]


def _count_true_axes(fields: Fields) -> int:
    """How many of the first axes share a unit."""
    names = fields.coordinates.names[:3]
    is_standardised = "standardised" in fields.method.fields and fields["standardised"]
    if is_standardised or len(names) == 1 or "time" in names[:2]:
        return 0
    return 2 if "time" in names else len(names)


def _describe_axes(fields: Fields, origin: Reals) -> Data:
    coordinates = fields.coordinates
    notes = list(fields["warnings"])
    if coordinates.dim > 3:
        notes.append(f"The first 3 of the {coordinates.dim} coordinates are shown.")
    return {"axes": _axis_titles(fields), "trueAxes": _count_true_axes(fields),
            "unit": coordinates.projection.unit if coordinates.projection else "",
            "isDepth": coordinates.is_depth, "origin": origin.tolist(), "notes": notes}


def _describe_groups(fields: Fields, labels: Integers, origin: Reals) -> Data:
    method = fields.method
    extent = "parts" if method.finds_parts else "features"
    is_labelled = label_field(fields) is not None
    count = fields[f"n_{extent}"] if is_labelled else 0
    measures = _tabulate.measures(fields, extent) if is_labelled else {}
    levels = [fields[field.name] for field in method.with_role(Role.P_VALUE, "features")]
    if method.finds_parts:
        levels = [levels[0][fields["part_features"] - 1]]
    strikes = [fields.in_plane(field.name) for field in method.with_role(Role.STRIKE, extent)]
    return {
        "noun": _tabulate.singular(extent) if is_labelled else "",
        "counts": np.bincount(labels, minlength=count + 1)[1:].tolist(),
        "measures": [{"name": name, "values": values.tolist()}
                     for name, values in measures.items() if name != "count"],
        "levels": levels[0].tolist() if levels else [],
        "strikes": strikes[0].tolist() if strikes else [],
        "shapes": [{"group": shape.owner + 1 if shape.extent == extent else 0,
                    "closed": shape.is_ring, "positions": _positions(shape.points, origin)}
                   for shape in shapes_of(fields)
                   if shape.kind != "centre" and shape.points.shape[1] >= len(origin)]}


def _describe_rows(fields: Fields, X: Any, points: Reals, rows: Integers) -> Data:
    """A result keeps no columns but the coordinates, and the index of a frame."""
    columns: list[tuple[str, Any]]
    if X is None:
        index = fields.rows.index if fields.rows else None
        recorded = fields.coordinates.from_plane(points[rows]).T.tolist()
        columns = [(name, [f"{value:.9g}" for value in values])
                   for name, values in zip(fields.coordinates.names, recorded)]
    else:
        table = Table(X)
        index = table.index
        columns = [(str(name), table.cells(position, rows))
                   for position, name in enumerate(table.columns[:_MOST_COLUMNS])]
    if index is not None and not np.array_equal(index[rows], rows):
        columns.insert(0, ("index", index[rows]))
    names, cells = zip(*columns[:_MOST_COLUMNS])
    return {"rows": rows.tolist(), "columns": names,
            "cells": [[str(cell)[:_LONGEST_CELL] for cell in row] for row in zip(*cells)]}


def _collect(fields: Fields, X: Any) -> Data:
    points, used = _plot.points_to_draw(fields, X)
    name = label_field(fields)
    labels = np.zeros(len(points), dtype=np.int64)
    if name:
        labels[used] = _plot.per_point(fields, name, used)
    rows = np.flatnonzero(used & (labels >= 0))
    if len(rows) == 0:
        raise InvalidValueError("a result that was saved has no points: pass the fit's again as X")
    places = points if points.shape[1] > 1 else np.column_stack([points, np.arange(len(points))])
    origin, shown = places[rows[0], :3], _thin(rows, labels)
    return {"method": fields.method.name, "pointCount": len(rows),
            "positions": _positions(places[shown], origin), "labels": labels[shown].tolist(),
            **_describe_axes(fields, origin), **_describe_groups(fields, labels[rows], origin),
            **_describe_rows(fields, X, points, shown)}


def to_html(fields: Fields, X: Any) -> str:
    """With no "<" in the data, nothing there can end their element or open a comment."""
    data = json.dumps(_collect(fields, X), separators=(",", ":")).replace("<", "\\u003c")
    template = importlib.resources.files("pointproc").joinpath("page.html")
    return template.read_text(encoding="utf-8").replace("@DATA@", data, 1)


def to_iframe(fields: Fields) -> str:
    """The sandbox lets the page's script run, and keeps it from the notebook and its server."""
    return (f'<iframe sandbox="allow-scripts" title="The result of {fields.method.name}" '
            f'style="width: 100%; height: {_FRAME_HEIGHT}px; border: 1px solid #ddd" '
            f'srcdoc="{html.escape(to_html(fields, None))}"></iframe>')
