"""Making the library's dataset from the caller's points and keywords."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ._arrays import Flags, Reals, as_reals, as_vector
from ._coordinates import Coordinates, find_coordinates
from ._errors import InvalidValueError, warn
from ._inputs import Inputs
from ._library import Handle, call, create, lib, to_c
from ._projection import Projection, centred_on, greatest_distortion, length_in_plane
from ._table import Table
from ._window import Window, as_window, project_window

_ROUNDING_UNKNOWN = -1.0
_NOTABLE_DISTORTION = 1.1  # reached 35 degrees from the centre
_DEEPEST_KM = 800  # no earthquake is deeper
_EDGE_SLACK_KM = 5e-4  # far less than the error of any location
_EDGE_DIRECTIONS = 16  # in which a point is moved: enough to enter all but a sharp corner


@dataclass(frozen=True)
class Dataset:
    handle: Handle
    coordinates: Coordinates
    points: Reals  # in the plane of the fit
    used: Flags  # for each row, whether it was not left out


def _per_row(values: Any, name: str, table: Table, rows: int) -> Reals:
    return as_vector(table.column(values) if isinstance(values, str) else values, name, rows)


def _fill_unused(points: Reals, used: Flags) -> Reals:
    """The library wants numbers even in the rows that it will leave out."""
    if used.all():
        return points
    if not used.any():
        raise InvalidValueError("every row is left out, so there are no points: keep at least one")
    return np.where(used[:, None], points, 0.0)


def _choose_projection(places: Reals, used: Flags, sky: bool) -> Projection:
    if used.all():
        return centred_on(places, sky)
    Projection((0, 0)).forward(places)  # so that an error counts all the rows
    return centred_on(places[used], sky)


def _warn_of_degrees(coordinates: Coordinates, projection: Projection, points: Reals) -> None:
    distortion = greatest_distortion(projection, points[:, list(coordinates.axes)])
    if distortion > _NOTABLE_DISTORTION:
        warn("the points span so much of the globe that shapes are stretched up to "
             f"{distortion:.2g} times: choose a smaller region")
    if coordinates.is_depth and np.count_nonzero(points[:, 2] > _DEEPEST_KM) > len(points) / 2:
        warn(f"most depths are over {_DEEPEST_KM}, but are taken as km: if they are in metres, "
             "divide them by 1000 or name their column depth_m")


def _admit_edges(points: Reals, window: Window, projection: Projection) -> None:
    """A point on an edge in degrees may fall just outside the edge's image. This moves it in."""
    outside = np.flatnonzero(~window.contains(points))
    step = length_in_plane(projection, _EDGE_SLACK_KM)
    for way in range(1, _EDGE_DIRECTIONS + 1):
        turn = 2 * np.pi * way / _EDGE_DIRECTIONS
        moved = points[outside] + step * np.array([np.cos(turn), np.sin(turn)])
        inside = window.contains(moved)
        points[outside[inside]] = moved[inside]
        outside = outside[~inside]


def _known_window(given: Any, coordinates: Coordinates, points: Reals) -> Window | None:
    if given is None or isinstance(given, str):
        return None
    if not coordinates.projection:
        return as_window(given)
    if coordinates.dim != 2:
        raise InvalidValueError("a known window in degrees has no third coordinate: leave out the "
                                "window, and choose the rows with leave_out")
    window = project_window(as_window(given), coordinates.projection)
    _admit_edges(points, window, coordinates.projection)
    return window


def _read_errors(errors: Any, table: Table) -> Reals:
    names = [errors] if isinstance(errors, str) else errors
    if isinstance(names, (list, tuple)) and all(isinstance(name, str) for name in names):
        return table.points(names)
    values = as_reals(errors, "errors")
    return values[:, None] if values.ndim == 1 else values


