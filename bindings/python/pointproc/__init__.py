"""Finds structure in point patterns buried in clutter.

Start with `detect`, or with `Detect` if you use scikit-learn. Every other method is a function
too, and `simulate` has a function for each point process.
"""
from typing import TYPE_CHECKING

from . import _library, _methods, simulate
from ._errors import (ComputationError, DataWarning, Error, InvalidTypeError, InvalidValueError,
                      OutOfMemoryError)
from ._methods import *  # noqa: F401,F403
from ._projection import Projection
from ._result import Result, from_bytes, load
from ._window import Window

__version__ = _library.version()

if TYPE_CHECKING:
    from ._estimator import Detect as Detect
else:
    def __getattr__(name):
        """Importing scikit-learn is slow, so it waits until the estimator is asked for."""
        if name != "Detect":
            raise AttributeError(f"module 'pointproc' has no attribute '{name}'")
        from ._estimator import Detect
        return Detect

    def __dir__():
        return [*__all__, "__version__"]

__all__ = ["ComputationError", "DataWarning", "Detect", "Error", "InvalidTypeError",
           "InvalidValueError", "OutOfMemoryError", "Projection", "Result", "Window", "from_bytes",
           "load", "simulate"]
__all__ += _methods.__all__
