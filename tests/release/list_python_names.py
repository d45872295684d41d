"""Prints what a Python program may use, one promise a line, so that an addition is a new line."""
import inspect
from collections.abc import Iterator
from typing import Any

import pointproc

PROTOCOLS = ("__getitem__", "__geo_interface__", "_repr_html_")


def parameters(name: str, function: Any) -> Iterator[str]:
    """A parameter that can be passed by position has to keep that position."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        is_keyword = parameter.kind == parameter.KEYWORD_ONLY
        yield f"{name} takes {parameter.name}" + ("" if is_keyword else f" at {position}")


def members(name: str, owner: type) -> Iterator[str]:
    """What a class inherits from scikit-learn is not ours to promise."""
    yield from (f"{name} is a {base.__name__}" for base in owner.__mro__[1:-1]
                if base.__module__ in ("builtins", "pointproc._errors", "pointproc._result"))
    for member in {*vars(owner), *inspect.get_annotations(owner)}:
        value = getattr(owner, member, None)
        is_public = not member.startswith("_") or member in PROTOCOLS
        if is_public and not member.endswith("_request"):
            yield from promises(f"{name}.{member}", value)
    if owner in (pointproc.Detect, pointproc.Projection):
        yield from parameters(name, owner)


def promises(name: str, value: Any) -> Iterator[str]:
    yield name
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from promises(f"{name}.{member}", getattr(value, member))
    elif inspect.isclass(value):
        yield from members(name, value)
    elif inspect.isfunction(value):
        yield from parameters(name, value)


print(*promises("pointproc", pointproc), sep="\n")
