"""Fitting and predicting through the shared library, for what the program does not print."""
import array
import ctypes
import itertools
from typing import Sequence

from harness import BUILD

Points = Sequence[tuple[float, float]]

_library = ctypes.CDLL(str(BUILD / "lib" / "libpointproc.so"))
_size = ctypes.c_size_t


def _call(name: str, *arguments: object) -> None:
    error = ctypes.create_string_buffer(520)
    if getattr(_library, name)(*arguments, error):
        raise RuntimeError(error.raw[4:].split(b"\0")[0].decode())


def _doubles(values: Sequence[float]) -> "ctypes.Array[ctypes.c_double]":
    return (ctypes.c_double * len(values)).from_buffer(array.array("d", values))


def _flat(points: Points) -> "ctypes.Array[ctypes.c_double]":
    return _doubles(list(itertools.chain.from_iterable(points)))


def fit_and_predict(method: str, points: Points, box: Sequence[float], places: Points,
                    quantities: Sequence[str]) -> list[list[float]]:
    data, window, model, result = (ctypes.c_void_p() for _ in range(4))
    _call("pp_dataset_create", _flat(points), _size(len(points)), _size(2), ctypes.byref(data))
    _call("pp_window_create_box", _doubles(box), _size(2), ctypes.byref(window))
    _call("pp_dataset_set_window", data, window, 0)
    _call("pp_model_create", method.encode(), ctypes.byref(model))
    _call("pp_model_set_int", model, b"threads", ctypes.c_int64(2))
    _call("pp_model_fit", model, data, None, ctypes.byref(result))
    predictions = [_doubles([0.0] * len(places)) for _ in quantities]
    for quantity, values in zip(quantities, predictions):
        _call("pp_result_predict", result, quantity.encode(), _flat(places), _size(len(places)),
              _size(2), None, values)
    for kind, handle in [("dataset", data), ("window", window), ("model", model),
                         ("result", result)]:
        getattr(_library, f"pp_{kind}_destroy")(handle)
    return [list(values) for values in predictions]
