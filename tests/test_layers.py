"""Includes point one way, as docs/architecture.md says.

Each rule is a function from the tree's includes to the breaches that it finds. Each is tested on
the tree, and on the tree with an include added that it must refuse.
"""
import graphlib
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[1]
LAYERS = ["runtime", "handles", "numeric", "geometry", "simulate", "engines", "estimators"]
OWNERS = {"libqhull_r/": "lib/geometry/shapes/qhull.c", "lapacke.h": "lib/numeric/linalg.c",
          "cblas.h": "lib/numeric/linalg.c"}
# The headers that an engine's own header may bring with it.
OFFERED = {"gaussian": {"em_data.h", "moments.h", "point_blocks.h"},
           "gaussian_search": {"fields.h", "limits.h", "marks.h", "plan.h"},
           "tiling": {"map.h", "sampler.h", "tile_model.h"}}
ONE_WAY_FOLDERS = ("lib/handles/", "lib/engines/", "cli/input/")

# For each file, the files that it includes. Ours are named from the root, and others as written.
Includes = dict[str, set[str]]


def resolve(name: str, including: pathlib.Path) -> str:
    for folder in (including.parent, ROOT / "lib", ROOT / "cli", ROOT / "include"):
        if (folder / name).is_file():
            return (folder / name).resolve().relative_to(ROOT).as_posix()
    return name


def read_includes() -> Includes:
    return {path.relative_to(ROOT).as_posix():
            {resolve(name, path)
             for name in re.findall(r'^#\s*include [<"](.*?)[>"]', path.read_text(), re.M)}
            for folder in ("lib", "cli", "include") for path in (ROOT / folder).rglob("*.[ch]")}


def pairs(includes: Includes) -> list[tuple[str, str]]:
    return [(file, header) for file, headers in includes.items() for header in headers]


def reached_from(file: str, includes: Includes) -> set[str]:
    """The headers that a file includes, directly or through others."""
    reached, pending = set(), [file]
    while pending:
        new = includes.get(pending.pop(), set()) - reached
        reached |= new
        pending += new
    return reached


def folder_in(layer: str, file: str) -> str | None:
    """The name of the engine or estimator that a file belongs to."""
    match = re.match(rf"lib/{layer}/(\w+)/", file)
    return match[1] if match else None


def own_header(layer: str, folder: str) -> str:
    return f"lib/{layer}/{folder}/{folder}.h"


def cycle_among(uses: list[tuple[str, str]]) -> list[str]:
    sorter = graphlib.TopologicalSorter()
    for user, used in uses:
        if user != used:
            sorter.add(user, used)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def upward_includes(includes: Includes) -> list:
    def height(file):
        return LAYERS.index(file.split("/")[1]) if file.startswith("lib/") else len(LAYERS)

    return [(file, header) for file, header in pairs(includes)
            if file.startswith("lib/") and header.startswith(("lib/", "cli/"))
            and height(header) > height(file)]


def dependencies_outside_their_files(includes: Includes) -> list:
    return [(file, header) for file, header in pairs(includes) for prefix, owner in OWNERS.items()
            if header.startswith(prefix) and file != owner]


def private_headers_outside_the_library(includes: Includes) -> list:
    return [(file, header) for file, header in pairs(includes)
            if not file.startswith("lib/") and header.startswith("lib/")]


def reaches_into_estimators(includes: Includes) -> list:
    """Other code sees only an estimator's own header, even by way of other headers."""
    return [(file, header) for file in includes for header in reached_from(file, includes)
            if (estimator := folder_in("estimators", header))
            and estimator != folder_in("estimators", file)
            and header != own_header("estimators", estimator)]


def engines_offered_by_estimators(includes: Includes) -> list:
    """Whoever needs an engine includes it, and does not get it from an estimator's header."""
    return [(file, header) for file in includes
            if file == own_header("estimators", folder_in("estimators", file))
            for header in reached_from(file, includes) if folder_in("engines", header)]


def reaches_into_engines(includes: Includes) -> list:
    """An engine is included only through the header of its own name."""
    return [(file, header) for file, header in pairs(includes)
            if (engine := folder_in("engines", header)) and engine != folder_in("engines", file)
            and header != own_header("engines", engine)]


