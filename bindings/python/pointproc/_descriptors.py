"""The library's tables of methods and processes, with their options and fields."""
from __future__ import annotations

import ctypes
import enum
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._library import call, from_c, lib, to_c


class Type(enum.IntEnum):
    """The values of pp_type."""

    INT = 1
    REAL = 2
    TEXT = 3
    FLAG = 4
    REALS = 5


class Role(enum.IntEnum):
    """The values of pp_role that this package acts on. role.h explains them."""

    POSITION = 2
    SEGMENT = 3
    HULL_VERTEX = 4
    PATH_SIZE = 5
    RING_SIZE = 6
    VARIANCE = 13
    SEMI_AXIS = 14
    DIRECTION = 15
    STRIKE = 16
    P_VALUE = 19
    LABEL = 22
    ROW = 23
    STANDARD_ERROR = 26
    BOUNDS = 27


@dataclass(frozen=True)
class Option:
    name: str
    help: str
    type: Type
    default: bool | int | float | str | None  # None if it comes from the data
    minimum: float
    maximum: float
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Field:
    name: str
    help: str
    type: Type
    role: int
    subject: str
    shape: tuple[str, ...]  # the names of its extents
    is_bulk: bool

    @property
    def extent(self) -> str:
        """What the field runs over, such as "rows" or "features"; "" if it has one value."""
        return self.shape[0] if self.shape else ""


@dataclass(frozen=True)
class Method:
    address: int
    name: str
    help: str
    options: dict[str, Option]
    fields: dict[str, Field]
    predictions: dict[str, Field]

    def option(self, name: str) -> Option:
        """Raises the library's error, which offers the nearest name, if there is no such option."""
        call(lib.pp_method_find_option, self.address, to_c(name), ctypes.byref(ctypes.c_void_p()))
        return self.options[name]

    def field(self, name: str) -> Field:
        """The same for a field."""
        call(lib.pp_method_find_field, self.address, to_c(name), ctypes.byref(ctypes.c_void_p()))
        return self.fields[name]

    def with_role(self, role: Role, extent: str | None = None) -> list[Field]:
        return [field for field in self.fields.values()
                if field.role == role and extent in (None, field.extent)]

    def about(self, subject: str, role: Role) -> Field | None:
        """The first field with this role that refers to the subject."""
        return next((field for field in self.with_role(role) if field.subject == subject), None)

    @property
    def finds_parts(self) -> bool:
        return "part_kinds" in self.fields


def _entries(entry_at: Any, *owner: int) -> Iterator[Any]:
    """The entries of a list that ends in NULL."""
    return itertools.takewhile(bool, (entry_at(*owner, index) for index in itertools.count()))


def _default_of(option: int, kind: Type) -> bool | int | float | str | None:
    if lib.pp_option_is_automatic(option) or kind == Type.REALS:
        return None
    if kind == Type.TEXT:
        return from_c(lib.pp_option_choice_at(option, 0))
    value: float = lib.pp_option_default(option)
    if kind == Type.FLAG:
        return bool(value)
    return int(value) if kind == Type.INT else value


def _read_option(option: int) -> Option:
    kind = Type(lib.pp_option_type(option))
    return Option(name=from_c(lib.pp_option_name(option)),
                  help=from_c(lib.pp_option_help(option)),
                  type=kind,
                  default=_default_of(option, kind),
                  minimum=lib.pp_option_minimum(option),
                  maximum=lib.pp_option_maximum(option),
                  choices=tuple(map(from_c, _entries(lib.pp_option_choice_at, option))))


def _read_field(field: int) -> Field:
    shape = from_c(lib.pp_field_shape(field))
    return Field(name=from_c(lib.pp_field_name(field)),
                 help=from_c(lib.pp_field_help(field)),
                 type=Type(lib.pp_field_type(field)),
                 role=lib.pp_field_role(field),
                 subject=from_c(lib.pp_field_subject(field)),
                 shape=tuple(shape.split(",")) if shape else (),
                 is_bulk=bool(lib.pp_field_is_bulk(field)))


def _read_method(method: int) -> Method:
    options = map(_read_option, _entries(lib.pp_method_option_at, method))
    fields = map(_read_field, _entries(lib.pp_method_field_at, method))
    predictions = map(_read_field, _entries(lib.pp_method_prediction_at, method))
    return Method(address=method,
                  name=from_c(lib.pp_method_name(method)),
                  help=from_c(lib.pp_method_help(method)),
                  options={option.name: option for option in options},
                  fields={field.name: field for field in fields},
                  predictions={field.name: field for field in predictions})


METHODS = [_read_method(method) for method in _entries(lib.pp_method_at)]
PROCESSES = [_read_method(process) for process in _entries(lib.pp_process_at)]
BY_ADDRESS = {method.address: method for method in METHODS + PROCESSES}
