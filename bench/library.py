"""The shared library, for studies of many small fits and for what the program does not print."""
import array
import ctypes
import itertools
from typing import Sequence

from harness import BUILD

Points = Sequence[Sequence[float]]
Options = dict[str, float | str | Sequence[float]]

_library = ctypes.CDLL(str(BUILD / "lib" / "libpointproc.so"))
_size = ctypes.c_size_t


def _call(name: str, *arguments: object) -> None:
    error = ctypes.create_string_buffer(520)
    if getattr(_library, name)(*arguments, error):
        raise RuntimeError(error.raw[4:].split(b"\0")[0].decode())


def _doubles(values: Sequence[float]) -> "ctypes.Array[ctypes.c_double]":
    return (ctypes.c_double * len(values)).from_buffer(array.array("d", values))


def _rows(points: Points) -> tuple[object, ...]:
    return (_doubles(list(itertools.chain.from_iterable(points))), _size(len(points)),
            _size(len(points[0])))


class Handle:
    def __init__(self, kind: str, maker: str, *arguments: object) -> None:
        self._destroy = getattr(_library, f"pp_{kind}_destroy")
        self._as_parameter_ = ctypes.c_void_p()
        _call(maker, *arguments, ctypes.byref(self._as_parameter_))

    def __del__(self) -> None:
        self._destroy(self._as_parameter_)


class Result(Handle):
    def value(self, field: str) -> float:
        value = ctypes.c_double()
        _call("pp_result_get_real", self, field.encode(), ctypes.byref(value))
        return value.value

    def reals(self, field: str) -> list[float]:
        values, count = ctypes.POINTER(ctypes.c_double)(), _size()
        _call("pp_result_get_reals", self, field.encode(), ctypes.byref(values),
              ctypes.byref(count))
        return list(values[:count.value])

    def ints(self, field: str) -> list[int]:
        values, count = ctypes.POINTER(ctypes.c_int64)(), _size()
        _call("pp_result_get_ints", self, field.encode(), ctypes.byref(values), ctypes.byref(count))
        return list(values[:count.value])

    def predict(self, quantity: str, places: Points) -> list[float]:
        values = _doubles([0.0] * len(places))
        _call("pp_result_predict", self, quantity.encode(), *_rows(places), None, values)
        return list(values)


def set_blas_threads(count: int) -> None:
    """That number is the host's to set, and the library leaves it alone."""
    _library.openblas_set_num_threads(count)


def box(bounds: Sequence[float]) -> Handle:
    return Handle("window", "pp_window_create_box", _doubles(bounds), _size(len(bounds) // 2))


def ball(radius: float, dim: int) -> Handle:
    return Handle("window", "pp_window_create_ball", _doubles([0] * dim), ctypes.c_double(radius),
                  _size(dim))


def hull(points: Points) -> Handle:
    return Handle("window", "pp_window_create_hull", *_rows(points))


def model(method: str, options: Options) -> Handle:
    made = Handle("model", "pp_model_create", method.encode())
    for name, value in [("threads", 2), *options.items()]:
        if isinstance(value, str):
            _call("pp_model_set_text", made, name.encode(), value.encode())
        elif isinstance(value, (int, float)):
            _call("pp_model_set_real", made, name.encode(), ctypes.c_double(value))
        else:
            _call("pp_model_set_reals", made, name.encode(), _doubles(value), _size(len(value)))
    return made


def dataset(points: Points, window: Handle | str | None = None) -> Handle:
    """A window that is text is a kind of estimate."""
    data = Handle("dataset", "pp_dataset_create", *_rows(points))
    if isinstance(window, str):
        _call("pp_dataset_estimate_window", data, window.encode())
    elif window:
        _call("pp_dataset_set_window", data, window, 0)
    return data


def set_errors(data: Handle, covariances: Points) -> None:
    """Each row is one point's whole matrix."""
    _call("pp_dataset_set_errors", data, *_rows(covariances)[:2])


def fit_dataset(method: str, data: Handle, options: Options) -> Result:
    return Result("result", "pp_model_fit", model(method, options), data, None)


def fit(method: str, points: Points, window: Handle | str | None = None,
        options: Options | None = None) -> Result:
    return fit_dataset(method, dataset(points, window), options or {})


def simulate(process: str, window: Handle, options: Options) -> Points:
    result = Result("result", "pp_simulate", model(process, {"threads": 1, **options}), window,
                    None)
    coords, dim = result.reals("points"), int(result.value("dim"))
    return [coords[i:i + dim] for i in range(0, len(coords), dim)]
