"""Windows: the regions in which points are observed or simulated."""
from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Flags, Reals, as_points, as_vector, close_ring, subdivide
from ._errors import InvalidTypeError, InvalidValueError
from ._library import Handle, call, create, lib
from ._projection import Projection

# An edge of this many degrees is within 0.2 m of straight once it is projected.
_LONGEST_EDGE = 0.02


class HasGeometry(Protocol):
    """A polygon of Shapely, a frame of GeoPandas, or the like."""

    @property
    def __geo_interface__(self) -> Mapping[str, Any]:
        ...


class Window:
    """A region of space. Make one with `box`, `ball`, `ellipsoid`, `hull` or `polygon`.

    When the points of a fit are in degrees, the window's positions are taken as degrees too, and
    its radius or matrix as km.
    """

    _handle: Handle
    _maker: Any
    _arguments: list[Any]

    def __init__(self) -> None:
        raise InvalidTypeError("make a window with Window.box, ball, ellipsoid, hull or polygon")

    @staticmethod
    def box(bounds: ArrayLike) -> Window:
        """A box, from a minimum and a maximum for each axis: [(xmin, xmax), (ymin, ymax), ...]."""
        pairs = as_points(bounds, "the bounds of a box", 2).copy()
        return _make(Window.box, [pairs], lib.pp_window_create_box, pairs.ctypes, len(pairs))

    @staticmethod
    def ball(centre: ArrayLike, radius: float) -> Window:
        """A ball in as many dimensions as its centre has."""
        middle = as_vector(centre, "centre").copy()
        return _make(Window.ball, [middle, radius], lib.pp_window_create_ball,
                     middle.ctypes, float(radius), len(middle))

    @staticmethod
    def ellipsoid(centre: ArrayLike, matrix: ArrayLike) -> Window:
        """An ellipsoid. The matrix's eigenvalues are the squares of its semi-axes."""
        middle = as_vector(centre, "centre").copy()
        square = as_points(matrix, "matrix", len(middle)).copy()
        if len(square) != len(middle):
            raise InvalidValueError(f"matrix must have {len(middle)} rows, not {len(square)}")
        return _make(Window.ellipsoid, [middle, square], lib.pp_window_create_ellipsoid,
                     middle.ctypes, square.ctypes, len(middle))

    @staticmethod
    def hull(points: ArrayLike) -> Window:
        """The convex hull of some points."""
        rows = as_points(points, "points").copy()
        return _make(Window.hull, [rows], lib.pp_window_create_hull, rows.ctypes, *rows.shape)

    @staticmethod
    def polygon(*rings: ArrayLike) -> Window:
        """A region of the plane bounded by rings of vertices. A ring inside one other is a hole."""
        if not rings:
            raise InvalidValueError("a polygon needs at least one ring")
        copies = [as_points(ring, "a ring", 2).copy() for ring in rings]
        sizes = np.array([len(ring) for ring in copies], dtype=np.uintp)
        return _make(Window.polygon, copies, lib.pp_window_create_polygon,
                     np.vstack(copies).ctypes, sizes.ctypes, len(sizes))

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(lib.pp_window_dim(self._handle))

    @property
    def volume(self) -> float:
        """The volume, which in the plane is the area."""
        return float(lib.pp_window_volume(self._handle))

    @property
    def bounds(self) -> Reals:
        """The bounding box, as `box` takes it."""
        return np.array(lib.pp_window_bounds(self._handle)[:2 * self.dim]).reshape(-1, 2)

    def contains(self, points: ArrayLike) -> Flags:
        """Whether each point is in the window or on its boundary."""
        rows = as_points(points, "points")
        inside = np.empty(len(rows), dtype=np.bool_)
        call(lib.pp_window_contains, self._handle, rows.ctypes, *rows.shape, inside.ctypes)
        return inside

    def __repr__(self) -> str:
        return f"<Window.{self._maker.__name__} within {self.bounds.tolist()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._maker, tuple(self._arguments)


KnownWindow = Union[Window, HasGeometry, Mapping[str, Any], ArrayLike]


def _make(maker: Callable[..., Window], arguments: list[Any], function: Any,
          *c_arguments: object) -> Window:
    """The maker and its arguments are kept, for pickling and for projecting."""
    window = object.__new__(Window)
    window._handle = create(function, lib.pp_window_destroy, *c_arguments)
    window._maker = maker
    window._arguments = arguments
    return window


def _rings_of(geometry: Mapping[str, Any]) -> list[Any]:
    """The rings of all the polygons in a GeoJSON object."""
    kind = geometry.get("type")
    if kind == "Polygon":
        return list(geometry["coordinates"])
    if kind == "MultiPolygon":
        return [ring for polygon in geometry["coordinates"] for ring in polygon]
    if kind == "Feature":
        return _rings_of(geometry["geometry"] or {})
    if kind in ("FeatureCollection", "GeometryCollection"):
        members = geometry["features" if kind == "FeatureCollection" else "geometries"]
        return [ring for member in members for ring in _rings_of(member)]
    raise InvalidValueError(f"a window must be made of polygons, but this is of type {kind}")


def as_window(given: Any) -> Window:
    """Takes a window, polygons, or the bounds of a box."""
    if isinstance(given, Window):
        return given
    geometry = getattr(given, "__geo_interface__", given)
    if isinstance(geometry, Mapping):
        return Window.polygon(*(as_points(ring, "a ring")[:, :2] for ring in _rings_of(geometry)))
    return Window.box(given)


def _project_ring(ring: Reals, projection: Projection) -> Reals:
    """Edges are straight in longitude and latitude, as in GeoJSON."""
    projection.forward(ring)  # refuses what are not degrees, before they are cut into steps
    places = subdivide(close_ring(ring), _LONGEST_EDGE)[:-1]
    places[places[:, 0] == -180, 0] = 180  # so that parts which were cut at this meridian meet
    return projection.forward(places)


def project_window(window: Window, projection: Projection) -> Window:
    """The image in the plane of a window whose positions are in degrees."""
    if window.dim != 2:
        raise InvalidValueError("a window in degrees has two dimensions, longitude and latitude")
    kind = window._maker.__name__
    if kind == "hull":
        return Window.hull(projection.forward(window._arguments[0]))
    if kind == "polygon":
        return Window.polygon(*(_project_ring(ring, projection) for ring in window._arguments))
    if kind == "box":
        (west, east), (south, north) = window.bounds
        corners = np.array([(west, south), (east, south), (east, north), (west, north)])
        return Window.polygon(_project_ring(corners, projection))
    centre, size = window._arguments
    moved: Window = window._maker(projection.forward([centre])[0], size)
    return moved
