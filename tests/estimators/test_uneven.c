#include "support.h"

typedef enum { FLAT, SLOPE, HUMP, COAST, ISLAND, CLUTTERS } clutter;

/* At most 1. */
static double relative_rate(clutter kind, const double *p)
{
    switch (kind) {
    case SLOPE:
        return pow(10, -p[0]);
    case HUMP:
        return 0.1 + 0.9 * exp(-8 * pp_squared_distance(p, (double[]){0.4, 0.55}, 2));
    case COAST:
        return p[1] < 0.5 + 0.1 * sin(5 * p[0]) ? 1 : 0.2;
    case ISLAND:
        return hypot(p[0] - 0.5, p[1] - 0.5) < 0.5;
    default:
        return 1;
    }
}

/* A third of the points lie in two bands and a spot. */
static pp_points features_in(clutter kind, size_t n, size_t dim, uint64_t seed)
{
    const pp_points points = uniform_points(n, dim, seed);
    pp_random random = pp_random_stream(seed, PP_RANDOM_TESTS, 99);
    for (double *point = coords_of(points); point < points.coords + n * dim; point += dim) {
        while (pp_random_uniform(&random) > relative_rate(kind, point)) {
            point[0] = pp_random_uniform(&random);
            point[1] = pp_random_uniform(&random);
        }
    }
    plant(points, (planted){0, n / 9, 0.35, 0.5, 1, 0.08, 0.01});
    plant(points, (planted){n / 9, n / 9, 0.6, 0.6, 2.5, 0.08, 0.005});
    plant(points, (planted){2 * (n / 9), n / 9, 0.7, 0.25, 0, 0.02, 0.02});
    return points;
}

TEST(only_uneven_clutter_draws_the_warning)
{
    for (clutter kind = FLAT; kind < CLUTTERS; kind++) {
        for (uint64_t seed = 1; seed <= 6; seed++) {
            const pp_points points = features_in(kind, 5000, 2 + seed % 2, seed);
            assert_int_equal(warns_of(fit("knn", "k=3", points), "uneven"), kind != FLAT);
        }
    }
}

TEST(each_method_that_assumes_even_clutter_names_detect)
{
    const char *const methods[][2] = {{"mixture", "max_features=2"},
                                      {"dcm", "max_features=2"},
                                      {"knn", ""},
                                      {"cells", ""},
                                      {"segment", "chains=2 draws=20 max_moves=2000"}};
    const pp_points points = features_in(COAST, 2000, 2, 1);
    for (size_t m = 0; m < PP_COUNT_OF(methods); m++) {
        assert_true(
            warns_of(fit(methods[m][0], methods[m][1], points), "detect allows for uneven"));
    }
    assert_true(
        warns_of(fit("segment", methods[4][1], uniform_points(300, 2, 1)), "method detect"));
}

TEST(a_coarse_grid_and_a_known_window_are_not_uneven)
{
    const pp_points coarse = uniform_points(5000, 2, 1);
    for (size_t i = 0; i < 2 * coarse.n; i++) {
        coords_of(coarse)[i] = round(8 * coarse.coords[i]);
    }
    assert_false(warns_of(fit("mixture", "max_features=1", coarse), "uneven"));
    pp_window *frame = frame_window(0);
    const pp_points framed = simulated_points("uniform", "n=3000", frame);
    assert_true(warns_of(fit("knn", "", framed), "uneven"));
    assert_false(warns_of(fit_in("knn", "", framed, frame), "uneven"));
    pp_window_destroy(frame);
}

TEST(california_is_uneven)
{
    assert_true(warns_of(fit("knn", "", real_points("california_km.csv", 2)), "uneven"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_uneven_clutter_draws_the_warning),
        cmocka_unit_test(each_method_that_assumes_even_clutter_names_detect),
        cmocka_unit_test(a_coarse_grid_and_a_known_window_are_not_uneven),
        cmocka_unit_test(california_is_uneven),
    };
    return RUN_TESTS(tests);
}
