"""Checks the manual: its generated parts, its examples and its links.

With --write it renews the generated parts, the output and the pictures. POINTPROC names the
program, and POINTPROC_TABLES the one that tables.c makes.
"""
import os
import re
import subprocess
import sys

from examples import PROGRAM, ROOT, check_examples

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GENERATED = re.compile(r"(<!-- (tables|file): (\S+) -->\n).*?(<!-- end -->)", re.S)


def generate(match):
    opening, kind, name, closing = match.groups()
    if kind == "file":
        return f"{opening}```c\n{(ROOT / name).read_text()}```\n{closing}"
    tables = subprocess.check_output([os.environ["POINTPROC_TABLES"], name], text=True)
    return opening + tables + closing


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def broken_links(page):
    for path, anchor in re.findall(r"\]\(([^)#: ]*)#?([^): ]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"the link to {path}#{anchor} is broken"


def faults(page, write):
    fresh = GENERATED.sub(generate, page.read_text())
    if write:
        page.write_text(fresh)
    if fresh != page.read_text():
        yield "a generated part is stale: renew it with ./run docs"
    yield from check_examples(page, write)
    yield from broken_links(page)


def undocumented():
    listed = re.findall(r"^  (\S+) +[A-Z]", subprocess.check_output([PROGRAM, "--help"], text=True),
                        re.M)
    text = "".join(page.read_text() for page in PAGES)
    return [f"no page has the tables of {name}" for name in listed
            if f"<!-- tables: {name} -->" not in text]


if __name__ == "__main__":
    found = [f"{page.name}: {fault}" for page in PAGES
             for fault in faults(page, "--write" in sys.argv)] + undocumented()
    sys.exit("\n".join(found) or 0)
