"""How well detect divides features into curves and sheets, and how well it measures those."""
import json
import sys
from typing import Any, Iterator

import numpy as np
from sklearn.metrics import adjusted_rand_score

import library
import uneven_scenes
from harness import DATA, PROGRAM, call, print_table
from uneven_scenes import CLUTTERS, Labels, Pattern, Plane, Reals, Shape, plane_axes

PATTERNS = 20
SCATTER = 0.004
MEASURES = ["strikes", "dips", "thicknesses", "lengths", "widths"]
# Published strikes and dips; docs/figures.md gives their sources.
CATALOGUES = {"ridgecrest_2019": [(319, 90), (220, 90)], "st_leonard": [(91, 79), (271, 79)],
              "spanish_springs": [(44, 89)], "toc2me": [(0, 90)], "landers_wang2013": [(335, 90)],
              "loma_prieta_1989": [(128, 70)], "north_palm_springs_1986": [(287, 46)]}
HALVINGS = 5


def angle_between(first: tuple[float, float], second: tuple[float, float]) -> float:
    """In degrees, between two planes that are given by their strikes and dips."""
    cosine = abs(plane_axes(*first)[2] @ plane_axes(*second)[2])
    return float(np.degrees(np.arccos(min(cosine, 1))))


def five_planes(random: np.random.Generator) -> tuple[list[Plane], list[Shape]]:
    planes = [Plane(*random.uniform([0, 30, 0.3, 0.2], [360, 90, 0.5, 0.3])) for _ in range(5)]
    grid = np.reshape(np.meshgrid(*(np.linspace(-0.5, 0.5, n) for n in (120, 75))), (2, -1)).T
    return planes, [Shape(random.uniform(0.3, 0.7, 3) + p.places(grid), SCATTER) for p in planes]


def score_parts(drawn: Pattern, result: library.Result) -> list[float]:
    return [adjusted_rand_score(drawn.truth, found)
            for found in (result.ints("part"), drawn.best_labels())]


def measure_errors(result: library.Result, part: int, plane: Plane) -> list[float]:
    """The angle from the true normal, then each measure's error over its standard error."""
    found = [result.reals(name)[part] for name in MEASURES]
    truth = [plane.strike, plane.dip, SCATTER, plane.length, plane.width]
    if np.cos(np.radians(found[0] - plane.strike)) < 0:  # it leans just past the vertical
        truth[:2] = plane.strike + 180, 180 - plane.dip
    errors = np.subtract(found, truth)
    errors[0] = (errors[0] + 180) % 360 - 180
    return [angle_between((found[0], found[1]), (plane.strike, plane.dip)),
            *(errors / [result.reals(f"{name}_se")[part] for name in MEASURES])]


def parts() -> Iterator[list[str]]:
    random = np.random.default_rng(1)
    for clutter in CLUTTERS:
        scores, errors = [], []
        for _ in range(PATTERNS):
            planes, sheets = five_planes(random)
            for shapes in uneven_scenes.arcs(2, random), uneven_scenes.arcs(3, random), sheets:
                drawn = uneven_scenes.pattern(shapes, clutter, 2000, shapes[0].support.shape[1],
                                              random)
                result = library.fit("detect", drawn.points.tolist())
                scores.append(score_parts(drawn, result))
            best = overlaps(drawn.truth, np.array(result.ints("part"))).argmax(1)
            errors += [measure_errors(result, part, plane) for part, plane in zip(best, planes)]
        ours, ideal = np.reshape(scores, (PATTERNS, 3, 2)).mean(0).T
        covered = 100 * np.mean(np.abs(errors)[:, 1:] < 1.96, axis=0)
        yield [clutter, *(f"{share:.3f}" for share in ours / ideal),
               f"{np.median(np.array(errors)[:, 0]):.2f}", *(f"{share:.0f}" for share in covered)]


def overlaps(truth: Labels, found: Labels) -> Reals:
    """The overlap over the union, with a row for each true feature and a column for each part."""
    shared = np.zeros((truth.max() + 1, found.max() + 2))
    np.add.at(shared, (truth, found), 1)
    unions = shared.sum(0) + shared.sum(1, keepdims=True) - shared
    ratios: Reals = (shared / unions)[1:, 1:]
    return ratios


