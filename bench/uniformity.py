"""The size, power and speed of `uniformity`, beside the tables of Smith (1982) and spatstat."""
import math
import random
import time
from statistics import mean
from typing import Callable, Iterator, Sequence

from sklearn.datasets import load_iris

import library
from harness import print_table, r_script, scratch_file
from library import Handle, Options, Points

Source = Callable[[int], Points]  # from a seed

TESTS = "combined volume mst hopkins cox-lewis clark-evans quadrat small-distance ripley".split()
FEW: Options = {"simulations": 39}  # enough for an exact 5 % test, one-sided or two
COMBINED: Options = {"simulations": 199}
AT_RANDOM: Options = {"test": "volume", "placement": "random"}
AT_CENTRE: Options = {"test": "volume"}
ONE_TREE: Options = {"test": "mst", "samples": 1, "alternative": "clustered"}
HEURISTIC: Options = {**ONE_TREE, "sampler": "heuristic"}
CRITICAL_SCORE = -1.645  # the thesis rejects below this, the 5 % point of the normal distribution


def cube(dim: int) -> Handle:
    return library.box([0, 1] * dim)


def ball(dim: int) -> Handle:
    """Of volume 1."""
    return library.ball(math.gamma(dim / 2 + 1) ** (1 / dim) / math.sqrt(math.pi), dim)


def simplex(dim: int) -> Handle:
    return library.hull([[float(i == j) for j in range(dim)] for i in range(dim + 1)])


def drawn(process: str, window: Handle, n: int = 200, **options: float) -> Source:
    return lambda seed: library.simulate(process, window, {"n": n, "seed": seed, **options})


def normal(n: int, dim: int) -> Source:
    """Scaled into the unit ball."""
    def draw(seed: int) -> Points:
        numbers = random.Random(seed)
        points = [[numbers.gauss(0, 1) for _ in range(dim)] for _ in range(n)]
        reach = max(math.hypot(*point) for point in points) * (1 + 1e-12)
        return [[x / reach for x in point] for point in points]
    return draw


def fits(source: Source, window: Handle | str | None, options: Options,
         runs: int) -> Iterator[library.Result]:
    for run in range(runs):
        yield library.fit("uniformity", source(10_000 + run), window, {**options, "seed": run})


def rejected(source: Source, window: Handle | str | None, options: Options, runs: int) -> float:
    """As a percentage."""
    return 100 * mean(fit.value("rejected") for fit in fits(source, window, options, runs))


def rejected_by_heuristic(source: Source, options: Options, runs: int) -> tuple[float, float]:
    """The percentages by the thesis's rule, which looks only at the statistic, and by ours."""
    answers = [(fit.value("statistic") < CRITICAL_SCORE, fit.value("rejected"))
               for fit in fits(source, None, options, runs)]
    return 100 * mean(pair[0] for pair in answers), 100 * mean(pair[1] for pair in answers)


def joined(values: Sequence[float]) -> str:
    return ", ".join(f"{value:.0f}" for value in values)


def known_sizes() -> Iterator[list[str]]:
    windows = [shape(dim) for shape in (cube, ball) for dim in (2, 5, 10)]
    for test in TESTS:
        options: Options = {"test": test, **({} if test in ("mst", "volume", "quadrat") else FEW)}
        rates = (rejected(drawn("uniform", w, 100), w, options, 400) for w in windows)
        yield [test, *(f"{rate:.1f}" for rate in rates)]


def unknown_sizes() -> Iterator[list[object]]:
    for dim in (2, 3, 5, 8):
        for name, shape in [("box", cube), ("ball", ball), ("simplex", simplex)]:
            source = drawn("uniform", shape(dim), 100 if dim < 5 else 200)
            tests: list[Options] = [FEW, {"test": "mst"}]
            runs = 400 if dim < 5 else 100
            yield [name, dim, *(
                f"{rejected(source, None, {**test, 'alternative': side}, runs):.1f}"
                if dim < 5 or side == "clustered" else "" for test in tests
                for side in ("clustered", "regular"))]


