#include "support.h"

#include "estimators/uniformity/mst/joins.h"

#include <stdio.h>

static const char *const tests[] = {"test=combined", "test=volume",         "test=mst",
                                    "test=hopkins",  "test=cox-lewis",      "test=clark-evans",
                                    "test=quadrat",  "test=small-distance", "test=ripley"};

/* A fixed pattern that R can make too: the fractional parts of i^2 sqrt(2) and i^2 sqrt(3). */
static pp_points weyl_points(void)
{
    const pp_points points = uniform_points(300, 2, 1);
    for (size_t i = 0; i < 2 * points.n; i++) {
        const size_t row = i / 2 + 1;
        coords_of(points)[i] = fmod((double)(row * row) * sqrt(i % 2 ? 3 : 2), 1);
    }
    return points;
}

/* The numbers are spatstat 3.0's: clarkevans, quadrat.test and Kest. */
TEST(three_statistics_agree_with_spatstat)
{
    pp_window *box = unit_box(2);
    const pp_points points = weyl_points();
    assert_near(value_of(fit_in("uniformity", "test=clark-evans", points, box), "statistic"),
                1.06846243048, 1e-9);
    const pp_result *quadrats = fit_in("uniformity", "test=quadrat", points, box);
    assert_near(value_of(quadrats, "statistic"), 17.6666666667, 1e-9);
    assert_near(value_of(quadrats, "p_value"), 0.362254727334, 1e-9);
    const pp_result *ripley = fit_in("uniformity", "test=ripley simulations=19", points, box);
    assert_near(reals_of(ripley, "k_function")[15], 0.0113108463106, 1e-10);
    assert_near(reals_of(ripley, "k_function")[63], 0.191710965476, 1e-10);
    pp_window_destroy(box);
}

/* A uniform point's share is the chance that another comes before it. */
static void check_curve(const char *options, const pp_window *window)
{
    const pp_points points = simulated_points("uniform", "n=4000", window);
    const pp_result *result = fit_in("uniformity", options, points, window);
    assert_int_equal(count_of(result, "volume_curve"), points.n);
    for (size_t i = 0; i < points.n; i += 97) { /* Kolmogorov's bound for a chance of 1e-4 */
        assert_near(reals_of(result, "volume_curve")[i], (double)i / 4000,
                    2.23 / sqrt(4000) * (value_of(result, "n_simulations") > 0 ? 1.07 : 1));
    }
}

TEST(every_sequence_gives_uniform_shares_in_every_window)
{
    pp_window *windows[5] = {unit_box(6), frame_window(0)};
    assert_ok(pp_window_create_ellipsoid((double[]){1, 2, 3}, (double[]){4, 1, 0, 1, 1, 0, 0, 0, 9},
                                         3, &windows[2], NULL));
    assert_ok(pp_window_create_hull(uniform_points(12, 3, 1).coords, 12, 3, &windows[3], NULL));
    assert_ok(pp_window_create_hull(uniform_points(12, 4, 1).coords, 12, 4, &windows[4], NULL));
    for (size_t w = 0; w < PP_COUNT_OF(windows); w++) {
        check_curve("test=volume placement=random simulations=19", windows[w]);
        check_curve("test=volume sequence=marginal axis=2 simulations=19", windows[w]);
        check_curve("test=volume sequence=from-border simulations=19", windows[w]);
        pp_window_destroy(windows[w]);
    }
}

TEST(volumes_about_a_given_point_are_those_of_clipped_squares)
{
    pp_window *box = unit_box(2);
    const pp_points points = {(double[]){0.25, 0.6, 0.5, 0.4, 0.9, 0.55, 0.3, 0.05, 0.1, 0.3}, 5,
                              2};
    const pp_result *result =
        fit_in("uniformity", "test=volume point=0.2,0.5 resolution=0", points, box);
    const double expected[] = {0.2 * 0.2, 0.4 * 0.4, 0.5 * 0.6, 0.65 * 0.9, 0.9};
    for (size_t i = 0; i < 5; i++) {
        assert_near(reals_of(result, "volume_curve")[i], expected[i], 1e-12);
    }
    assert_near(value_of(result, "statistic"), 0.3, 1e-12);
    assert_near(value_of(result, "p_value"), 0.664, 1e-9);
    assert_string_equal(text_of(result, "calibration", 0), "exact");
    result =
        fit_in("uniformity", "test=volume point=0.2,0.5,0.7,0.1 scale=standardise", points, box);
    assert_near(reals_of(result, "origins")[3], 0.1, 1e-12);
    assert_string_equal(text_of(result, "calibration", 0), "simulated");
    pp_window_destroy(box);
}