def twenty_planes() -> Iterator[list[object]]:
    random = np.random.default_rng(2)
    box = np.array([220, 150, 30])
    for density in 0.5, 0.1:
        found = []
        for _ in range(PATTERNS):
            groups = []
            for _ in range(20):
                plane = Plane(*random.uniform([0, 30, 20, 5], [360, 90, 40, 15]))
                count = round(density * plane.length * plane.width)
                events = random.normal(plane.places(random.uniform(-0.5, 0.5, (count, 2))), 0.2)
                groups.append(events + random.uniform(-events.min(0), box - events.max(0)))
            groups.insert(0, box * random.random((sum(map(len, groups)) // 4, 3)))
            result = library.fit("detect", np.concatenate(groups).tolist(), options={"depth": 1})
            truth = np.repeat(np.arange(21), [len(group) for group in groups])
            found.append(np.sum(overlaps(truth, np.array(result.ints("part"))).max(1) > 0.5))
        yield [density, f"{np.mean(found):.1f}", min(found)]


def location_errors() -> Iterator[list[str]]:
    plane = Plane(30, 60, 14, 8)
    for stated in False, True:
        random = np.random.default_rng(3)
        measures = []
        for _ in range(100):
            events = random.normal(plane.places(random.uniform(-0.5, 0.5, (200, 2))), 0.1)
            events = np.concatenate([events, random.uniform(-1, 1, (300, 3)) * [30, 30, 10]])
            errors = np.exp(random.uniform(np.log(0.03), 0, (500, 1))) * [1, 1, 2]
            data = library.dataset(random.normal(events, errors).tolist())
            if stated:
                library.set_errors(data, [np.diag(row ** 2).ravel().tolist() for row in errors])
            result = library.fit_dataset("detect", data, {})
            measures.append([measure_errors(result, 0, plane)[0], result.reals("thicknesses")[0]])
        yield ["yes" if stated else "no", *(f"{m:.3f}" for m in np.median(measures, axis=0))]


def largest_sheets(lines: list[str]) -> list[tuple[float, float]]:
    """The strikes and dips of the three with the most points."""
    fields: dict[str, Any] = json.loads(call(PROGRAM, "detect", "-", "--depth", "--json",
                                             text="\n".join(lines)))
    order = np.argsort(fields["part_counts"])[::-1]
    return [(fields["strikes"][p], fields["dips"][p])
            for p in order if fields["part_kinds"][p] == "sheet"][:3]


def hypocentres() -> Iterator[list[str]]:
    for name, published in CATALOGUES.items():
        header, *rows = (DATA / "hypocentres" / f"{name}.csv").read_text().splitlines()
        sheets = largest_sheets([header, *rows])
        apart = []
        for seed in range(HALVINGS):
            shuffled = np.random.default_rng(seed).permutation(rows).tolist()
            halves = [largest_sheets([header, *shuffled[first::2]]) for first in (0, 1)]
            apart.append(max(min(angle_between(own[0], sheet) for sheet in other)
                             for own, other in (halves, halves[::-1])))
        yield [name, ", ".join("%d/%d" % plane for plane in published),
               ", ".join("%.0f/%.0f" % sheet for sheet in sheets),
               ", ".join(f"{min(angle_between(plane, sheet) for sheet in sheets):.0f}"
                         for plane in published),
               ", ".join(f"{angle:.0f}" for angle in apart)]


def traces() -> Iterator[list[str]]:
    catalogue = DATA / "california.csv"
    for method in "detect", "mixture":
        fields = call(PROGRAM, method, catalogue, "--json")
        scorer = DATA.parent / "tools" / "traces.py"
        yield [method, call(sys.executable, scorer, catalogue, text=fields).strip()]


def run() -> None:
    print_table("Parts: adjusted Rand index over that of the true model; the planes' normals, and "
                "the coverage of 95 % intervals",
                ["clutter", "curves", "curves in space", "planes", "median error, degrees",
                 *MEASURES], parts())
    print_table("Twenty planes", ["events to a square km", "found, mean", "fewest"],
                twenty_planes())
    print_table("Unequal errors of location, about a plane 0.1 thick",
                ["errors stated", "error of the normal, degrees", "thickness"], location_errors())
    if not DATA.exists():
        print(f"\nThe studies of real files are skipped, since there is no {DATA}")
        return
    print_table("Hypocentres", ["catalogue", "published", "largest sheets", "degrees off",
                                "halves, degrees apart"], hypocentres())
    print_table("California against mapped faults", ["method", "score"], traces())