def insides_offered_by_engines(includes: Includes) -> list:
    return [(file, header) for file in includes
            if file == own_header("engines", engine := folder_in("engines", file))
            for header in reached_from(file, includes) if folder_in("engines", header) == engine
            and pathlib.PurePath(header).name not in OFFERED.get(engine, ())]


def cycle_of_folders(includes: Includes) -> list:
    return [folder for layer in ("engines", "estimators") for folder in cycle_among(
        [(folder_in(layer, file), folder_in(layer, header)) for file, header in pairs(includes)
         if folder_in(layer, file) and folder_in(layer, header)])]


def cycle_of_modules(includes: Includes) -> list:
    """A source file and the header of the same name are one module, with a handle's public header.
    An engine's own header declares what all its files define, so it counts as a module apart."""
    def module(file):
        if file == own_header("engines", folder_in("engines", file)):
            return file
        return re.sub(r"\.[ch]$", "", file).replace("include/pointproc/", "lib/handles/")

    return cycle_among([(module(file), module(header)) for file, header in pairs(includes)
                        if file.startswith(ONE_WAY_FOLDERS)])


class Layers(unittest.TestCase):
    includes = read_includes()

    def check(self, rule, *breaches: list[tuple[str, str]]):
        """The tree keeps the rule, and would break it with any one of these lists of includes."""
        self.assertEqual(rule(self.includes), [])
        for added in breaches:
            changed = dict(self.includes)
            for file, header in added:
                changed[file] = changed[file] | {header}
            self.assertTrue(rule(changed), f"{rule.__name__} allows {added}")

    def test_no_layer_includes_one_above_it(self):
        self.check(upward_includes,
                   [("lib/engines/gaussian_search/hierarchy.c", "lib/estimators/knn/knn.h")],
                   [("lib/runtime/arena.c", "cli/number.h")])

    def test_each_dependency_is_behind_one_file(self):
        self.check(dependencies_outside_their_files, [("lib/engines/gaussian/pass.c", "cblas.h")])

    def test_the_program_has_only_the_public_headers(self):
        self.check(private_headers_outside_the_library, [("cli/main.c", "lib/runtime/arena.h")])

    def test_an_estimator_is_used_only_through_its_own_header(self):
        dcm, mixture = "lib/estimators/dcm/cem.c", "lib/estimators/mixture/mixture.h"
        inside = "lib/estimators/mixture/report.h"
        self.check(reaches_into_estimators, [(dcm, inside)], [(dcm, mixture), (mixture, inside)])

    def test_an_estimators_header_offers_no_engine(self):
        self.check(engines_offered_by_estimators,
                   [("lib/estimators/mixture/mixture.h", "lib/engines/gaussian/gaussian.h")])

    def test_an_engine_is_used_only_through_its_own_header(self):
        self.check(reaches_into_engines,
                   [("lib/estimators/dcm/cem.c", "lib/engines/gaussian/em.h")],
                   [("lib/estimators/segment/segment.c", "lib/engines/tiling/chain.h")],
                   [("lib/engines/gaussian_search/births.c", "lib/engines/gaussian/pass.h")])

    def test_an_engines_header_hides_its_insides(self):
        self.check(insides_offered_by_engines,
                   [("lib/engines/gaussian/em_data.h", "lib/engines/gaussian/density.h")])

    def test_engines_and_estimators_form_no_cycle(self):
        self.check(cycle_of_folders,
                   [("lib/estimators/dcm/dcm.c", "lib/estimators/knn/knn.h"),
                    ("lib/estimators/knn/knn.c", "lib/estimators/dcm/dcm.h")],
                   [("lib/engines/gaussian/em.c", "lib/engines/gaussian_search/gaussian_search.h")])

    def test_handles_engines_and_readers_form_no_cycle(self):
        self.check(cycle_of_modules,
                   [("lib/handles/model.c", "lib/handles/result.h")],
                   [("lib/handles/window.c", "lib/handles/dataset.h")],
                   [("cli/input/table.c", "cli/input/load.h")])


if __name__ == "__main__":
    unittest.main()