TEST(the_moments_of_the_joins_are_those_of_all_splits)
{
    const pp_points points = uniform_points(12, 3, 1);
    pp_joins joins;
    assert_ok(pp_count_joins(&(pp_job){0}, scratch_arena(), (pp_points){points.coords, 5, 3},
                             (pp_points){pp_point(points, 5), 7, 3}, NULL, &joins));
    double sums[3] = {0};
    for (unsigned split = 0; split < 1U << 12; split++) {
        double count = 0;
        for (size_t i = 0; i < 11; i++) {
            count += (split >> joins.edges[i].from ^ split >> joins.edges[i].to) & 1;
        }
        for (size_t k = 0; k < 3 && __builtin_popcount(split) == 5; k++) {
            sums[k] += pow(count, (double)k);
        }
        assert_true(split != 31 || count == joins.joins);
    }
    assert_near(joins.mean, sums[1] / sums[0], 1e-12);
    assert_near(joins.deviation, sqrt(sums[2] / sums[0] - joins.mean * joins.mean), 1e-12);
}

TEST(every_test_tells_clusters_from_a_lattice_whatever_the_threads)
{
    const pp_points clusters =
        simulated_points("neyman-scott", "n=300 daughters=40 spread=0.03", NULL);
    pp_window *box = unit_box(2);
    const pp_points lattice = lattice_points(15, 2);
    for (size_t i = 0; i < 2 * lattice.n; i++) {
        coords_of(lattice)[i] = ((double)(i % 2 ? i / 30 : i / 2 % 15) + 0.5) / 15;
    }
    for (size_t t = 0; t < PP_COUNT_OF(tests); t++) {
        char options[64];
        const pp_result *result = fit_in("uniformity", tests[t], clusters, box);
        assert_mentions(text_of(result, "verdict", 0), "are clustered");
        (void)snprintf(options, sizeof options, "%s threads=2", tests[t]);
        assert_same_results(result, fit_in("uniformity", options, clusters, box));

        assert_string_equal(text_of(fit_in("uniformity", options, lattice, box), "direction", 0),
                            "regular");
    }
    assert_mentions(text_of(fit("uniformity", "threads=2", lattice), "verdict", 0), "more regular");
    pp_window_destroy(box);
}

TEST(a_hole_is_found_where_it_is)
{
    pp_window *frame = frame_window(0);
    const pp_points points = moved_points(simulated_points("uniform", "n=600", frame), 10, 100);
    const pp_result *result = fit("uniformity", "test=mst samples=1 scale=whiten", points);
    assert_int_equal(count_of(result, "hole_shares"), 1);
    assert_near(*reals_of(result, "hole_shares"), 0.25, 0.08);
    assert_near(reals_of(result, "hole_centres")[0], 105, 1);
    assert_near(reals_of(result, "hole_centres")[1], 105, 1);
    pp_window_destroy(frame);
}

TEST(clusters_are_found_in_many_dimensions_without_a_window)
{
    const pp_points points = uniform_points(300, 12, 1);
    assert_near(value_of(fit("uniformity", "", points), "rejected"), 0, 0);
    for (size_t i = 0; i < points.n; i += 2) {
        coords_of(points)[12 * i] += 1.3;
    }
    assert_near(value_of(fit("uniformity", "", points), "rejected"), 1, 0);
    const pp_points tight = simulated_points("neyman-scott", "n=300 dim=12 spread=0.05", NULL);
    const pp_result *result = fit("uniformity", "test=mst", tight);
    assert_between(value_of(result, "p_value"), 0, 1e-6);
    assert_true(warns_of(result, "Only clustering"));
}

TEST(scaling_reveals_what_a_wide_column_hides)
{
    const pp_points points = simulated_points("inhibition", "n=200 packing=0.2", NULL);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[2 * i] *= 1e6;
    }
    assert_true(warns_of(fit("uniformity", "test=clark-evans", points), "set scale"));
    assert_mentions(
        text_of(fit("uniformity", "test=clark-evans scale=standardise", points), "verdict", 0),
        "more regular");
}

TEST(two_groups_are_compared)
{
    const pp_points points = uniform_points(200, 3, 1);
    double marks[200];
    pp_dataset *data = dataset_of(points);
    for (size_t i = 0; i < 200; i++) {
        marks[i] = points.coords[3 * i] < 0.3 ? 7 : -1;
    }
    assert_ok(pp_dataset_set_marks(data, marks, 200, NULL));
    assert_mentions(text_of(fit_dataset("uniformity", "test=two-sample", data), "verdict", 0),
                    "groups differ (p <=");
    for (size_t i = 0; i < 200; i++) {
        marks[i] = i < 70;
    }
    assert_ok(pp_dataset_set_marks(data, marks, 200, NULL));
    const pp_result *result = fit_dataset("uniformity", "test=two-sample", data);
    assert_near(value_of(result, "p_value"),
                erfc(-(value_of(result, "statistic") + 0.08) / sqrt(2)) / 2, 0.025);
    pp_dataset_destroy(data);
}

