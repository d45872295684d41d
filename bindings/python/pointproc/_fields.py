"""Reading the fields of a result, in the plane of the fit or in degrees."""
from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Flags, Reals
from ._coordinates import Coordinates
from ._descriptors import BY_ADDRESS, Field, Role, Type
from ._library import Handle, call, from_c, lib, to_c

# Only fields of these roles differ between the plane and the globe.
_MAPPED_ROLES = (Role.POSITION, Role.SEGMENT, Role.HULL_VERTEX, Role.STRIKE, Role.BOUNDS)


@dataclass(frozen=True)
class Rows:
    """What was fitted. It is kept for pictures and tables, and is not saved."""

    points: Reals  # in the plane of the fit
    used: Flags
    index: Any  # of a data frame, or None


class _Borrowed:
    """Read-only memory of a result. An array made from this keeps the result alive."""

    def __init__(self, result: Handle, address: int, count: int, dtype: Any) -> None:
        self._result = result
        self.__array_interface__ = {"version": 3, "data": (address, True), "shape": (count,),
                                    "typestr": np.dtype(dtype).str}


def _borrow(result: Handle, getter: Any, name: str, dtype: Any) -> NDArray[Any]:
    address, count = ctypes.c_void_p(), ctypes.c_size_t()
    call(getter, result, to_c(name), ctypes.byref(address), ctypes.byref(count))
    if not address.value:
        return np.empty(0, dtype)
    return np.asarray(_Borrowed(result, address.value, count.value, dtype))


def _read_values(result: Handle, field: Field) -> NDArray[Any]:
    if field.type == Type.REAL:
        return _borrow(result, lib.pp_result_get_reals, field.name, np.float64)
    if field.type == Type.TEXT:
        addresses = _borrow(result, lib.pp_result_get_texts, field.name, np.uintp)
        return np.array([from_c(ctypes.string_at(text)) for text in addresses.tolist()], np.str_)
    integers = _borrow(result, lib.pp_result_get_ints, field.name, np.int64)
    return integers.astype(np.bool_) if field.type == Type.FLAG else integers


def dimension_of(result: Handle) -> int:
    return int(_borrow(result, lib.pp_result_get_ints, "dim", np.int64)[0])


class Fields:
    """A result of the library, with the coordinates that it was fitted in."""

    def __init__(self, handle: Handle, coordinates: Coordinates, rows: Rows | None = None) -> None:
        self.handle = handle
        self.coordinates = coordinates
        self.rows = rows
        self.method = BY_ADDRESS[lib.pp_result_method(handle)]
        self._shown: dict[str, Any] = {}

    def in_plane(self, name: str) -> NDArray[Any]:
        """A field as the library holds it."""
        values = _read_values(self.handle, self.method.field(name))
        return values.reshape(_borrow(self.handle, lib.pp_result_get_shape, name, np.uintp))

    def __getitem__(self, name: str) -> Any:
        """A field as the caller sees it: in degrees, and as a plain value if it has only one."""
        if name not in self._shown:
            self._shown[name] = self._show(self.method.field(name))
        return self._shown[name]

    def _show(self, field: Field) -> Any:
        values = self.in_plane(field.name)
        if field.name == "warnings":
            return tuple(values.tolist())
        if field.role in _MAPPED_ROLES:
            values = self._unproject(field, values)
        values.flags.writeable = False
        return values if field.shape else values.item()

    def _unproject(self, field: Field, planar: Reals) -> Reals:
        projection = self.coordinates.projection
        if not projection:
            return planar
        values = np.empty_like(planar)
        call(lib.pp_result_unproject, self.handle, to_c(field.name), projection._handle,
             *self.coordinates.axes, 0 if projection.sky else -180, values.ctypes, values.size)
        return values
