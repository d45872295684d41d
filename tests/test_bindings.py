"""The wrappers for C++, Rust and Go keep up with the public headers.

Nothing is compiled here, so a new function fails this test at once. `./run release` runs them.
"""
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[1]
COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.S)


def read(pattern: str, leaving_out: str = "^$") -> str:
    return "".join(path.read_text() for path in sorted(ROOT.glob(pattern))
                   if not re.search(leaving_out, path.name))


HEADERS = COMMENT.sub("", read("include/pointproc/*.h"))

# Rust's declarations and Go's tests wrap nothing. In Go, a block comment is C for cgo.
WRAPPERS = {"C++": COMMENT.sub("", read("bindings/cpp/*.hpp")),
            "Rust": COMMENT.sub("", read("bindings/rust/src/*.rs", r"^sys\.rs$")),
            "Go": re.sub("//.*", "", read("bindings/go/*.go", r"_test\.go$"))}


def functions(headers: str) -> dict[str, int]:
    """The number of parameters of each function."""
    return {name: 0 if parameters == "void" else parameters.count(",") + 1
            for name, parameters in re.findall(r"^PP_API [^(]*?(pp_\w+)\((.*?)\);", headers,
                                               re.S | re.M)}


def unwrapped(headers: str, wrapper: str) -> set[str]:
    return functions(headers).keys() - set(re.findall(r"\bpp_\w+", wrapper))


class Bindings(unittest.TestCase):
    def test_every_public_function_has_a_wrapper(self):
        exported = re.findall(r"(pp_\w+);", read("lib/pointproc.map"))
        self.assertEqual(set(functions(HEADERS)), set(exported))
        for language, wrapper in WRAPPERS.items():
            with self.subTest(language):
                self.assertEqual(unwrapped(HEADERS, wrapper), set())

    def test_a_new_function_would_be_missed(self):
        grown = HEADERS + "PP_API const char *pp_window_kind(\n    const pp_window *window);\n"
        for wrapper in WRAPPERS.values():
            self.assertIn("pp_window_kind", unwrapped(grown, wrapper))

    def test_rust_declares_each_function_with_its_parameters(self):
        declared = re.findall(r"pub fn (pp_\w+)\((.*?)\)", read("bindings/rust/src/sys.rs"), re.S)
        self.assertEqual({name: parameters.count(":") for name, parameters in declared},
                         functions(HEADERS))

    def test_rust_and_go_have_every_role_and_type(self):
        constants = re.findall(r"#define (PP_(?:ROLE|TYPE)_(\w+)) (\d+)", HEADERS)
        self.assertGreater(len(constants), 30)
        for macro, name, value in constants:
            self.assertIn("C." + macro, WRAPPERS["Go"])
            arm = "_" if name == "PLAIN" else value
            self.assertIn(f" {arm} => Self::{name.title().replace('_', '')},", WRAPPERS["Rust"])


if __name__ == "__main__":
    unittest.main()
