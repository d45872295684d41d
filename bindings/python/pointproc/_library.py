"""The C library: the signatures of its functions, its statuses, and ownership of its handles."""
from __future__ import annotations

import ctypes
from ctypes import c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from importlib import resources
from typing import Any

# NumPy loads its own BLAS first, so that an older one of the same name cannot take its place.
import numpy  # noqa: F401

from ._errors import ComputationError, Error, InvalidTypeError, InvalidValueError, OutOfMemoryError

# ctypes keeps the library's symbols local, and releases the GIL during each call.
lib = ctypes.CDLL(str(resources.files("pointproc") / "libpointproc.so"))

ProgressCallback = ctypes.CFUNCTYPE(None, c_char_p, c_double, c_void_p)

# The arguments of the functions that return a status, without the pp_error that each takes last.
_FALLIBLE: dict[str, list[Any]] = {
    "pp_control_create": [c_void_p],
    "pp_dataset_create": [c_void_p, c_size_t, c_size_t, c_void_p],
    "pp_dataset_estimate_window": [c_void_p, c_char_p],
    "pp_dataset_leave_out": [c_void_p, c_void_p, c_size_t],
    "pp_dataset_set_errors": [c_void_p, c_void_p, c_size_t],
    "pp_dataset_set_marks": [c_void_p, c_void_p, c_size_t],
    "pp_dataset_set_places": [c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_size_t],
    "pp_dataset_set_rounding": [c_void_p, c_void_p, c_size_t],
    "pp_dataset_set_weights": [c_void_p, c_void_p, c_size_t],
    "pp_dataset_set_window": [c_void_p, c_void_p, c_int32],
    "pp_method_find_field": [c_void_p, c_char_p, c_void_p],
    "pp_method_find_option": [c_void_p, c_char_p, c_void_p],
    "pp_model_create": [c_char_p, c_void_p],
    "pp_model_fit": [c_void_p, c_void_p, c_void_p, c_void_p],
    "pp_model_set_int": [c_void_p, c_char_p, c_int64],
    "pp_model_set_real": [c_void_p, c_char_p, c_double],
    "pp_model_set_reals": [c_void_p, c_char_p, c_void_p, c_size_t],
    "pp_model_set_text": [c_void_p, c_char_p, c_char_p],
    "pp_projection_create": [c_void_p, c_size_t, c_double, c_void_p],
    "pp_projection_forward": [c_void_p, c_void_p, c_size_t, c_void_p],
    "pp_projection_inverse": [c_void_p, c_void_p, c_size_t, c_void_p],
    "pp_result_from_bytes": [c_void_p, c_size_t, c_void_p],
    "pp_result_get_ints": [c_void_p, c_char_p, c_void_p, c_void_p],
    "pp_result_get_reals": [c_void_p, c_char_p, c_void_p, c_void_p],
    "pp_result_get_shape": [c_void_p, c_char_p, c_void_p, c_void_p],
    "pp_result_get_texts": [c_void_p, c_char_p, c_void_p, c_void_p],
    "pp_result_predict": [c_void_p, c_char_p, c_void_p, c_size_t, c_size_t, c_void_p, c_void_p],
    "pp_result_sample": [c_void_p, c_size_t, c_size_t, c_uint64, c_void_p, c_void_p, c_void_p],
    "pp_result_to_bytes": [c_void_p, c_char_p, c_void_p, c_size_t, c_void_p],
    "pp_result_unproject": [c_void_p, c_char_p, c_void_p, c_size_t, c_size_t, c_double, c_void_p,
                            c_size_t],
    "pp_simulate": [c_void_p, c_void_p, c_void_p, c_void_p],
    "pp_window_contains": [c_void_p, c_void_p, c_size_t, c_size_t, c_void_p],
    "pp_window_create_ball": [c_void_p, c_double, c_size_t, c_void_p],
    "pp_window_create_box": [c_void_p, c_size_t, c_void_p],
    "pp_window_create_ellipsoid": [c_void_p, c_void_p, c_size_t, c_void_p],
    "pp_window_create_hull": [c_void_p, c_size_t, c_size_t, c_void_p],
    "pp_window_create_polygon": [c_void_p, c_void_p, c_size_t, c_void_p],
}

