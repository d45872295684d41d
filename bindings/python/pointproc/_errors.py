"""The package's exceptions and its warning."""
from __future__ import annotations

import importlib
import inspect
import warnings
from typing import Any


class Error(Exception):
    """Any failure of the library. Each subclass is also one of Python's own exceptions."""

    row: int | None = None
    """The row at fault, counted from 0, if one is."""


class InvalidValueError(Error, ValueError):
    """The points, a name or an option's value cannot be used."""


class InvalidTypeError(Error, TypeError):
    """An argument has the wrong type, or there is no such keyword."""


class OutOfMemoryError(Error, MemoryError):
    """The library could not get memory."""


class ComputationError(Error, RuntimeError):
    """The input was valid, but the computation broke down."""


class DataWarning(UserWarning):
    """Something to know before trusting a result."""


def warn(message: str) -> None:
    """Attributes the warning to the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def import_optional(module: str, purpose: str) -> Any:
    """Imports a module that only some calls need."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as cause:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: install it with pip") from cause
