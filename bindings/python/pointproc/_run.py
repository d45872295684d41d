"""Running a method on points, or a process in a window."""
from __future__ import annotations

import dataclasses
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import as_reals
from ._coordinates import Coordinates
from ._dataset import make_dataset
from ._descriptors import Method, Option, Type
from ._errors import InvalidTypeError, InvalidValueError, warn
from ._fields import Fields, Rows, dimension_of
from ._inputs import Inputs
from ._library import Handle, Slot, call, create, lib, to_c
from ._result import Result, wrap
from ._table import Table
from ._watch import Progress, call_watched
from ._window import KnownWindow, as_window

_INPUT_NAMES = {field.name for field in dataclasses.fields(Inputs)}


def _set_option(model: Handle, option: Option, value: Any) -> None:
    """The library judges the value, and words the error."""
    name = to_c(option.name)
    if isinstance(value, str):
        call(lib.pp_model_set_text, model, name, to_c(value))
    elif option.type == Type.REALS or np.ndim(value) > 0:
        values = as_reals(value, option.name)
        call(lib.pp_model_set_reals, model, name, values.ctypes, values.size)
    elif isinstance(value, (numbers.Integral, np.bool_)) and -2**63 <= int(value) < 2**63:
        call(lib.pp_model_set_int, model, name, int(value))
    else:
        call(lib.pp_model_set_real, model, name, float(as_reals(value, option.name)))


def _make_model(method: Method, options: Mapping[str, Any]) -> Handle:
    model = create(lib.pp_model_create, lib.pp_model_destroy, to_c(method.name))
    for name, value in options.items():
        try:
            option = method.option(name)
        except InvalidValueError as unknown:
            raise InvalidTypeError(str(unknown)) from None  # as for any unknown keyword
        if value is not None:
            _set_option(model, option, value)
    return model


def _describe_axes(model: Handle, method: Method, table: Table, coordinates: Coordinates,
                   options: Mapping[str, Any]) -> None:
    """Tells a method that can use them which coordinates are a depth and a time."""
    if "depth" in method.options:
        _set_option(model, method.options["depth"], coordinates.is_depth)
    if "time_axis" in method.options and options.get("time_axis") is None:
        for axis, column in enumerate(coordinates.columns, 1):
            if table.holds_time(column):
                _set_option(model, method.options["time_axis"], axis)


def _finish(fields: Fields) -> Result:
    for message in fields["warnings"]:
        warn(message)
    return wrap(fields)


def fit(method: Method, table: Table, keywords: Mapping[str, Any]) -> Result:
    inputs = Inputs(**{name: value for name, value in keywords.items() if name in _INPUT_NAMES})
    options = {name: value for name, value in keywords.items() if name not in _INPUT_NAMES}
    model = _make_model(method, options)
    data = make_dataset(table, inputs)
    _describe_axes(model, method, table, data.coordinates, options)
    found = Handle(lib.pp_result_destroy)
    call_watched(lib.pp_model_fit, [model, data.handle], [Slot(found)], inputs.progress)
    return _finish(Fields(found, data.coordinates, Rows(data.points, data.used, table.index)))


def simulate(process: Method, window: KnownWindow | None, progress: Progress,
             options: Mapping[str, Any]) -> Result:
    model = _make_model(process, options)
    region = None if window is None else as_window(window)._handle
    drawn = Handle(lib.pp_result_destroy)
    call_watched(lib.pp_simulate, [model, region], [Slot(drawn)], progress)
    return _finish(Fields(drawn, Coordinates(dimension_of(drawn))))
