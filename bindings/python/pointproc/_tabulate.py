"""The fields of a result as tables. Their columns are named as in the program's files."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._descriptors import Field, Method, Role
from ._errors import InvalidValueError, import_optional
from ._fields import Fields

Columns = dict[str, NDArray[Any]]


def singular(plural: str) -> str:
    return plural[:-2] if plural.endswith("sses") else plural.removesuffix("s")


def _column_name(field: Field, extent: str) -> str:
    """In the singular, without its owner's name: "part_counts" gives "count"."""
    return singular(field.name.removeprefix(singular(extent) + "_"))


def measures(fields: Fields, extent: str) -> Columns:
    columns: Columns = {}
    for field in fields.method.fields.values():
        if field.shape != (extent,) or field.role in (Role.PATH_SIZE, Role.RING_SIZE,
                                                      Role.STANDARD_ERROR):
            continue
        name = _column_name(field, extent)
        columns[name] = fields[field.name]
        error = fields.method.about(field.name, Role.STANDARD_ERROR)
        if error and fields[error.name].shape == columns[name].shape:
            columns[name + "_se"] = fields[error.name]
    return columns


def _positions(fields: Fields, extent: str) -> Columns:
    """The centre of each entry, or else the ends of its segment."""
    names = fields.coordinates.names
    for centres in fields.method.with_role(Role.POSITION, extent):
        return dict(zip(names, fields[centres.name].T))
    for segments in fields.method.with_role(Role.SEGMENT, extent):
        return {f"{name}_{end}": fields[segments.name][:, side, axis]
                for side, end in enumerate(("start", "end")) for axis, name in enumerate(names)}
    return {}


def entries(fields: Fields, extent: str) -> Columns:
    """A row for each of the things that an extent counts, such as "parts". They count from 1."""
    columns = {**measures(fields, extent), **_positions(fields, extent)}
    count = max(map(len, columns.values()), default=0)
    return {singular(extent): np.arange(1, count + 1), **columns}


def points(fields: Fields) -> Columns:
    values = {field.name: fields[field.name] for field in fields.method.fields.values()
              if field.shape == ("rows",)}
    return {**_positions(fields, "rows"), **values}


def single_values(fields: Fields) -> dict[str, Any]:
    return {field.name: fields[field.name] for field in fields.method.fields.values()
            if not field.shape}


def tables_of(method: Method) -> list[str]:
    """The tables that a method has, the most telling first."""
    extents = {field.extent for field in method.fields.values()}
    offered = {"parts": method.finds_parts, "features": "features" in extents,
               "points": "rows" in extents, "summary": True}
    return [name for name, is_offered in offered.items() if is_offered]


def to_frame(fields: Fields, of: str | None) -> Any:
    pandas = import_optional("pandas", "to_frame")
    tables = tables_of(fields.method)
    of = of or tables[0]
    if of not in tables:
        raise InvalidValueError(f"{fields.method.name} has no table {of!r}: choose from {tables}")
    if of == "summary":
        return pandas.DataFrame([single_values(fields)])
    if of == "points":
        index = fields.rows.index if fields.rows else None
        return pandas.DataFrame(points(fields), index=index, copy=True)
    return pandas.DataFrame(entries(fields, of), copy=True)
