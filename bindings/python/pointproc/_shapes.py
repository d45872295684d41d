"""The lines and outlines of a result, in the plane of the fit.

They are found by the roles of the fields, so a new method needs nothing here.
"""
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ._arrays import Integers, Reals, close_ring, pieces_of
from ._descriptors import Field, Role
from ._fields import Fields

# With so many, an edge strays from the ellipse by under a thousandth of the longer semi-axis.
_ELLIPSE_POINTS = 96

# The size of an ellipse whose method gives no boundary. It holds 86 % of a Gaussian's points.
_ELLIPSE_DEVIATIONS = 2


@dataclass(frozen=True)
class Shape:
    kind: str  # such as "trace", "outline" or "ellipse"
    extent: str  # what it belongs to, such as "parts", "features" or "rows"
    owner: int  # which of those, from 0
    points: Reals  # a ring repeats its first vertex, and in the plane a hole runs clockwise
    is_ring: bool = False


def _semi_axes(fields: Fields, axes: Field) -> Reals | None:
    stated = fields.method.about(axes.name, Role.SEMI_AXIS)
    if stated:
        return fields.in_plane(stated.name)
    variances = fields.method.about(axes.name, Role.VARIANCE)
    if variances:
        deviations: Reals = np.sqrt(fields.in_plane(variances.name))
        return _ELLIPSE_DEVIATIONS * deviations
    return None


def _ellipses(fields: Fields, axes: Field) -> Iterator[Shape]:
    semi_axes = _semi_axes(fields, axes)
    if semi_axes is None or fields.coordinates.dim != 2:
        return
    turns = np.linspace(0, 2 * np.pi, _ELLIPSE_POINTS, endpoint=False)
    circle = np.column_stack([np.cos(turns), np.sin(turns)])
    for owner, centre in enumerate(fields.in_plane(axes.subject)):
        x, y = fields.in_plane(axes.name)[owner, 0]
        ring = centre + circle * semi_axes[owner] @ np.array([[x, y], [-y, x]])
        if semi_axes[owner].min() > 0:
            yield Shape("ellipse", axes.extent, owner, close_ring(ring), is_ring=True)


def _segments(fields: Fields, segments: Field) -> Iterator[Shape]:
    ends = fields.in_plane(segments.name).reshape(-1, 2, fields.coordinates.dim)
    for owner, points in enumerate(ends):
        yield Shape("segment", "features", owner, points)


def _pieces(fields: Fields, sizes: Field) -> list[Reals]:
    return pieces_of(fields.in_plane(sizes.subject), fields.in_plane(sizes.name))


def _paths(fields: Fields, sizes: Field) -> Iterator[Shape]:
    """In a result that has segments, a path of one edge would only repeat one of them."""
    fewest = 3 if fields.method.with_role(Role.SEGMENT) else 2
    for owner, points in enumerate(_pieces(fields, sizes)):
        if len(points) >= fewest:
            yield Shape(sizes.name.partition("_")[0], sizes.extent, owner, points)


def _owners_of_rings(fields: Fields, sizes: Field) -> tuple[str, Integers]:
    """A ring belongs to the row or the feature that another field gives, unless it has a centre."""
    method = fields.method
    for rows in method.with_role(Role.ROW, sizes.extent):
        return "rows", fields.in_plane(rows.name)
    if not method.with_role(Role.POSITION, sizes.extent):
        for labels in method.with_role(Role.LABEL, sizes.extent):
            return "features", fields.in_plane(labels.name) - 1
    return sizes.extent, np.arange(len(fields.in_plane(sizes.name)))


def _rings(fields: Fields, sizes: Field) -> Iterator[Shape]:
    extent, owners = _owners_of_rings(fields, sizes)
    kind = "cell" if extent == "rows" else "outline"
    for owner, points in zip(owners.tolist(), _pieces(fields, sizes)):
        if len(points) > 0:
            yield Shape(kind, extent, owner, close_ring(points), is_ring=True)


def _centres(fields: Fields, ring_sizes: Field) -> Iterator[Shape]:
    """Where some things are paths and others rings, those that are neither are shown by a point."""
    extent = ring_sizes.extent
    for path_sizes, centres in zip(fields.method.with_role(Role.PATH_SIZE, extent),
                                   fields.method.with_role(Role.POSITION, extent)):
        vertices = fields.in_plane(path_sizes.name) + fields.in_plane(ring_sizes.name)
        for owner in np.flatnonzero(vertices == 0).tolist():
            yield Shape("centre", extent, owner, fields.in_plane(centres.name)[[owner]])


def _hull(fields: Fields, vertices: Field) -> Iterator[Shape]:
    corners = fields.in_plane(vertices.name)
    if fields.coordinates.dim == 2 and len(corners) >= 3:
        x, y = (corners - corners.mean(axis=0)).T
        yield Shape("hull", "hulls", 0, close_ring(corners[np.argsort(np.arctan2(y, x))]), True)


_FINDERS = [(Role.DIRECTION, _ellipses), (Role.SEGMENT, _segments), (Role.PATH_SIZE, _paths),
            (Role.RING_SIZE, _rings), (Role.RING_SIZE, _centres), (Role.HULL_VERTEX, _hull)]


def shapes_of(fields: Fields) -> list[Shape]:
    """Points of one coordinate have none."""
    if fields.coordinates.dim < 2:
        return []
    return [shape for role, find in _FINDERS for field in fields.method.with_role(role)
            for shape in find(fields, field)]
