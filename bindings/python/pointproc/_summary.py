"""A result in a few lines of text."""
from __future__ import annotations

import textwrap
from typing import Any

from . import _tabulate
from ._fields import Fields

_WIDTH = 100
_MOST_ROWS = 8
_MOST_VALUES = 12  # the methods list their main findings first
_IN_HEADLINE = ("n_points", "dim", "n_features", "n_parts")


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def format_value(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.3g}"


def headline(fields: Fields) -> str:
    points = count_of(fields["n_points"], "point")
    if "n_features" not in fields.method.fields:
        return f"{fields.method.name}: {points}"
    found = count_of(fields["n_features"], "feature")
    if fields.method.finds_parts and fields["n_parts"] > 0:
        found += " in " + count_of(fields["n_parts"], "part")
    return f"{fields.method.name}: {found} among {points}"


def _coordinates(fields: Fields) -> str:
    coordinates = fields.coordinates
    if not coordinates.columns and not coordinates.projection:
        return f"The points have {count_of(coordinates.dim, 'coordinate')}."
    names = ", ".join(map(str, coordinates.columns or coordinates.names))
    unit = f" Lengths are in {coordinates.projection.unit}." if coordinates.projection else ""
    return f"The coordinates are {names}.{unit}"


def _values(fields: Fields) -> list[str]:
    values = _tabulate.single_values(fields)
    verdict = [values.pop("verdict")] if "verdict" in values else []
    pairs = [f"{name}={format_value(value)}" for name, value in values.items()
             if name not in _IN_HEADLINE]
    return verdict + textwrap.wrap(", ".join(pairs[:_MOST_VALUES]), _WIDTH, break_on_hyphens=False)


def _table(fields: Fields, extent: str) -> list[str]:
    """Standard errors and positions are left to the full table."""
    columns = _tabulate.entries(fields, extent)
    count = len(columns[_tabulate.singular(extent)])
    if count == 0:
        return []
    cells = [[name, *map(format_value, values[:_MOST_ROWS].tolist())]
             for name, values in columns.items()
             if name not in fields.coordinates.names
             and not name.endswith(("_se", "_start", "_end"))]
    aligned = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    lines = ["  ".join(row) for row in zip(*aligned)]
    if count > _MOST_ROWS:
        lines.append(f"... and {count - _MOST_ROWS} more, which to_frame() lists")
    return lines


def describe(fields: Fields) -> str:
    lines = [headline(fields), _coordinates(fields)]
    if not fields.method.finds_parts:
        lines += _values(fields)
    main_table = _tabulate.tables_of(fields.method)[0]
    if main_table in ("parts", "features"):
        lines += _table(fields, main_table)
    for message in fields["warnings"]:
        lines += textwrap.wrap("Warning: " + message, _WIDTH)
    return "\n".join(lines)