# What each other function returns, and then its arguments.
_INFALLIBLE: dict[str, list[Any]] = {
    "pp_control_cancel": [None, c_void_p],
    "pp_control_destroy": [None, c_void_p],
    "pp_control_set_progress": [None, c_void_p, ProgressCallback, c_void_p],
    "pp_control_set_threads": [None, c_void_p, c_size_t],
    "pp_dataset_destroy": [None, c_void_p],
    "pp_field_help": [c_char_p, c_void_p],
    "pp_field_is_bulk": [c_int32, c_void_p],
    "pp_field_name": [c_char_p, c_void_p],
    "pp_field_role": [c_int32, c_void_p],
    "pp_field_shape": [c_char_p, c_void_p],
    "pp_field_subject": [c_char_p, c_void_p],
    "pp_field_type": [c_int32, c_void_p],
    "pp_method_at": [c_void_p, c_size_t],
    "pp_method_field_at": [c_void_p, c_void_p, c_size_t],
    "pp_method_help": [c_char_p, c_void_p],
    "pp_method_name": [c_char_p, c_void_p],
    "pp_method_option_at": [c_void_p, c_void_p, c_size_t],
    "pp_method_prediction_at": [c_void_p, c_void_p, c_size_t],
    "pp_model_destroy": [None, c_void_p],
    "pp_option_choice_at": [c_char_p, c_void_p, c_size_t],
    "pp_option_default": [c_double, c_void_p],
    "pp_option_help": [c_char_p, c_void_p],
    "pp_option_is_automatic": [c_int32, c_void_p],
    "pp_option_maximum": [c_double, c_void_p],
    "pp_option_minimum": [c_double, c_void_p],
    "pp_option_name": [c_char_p, c_void_p],
    "pp_option_type": [c_int32, c_void_p],
    "pp_process_at": [c_void_p, c_size_t],
    "pp_projection_destroy": [None, c_void_p],
    "pp_projection_distortion": [c_double, c_void_p, c_void_p],
    "pp_result_destroy": [None, c_void_p],
    "pp_result_method": [c_void_p, c_void_p],
    "pp_result_note": [c_char_p, c_void_p],
    "pp_version": [c_char_p],
    "pp_window_bounds": [ctypes.POINTER(c_double), c_void_p],
    "pp_window_destroy": [None, c_void_p],
    "pp_window_dim": [c_size_t, c_void_p],
    "pp_window_volume": [c_double, c_void_p],
}

_EXCEPTIONS: dict[int, type[Error]] = {
    1: InvalidValueError,  # PP_INVALID_ARGUMENT
    2: InvalidValueError,  # PP_UNKNOWN_NAME
    3: InvalidTypeError,  # PP_WRONG_TYPE
    4: InvalidValueError,  # PP_OUT_OF_RANGE
    5: InvalidValueError,  # PP_BAD_DATA
    6: InvalidValueError,  # PP_LIMIT_EXCEEDED
    7: OutOfMemoryError,  # PP_OUT_OF_MEMORY
    9: InvalidValueError,  # PP_UNSUPPORTED
}


class _ErrorRecord(ctypes.Structure):
    """A pp_error."""

    _fields_ = [("code", c_int32), ("message", ctypes.c_char * 476), ("index", c_int64),
                ("reserved", c_int64 * 3)]


def _declare_signatures() -> None:
    for name, arguments in _FALLIBLE.items():
        getattr(lib, name).restype = c_int32
        getattr(lib, name).argtypes = [*arguments, ctypes.POINTER(_ErrorRecord)]
    for name, (returned, *arguments) in _INFALLIBLE.items():
        getattr(lib, name).restype = returned
        getattr(lib, name).argtypes = arguments


_declare_signatures()


def call(function: Any, *arguments: object) -> None:
    """Calls a function with a pp_error after the given arguments, and raises it on failure."""
    record = _ErrorRecord()
    status = function(*arguments, ctypes.byref(record))
    if status != 0:
        raise _exception_of(status, record)


def _exception_of(status: int, record: _ErrorRecord) -> Error:
    error = _EXCEPTIONS.get(status, ComputationError)(from_c(record.message))
    error.row = record.index if record.index >= 0 else None
    return error


class Handle:
    """Owns a C handle, and passes for it in a call. It is NULL until a call fills its `Slot`."""

    def __init__(self, destroy: Any) -> None:
        self._as_parameter_ = c_void_p()
        self._destroy = destroy

    def __del__(self) -> None:
        self._destroy(self._as_parameter_)


class Slot:
    """The argument through which a function fills a handle. It keeps the handle alive."""

    def __init__(self, handle: Handle) -> None:
        self._as_parameter_ = ctypes.byref(handle._as_parameter_)
        self._handle = handle


def create(function: Any, destroy: Any, *arguments: object) -> Handle:
    """Calls a function that makes a handle."""
    handle = Handle(destroy)
    call(function, *arguments, Slot(handle))
    return handle


def to_c(text: str) -> bytes:
    if not isinstance(text, str):
        raise InvalidTypeError(f"a name must be a string, not {type(text).__name__}")
    if "\0" in text:
        raise InvalidValueError(f"{text!r} has a NUL in it")
    return text.encode()


def from_c(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def version() -> str:
    return from_c(lib.pp_version())
