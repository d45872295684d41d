"""What a fit or a simulation found."""
from __future__ import annotations

import ctypes
import keyword
import os
import pathlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _geojson, _page, _plot, _summary, _tabulate
from ._arrays import Integers, Reals
from ._coordinates import read_note, write_note
from ._descriptors import METHODS, PROCESSES, Field, Method, Type
from ._errors import InvalidValueError
from ._fields import Fields, dimension_of
from ._library import call, create, from_c, lib, to_c
from ._projection import Projection
from ._table import Table
from ._watch import Progress, call_watched


class Result:
    """What a fit or a simulation found. Its fields are attributes, and also items.

    Arrays are read-only, and stay valid after the result is dropped. If the points were in
    degrees, so are the positions here; strikes are from true north, and lengths are in km.
    """

    __slots__ = ("_fields", "__weakref__")

    def __init__(self, fields: Fields) -> None:
        self._fields = fields

    @property
    def method(self) -> str:
        """The name of the method or the process."""
        return self._fields.method.name

    @property
    def projection(self) -> Projection | None:
        """The projection of the fit, if its points were in degrees."""
        return self._fields.coordinates.projection

    def keys(self) -> list[str]:
        """The names of the fields."""
        return list(self._fields.method.fields)

    def __getitem__(self, field: str) -> Any:
        return self._fields[field]

    def __contains__(self, field: object) -> bool:
        return field in self._fields.method.fields

    def predict(self, X: Any, quantity: str = "probability", *, threads: int | None = None,
                progress: Progress = False) -> NDArray[Any]:
        """Evaluates one of the method's predictions at new points, given as the fit's were.

        By default it uses as many threads as the fit did, or one if the result was saved.
        """
        coordinates = self._fields.coordinates
        points = coordinates.to_plane(coordinates.read(Table(X)))
        values = np.empty(len(points))
        call_watched(lib.pp_result_predict,
                     [self._fields.handle, to_c(quantity), points.ctypes, *points.shape],
                     [values.ctypes], progress, threads)
        is_whole = self._fields.method.predictions[quantity].type == Type.INT
        return values.astype(np.int64) if is_whole else values

    def sample(self, n: int, *, seed: int = 1,
               progress: Progress = False) -> tuple[Reals, Integers]:
        """Draws n points from the fitted intensity. Returns them, and the feature of each or 0."""
        coordinates = self._fields.coordinates
        points, labels = np.empty((n, coordinates.dim)), np.empty(n, dtype=np.int64)
        call_watched(lib.pp_result_sample, [self._fields.handle, *points.shape, seed],
                     [points.ctypes, labels.ctypes], progress)
        return coordinates.from_plane(points), labels

    def to_frame(self, of: Literal["parts", "features", "points", "summary"] | None = None) -> Any:
        """A pandas frame with a row for each part, feature or point, or with one row of summary.

        The default is the first of those that the method has.
        """
        return _tabulate.to_frame(self._fields, of)

    def plot(self, X: Any = None, *, ax: Any = None) -> Any:
        """Draws the result with matplotlib, and returns the axes of its map.

        Given `ax`, it draws the map alone, there. Otherwise it makes a figure, with sections or a
        chart beside the map. A result that was saved has no points: pass the fit's again as `X`.
        """
        return _plot.plot(self._fields, X, ax)

    def write_html(self, path: str | os.PathLike[str], X: Any = None) -> None:
        """Writes one page, which needs no network, for exploring the result in a browser.

        Pointing at a dot there shows its coordinates. Pass the fit's table again as `X` to show all
        its columns, or if the result was saved and so has no points.
        """
        pathlib.Path(path).write_text(_page.to_html(self._fields, X), encoding="utf-8")

    def _repr_html_(self) -> str | None:
        """That page, for a notebook. A result with no labelled points is shown there as text."""
        if not self._fields.rows or not _page.label_field(self._fields):
            return None
        return _page.to_iframe(self._fields)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The traces, outlines and other shapes, as a GeoJSON collection of features."""
        return _geojson.collect(self._fields)

    def to_bytes(self) -> bytes:
        """The result in the saved format, which every later release reads."""
        handle, note = self._fields.handle, to_c(write_note(self._fields.coordinates))
        size = ctypes.c_size_t()
        call(lib.pp_result_to_bytes, handle, note, None, 0, ctypes.byref(size))
        saved = ctypes.create_string_buffer(size.value)
        call(lib.pp_result_to_bytes, handle, note, saved, size.value, ctypes.byref(size))
        return ctypes.string_at(saved, size.value)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file for `pointproc.load`, or for the program's `predict`."""
        pathlib.Path(path).write_bytes(self.to_bytes())

    def __reduce__(self) -> tuple[Callable[[bytes], Result], tuple[bytes]]:
        return from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return _summary.describe(self._fields)

    if not TYPE_CHECKING:
        __iter__ = None  # or Python would try the items 0, 1, 2 and so on

        def __getattr__(self, name):
            """Only a misspelt name comes here. The library's message offers the nearest."""
            if not name.startswith("_"):
                try:
                    self._fields.method.field(name)
                except InvalidValueError as unknown:
                    raise AttributeError(str(unknown)) from None
            return object.__getattribute__(self, name)


def attribute_name(field: Field) -> str:
    """A name that Python reserves, such as class, gets an underscore."""
    return field.name + "_" if keyword.iskeyword(field.name) else field.name


def _attribute(field: Field) -> property:
    return property(lambda result: result[field.name], doc=field.help + ".")


def _make_class(method: Method, module: str) -> type[Result]:
    name = method.name.title().replace("-", "") + "Result"
    members: dict[str, Any] = {attribute_name(field): _attribute(field)
                               for field in method.fields.values()}
    return type(name, (Result,), {**members, "__slots__": (), "__module__": module,
                                  "__doc__": f"What {method.name} returns."})


CLASSES = {**{method.name: _make_class(method, "pointproc") for method in METHODS},
           **{process.name: _make_class(process, "pointproc.simulate") for process in PROCESSES}}


def wrap(fields: Fields) -> Result:
    return CLASSES[fields.method.name](fields)


def from_bytes(saved: bytes) -> Result:
    """Reads what `Result.to_bytes` wrote, in this release or in an earlier one."""
    data = np.frombuffer(saved, dtype=np.uint8)
    handle = create(lib.pp_result_from_bytes, lib.pp_result_destroy, data.ctypes, data.size)
    return wrap(Fields(handle, read_note(from_c(lib.pp_result_note(handle)), dimension_of(handle))))


def load(path: str | os.PathLike[str]) -> Result:
    """Reads a file that `Result.save` or the program's `--save` wrote."""
    return from_bytes(pathlib.Path(path).read_bytes())


# Pickles name this function, so they must not depend on the module that it lies in.
from_bytes.__module__ = "pointproc"
