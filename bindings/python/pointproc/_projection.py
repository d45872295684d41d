"""From longitude and latitude to a plane, and back."""
from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Reals, as_points, as_vector
from ._library import call, create, lib

_KM_PER_DEGREE = 111.2


def _radius(sky: bool) -> float:
    """The sky is a sphere on which lengths are in degrees. A radius of 0 asks for WGS 84."""
    return 180 / math.pi if sky else 0.0


class Projection:
    """Lambert's azimuthal equal-area projection about a centre. x runs east and y north.

    The Earth is WGS 84, and its plane is in km. With `sky`, places are right ascensions and
    declinations, and the plane is in degrees.
    """

    def __init__(self, centre: ArrayLike, *, sky: bool = False) -> None:
        place = as_vector(centre, "centre", 2)
        self._centre = (float(place[0]), float(place[1]))
        self._sky = sky
        self._handle = create(lib.pp_projection_create, lib.pp_projection_destroy,
                              place.ctypes, 1, _radius(sky))

    @property
    def centre(self) -> tuple[float, float]:
        """The longitude and latitude of the plane's origin."""
        return self._centre

    @property
    def sky(self) -> bool:
        """Whether places are on the sky rather than on the Earth."""
        return self._sky

    @property
    def unit(self) -> str:
        """The unit of lengths in the plane: "km", or "degrees" on the sky."""
        return "degrees" if self._sky else "km"

    def forward(self, places: ArrayLike) -> Reals:
        """Projects rows of longitude and latitude."""
        return self._apply(lib.pp_projection_forward, as_points(places, "places", 2))

    def inverse(self, points: ArrayLike) -> Reals:
        """Puts rows of x and y back on the globe. Longitudes run from -180, or on the sky 0."""
        places = self._apply(lib.pp_projection_inverse, as_points(points, "points", 2))
        if self._sky:
            places[:, 0] %= 360
        return places

    def __repr__(self) -> str:
        return f"Projection({self._centre}{', sky=True' if self._sky else ''})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._centre, self._sky)

    def _apply(self, function: Any, rows: Reals) -> Reals:
        mapped = np.empty_like(rows)
        call(function, self._handle, rows.ctypes, len(rows), mapped.ctypes)
        return mapped


def _restore(centre: tuple[float, float], sky: bool) -> Projection:
    return Projection(centre, sky=sky)


def centred_on(places: Reals, sky: bool) -> Projection:
    """The centre is their mean direction, rounded to four decimals as the program rounds it."""
    exact = create(lib.pp_projection_create, lib.pp_projection_destroy,
                   places.ctypes, len(places), _radius(sky))
    centre = np.zeros(2)
    call(lib.pp_projection_inverse, exact, centre.ctypes, 1, centre.ctypes)
    if sky:
        centre[0] %= 360
    return Projection([round(1e4 * angle) / 1e4 for angle in centre], sky=sky)


def greatest_distortion(projection: Projection, points: Reals) -> float:
    """How many times as long as wide a small circle becomes at the furthest of the points."""
    furthest = points[np.argmax(np.einsum("ij,ij->i", points, points))].copy()
    return float(lib.pp_projection_distortion(projection._handle, furthest.ctypes))


def length_in_plane(projection: Projection, km: float) -> float:
    """In the projection's unit, the arc that is so long on the Earth."""
    return km / _KM_PER_DEGREE if projection.sky else km
