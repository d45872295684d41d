"""Writes the type stubs of the methods and the processes, from the library's descriptors.

Its argument is the folder of a built package, which it imports and writes into.
"""
import importlib
import pathlib
import sys
import textwrap
from typing import Any

FOLDER = pathlib.Path(sys.argv[1]).resolve()
sys.path.insert(0, str(FOLDER.parent))
descriptors = importlib.import_module("pointproc._descriptors")
functions = importlib.import_module("pointproc._functions")
results = importlib.import_module("pointproc._result")

IMPORTS = """\
from collections.abc import Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike

from ._arrays import Flags, Integers, Reals, Texts
from ._coordinates import Degrees
from ._result import Result
from ._table import Column
from ._watch import Progress
from ._window import KnownWindow
"""
ONE_VALUE = {"INT": "int", "REAL": "float", "TEXT": "str", "FLAG": "bool"}
ARRAY = {"INT": "Integers", "REAL": "Reals", "TEXT": "Texts", "FLAG": "Flags"}


def docstring(text: str, indent: int) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return textwrap.indent(f'"""{escaped}"""', " " * indent)


def annotation_of(field: Any) -> str:
    if field.name == "warnings":
        return "tuple[str, ...]"
    return (ARRAY if field.shape else ONE_VALUE)[field.type.name]


def class_stub(method: Any) -> list[str]:
    lines = [f"class {results.CLASSES[method.name].__name__}(Result):"]
    for field in method.fields.values():
        lines += ["    @property",
                  f"    def {results.attribute_name(field)}(self) -> {annotation_of(field)}:",
                  docstring(field.help + ".", 8)]
    return lines


def function_stub(method: Any, is_process: bool) -> list[str]:
    keywords = [f"    {keyword.name}: {keyword.annotation} = {keyword.default!r},"
                for keyword in functions.keywords_of(method, is_process)]
    return [f"def {functions.function_name(method)}({'' if is_process else 'X: Any, '}*,",
            *keywords,
            f") -> {results.CLASSES[method.name].__name__}:",
            docstring(functions.help_of(method, is_process), 4)]


def write_stubs(module: str, methods: list[Any], is_process: bool) -> None:
    lines = [IMPORTS, f"__all__ = {importlib.import_module('pointproc.' + module).__all__}"]
    for method in methods:
        lines += ["", *class_stub(method), "", *function_stub(method, is_process)]
    (FOLDER / f"{module}.pyi").write_text("\n".join(lines) + "\n", encoding="utf-8")


write_stubs("_methods", descriptors.METHODS, is_process=False)
write_stubs("simulate", descriptors.PROCESSES, is_process=True)