def heuristic_sizes() -> Iterator[list[object]]:
    strip = library.hull([[0, 0.05], [0.05, 0], [1, 0.95], [0.95, 1]])
    for name, dim, window in [("square", 2, cube(2)), ("diagonal strip", 2, strip),
                              *(("simplex", dim, simplex(dim)) for dim in (2, 3, 5, 8))]:
        rates = rejected_by_heuristic(drawn("uniform", window),
                                      {"test": "mst", "sampler": "heuristic"}, 200)
        yield [name, dim, *(f"{rate:.1f}" for rate in rates)]


def thesis_sizes() -> Iterator[list[object]]:
    usual, many, sizes = (2, 5, 10, 15), (2, 3, 4, 5, 10, 15), (50, 100, 200)
    tables: list[tuple[str, str, Callable[[int], Handle], Sequence[int], Sequence[int],
                       str | None, Options]] = [
        ("1: volume, cube", "3.0 to 6.7", cube, usual, sizes, "known", AT_RANDOM),
        ("2 and 3: ball, P at random", "3.6 to 4.8", ball, usual, [200], "known", AT_RANDOM),
        ("2 and 3: P at the centre", "3.4 to 5.4", ball, usual, [200], "known", AT_CENTRE),
        ("10: volume, estimated box", "1 to 5", cube, many, sizes, "unbiased-box", AT_RANDOM),
        ("11: volume, smallest ball", "3 to 6", ball, many, sizes, "ball", {**AT_CENTRE, **FEW}),
        ("12: volume, whitened disc", "21", ball, [2], [200], "ellipsoid", {**AT_CENTRE, **FEW}),
        ("14: mst, cube", "1 to 7", cube, usual[:3], sizes, "known", ONE_TREE),
        ("17: mst, unknown cube", "0 to 6", cube, (2, 3, 5, 10), sizes, None, HEURISTIC),
        ("18: mst, unknown ball", "0 to 4", ball, (2, 3, 5, 10), sizes, None, HEURISTIC)]
    for name, printed, shape, dims, counts, window, options in tables:
        rates = [rejected(drawn("uniform", w, n), w if window == "known" else window, options, 300)
                 for w in map(shape, dims) for n in counts]
        yield [name, printed, f"{min(rates):.1f} to {max(rates):.1f}", f"{mean(rates):.1f}"]


def table_4() -> Iterator[list[object]]:
    printed = {50: ["8, 35, 48, 80", "4, 17, 41, 71", "6, 13, 27, 45", "9, 15, 15, 42"],
               100: ["14, 51, 81, 96", "10, 40, 70, 80", "11, 39, 57, 78", "7, 23, 38, 62"],
               200: ["29, 79, 96, 100", "21, 68, 92, 100", "15, 58, 82, 94", "8, 39, 68, 88"]}
    for n, rows in printed.items():
        for dim, row in zip((2, 5, 10, 15), rows):
            sources = [drawn("bilevel", cube(dim), n, level=level) for level in (2, 3, 4, 5)]
            tests = [(AT_RANDOM, 400), (ONE_TREE, 100), (COMBINED, 60)]
            yield [n, dim, row, *(
                joined([rejected(source, cube(dim), *test) for source in sources])
                if n == 200 or test[0] is AT_RANDOM else "" for test in tests)]


def table_15() -> Iterator[list[object]]:
    for dim, mu, row in [(2, 16, "100, 86, 12"), (2, 8, "100, 56, 4"), (2, 1, "46, 11, 5"),
                         (5, 16, "100, 100, 46"), (5, 8, "100, 100, 29"), (5, 1, "100, 99, 15")]:
        sources = [drawn("neyman-scott", cube(dim), daughters=mu, spread=sigma, wrap=1)
                   for sigma in (0.05, 0.1, 0.2)]
        tests: list[tuple[Options, int]] = [({**ONE_TREE, "torus": 1}, 400), (AT_RANDOM, 400),
                                            (COMBINED, 100)]
        yield [dim, mu, row, *(joined([rejected(source, cube(dim), *test) for source in sources])
                               for test in tests)]


