"""A function for each method, and the class of its results. The build writes their stubs."""
from ._descriptors import METHODS
from ._functions import names_for_method

_NAMES = {name: value for method in METHODS for name, value in names_for_method(method).items()}
globals().update(_NAMES)
__all__ = list(_NAMES)
