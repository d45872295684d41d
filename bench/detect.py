"""How often detect is fooled by clutter, and how well it finds what is there."""
import collections
import pathlib
import time
from typing import Iterator

import numpy as np
from sklearn.metrics import adjusted_rand_score

import detection
import library
import scenes
import uneven_scenes
from harness import DATA, PROGRAM, call, fit, print_table, r_script, rows_of, scratch_file
from uneven_scenes import CLUTTERS, Labels, Reals

PATTERNS = {300: 200, 2000: 100, 20_000: 20}  # of clutter alone, for each number of points
ROUNDING = 0.02
LINE_FAMILIES = {"jlinkage", "dalitz"}
REAL_FILES = ["california", "new_madrid", "shapley_galaxies", "bei_trees"]
FOLDS = 5
KM_PER_DEGREE = 111.195


def detect(points: Reals) -> library.Result:
    return library.fit("detect", points.tolist())


def false_alarms() -> Iterator[list[object]]:
    random = np.random.default_rng(1)
    for dim, rounded in (2, False), (2, True), (3, False), (3, True):
        for n, count in PATTERNS.items():
            alarms = collections.Counter[str]()
            for clutter in list(CLUTTERS) * count:
                points = uneven_scenes.draw_clutter(clutter, n, dim, random)
                if rounded:
                    points = np.round(points / ROUNDING) * ROUNDING
                alarms[clutter] += detect(points).value("n_features") > 0
            yield [dim, ROUNDING if rounded else "no", n, count, *alarms.values()]


def spots() -> Iterator[list[object]]:
    random = np.random.default_rng(2)
    for clutter in CLUTTERS:
        scores, false, reported = [], 0, 0
        for _ in range(20):
            drawn = uneven_scenes.pattern(uneven_scenes.spots(random), clutter, 2000, 2, random)
            result = detect(drawn.points)
            labels = np.array(result.ints("label"))
            others = library.fit("mixture", drawn.points.tolist()).ints("label")
            scores.append([adjusted_rand_score(drawn.truth, found)
                           for found in (labels, others, drawn.best_labels())])
            for feature, count in enumerate(result.ints("counts"), 1):
                false += 2 * np.count_nonzero(drawn.truth[labels == feature]) <= count
                reported += 1
        ours, mixture, best = np.mean(scores, axis=0)
        yield [clutter, f"{ours / best:.3f}", f"{mixture / best:.2f}", f"{false} of {reported}"]


def labelled() -> Iterator[list[str]]:
    families = collections.defaultdict(list)
    for peers in rows_of((DATA / "labelled_peers.csv").read_text()):
        table = np.loadtxt(DATA / "labelled" / f"{peers['set']}.csv", delimiter=",", skiprows=1)
        np.random.default_rng(1).shuffle(table)
        family = peers["set"].split("-")[0]
        found = detect(table[:, :-1]).ints("part" if family in LINE_FAMILIES else "label")
        families[family].append([adjusted_rand_score(table[:, -1], found), float(peers["mixture"]),
                                 float(peers["hdbscan_tuned"]), float(peers["dbscan_tuned"])])
    means = {family: np.mean(scores, axis=0) for family, scores in families.items()}
    means["mean without blink"] = np.mean([m for f, m in means.items() if f != "blink"], axis=0)
    for family, scores in means.items():
        yield [family, *(f"{score:.3f}" for score in scores)]


def minefields() -> Iterator[list[str]]:
    for scene in [*scenes.MINEFIELDS, "chevron"]:
        if fits := [fit("detect", pattern) for pattern in detection.patterns(scene)]:
            yield [scene, f"{np.mean([detection.percent_wrong(rows) for _, rows in fits]):.1f}",
                   f"{np.mean([fields['n_features'] for fields, _ in fits]):.2f}"]


def read_places(name: str) -> tuple[str, Reals]:
    """The names of the two coordinates, and their values as the file has them."""
    rows = [{key.lower(): text for key, text in row.items()}
            for row in rows_of((DATA / f"{name}.csv").read_text())]
    columns = next(pair for pair in (("x", "y"), ("long", "lat"), ("longitude", "latitude"))
                   if pair[0] in rows[0])
    return ",".join(columns), np.array([[row[column] for column in columns] for row in rows], float)