def unknown_power(shape: Callable[[int], Handle], wrap: int) -> Iterator[list[object]]:
    """Tables 19 and 20, at the settings of Table 15 and in 10 dimensions."""
    for dim in 2, 5, 10:
        for mu in 16, 8, 1:
            sources = [drawn("neyman-scott", shape(dim), daughters=mu, spread=sigma, wrap=wrap)
                       for sigma in (0.05, 0.1, 0.2)]
            thesis, ours = zip(*(rejected_by_heuristic(s, HEURISTIC, 100) for s in sources))
            hull = [rejected(s, None, ONE_TREE, 100) for s in sources] if dim <= 5 else []
            yield [dim, mu, joined(thesis), joined(ours), joined(hull)]


def table_21() -> Iterator[list[str]]:
    iris = load_iris().data.tolist()
    for name, points, printed in [("all three species", iris, "-11.08"),
                                  ("versicolor and virginica", iris[50:], "-3.59")]:
        fit = library.fit("uniformity", points, None, {"test": "mst", "sampler": "heuristic"})
        yield [name, printed, f"{fit.value('statistic'):.1f}"]


def table_9() -> Iterator[list[object]]:
    for dim, sigma, row in [(2, 0.05, "99, 79, 29 / 97, 64, 25"),
                            (2, 0.5, "42, 19, 7 / 35, 31, 13"),
                            (5, 0.05, "100, 78, 28 / 92, 58, 19"),
                            (5, 0.3, "63, 35, 20 / 82, 77, 34"),
                            (10, 0.01, "100, 94, 32 / 100, 84, 28"),
                            (10, 0.05, "98, 80, 29 / 87, 54, 22")]:
        sources = [drawn("neyman-scott", ball(dim), daughters=mu, spread=sigma)
                   for mu in (50, 8, 1)]
        yield [dim, sigma, row, " / ".join(
            joined([rejected(source, ball(dim), test, 400) for source in sources])
            for test in (AT_RANDOM, AT_CENTRE))]


def table_13() -> Iterator[list[object]]:
    at_mean: Options = {"test": "volume", "placement": "mean", "simulations": 99}
    for name, window, printed in [("disc", library.ball(1, 2), ("4, 98", "4, 96", "5, 95")),
                                  ("square", cube(2), ("4, 80", "4, 81", "5, 93"))]:
        sources = [drawn("uniform", window),
                   drawn("neyman-scott", window, daughters=50, spread=0.1)]
        ways: list[tuple[str, Handle | str, Options]] = [
            ("hull", "hull", at_mean),
            ("its own shape", "ball" if name == "disc" else "box",
             {**AT_CENTRE, **FEW} if name == "disc" else AT_CENTRE), ("known", window, AT_RANDOM)]
        for (title, estimate, options), row in zip(ways, printed):
            yield [name, title, row, joined([rejected(s, estimate, options, 400) for s in sources])]


def other_data() -> Iterator[list[object]]:
    cores = [(drawn("inhibition", cube(dim), packing=0.1), cube(dim)) for dim in (2, 4, 5)]
    averaged: Options = {"test": "mst", "alternative": "regular"}
    ways: list[tuple[str, str, bool, Options]] = [
            ("volume, P at random", "none", True, AT_RANDOM),
            ("volume, P at the centre", "none, 62, 100", True, AT_CENTRE),
            ("mst, one sample", "64, 100, 100", True, {**averaged, "samples": 1}),
            ("mst", "", True, averaged), ("combined", "", True, COMBINED),
            ("mst, unknown window", "not possible", False, averaged),
            ("combined, unknown window", "", False, COMBINED)]
    for name, printed, known, options in ways:
        yield ["hard core, K = 2, 4, 5", name, printed,
               joined([rejected(s, w if known else None, options, 100) for s, w in cores])]
    for n, name, printed, options in [
            (200, "volume, P at random", "100, 100, 100", AT_RANDOM),
            (200, "mst, one sample", "100, 100, 100", ONE_TREE),
            (50, "volume, P at random", "33, 67, 81", AT_RANDOM),
            (50, "volume, P at the centre", "92, 100, 100", AT_CENTRE),
            (50, "mst, one sample", "50, 84, 76", ONE_TREE), (50, "combined", "", COMBINED)]:
        yield [f"normal, N = {n}, K = 2, 5, 10", name, printed,
               joined([rejected(normal(n, d), library.ball(1, d), options, 300)
                       for d in (2, 5, 10)])]


