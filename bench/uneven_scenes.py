"""Spots, curves and planes in uneven clutter, in the unit square or cube, with their truth."""
import dataclasses
from typing import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree
from scipy.stats import special_ortho_group

Reals = NDArray[np.float64]
Labels = NDArray[np.int64]


def distance_from(points: Reals, x: float, y: float) -> Reals:
    distances: Reals = np.hypot(points[:, 0] - x, points[:, 1] - y)
    return distances


def hump(points: Reals) -> Reals:
    heights: Reals = 0.08 + 0.92 * np.exp(-8 * distance_from(points, 0.4, 0.55) ** 2)
    return heights


def coast(points: Reals) -> Reals:
    heights: Reals = 1 - 0.8 * (points[:, 0] - 0.08 * np.sin(5 * points[:, 1]) >= 0.5)
    return heights


# Each gives the intensity over its greatest value.
CLUTTERS: dict[str, Callable[[Reals], Reals]] = {
    "flat": lambda points: np.full(len(points), 1.0),
    "slope": lambda points: np.power(0.1, points[:, :2] @ [0.7, 0.3]),
    "hump": hump,
    "coast": coast,
    "island": lambda points: (distance_from(points, 0.5, 0.5) < 0.5).astype(float),
}


@dataclasses.dataclass
class Shape:
    """A feature's points are scattered about places that are drawn from `support`."""
    support: Reals
    scatter: float

    def draw(self, count: int, random: np.random.Generator) -> Reals:
        return random.normal(random.choice(self.support, count), self.scatter)

    def density(self, points: Reals) -> Reals:
        near = cKDTree(self.support).query_ball_point(points, 5 * self.scatter)
        sums = [np.exp(-((self.support[rows] - point) ** 2).sum(1) / 2 / self.scatter ** 2).sum()
                for point, rows in zip(points, near)]
        volume: float = (np.sqrt(2 * np.pi) * self.scatter) ** points.shape[1]
        return np.array(sums) / (volume * len(self.support))


@dataclasses.dataclass
class Pattern:
    points: Reals
    truth: Labels  # the shape that gave each point, from 1, or 0 for clutter
    shapes: list[Shape]
    clutter: str

    def best_labels(self) -> Labels:
        """Those that the true intensities give, which no method beats on average."""
        relative = CLUTTERS[self.clutter]
        mean = relative(np.random.default_rng(0).random((200_000, 2))).mean()
        densities = [relative(self.points) / mean, *(s.density(self.points) for s in self.shapes)]
        labels: Labels = (np.array(densities).T * np.bincount(self.truth)).argmax(1)
        return labels


def spots(random: np.random.Generator) -> list[Shape]:
    """Twelve, of two sizes, at least 0.12 apart."""
    shapes: list[Shape] = []
    while len(shapes) < 12:
        centre = random.uniform(0.15, 0.85, (1, 2))
        if all(np.linalg.norm(centre - other.support) > 0.12 for other in shapes):
            shapes.append(Shape(centre, 0.014 if len(shapes) % 2 else 0.007))
    return shapes


def arcs(dim: int, random: np.random.Generator) -> list[Shape]:
    """Four, each 0.6 long, from nearly straight to a half circle. They may cross."""
    shapes = []
    for radius in 3.33, 0.667, 0.333, 0.2:
        angles = np.linspace(0, 0.6 / radius, 1000)
        flat = radius * np.column_stack([np.cos(angles), np.sin(angles)])
        turned = flat @ special_ortho_group.rvs(dim, random_state=random)[:2]
        shift = random.uniform(0.05 - turned.min(0), 0.95 - turned.max(0))
        shapes.append(Shape(turned + shift, 0.004))
    return shapes


def plane_axes(strike: float, dip: float) -> Reals:
    """Along the strike, down the dip and along the upward normal, with the third axis upward."""
    s, d = np.radians([strike, dip])
    return np.array([[np.sin(s), np.cos(s), 0],
                     [np.cos(s) * np.cos(d), -np.sin(s) * np.cos(d), -np.sin(d)],
                     [np.cos(s) * np.sin(d), -np.sin(s) * np.sin(d), np.cos(d)]])


@dataclasses.dataclass
class Plane:
    strike: float
    dip: float
    length: float
    width: float

    def places(self, shares: Reals) -> Reals:
        """About its middle, for shares of its length and width from -0.5 to 0.5."""
        sides: Reals = shares * [self.length, self.width] @ plane_axes(self.strike, self.dip)[:2]
        return sides


def draw_clutter(name: str, count: int, dim: int, random: np.random.Generator) -> Reals:
    kept: Reals = np.empty((0, dim))
    while len(kept) < count:
        proposed = random.random((count, dim))
        kept = np.concatenate([kept, proposed[CLUTTERS[name](proposed) > random.random(count)]])
    return kept[:count]


def pattern(shapes: list[Shape], clutter: str, n: int, dim: int,
            random: np.random.Generator) -> Pattern:
    """The shapes share a quarter of the points equally."""
    counts = [n // (4 * len(shapes))] * len(shapes) if shapes else []
    groups = [draw_clutter(clutter, n - sum(counts), dim, random),
              *(shape.draw(count, random) for shape, count in zip(shapes, counts))]
    truth = np.concatenate([np.full(len(group), k) for k, group in enumerate(groups)])
    return Pattern(np.concatenate(groups), truth, shapes, clutter)
