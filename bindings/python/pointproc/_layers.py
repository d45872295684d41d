"""Drawing the points and the shapes of a result on one pair of axes."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Integers, Reals
from ._errors import import_optional
from ._shapes import Shape

View = Callable[[Reals], Reals]
"""From points in the plane of the fit to the two coordinates of a picture."""

# From the colour-blind-safe schemes of Okabe and Ito and of Paul Tol, without their palest.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#882255", "#999933"]
OTHERS = "#5F5F6E"  # groups beyond the palette
CLUTTER = "#C4C4C4"
_INK = "#111111"

_MOST_VECTOR_POINTS = 5000  # more are drawn as pixels, which keeps a PDF or an SVG small

# In shares of the map's sides: how far a number may stand from its group, and the room it needs.
_NUMBER_DISTANCES = (0.05, 0.09)
_NUMBER_ROOM = 0.035
_NUMBER_DIRECTIONS = 12


@dataclass(frozen=True)
class Scene:
    points: Reals
    labels: Integers  # each point's group, from 1, or 0 for clutter
    largest: list[int]  # the groups that have colours of their own, in the palette's order
    shapes: list[Shape]


def _marker_area(count: int) -> float:
    """In square points. Markers shrink as they multiply, so that dense structure stays visible."""
    return float(np.clip(300 / np.sqrt(count + 1), 0.4, 16))


def _scatter(ax: Any, places: Reals, total: int, **style: Any) -> Any:
    return ax.scatter(*places.T, s=_marker_area(total), linewidths=0,
                      rasterized=total > _MOST_VECTOR_POINTS, **style)


def draw_groups(ax: Any, scene: Scene, view: View, background: str) -> None:
    """Smaller groups lie over larger ones, and all lie over the rest of the points."""
    places, total = view(scene.points), len(scene.points)
    _scatter(ax, places[scene.labels <= 0], total, color=background)
    for label, colour in zip(scene.largest, PALETTE):
        _scatter(ax, places[scene.labels == label], total, color=colour)
    is_other = (scene.labels > 0) & ~np.isin(scene.labels, scene.largest)
    _scatter(ax, places[is_other], total, color=OTHERS)


def draw_values(ax: Any, scene: Scene, view: View, values: Reals, name: str) -> None:
    """Colours the points by a positive quantity, on a logarithmic scale."""
    dots = _scatter(ax, view(scene.points), len(values), c=values, cmap="viridis",
                    norm=import_optional("matplotlib.colors", "plot").LogNorm())
    ax.figure.colorbar(dots, ax=ax, label=name, shrink=0.8)


def draw_shapes(ax: Any, scene: Scene, view: View) -> None:
    collections = import_optional("matplotlib.collections", "plot")
    cells = [view(shape.points) for shape in scene.shapes if shape.kind == "cell"]
    rings = [view(shape.points) for shape in scene.shapes
             if shape.is_ring and shape.kind != "cell"]
    lines = [view(shape.points) for shape in scene.shapes
             if not shape.is_ring and shape.kind != "centre"]
    for paths, colour, width in [(cells, OTHERS, 0.4), (rings, _INK, 0.6), (lines, _INK, 1.1)]:
        ax.add_collection(collections.LineCollection(paths, colors=colour, linewidths=width))
    ax.autoscale_view()


def _emptiest_spot(anchor: Reals, points: Reals, taken: list[Reals]) -> Reals:
    """The spot near the anchor that hides the fewest points and no other number."""
    turns = np.linspace(0, 2 * np.pi, _NUMBER_DIRECTIONS, endpoint=False)
    spots = [anchor + distance * np.array([np.cos(turn), np.sin(turn)])
             for distance in _NUMBER_DISTANCES for turn in turns]

    def cost(spot: Reals) -> tuple[bool, bool, int]:
        is_off_map = bool(spot.min() < 0 or spot.max() > 1)
        is_taken = any(np.abs(spot - other).max() < _NUMBER_ROOM for other in taken)
        hidden = np.abs(points - spot).max(axis=1) < _NUMBER_ROOM / 2
        return is_taken, is_off_map, int(np.count_nonzero(hidden))

    emptiest: Reals = min(spots, key=cost)
    return emptiest


def draw_numbers(ax: Any, scene: Scene, view: View) -> None:
    """Numbers the coloured groups, so that colour is not the only way to tell them apart."""
    places = view(scene.points)
    corner, sides = places.min(axis=0), np.ptp(places, axis=0)
    shares = (places - corner) / np.where(sides > 0, sides, 1)
    in_groups = shares[scene.labels > 0]
    sample = in_groups[::1 + len(in_groups) // _MOST_VECTOR_POINTS]
    taken: list[Reals] = []
    for label, colour in zip(scene.largest, PALETTE):
        members = shares[scene.labels == label]
        anchor = members[np.argmin(np.hypot(*(members - np.median(members, axis=0)).T))]
        taken.append(_emptiest_spot(anchor, sample, taken))
        ax.annotate(str(label), corner + sides * anchor, corner + sides * taken[-1],
                    color=_INK, fontsize=8, ha="center", va="center",
                    bbox={"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": colour},
                    arrowprops={"arrowstyle": "-", "color": _INK, "linewidth": 0.5, "shrinkB": 0})
