"""The caller's points as columns, and which of those are the coordinates."""
from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np

from ._arrays import Integers, Reals, as_points, as_vector
from ._errors import InvalidTypeError, InvalidValueError

Column = Union[str, int]
"""A column's name, or its position from 0."""

_SPELLINGS = {
    "x": "x easting east xcoord pointx posx",
    "y": "y northing north ycoord pointy posy",
    "z": "z",
    "longitude": "longitude lon long lng decimallongitude",
    "latitude": "latitude lat decimallatitude",
    "ra": "ra raj2000 raicrs",
    "dec": "dec de decl dej2000 decj2000 deicrs",
    "depth": "depth dep focaldepth evdp",
    "time": "time t datetime timestamp origintime ot days",
}
_MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
_UNIT = re.compile(r"(?:[\[(/]|[\W_](?=(?:km|m|cm|mm|um|nm|px|ft|deg|degrees|dd|utc)$))(.*)")
_HORIZONTAL_PAIRS = [("longitude", "latitude"), ("ra", "dec"), ("x", "y")]


def meaning_of(column: Column) -> str | None:
    """What a name such as "Lon", "X [nm]" or "depth_km" stands for."""
    without_unit = _UNIT.sub("", str(column).lower())
    return _MEANINGS.get(re.sub(r"[\W_]", "", without_unit))


def unit_of(column: Column) -> str:
    """The unit that a name states, or ""."""
    found = _UNIT.search(str(column).lower())
    return found[1].strip(" )]") if found else ""


def _is_time(values: Any) -> bool:
    return getattr(getattr(values, "dtype", None), "kind", "") == "M"


def _decimal_years(times: Any) -> Reals:
    """The year in UTC, plus the share of it that has passed."""
    moments = np.asarray(times, dtype="datetime64[us]")
    years = moments.astype("datetime64[Y]")
    start, end = years.astype(moments.dtype), (years + np.timedelta64(1, "Y")).astype(moments.dtype)
    decimal: Reals = 1970 + years.astype(np.int64) + (moments - start) / (end - start)
    return decimal


def _labels_of(source: Any) -> list[Any] | None:
    if isinstance(source, Mapping) and not hasattr(source, "toarray"):  # as a sparse matrix may be
        return list(source)
    if isinstance(source, np.ndarray):
        return list(source.dtype.names) if source.dtype.names else None
    return list(source.columns) if hasattr(source, "columns") else None


class Table:
    """A data frame, a dictionary of columns or a structured array; or else rows without names."""

    def __init__(self, source: Any) -> None:
        labels = _labels_of(source)
        self.has_names = labels is not None
        self._source = source if self.has_names else as_points(source, "X")
        self._labels = list(range(self._source.shape[1])) if labels is None else labels
        self.columns: list[Column] = [label if isinstance(label, str) else position
                                      for position, label in enumerate(self._labels)]
        self.index = source.index if hasattr(source, "iloc") else None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._values(0) if self.columns else self._source), len(self.columns)

    def find(self, column: Column) -> Column:
        """The column's name if it has one, and otherwise its position."""
        if isinstance(column, (int, np.integer)) and 0 <= column < len(self.columns):
            return self.columns[column]
        if column not in self.columns:
            raise InvalidValueError(f"X has no column {column!r}: its columns are {self.columns}")
        if self.columns.count(column) > 1:
            raise InvalidValueError(f"X has several columns named {column!r}: rename all but one")
        return column

    def holds_time(self, column: Column) -> bool:
        return meaning_of(column) == "time" or _is_time(self._values(column))

    def column(self, column: Column) -> Reals:
        values = self._values(column)
        return as_vector(_decimal_years(values) if _is_time(values) else values,
                         f"column {column!r}")

    def cells(self, position: int, rows: Integers) -> Any:
        """Some values of a column, whatever their type, and even if another has its name."""
        if self.index is not None:
            return self._source.iloc[rows, position]
        return np.asarray(self._values(position))[rows]

    def points(self, columns: Sequence[Column]) -> Reals:
        """Those columns side by side. The whole of a plain array of doubles is not copied."""
        if not self.has_names and list(columns) == self.columns:
            return as_points(self._source, "X")
        chosen = [self.column(column) for column in columns]
        if len({len(values) for values in chosen}) != 1:
            raise InvalidValueError("X must have at least one column, and all of one length")
        return np.column_stack(chosen)

    def choose_coordinates(self, asked: Sequence[Column] | None,
                           depth: bool | None) -> list[Column]:
        """The columns that were asked for, or else those that their names suggest."""
        if isinstance(asked, str):
            raise InvalidTypeError(f"columns must be a list, as in {asked.split(',')}")
        if asked is not None:
            return [self.find(column) for column in asked]
        horizontal = self._horizontal_pair()
        if horizontal is None:
            return list(self.columns)
        vertical = self._first_meaning("depth") or self._first_meaning("z")
        stands_alone = len(self.columns) == 3
        if vertical and (depth or (depth is None and stands_alone)):
            return [*horizontal, vertical]
        return horizontal

    def _values(self, column: Column) -> Any:
        label = self._labels[self.columns.index(self.find(column))]
        return self._source[label] if self.has_names else self._source[:, label]

    def _first_meaning(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if meaning_of(column) == meaning), None)

    def _horizontal_pair(self) -> list[Column] | None:
        found = [(self._first_meaning(east), self._first_meaning(north))
                 for east, north in _HORIZONTAL_PAIRS]
        pairs = [[east, north] for east, north in found if east and north]
        if len(pairs) > 1:
            raise InvalidValueError(f"X has both {pairs[0]} and {pairs[1]}: choose with columns=")
        return pairs[0] if pairs else None