def beside_spatstat() -> Iterator[list[str]]:
    points = drawn("neyman-scott", cube(2), 500, daughters=1, spread=0.1)(1)
    file = scratch_file("pattern.csv")
    file.write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points))
    theirs = r_script("spatstat_tests.R", file)
    fits = [library.fit("uniformity", points, cube(2), {"test": test})
            for test in ("clark-evans", "quadrat", "ripley")]
    ours = [fits[0].value("statistic"), fits[1].value("statistic"), fits[1].value("p_value"),
            *fits[2].reals("k_function")]
    errors = [abs(a / b - 1) for a, b in zip(ours, theirs, strict=True) if b > 0]
    yield [f"{error:.0e}" for error in [*errors[:3], max(errors[3:])]]


def speeds() -> Iterator[list[object]]:
    for test, n, dim, known in [("mst", 1_000_000, 2, True), ("combined", 10_000, 10, True),
                                ("combined", 10_000, 10, False), ("combined", 10_000, 2, False)]:
        points = drawn("uniform", cube(dim), n)(1)
        start = time.perf_counter()
        fit = library.fit("uniformity", points, cube(dim) if known else None, {"test": test})
        yield [test, n, dim, "known" if known else "unknown", int(fit.value("n_tested")),
               f"{time.perf_counter() - start:.1f}"]


def run() -> None:
    print_table("Speed", ["test", "n", "K", "window", "tested", "seconds"], speeds())
    print_table("Relative difference from spatstat",
                ["Clark-Evans", "quadrat", "its p-value", "K, at worst"], beside_spatstat())
    print_table("Size in known windows", ["test", *(f"{shape} {dim}" for shape in ("box", "ball")
                                                    for dim in (2, 5, 10))], known_sizes())
    print_table("Size in unknown windows", ["window", "K", "combined, clustered", "regular",
                                            "mst, clustered", "regular"], unknown_sizes())
    print_table("Size of mst with the heuristic", ["window", "K", "the thesis's rule", "mst"],
                heuristic_sizes())
    print_table("The thesis's tables of size", ["table", "its cells", "ours", "our mean"],
                thesis_sizes())
    print_table("Table 4: bilevel density, h = 2, 3, 4, 5",
                ["N", "K", "the thesis", "volume", "mst", "combined"], table_4())
    print_table("Table 15: Neyman-Scott on a torus, sigma = 0.05, 0.1, 0.2",
                ["K", "mu", "the thesis", "mst", "volume", "combined"], table_15())
    columns = ["K", "mu", "the thesis's rule", "mst, heuristic", "mst, hull"]
    print_table("Table 19: Neyman-Scott, wrapped, in an unknown cube, sigma = 0.05, 0.1, 0.2",
                columns, unknown_power(cube, wrap=1))
    print_table("Table 20: the same, not wrapped, in an unknown ball", columns,
                unknown_power(ball, wrap=0))
    print_table("Table 9: Neyman-Scott in a ball, mu = 50, 8, 1, P at random / at the centre",
                ["K", "sigma", "the thesis", "volume"], table_9())
    print_table("Table 13: size and power of volume", ["window", "estimate", "the thesis", "ours"],
                table_13())
    print_table("Other data", ["data", "test", "the thesis", "ours"], other_data())
    print_table("Table 21: the statistic of mst with the heuristic on Fisher's iris data",
                ["data", "the thesis", "ours"], table_21())
