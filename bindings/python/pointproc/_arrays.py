"""Turning what a caller has into the arrays that the library reads."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidTypeError, InvalidValueError

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.str_]


def _with_gaps_as_nan(values: Any) -> Any:
    """Masked arrays and the nullable columns of pandas have their own marks for missing values."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(values.mask, np.nan, values.data)
    dtype: Any = getattr(values, "dtype", None)
    if hasattr(dtype, "na_value") and dtype.kind in "biuf":
        return values.to_numpy(dtype=float, na_value=np.nan)
    return values


def as_reals(values: Any, name: str) -> Reals:
    """Doubles, row by row. An array that is already so is not copied."""
    if hasattr(values, "toarray"):
        raise InvalidTypeError(f"{name} is sparse: make it dense with toarray()")
    try:
        array = np.asarray(_with_gaps_as_nan(values))
        if array.dtype.kind in "biufO":
            reals: Reals = np.require(array, np.float64, ["C", "A"])
            return reals
    except TypeError as cause:
        raise InvalidTypeError(f"{name} must hold numbers: {cause}") from None
    except ValueError as cause:
        raise InvalidValueError(f"{name} must hold numbers: {cause}") from None
    if array.dtype.kind == "c":
        raise InvalidValueError(f"Complex data not supported: {name} must hold real numbers")
    raise InvalidValueError(f"{name} must hold numbers, not {array.dtype}")


def as_points(values: Any, name: str, dim: int | None = None) -> Reals:
    """A row for each point, with `dim` coordinates if that is given."""
    points = as_reals(values, name)
    if points.ndim != 2:
        raise InvalidValueError(
            f"{name} must have a row for each point and a column for each coordinate, but its "
            f"shape is {points.shape}. Reshape your data, as with reshape(-1, 1)")
    if dim is not None and points.shape[1] != dim:
        raise InvalidValueError(f"{name} must have {dim} columns, not {points.shape[1]}")
    return points


def as_vector(values: Any, name: str, size: int | None = None) -> Reals:
    """A list of numbers, which has `size` of them if that is given."""
    vector = as_reals(values, name)
    if vector.ndim != 1 or size not in (None, vector.size):
        wanted = "numbers" if size is None else f"{size} numbers"
        raise InvalidValueError(f"{name} must be a list of {wanted}, not of shape {vector.shape}")
    return vector


def pieces_of(points: Reals, sizes: Integers) -> list[Reals]:
    """Splits points that are stored shape after shape."""
    ends = np.cumsum(sizes)
    return [points[end - size:end] for size, end in zip(sizes, ends)]


def subdivide(path: Reals, longest: float) -> Reals:
    """Cuts each edge into equal steps that are shorter than `longest` along the first two axes.

    An edge gets the same points whichever way it runs, so shapes that share one still meet.
    """
    spans = np.abs(np.diff(path[:, :2], axis=0)).max(axis=1)
    counts = 1 + (spans / longest).astype(np.int64)
    start, end = np.repeat(path[:-1], counts, axis=0), np.repeat(path[1:], counts, axis=0)
    steps = np.repeat(counts, counts)[:, None]
    step = (np.arange(len(start)) - np.repeat(np.cumsum(counts) - counts, counts))[:, None]
    between = ((steps - step) * start + step * end) / steps
    return np.vstack([np.where((step == 0) | (start == end), start, between), path[-1:]])


def close_ring(ring: Reals) -> Reals:
    """Repeats the first vertex at the end."""
    return np.vstack([ring, ring[:1]])
