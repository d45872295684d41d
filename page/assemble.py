"""Joins the sources of the page into one template, in which a writer replaces @DATA@.

Usage: assemble.py OUTPUT SOURCE...

An OUTPUT that ends in .c gets the template as an array. The scripts become one module, in the order
given, so no two of them may declare the same name.
"""
import base64
import hashlib
import pathlib
import re
import sys


def join_scripts(scripts: list[str]) -> str:
    without_imports = re.sub(r"^import .*;\n", "", "\n".join(scripts), flags=re.M)
    return re.sub(r"^export ", "", without_imports, flags=re.M)


def source_hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def assemble(sources: list[pathlib.Path]) -> str:
    """The policy lets this script and this style run, and lets nothing at all be fetched."""
    def texts(suffix: str) -> list[str]:
        return [path.read_text(encoding="utf-8") for path in sources if path.suffix == suffix]

    script, style = join_scripts(texts(".js")), "".join(texts(".css"))
    policy = (f"default-src 'none'; script-src {source_hash(script)}; "
              f"style-src {source_hash(style)}; base-uri 'none'; form-action 'none'")
    pieces = {"SCRIPT": script, "STYLE": style, "POLICY": policy}
    return re.sub("@(SCRIPT|STYLE|POLICY)@", lambda found: pieces[found[1]], texts(".html")[0])


def as_c_array(template: bytes) -> bytes:
    """C does not promise to take a string literal of over 4,095 characters."""
    lines = [",".join(map(str, line)) for line in template.splitlines(keepends=True)]
    return ("const unsigned char page_template[] = {\n" + ",\n".join(lines) + ",0};\n").encode()


if __name__ == "__main__":
    output, *inputs = map(pathlib.Path, sys.argv[1:])
    page = assemble(inputs).encode()
    output.write_bytes(as_c_array(page) if output.suffix == ".c" else page)
