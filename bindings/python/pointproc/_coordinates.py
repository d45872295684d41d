"""How the caller's columns became the coordinates of a fit, and the way back."""
from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Union

import numpy as np

from ._arrays import Reals
from ._errors import InvalidValueError
from ._projection import Projection
from ._table import Column, Table, meaning_of, unit_of

Degrees = Union[bool, Literal["sky"], None]

_KM_PER_UNIT = {"m": 1e-3, "metres": 1e-3, "meters": 1e-3, "ft": 0.3048e-3}


@dataclass(frozen=True)
class Coordinates:
    dim: int
    columns: tuple[Column, ...] = ()  # empty if the points were the whole of a plain array
    degrees: Degrees = False
    axes: tuple[int, int] = (0, 1)  # the two that are drawn as a map; east comes first
    projection: Projection | None = None  # set, for degrees, once the places are known
    is_depth: bool = False  # of the third coordinate
    depth_factor: float = 1.0  # from the unit of its column to that of the fit

    @property
    def names(self) -> list[str]:
        """Names for the coordinates of a result's positions."""
        names = ["x", "y", "z"][:self.dim] if self.dim <= 3 else [f"x{j}" for j in range(self.dim)]
        for axis, column in enumerate(self.columns):
            if meaning_of(column) == "time":
                names[axis] = "time"
        if self.degrees:
            east, north = self.axes
            names[east], names[north] = (("ra", "dec") if self.degrees == "sky"
                                         else ("longitude", "latitude"))
        if self.is_depth:
            names[2] = "depth"
        return names

    def read(self, table: Table) -> Reals:
        """The coordinates of the table's rows, before any projection."""
        columns, factor = self._columns_in(table)
        if len(columns) != self.dim:
            raise InvalidValueError(f"X has {len(columns)} coordinates, but the fit had {self.dim}")
        points = table.points(columns)
        return points if factor == 1 else points * [1, 1, factor]

    def to_plane(self, points: Reals) -> Reals:
        if not self.projection:
            return points
        return self._with_map_axes(points, self.projection.forward(points[:, list(self.axes)]))

    def from_plane(self, points: Reals) -> Reals:
        if not self.projection:
            return points
        return self._with_map_axes(points, self.projection.inverse(points[:, list(self.axes)]))

    def on_map(self, points: Reals) -> Reals:
        """The two map coordinates of points of the plane. Longitudes do not jump at 180."""
        flat = points[:, list(self.axes)]
        if not self.projection:
            return flat
        places = self.projection.inverse(flat)
        places[:, 0] -= 360 * np.round((places[:, 0] - self.projection.centre[0]) / 360)
        return places

    def _with_map_axes(self, points: Reals, pairs: Reals) -> Reals:
        if self.dim == 2:
            return pairs
        changed = points.copy()
        changed[:, list(self.axes)] = pairs
        return changed

    def _columns_in(self, table: Table) -> tuple[Sequence[Column], float]:
        """Another table is read as the fit's was, if it can be."""
        if self.columns and all(column in table.columns for column in self.columns):
            return self.columns, self.depth_factor
        if not table.has_names:
            return table.columns, 1.0
        if any(isinstance(column, str) for column in self.columns):
            raise InvalidValueError(f"X must have the columns of the fit, {list(self.columns)}")
        return self.columns or table.choose_coordinates(None, self.dim == 3), 1.0


def _find_angles(columns: Sequence[Column]) -> tuple[Degrees, tuple[int, int]]:
    """Which two columns have the names of angles, if any have."""
    meanings = [meaning_of(column) for column in columns]
    if "longitude" in meanings and "latitude" in meanings:
        return True, (meanings.index("longitude"), meanings.index("latitude"))
    if "ra" in meanings and "dec" in meanings:
        return "sky", (meanings.index("ra"), meanings.index("dec"))
    return False, (0, 1)


def _with_degrees(columns: list[Column], degrees: Degrees) -> Coordinates:
    """Longitude is put before latitude, so that the plane is not mirrored."""
    if degrees not in (None, False, True, "sky"):
        raise InvalidValueError(f"degrees must be True, False, 'sky' or None, not {degrees!r}")
    named, (east, north) = _find_angles(columns)
    if degrees is None:
        degrees = named
    if not degrees:
        return Coordinates(len(columns), tuple(columns))
    if len(columns) < 2:
        raise InvalidValueError("degrees needs two coordinates, a longitude and a latitude")
    first, second = sorted((east, north))
    columns[first], columns[second] = columns[east], columns[north]
    return Coordinates(len(columns), tuple(columns), degrees, (first, second))


def _with_depth(found: Coordinates, depth: bool | None) -> Coordinates:
    if depth is None:
        depth = found.dim == 3 and meaning_of(found.columns[2]) == "depth"
    if depth and (found.dim != 3 or found.axes != (0, 1)):
        raise InvalidValueError("depth needs three coordinates, of which the depth is the last, "
                                f"but they are {list(found.columns)}")
    if found.degrees and found.dim == 3:
        found = replace(found, depth_factor=_KM_PER_UNIT.get(unit_of(found.columns[2]), 1.0))
    return replace(found, is_depth=bool(depth))


def find_coordinates(table: Table, columns: Sequence[Column] | None, degrees: Degrees,
                     depth: bool | None) -> Coordinates:
    """What is None is decided by the names of the columns."""
    found = _with_depth(_with_degrees(table.choose_coordinates(columns, depth), degrees), depth)
    if columns is None and not any(isinstance(column, str) for column in found.columns):
        return replace(found, columns=())
    return found


def write_note(coordinates: Coordinates) -> str:
    """The note of a saved result, as the program writes it. It numbers columns from 1."""
    columns = [column if isinstance(column, str) else str(column + 1)
               for column in coordinates.columns]
    note: dict[str, object] = {"columns": columns}
    projection = coordinates.projection
    if projection:
        note["projection"] = {"centre": projection.centre, "unit": projection.unit,
                              "axes": coordinates.axes}
    if coordinates.is_depth or coordinates.depth_factor != 1:
        metres_per_unit = 1000.0 if projection and not projection.sky else 0.0  # 0 is unknown
        note["vertical"] = {"depth": coordinates.is_depth, "factor": coordinates.depth_factor,
                            "unit": metres_per_unit, "column": columns[2] if columns else ""}
    return json.dumps(note)


def _from_note(note: Any, dim: int) -> Coordinates:
    columns = tuple(int(name) - 1 if name.isdecimal() else name for name in note["columns"])
    found = Coordinates(dim, columns if len(columns) == dim else ())
    if "vertical" in note and dim == 3:
        found = replace(found, is_depth=bool(note["vertical"]["depth"]),
                        depth_factor=float(note["vertical"]["factor"]))
    if "projection" not in note:
        return found
    east, north = map(int, note["projection"]["axes"])
    if not 0 <= east < north < dim:
        raise ValueError("the fit has no such axes")
    sky = note["projection"]["unit"] != "km"
    return replace(found, degrees="sky" if sky else True, axes=(east, north),
                   projection=Projection(note["projection"]["centre"], sky=sky))


def read_note(text: str, dim: int) -> Coordinates:
    """A note that another program wrote says nothing here."""
    try:
        return _from_note(json.loads(text), dim)
    except (ValueError, TypeError, KeyError, AttributeError):
        return Coordinates(dim)