def _covariances(errors: Reals, rows: int, dim: int) -> Reals:
    """Catalogues write an error that they lack as NaN, 0 or -1. Such a row's matrix is all zero."""
    if errors.shape == (rows, dim, dim):
        return errors
    if errors.shape == (rows, 2) and dim == 3:
        errors = errors[:, [0, 0, 1]]
    if errors.shape not in ((rows, 1), (rows, dim)):
        raise InvalidValueError(f"errors must have standard errors or a {dim} by {dim} covariance "
                                f"for each of the {rows} rows, but its shape is {errors.shape}")
    known = (errors > 0).all(axis=1, keepdims=True)
    covariances = np.zeros((rows, dim, dim))
    covariances[:, range(dim), range(dim)] = np.where(known, errors**2, 0)
    return covariances


def _rounding_steps(rounding: Any, coordinates: Coordinates) -> Reals:
    """A single step is for longitude and latitude if there are such, and otherwise for all."""
    if np.ndim(rounding) == 0:
        rounding = [rounding if axis in coordinates.axes or not coordinates.degrees else None
                    for axis in range(coordinates.dim)]
    stated = [_ROUNDING_UNKNOWN if step is None else step for step in rounding]
    steps = as_vector(stated, "rounding", coordinates.dim)
    if coordinates.dim == 3 and steps[2] > 0:
        steps[2] *= coordinates.depth_factor
    return steps


def _attach_extras(data: Dataset, table: Table, inputs: Inputs) -> None:
    rows, dim = data.points.shape
    if inputs.errors is not None:
        covariances = _covariances(_read_errors(inputs.errors, table), rows, dim)
        call(lib.pp_dataset_set_errors, data.handle, covariances.ctypes, rows)
    if inputs.marks is not None:
        marks = _per_row(inputs.marks, "marks", table, rows)
        call(lib.pp_dataset_set_marks, data.handle, marks.ctypes, rows)
    if inputs.weights is not None:
        weights = _per_row(inputs.weights, "weights", table, rows)
        call(lib.pp_dataset_set_weights, data.handle, weights.ctypes, rows)
    if inputs.rounding is not None:
        steps = _rounding_steps(inputs.rounding, data.coordinates)
        call(lib.pp_dataset_set_rounding, data.handle, steps.ctypes, dim)


def _set_window(data: Dataset, known: Window | None, inputs: Inputs) -> Dataset:
    if isinstance(inputs.window, str):
        call(lib.pp_dataset_estimate_window, data.handle, to_c(inputs.window))
    if known is None:
        return data
    call(lib.pp_dataset_set_window, data.handle, known._handle, bool(inputs.drop_outside))
    return replace(data, used=data.used & known.contains(data.points))


def make_dataset(table: Table, inputs: Inputs) -> Dataset:
    coordinates = find_coordinates(table, inputs.columns, inputs.degrees, inputs.depth)
    recorded = coordinates.read(table)
    rows = len(recorded)
    used = np.ones(rows, dtype=np.bool_)
    if inputs.leave_out is not None:
        used = _per_row(inputs.leave_out, "leave_out", table, rows) == 0
    points = _fill_unused(recorded, used)
    if coordinates.degrees:
        places = np.ascontiguousarray(points[:, list(coordinates.axes)])
        projection = _choose_projection(places, used, coordinates.degrees == "sky")
        coordinates = replace(coordinates, projection=projection)
        points = coordinates.to_plane(points)
        _warn_of_degrees(coordinates, projection, points if used.all() else points[used])
    known = _known_window(inputs.window, coordinates, points)

    handle = create(lib.pp_dataset_create, lib.pp_dataset_destroy, points.ctypes, *points.shape)
    if not used.all():
        call(lib.pp_dataset_leave_out, handle, (~used).ctypes, rows)
    if coordinates.degrees:
        call(lib.pp_dataset_set_places, handle, places.ctypes, rows, projection._handle,
             *coordinates.axes)
    data = Dataset(handle, coordinates, points, used)
    _attach_extras(data, table, inputs)
    return _set_window(data, known, inputs)
