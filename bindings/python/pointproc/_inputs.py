"""The keywords that describe the points. Every method takes them."""
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ._coordinates import Degrees
from ._table import Column
from ._watch import Progress
from ._window import KnownWindow


def _keyword(default: object, description: str) -> Any:
    return field(default=default, metadata={"help": description})


@dataclass(frozen=True)
class Inputs:
    columns: Sequence[Column] | None = _keyword(
        None, "The names or positions of the coordinates. By default they are the columns that are "
        "named like longitude and latitude, or like x and y; or else all the columns")
    degrees: Degrees = _keyword(
        None, "Whether the first two coordinates are longitude and latitude, or 'sky' for right "
        "ascension and declination. By default the names of the columns decide")
    depth: bool | None = _keyword(
        None, "Whether the third coordinate is a depth, positive downward. True also adds a "
        "frame's column of depths. By default the name of the third coordinate decides")
    window: KnownWindow | str | None = _keyword(
        None, "The region that was observed: a Window, a polygon, or a minimum and a maximum for "
        "each axis. A name such as 'hull' estimates it")
    drop_outside: bool = _keyword(
        False, "Leave out the points that are outside the window, instead of refusing them")
    leave_out: ArrayLike | None = _keyword(
        None, "True for each row to leave out. Such a row may lack its numbers")
    weights: ArrayLike | str | None = _keyword(
        None, "How many points each row stands for, or the name of such a column")
    marks: ArrayLike | str | None = _keyword(
        None, "A score or a group for each row, or the name of such a column")
    errors: ArrayLike | Sequence[str] | None = _keyword(
        None, "Each row's error of location: one standard error, a horizontal and a vertical one, "
        "one for each axis, or a covariance. Standard errors may be given as names of columns")
    rounding: float | Sequence[float | None] | None = _keyword(
        None, "The step to which the coordinates were rounded, or a step for each. 0 means exact, "
        "and a step that is None is estimated")
    progress: Progress = _keyword(
        False, "True shows a bar. A function is called with the stage and the share that is done")
