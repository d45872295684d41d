"""Runs the commands on a page of the manual, and compares or renews the output that it shows.

A block of shell commands is run if it begins with one of PROGRAMS. A block of text that follows it
is what it prints. The blocks of a page share a folder.

A comment such as <!-- data: quakes.csv = california.csv --> gives that folder a real file, from
POINTPROC_DATA. Where the file is absent, a simulated catalogue takes its place. The commands must
then still work, but their output and their pictures are neither compared nor renewed.
"""
import difflib
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
PICTURES = ROOT / "docs" / "pictures"
PROGRAM = pathlib.Path(os.environ["POINTPROC"]).resolve()
DATA = pathlib.Path(os.environ.get("POINTPROC_DATA", ROOT.parent / "shared" / "data"))
PROGRAMS = "pointproc|ogr2ogr|ogrinfo"
EXAMPLE = re.compile(rf"(```sh\n((?:{PROGRAMS}) (?:(?!```).)*)```\n)(\n```text\n(.*?)```\n)?", re.S)
NUMBER = re.compile(r"[<-]?\d[\d.]*(?:e[-+]\d+)?")

# Another processor rounds differently, which can lead a search to a slightly different fit. So the
# numbers are left out of the comparison, and the rest need only be this much alike.
LEAST_LIKENESS = 0.8


def supply_data(text, folder):
    """Returns whether every file that the page asks for is the real one."""
    real = True
    for name, source in re.findall(r"<!-- data: (\S+) = (\S+) -->", text):
        if (DATA / source).exists():
            shutil.copy(DATA / source, folder / name)
        else:
            real = False
            script = ROOT / "examples" / "catalogue.py"
            (folder / name).write_bytes(subprocess.check_output([sys.executable, script]))
    return real


def run(commands, folder):
    return subprocess.run(["bash", "-e", "-o", "pipefail", "-c", commands], cwd=folder, text=True,
                          env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"},
                          capture_output=True)


def is_alike(printed, shown):
    words = [NUMBER.sub("#", text).split() for text in (printed, shown)]
    return difflib.SequenceMatcher(None, *words, autojunk=False).ratio() >= LEAST_LIKENESS


def copy_pictures(text, folder):
    """Those that the page shows."""
    for picture in folder.glob("*.png"):
        if f"pictures/{picture.name})" in text:
            shutil.copy(picture, PICTURES)


def check_examples(page, write):
    text = page.read_text()
    faults = []
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        real = supply_data(text, folder)

        def renewed(match):
            block, commands, output_block, shown = match.groups()
            done = run(commands, folder)
            if done.returncode != 0:
                faults.append(f"an example failed: {commands}{done.stderr}")
            elif real and output_block and not write and not is_alike(done.stdout, shown):
                faults.append(f"renew the output with ./run docs; it is now\n{done.stdout}")
            return f"{block}\n```text\n{done.stdout}```\n" if output_block else block

        fresh = EXAMPLE.sub(renewed, text)
        if write and real and not faults:
            page.write_text(fresh)
            copy_pictures(text, folder)
    return faults
