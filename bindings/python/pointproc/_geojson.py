"""The shapes of a result as a GeoJSON collection, for Shapely, GeoPandas and the like."""
from __future__ import annotations

import functools
from collections import defaultdict
from typing import Any

import numpy as np

from . import _tabulate
from ._arrays import Reals, subdivide
from ._fields import Fields
from ._projection import length_in_plane
from ._shapes import Shape, shapes_of
from ._window import Window

# Straight in the plane is not straight in degrees, so edges are cut into steps of so many km. Those
# of rings are short, so that a hole stays inside its ring. Those of lines are long, so that a fault
# keeps its own vertices.
_RING_STEP_KM = 10
_LINE_STEP_KM = 500


def _signed_area(ring: Reals) -> float:
    """Seen from above, and positive if the ring runs anticlockwise."""
    x, y = (ring[:, :2] - ring[0, :2]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _crosses_itself(ring: Reals) -> bool:
    """Seen from above. Two edges cross if each has the ends of the other on opposite sides."""
    edges = np.diff(ring[:, :2], axis=0)[:, None]
    offsets = ring[None, :, :2] - ring[:-1, None, :2]
    sides = edges[..., 0] * offsets[..., 1] - edges[..., 1] * offsets[..., 0]
    separates = sides[:, :-1] * sides[:, 1:] < 0
    return bool((separates & separates.T).any())


def _as_seen_from_above(outline: Reals) -> Reals:
    """The outline of a steep, bent sheet may cross itself on a map. Then it is made flat."""
    if _crosses_itself(outline):
        offsets = outline - outline.mean(axis=0)
        normal = np.linalg.svd(offsets)[2][-1]
        outline = outline - np.outer(offsets @ normal, normal)
        outline[-1] = outline[0]
    return outline if _signed_area(outline) >= 0 else outline[::-1]


def _group_rings(rings: list[Reals]) -> list[list[Reals]]:
    """Gives each hole to the smallest outer ring that holds it."""
    if rings[0].shape[1] == 3:
        return [[_as_seen_from_above(ring)] for ring in rings]
    polygons = sorted(([ring] for ring in rings if _signed_area(ring) >= 0),
                      key=lambda polygon: _signed_area(polygon[0]))
    holes = [ring for ring in rings if _signed_area(ring) < 0]
    insides = [Window.polygon(polygon[0]) for polygon in polygons] if holes else []
    for hole in holes:
        held = [np.count_nonzero(inside.contains(hole)) for inside in insides]
        polygons[held.index(max(held))].append(hole)
    return polygons


def _positions(fields: Fields, points: Reals, step_km: float) -> list[list[float]]:
    """On the Earth, a third number is a height in metres, as RFC 7946 has it."""
    coordinates = fields.coordinates
    projection = coordinates.projection
    if projection and coordinates.axes == (0, 1):
        points = subdivide(points, length_in_plane(projection, step_km))
    places = coordinates.on_map(points)
    if coordinates.dim == 3 and fields.method.finds_parts:
        heights = -points[:, 2] if coordinates.is_depth else points[:, 2]
        on_earth = projection and not projection.sky
        places = np.column_stack([places, 1000 * heights if on_earth else heights])
    positions: list[list[float]] = places.tolist()
    return positions


def _geometry(fields: Fields, shapes: list[Shape]) -> dict[str, Any]:
    """The shapes are of one kind and one owner. Only rings can be several."""
    first = shapes[0]
    if not first.is_ring:
        line = _positions(fields, first.points, _LINE_STEP_KM)
        if len(line) == 1:
            return {"type": "Point", "coordinates": line[0]}
        return {"type": "LineString", "coordinates": line}
    polygons = [[_positions(fields, ring, _RING_STEP_KM) for ring in rings]
                for rings in _group_rings([shape.points for shape in shapes])]
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons}


def collect(fields: Fields) -> dict[str, Any]:
    @functools.cache
    def table_of(extent: str) -> _tabulate.Columns:
        return _tabulate.points(fields) if extent == "rows" else _tabulate.entries(fields, extent)

    groups: dict[tuple[str, str, int], list[Shape]] = defaultdict(list)
    for shape in shapes_of(fields):
        groups[shape.kind, shape.extent, shape.owner].append(shape)
    features = []
    for (kind, extent, owner), shapes in groups.items():
        properties = {"shape": kind, "row": owner} if extent == "rows" else {"shape": kind}
        properties.update({name: values[owner].item() for name, values in table_of(extent).items()
                           if owner < len(values)})
        features.append({"type": "Feature", "properties": properties,
                         "geometry": _geometry(fields, shapes)})
    return {"type": "FeatureCollection", "features": features}
