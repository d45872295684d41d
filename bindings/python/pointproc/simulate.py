"""Simulated point patterns: a function for each point process.

In a result, `points` holds the coordinates and `truth` says what made each point.
"""
from ._descriptors import PROCESSES
from ._functions import names_for_process

_NAMES = {name: value for process in PROCESSES
          for name, value in names_for_process(process).items()}
globals().update(_NAMES)
__all__ = list(_NAMES)