/* At a true rate of 5 %, more than 5 in 20 has a chance of 0.0003. */
TEST(ties_and_rounding_are_not_structure)
{
    pp_window *windows[2] = {NULL, NULL};
    assert_ok(pp_window_create_box((double[]){0, 10, 0, 10}, 2, &windows[0], NULL));
    assert_ok(pp_window_create_ball((double[]){0, 0}, 10, 2, &windows[1], NULL));
    double alarms[3] = {0};
    for (uint64_t seed = 1; seed <= 20; seed++) {
        char options[32];
        (void)snprintf(options, sizeof options, "n=500 seed=%d", (int)seed);
        const pp_points pixels = moved_points(uniform_points(500, 2, seed), 10, 0);
        const pp_points disc = moved_points(simulated_points("uniform", options, windows[1]), 1, 0);
        double groups[500];
        for (size_t i = 0; i < 1000; i++) {
            coords_of(pixels)[i] = floor(pixels.coords[i]);
            coords_of(disc)[i] = round(disc.coords[i]);
            groups[i / 2] = i < 400;
        }
        pp_dataset *data[2] = {dataset_of(disc), dataset_of(pixels)};
        assert_ok(pp_dataset_estimate_window(data[0], "ball", NULL));
        assert_ok(pp_dataset_set_marks(data[1], groups, 500, NULL));
        alarms[0] +=
            value_of(fit_in("uniformity", "simulations=39", pixels, windows[0]), "rejected");
        alarms[1] += value_of(fit_dataset("uniformity", "simulations=39", data[0]), "rejected");
        alarms[2] += value_of(fit_dataset("uniformity", "test=two-sample simulations=199", data[1]),
                              "rejected");
        pp_dataset_destroy(data[0]);
        pp_dataset_destroy(data[1]);
    }
    for (size_t i = 0; i < 3; i++) {
        assert_between(alarms[i], 0, 5);
    }
    pp_window_destroy(windows[0]);
    pp_window_destroy(windows[1]);
}

static void assert_refused(const char *options, pp_points points, pp_status status,
                           const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit("uniformity", options, points, &result, &err), status);
    assert_mentions(err.message, cause);
}

TEST(what_cannot_be_tested_is_refused)
{
    const pp_points wide = uniform_points(100, 9, 1);
    const pp_points plane = uniform_points(100, 2, 1);
    assert_refused("", uniform_points(20, 9, 1), PP_BAD_DATA, "needs 23");
    assert_refused("alternative=regular", wide, PP_UNSUPPORTED, "not valid");
    assert_refused("test=hopkins", wide, PP_UNSUPPORTED, "not valid");
    assert_refused("test=mst sampler=hull", wide, PP_LIMIT_EXCEEDED, "8 dimensions");
    assert_refused("test=mst torus=1", plane, PP_UNSUPPORTED, "only a box");
    assert_refused("test=two-sample", plane, PP_UNSUPPORTED, "marks");
    assert_refused("test=ripley radius=2", plane, PP_OUT_OF_RANGE, "diagonal");
    assert_refused("test=small-distance radius=1e-9", plane, PP_UNSUPPORTED, "the same statistic");
    assert_refused("test=clark-evans simulations=19",
                   simulated_points("neyman-scott", "n=100 spread=0.01", NULL), PP_OUT_OF_RANGE,
                   "raise simulations");
    assert_refused("radius=1", plane, PP_OUT_OF_RANGE, "does not use radius");
    assert_refused("test=volume point=0.5,0.5,0.5", plane, PP_OUT_OF_RANGE, "needs 2 numbers");
    assert_refused("test=volume point=2,2", plane, PP_OUT_OF_RANGE, "outside");
    double *xs = coords_of(wide);
    for (size_t i = 0; i < wide.n; i++) {
        xs[9 * i + 6] = 3 * xs[9 * i + 1] - xs[9 * i + 4];
    }
    assert_refused("", wide, PP_BAD_DATA,
                   "coordinate 7 of 9 depends linearly on coordinates 2, 5,");
    for (size_t i = 0; i < wide.n; i++) {
        xs[9 * i + 2] = 4;
    }
    assert_refused("", wide, PP_BAD_DATA, "coordinate 3 of 9 is constant");
}

TEST(sampling_that_would_not_finish_is_refused)
{
    const pp_points needle = uniform_points(200, 8, 1);
    for (size_t i = 0; i < 8 * needle.n; i++) {
        coords_of(needle)[i] =
            i % 8 ? needle.coords[i - i % 8] + 1e-4 * needle.coords[i] : needle.coords[i];
    }
    assert_refused("test=mst threads=2", needle, PP_LIMIT_EXCEEDED, "would not finish");
    assert_near(value_of(fit("uniformity", "test=mst scale=whiten", needle), "rejected"), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_statistics_agree_with_spatstat),
        cmocka_unit_test(every_sequence_gives_uniform_shares_in_every_window),
        cmocka_unit_test(volumes_about_a_given_point_are_those_of_clipped_squares),
        cmocka_unit_test(the_moments_of_the_joins_are_those_of_all_splits),
        cmocka_unit_test(every_test_tells_clusters_from_a_lattice_whatever_the_threads),
        cmocka_unit_test(a_hole_is_found_where_it_is),
        cmocka_unit_test(clusters_are_found_in_many_dimensions_without_a_window),
        cmocka_unit_test(scaling_reveals_what_a_wide_column_hides),
        cmocka_unit_test(two_groups_are_compared),
        cmocka_unit_test(ties_and_rounding_are_not_structure),
        cmocka_unit_test(what_cannot_be_tested_is_refused),
        cmocka_unit_test(sampling_that_would_not_finish_is_refused),
    };
    return RUN_TESTS(tests);
}
