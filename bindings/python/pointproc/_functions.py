"""A function for each method and process, with the keywords and the help of its descriptor."""
from __future__ import annotations

import dataclasses
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from . import _run
from ._descriptors import Field, Method, Option, Type
from ._inputs import Inputs
from ._result import CLASSES, Result, attribute_name
from ._table import Table
from ._watch import Progress
from ._window import KnownWindow

_HELP_WIDTH = 88
_LARGEST_SHOWN = 1e9  # a greater limit is there for safety, and tells a reader nothing
_ANNOTATIONS = {Type.INT: "int", Type.REAL: "float", Type.FLAG: "bool", Type.REALS: "ArrayLike"}


@dataclasses.dataclass(frozen=True)
class Keyword:
    name: str
    annotation: str
    default: object
    help: str


def _describe_range(option: Option) -> str:
    if option.type not in (Type.INT, Type.REAL) or option.maximum >= _LARGEST_SHOWN:
        return ""
    return f". From {option.minimum:g} to {option.maximum:g}"


def _option_keyword(option: Option) -> Keyword:
    annotation = _ANNOTATIONS.get(option.type) or f"Literal{list(option.choices)}"
    if option.default is None:
        annotation += " | None"
    return Keyword(option.name, annotation, option.default, option.help + _describe_range(option))


_INPUTS = {field.name: Keyword(field.name, str(field.type), field.default, field.metadata["help"])
           for field in dataclasses.fields(Inputs)}
_SIMULATED_WINDOW = Keyword("window", "KnownWindow | None", None,
                            "The region to fill. By default it is the unit square or cube")


def keywords_of(method: Method, is_process: bool) -> list[Keyword]:
    """The option depth is set from the input of that name."""
    options = [_option_keyword(option) for option in method.options.values()
               if option.name not in _INPUTS]
    inputs = [_SIMULATED_WINDOW, _INPUTS["progress"]] if is_process else list(_INPUTS.values())
    return options + inputs


def function_name(method: Method) -> str:
    return method.name.replace("-", "_")


def _entry(heading: str, text: str) -> list[str]:
    return [heading, *textwrap.wrap(text + ".", _HELP_WIDTH, initial_indent="    ",
                                    subsequent_indent="    ")]


def _field_entry(field: Field, name: str) -> list[str]:
    shape = f" [{', '.join(field.shape)}]" if field.shape else ""
    return _entry(f"{name} : {field.type.name.lower()}{shape}", field.help)


def help_of(method: Method, is_process: bool) -> str:
    """In the style of NumPy's manual."""
    lines = [method.help + ".", "", "Parameters", "----------"]
    if not is_process:
        lines += _entry("X : array, list or data frame", "A row for each point")
    for keyword in keywords_of(method, is_process):
        lines += _entry(f"{keyword.name} : {keyword.annotation}, default {keyword.default!r}",
                        keyword.help)
    lines += ["", "Fields of the result", "--------------------"]
    for field in method.fields.values():
        lines += _field_entry(field, attribute_name(field))
    if method.predictions:
        lines += ["", "Quantities for predict", "----------------------"]
    for field in method.predictions.values():
        lines += _field_entry(field, field.name)
    return "\n".join(lines)


def _describe(function: Callable[..., Result], method: Method, is_process: bool) -> dict[str, Any]:
    """Gives the function its name, signature and help. Returns it and its class of results."""
    result_class = CLASSES[method.name]
    points = inspect.Parameter("X", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    keywords = [inspect.Parameter(keyword.name, inspect.Parameter.KEYWORD_ONLY,
                                  default=keyword.default)
                for keyword in keywords_of(method, is_process)]
    signature = inspect.Signature(keywords if is_process else [points, *keywords],
                                  return_annotation=result_class)
    setattr(function, "__signature__", signature)
    function.__name__ = function.__qualname__ = function_name(method)
    function.__module__ = result_class.__module__
    function.__doc__ = help_of(method, is_process)
    return {function.__name__: function, result_class.__name__: result_class}


def names_for_method(method: Method) -> dict[str, Any]:
    def fit(X: Any, **keywords: Any) -> Result:
        return _run.fit(method, Table(X), keywords)

    return _describe(fit, method, is_process=False)


def names_for_process(process: Method) -> dict[str, Any]:
    def simulate(*, window: KnownWindow | None = None, progress: Progress = False,
                 **options: Any) -> Result:
        return _run.simulate(process, window, progress, options)

    return _describe(simulate, process, is_process=True)
