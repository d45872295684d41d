"""Checks the manual: its generated parts, its examples and its links.

With --write it renews the generated parts and the pictures. POINTPROC names the program, and
POINTPROC_TABLES the one that tables.c makes.
"""
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PICTURES = ROOT / "docs" / "pictures"
PROGRAM = pathlib.Path(os.environ["POINTPROC"]).resolve()
GENERATED = re.compile(r"(<!-- (tables|file): (\S+) -->\n).*?(<!-- end -->)", re.S)
EXAMPLE = re.compile(r"```sh\n(pointproc .*?)```", re.S)


def generate(match):
    opening, kind, name, closing = match.groups()
    if kind == "file":
        return f"{opening}```c\n{(ROOT / name).read_text()}```\n{closing}"
    tables = subprocess.check_output([os.environ["POINTPROC_TABLES"], name], text=True)
    return opening + tables + closing


def run_examples(page, write):
    """The blocks of a page that begin with the program share a folder."""
    script = "".join(EXAMPLE.findall(page.read_text()))
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, text=True,
                              env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"},
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if done.returncode != 0:
            yield f"an example failed: {done.stderr}"
        for picture in pathlib.Path(folder).glob("*.png") if write else []:
            shutil.copy(picture, PICTURES)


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
    yield from run_examples(page, write)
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
