"""Every name of a field or an option that the library's sources look up is in a table.

A fit reports such a mistake too, but only when it reaches that line."""
import pathlib
import re
import unittest

LIBRARY = pathlib.Path(__file__).resolve().parents[2] / "lib"
SOURCES = {path.relative_to(LIBRARY): path.read_text() for path in LIBRARY.rglob("*.[ch]")}

FIELD = r'\{"(\w+)",\s+PP_TYPE_'
FIELD_LOOKUP = r'pp_result_(?:array|ints|reals|texts)\([^,()]+,\s+"([^"]*)"'
OPTION = r'_OPTION\(\s*"(\w+)"'
OPTION_LOOKUP = r'pp_model_(?:is_given|size|real|reals|size_or|real_or)\([^,()]+,\s+"([^"]*)"'


def method_of(path):
    """None for the code that methods share."""
    return path.parts[1] if path.parts[0] == "estimators" and len(path.parts) > 2 else None


def misspelt(sources, entry, lookup):
    """A method may use its own entries and the shared ones. Shared code may use any."""
    declared = {}
    for path, text in sources.items():
        declared.setdefault(method_of(path), set()).update(re.findall(entry, text))
    found = []
    for path, text in sources.items():
        owners = [method_of(path), None] if method_of(path) else declared
        known = set().union(*(declared[owner] for owner in owners))
        found += [f"{path}: {name}" for name in re.findall(lookup, text) if name not in known]
    return found


class Spelling(unittest.TestCase):
    def test_fields(self):
        self.assertEqual(misspelt(SOURCES, FIELD, FIELD_LOOKUP), [])

    def test_options(self):
        self.assertEqual(misspelt(SOURCES, OPTION, OPTION_LOOKUP), [])

    def test_a_mistake_is_found(self):
        code = 'pp_result_reals(result, "means"); pp_model_size(&result->model, "sede");'
        sources = {**SOURCES, pathlib.Path("estimators/hull/new.c"): code}
        self.assertEqual(misspelt(sources, OPTION, OPTION_LOOKUP), ["estimators/hull/new.c: sede"])
        sources[pathlib.Path("estimators/hull/new.c")] = code.replace("means", "maens")
        self.assertEqual(misspelt(sources, FIELD, FIELD_LOOKUP), ["estimators/hull/new.c: maens"])


if __name__ == "__main__":
    unittest.main()