def box_of(places: Reals) -> Reals:
    return np.column_stack([places.min(0) - 1e-6, places.max(0) + 1e-6]).ravel()


def write_folds(header: str, places: Reals, held: Labels) -> list[pathlib.Path]:
    files = [scratch_file("fitted.csv"), scratch_file("held.csv")]
    for file, points in zip(files, (places[held == 0], places[held == 1])):
        np.savetxt(file, points, fmt="%.12g", delimiter=",", header=header, comments="")
    return files


def our_intensities(method: str, box: Reals, fitted: pathlib.Path,
                    held: pathlib.Path) -> list[float]:
    saved = scratch_file("fit.pp")
    call(PROGRAM, method, fitted, "--save", saved, "--json",
         "--window=box:" + ",".join(map(repr, box.tolist())))
    return [float(row["intensity"]) for row in rows_of(call(PROGRAM, "predict", saved, held))]


def log_scores() -> Iterator[list[str]]:
    """The program projects degrees itself. For spatstat they become km on a flat grid."""
    for name in REAL_FILES:
        header, places = read_places(name)
        flat = places.copy()
        if header != "x,y":
            flat *= KM_PER_DEGREE * np.array([np.cos(np.radians(places[:, 1].mean())), 1])
        folds = np.random.default_rng(1).permutation(len(places)) % FOLDS
        densities = []
        for held in (np.equal(folds, k).astype(np.int64) for k in range(FOLDS)):
            files = write_folds(header, places, held)
            ours = [our_intensities(method, box_of(places), *files)
                    for method in ("detect", "mixture")]
            theirs = r_script("adaptive_intensity.R", *write_folds("x,y", flat, held),
                              *box_of(flat))
            densities.append(np.vstack([ours, np.reshape(theirs, (-1, held.sum()))])
                             / np.count_nonzero(held == 0))
        # The floor spares the kernel estimates, which are 0 far from every point.
        ratios = np.maximum(np.hstack(densities) * np.prod(np.ptp(flat, axis=0)), 1e-3)
        scores = np.log(ratios).mean(1)
        yield [name, *(f"{score:.3f}" for score in (*scores[:2], scores[2:].max()))]


def many_spots() -> Iterator[list[object]]:
    random = np.random.default_rng(3)
    for count, n in (200, 100_000), (2000, 1_000_000):
        scatter = 0.03 / np.sqrt(count)
        shapes = [uneven_scenes.Shape(random.uniform(0.02, 0.98, (1, 2)), scatter)
                  for _ in range(count)]
        drawn = uneven_scenes.pattern(shapes, "hump", n, 2, random)
        data = library.dataset(drawn.points.tolist())
        start = time.perf_counter()
        result = library.fit_dataset("detect", data, {})
        seconds = time.perf_counter() - start
        held = np.bincount(drawn.truth, np.array(result.ints("label")) > 0)[1:]
        found = np.count_nonzero(2 * held > np.bincount(drawn.truth)[1:])
        yield [n, count, found, int(result.value("n_features")), f"{seconds:.1f}"]


def run() -> None:
    print_table("Patterns of clutter alone that get a feature",
                ["dimensions", "rounded", "points", "patterns", *CLUTTERS], false_alarms())
    print_table("Twelve spots: adjusted Rand index over that of the true model",
                ["clutter", "detect", "mixture", "false features"], spots())
    print_table("Minefields", ["scene", "misclassified %", "features"], minefields())
    print_table("Many spots on a hump", ["points", "spots", "found", "features", "seconds"],
                many_spots())
    if not DATA.exists():
        print(f"\nThe studies of real files are skipped, since there is no {DATA}")
        return
    print_table("Labelled files: adjusted Rand index",
                ["family", "detect", "mixture", "tuned HDBSCAN", "tuned DBSCAN"], labelled())
    print_table("Held-out log score, in nats a point above an even intensity",
                ["file", "detect", "mixture", "best adaptive kernel"], log_scores())
