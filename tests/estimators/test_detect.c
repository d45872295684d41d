/* What detect promises beyond the other detectors: silence on uneven clutter, and its options. */
#include "support.h"

#include "numeric/tails.h"

#include <stdio.h>

typedef enum { SLOPE, HUMP, COAST, ISLAND, CLUTTERS } clutter;

static double relative_intensity(clutter kind, const double *point)
{
    const double from_middle = hypot(point[0] - 0.5, point[1] - 0.5);
    switch (kind) {
    case SLOPE:
        return exp(-2.5 * point[1]);
    case HUMP:
        return 0.1 + 0.9 * exp(-7 * from_middle * from_middle);
    case COAST:
        return point[0] + 0.3 * point[1] < 0.7 ? 1 : 0.2;
    default:
        return from_middle < 0.5;
    }
}

static pp_points uneven_points(clutter kind, size_t n, size_t dim, uint64_t seed)
{
    const pp_points points = uniform_points(n, dim, seed);
    pp_random random = pp_random_stream(seed, PP_RANDOM_DITHER, 7);
    for (double *point = coords_of(points); point < points.coords + n * dim; point += dim) {
        while (pp_random_uniform(&random) >= relative_intensity(kind, point)) {
            point[0] = pp_random_uniform(&random);
            point[1] = pp_random_uniform(&random);
        }
    }
    return points;
}

/* Spot k takes the rows from k * each on. The spots lie on a ring about the middle. */
static pp_points with_spots(pp_points points, size_t spots, size_t each, double sd)
{
    for (size_t k = 0; k < spots; k++) {
        const double angle = 2 * PP_PI * (double)k / (double)spots;
        plant(points,
              (planted){k * each, each, 0.5 + 0.3 * cos(angle), 0.5 + 0.3 * sin(angle), 0, sd, sd});
    }
    return points;
}

static size_t count_label(const pp_result *result, size_t first, size_t count, int64_t label)
{
    size_t found = 0;
    for (size_t i = first; i < first + count; i++) {
        found += ints_of(result, "label")[i] == label;
    }
    return found;
}

TEST(uneven_clutter_gives_features_no_more_often_than_promised)
{
    const uint64_t patterns = SANITIZED ? 8 : 60;
    for (clutter kind = SLOPE; kind < CLUTTERS; kind++) {
        double alarms = 0;
        for (uint64_t seed = 1; seed <= patterns; seed++) {
            const pp_points points =
                uneven_points(kind, seed % 2 ? 300 : 1500, 2 + (seed % 3 == 0), seed);
            alarms += value_of(fit("detect", "", points), "n_features") > 0;
        }
        assert_true(pp_log_binomial_tail(alarms, (double)patterns, 0.05) > log(0.001));
    }
    assert_true(value_of(fit("mixture", "", uneven_points(COAST, 1500, 2, 1)), "n_features") > 0);
}

/* A spot's peak is at least 20 times the clutter, so over 95 % of it lies where it is the denser.
 */
TEST(spots_are_found_in_every_clutter)
{
    for (clutter kind = SLOPE; kind < CLUTTERS; kind++) {
        const pp_result *result =
            fit("detect", "", with_spots(uneven_points(kind, 2000, 2, 1), 8, 50, 0.01));
        assert_between(value_of(result, "n_features"), 8, 9);
        for (size_t k = 0; k < 8; k++) {
            assert_in_range(count_label(result, 50 * k, 50, 0), 0, 9);
        }
        assert_in_range(count_label(result, 400, 1600, 0), 1500, 1600);
        for (size_t k = 1; k < count_of(result, "q_values"); k++) {
            assert_between(reals_of(result, "q_values")[k], reals_of(result, "q_values")[k - 1],
                           0.05);
        }
    }
}

/* The 5 % and 95 % points of 8000 * 2.5 exp(-2.5 y) / (1 - exp(-2.5)), for y uniform. The sparse
 * end rests on a few hundred points, so it is known to about 6 %. */
TEST(the_clutter_follows_a_slope)
{
    const pp_points points = uneven_points(SLOPE, 8000, 2, 1);
    const pp_result *result = fit("detect", "", points);
    const double peak = 8000 * 2.5 / (1 - exp(-2.5));
    assert_near(reals_of(result, "clutter_range")[0] / (peak * exp(-2.5 * 0.95)), 1, 0.2);
    assert_near(reals_of(result, "clutter_range")[1] / (peak * exp(-2.5 * 0.05)), 1, 0.2);
    double error = 0;
    for (size_t i = 0; i < points.n; i++) {
        const double truth = peak * relative_intensity(SLOPE, pp_point(points, i));
        error += fabs(log(reals_of(result, "clutter_intensity")[i] / truth)) / 8000;
    }
    assert_between(error, 0, 0.08);
}

/* Half of the spot lies beyond the window. */
TEST(the_intensity_integrates_to_the_number_of_points)
{
    enum { FINE = 400 };
    const pp_points points = uniform_points(1500, 2, 1);
    plant(points, (planted){0, 700, 0, 0.5, 0, 0.03, 0.03});
    for (size_t i = 0; i < 700; i++) {
        coords_of(points)[2 * i] = fabs(points.coords[2 * i]);
    }
    pp_window *window = unit_box(2);
    double *raster = SCRATCH(double, FINE *FINE);
    assert_ok(pp_result_predict_raster(fit_in("detect", "", points, window), "intensity",
                                       pp_window_bounds(window), (size_t[]){FINE, FINE}, 2, NULL,
                                       raster, NULL));
    double integral = 0;
    for (size_t i = 0; i < FINE * FINE; i++) {
        integral += raster[i] / (FINE * FINE);
    }
    assert_near(integral, 1500, 15);
    pp_window_destroy(window);
}

/* The better of mclust and nnclean misclassifies 2.8 % of such a minefield. */
TEST(a_band_with_sharp_edges_is_labelled_to_its_edges)
{
    double wrong = 0;
    for (int seed = 1; seed <= 6; seed++) {
        char options[32];
        (void)snprintf(options, sizeof options, "angle=90 seed=%d", seed);
        const pp_points points = simulated_points("minefield", options, NULL);
        const pp_result *result = fit("detect", "", points);
        for (size_t i = 0; i < points.n; i++) {
            const double *point = pp_point(points, i);
            const bool inside = fabs(point[0] - 0.5) < 0.05 && fabs(point[1] - 0.5) < 0.4;
            wrong +=
                (double)(inside != (ints_of(result, "label")[i] > 0)) / (6.0 * (double)points.n);
        }
    }
    assert_between(wrong, 0, 0.028);
}

TEST(crossing_lines_are_one_feature_with_two_parts)
{
    const pp_points points = uniform_points(1200, 2, 1);
    plant(points, (planted){0, 200, 0.5, 0.5, 0.3, 0.12, 0.004});
    plant(points, (planted){200, 200, 0.5, 0.5, 1.5, 0.12, 0.004});
    const pp_result *result = fit("detect", "", points);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_near(value_of(result, "n_parts"), 2, 0);
    assert_string_equal(text_of(result, "part_kinds", 0), "curve");
    assert_near((double)ints_of(result, "part_counts")[1], 200, 25);
}

TEST(scale_decides_what_is_clutter)
{
    const pp_points points = uniform_points(3000, 2, 1);
    plant(points, (planted){0, 600, 0.3, 0.5, 0, 0.05, 0.05});
    plant(points, (planted){600, 60, 0.8, 0.5, 0, 0.004, 0.004});
    assert_near(value_of(fit("detect", "", points), "n_features"), 2, 0);
    const pp_result *fine = fit("detect", "scale=0.04", points);
    assert_near(value_of(fine, "n_features"), 1, 0);
    assert_near(value_of(fine, "scale"), 0.04, 1e-12);
    assert_in_range(count_label(fine, 600, 60, 1), 55, 60);
    assert_true(warns_of(fit("detect", "scale=1e-9", points), "scale was raised"));
}

TEST(min_points_and_error_rate_drop_the_small_and_the_weak)
{
    const pp_points points = uniform_points(1000, 2, 1);
    plant(points, (planted){0, 100, 0.3, 0.5, 0, 0.01, 0.01});
    plant(points, (planted){100, 15, 0.7, 0.5, 0, 0.005, 0.005});
    const pp_result *both = fit("detect", "", points);
    assert_near(value_of(both, "n_features"), 2, 0);
    assert_near(value_of(fit("detect", "min_points=30", points), "n_features"), 1, 0);
    for (int above = 0; above <= 1; above++) {
        char options[48];
        (void)snprintf(options, sizeof options, "error_rate=%.17g",
                       reals_of(both, "q_values")[1] * (above ? 1.01 : 0.99));
        assert_near(value_of(fit("detect", options, points), "n_features"), 1 + above, 0);
    }
}

static const pp_result *fit_weighted(pp_points points, const double *weights)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_weights(data, weights, points.n, NULL));
    const pp_result *result = fit_dataset("detect", "", data);
    pp_dataset_destroy(data);
    return result;
}

TEST(weights_scale_the_intensity_and_can_make_or_remove_a_feature)
{
    const pp_points points = with_spots(uniform_points(2000, 2, 1), 1, 80, 0.01);
    const pp_result *plain = fit("detect", "", points);
    double *weights = SCRATCH(double, points.n);
    for (size_t i = 0; i < points.n; i++) {
        weights[i] = 8;
    }
    const pp_result *heavy = fit_weighted(points, weights);
    assert_memory_equal(ints_of(heavy, "label"), ints_of(plain, "label"),
                        points.n * sizeof(int64_t));
    assert_near(reals_of(heavy, "clutter_range")[0] / reals_of(plain, "clutter_range")[0], 8, 1e-9);
    for (size_t i = 0; i < points.n; i++) {
        weights[i] = i >= 80;
    }
    assert_near(value_of(fit_weighted(points, weights), "n_features"), 0, 0);
    for (size_t i = 80; i < points.n; i++) {
        weights[i] = fabs(points.coords[2 * i] - 0.3) < 0.03 ? 8 : 1;
    }
    assert_near(value_of(fit_weighted(points, weights), "n_features"), 1, 0);
}

TEST(repeated_rows_make_no_feature_and_hide_none)
{
    const pp_points once = with_spots(uniform_points(600, 2, 1), 1, 40, 0.01);
    for (size_t copies = 2; copies <= 5; copies += 3) {
        const pp_points points = uniform_points(copies * once.n, 2, 1);
        for (size_t i = 0; i < 2 * points.n; i++) {
            coords_of(points)[i] = once.coords[i % (2 * once.n)];
        }
        const pp_result *result = fit("detect", "", points);
        assert_near(value_of(result, "n_features"), 1, 0);
        assert_memory_equal(ints_of(result, "label"), ints_of(result, "label") + once.n,
                            once.n * sizeof(int64_t));
    }
    plant(once, (planted){300, 100, 0.2, 0.2, 0, 0, 0});
    const pp_result *piled = fit("detect", "", once);
    assert_near(value_of(piled, "n_features"), 1, 0);
    assert_int_equal(count_label(piled, 300, 100, 0), 100);
    assert_true(warns_of(piled, "repeat a place"));
}

/* Two rows at one place count double, and any three places lie exactly in a plane. */
TEST(chance_copies_in_space_make_no_feature)
{
    const uint64_t patterns = SANITIZED ? 4 : 60;
    double alarms = 0;
    for (uint64_t seed = 1; seed <= patterns; seed++) {
        const pp_points points = uniform_points(2000, 3, seed);
        for (size_t i = 0; i < 3 * points.n; i++) {
            coords_of(points)[i] = round(points.coords[i] * 50) / 50;
        }
        alarms += value_of(fit("detect", "", points), "n_features") > 0;
    }
    assert_true(pp_log_binomial_tail(alarms, (double)patterns, 0.05) > log(0.01));
}

/* Clumps of about three are too small to be pieces. The held-out points come from the same clumps.
 */
TEST(texture_improves_the_intensity_only_where_there_is_some)
{
    const pp_points parents = uniform_points(500, 2, 1);
    const pp_points points = uniform_points(3000, 2, 2);
    for (size_t k = 0; k < points.n; k++) {
        const double *parent = pp_point(parents, k * k % 997 % parents.n);
        plant_afresh(points, (planted){k, 1, parent[0], parent[1], 0, 0.015, 0.015}, (uint32_t)k);
    }
    const pp_result *result = fit("detect", "", (pp_points){points.coords, 1500, 2});
    assert_between(value_of(result, "texture_share"), 0.1, 0.8);
    double *values[3];
    const char *const quantities[] = {"intensity", "clutter_intensity", "probability"};
    for (size_t q = 0; q < 3; q++) {
        values[q] = SCRATCH(double, 1500);
        assert_ok(pp_result_predict(result, quantities[q], pp_point(points, 1500), 1500, 2, NULL,
                                    values[q], NULL));
    }
    double gain = 0;
    for (size_t i = 0; i < 1500; i++) {
        gain += values[0][i] > 0 ? log(values[0][i] * (1 - values[2][i]) / values[1][i]) : 0;
    }
    assert_between(gain, 20, INFINITY);
    assert_near(value_of(fit("detect", "", uniform_points(1500, 2, 1)), "texture_share"), 0, 0);
}

/* The sample that is searched first has three points of each spot. */
TEST(a_large_pattern_keeps_its_small_features)
{
    const pp_points points = with_spots(uneven_points(HUMP, 60000, 2, 1), 20, 24, 0.0005);
    plant(points, (planted){1000, 8000, 0.5, 0.5, 1, 0.06, 0.004});
    const pp_result *result = fit("detect", "threads=2", points);
    assert_between(value_of(result, "n_features"), 21, 23);
    assert_in_range(count_label(result, 0, 480, 0), 0, 48);
    assert_in_range(count_label(result, 1000, 8000, 1), 7200, 8000);
    assert_near(reals_of(result, "thicknesses")[0], 0.004, 0.0002);
    assert_same_results(result, fit("detect", "", points));
}

TEST(a_remote_row_is_left_out_of_the_window)
{
    const pp_points points = moved_points(uniform_points(500, 2, 1), 1, 40);
    coords_of(points)[14] = coords_of(points)[15] = 0;
    const pp_result *result = fit("detect", "", points);
    assert_near(value_of(result, "n_features"), 0, 0);
    assert_true(warns_of(result, "row 8"));
    assert_near(reals_of(result, "clutter_range")[0], 500, 50);
}

TEST(other_dimensions_are_refused_with_the_methods_that_take_them)
{
    for (size_t dim = 1; dim <= 4; dim += 3) {
        pp_result *result = NULL;
        pp_error err;
        assert_int_equal(try_fit("detect", "", uniform_points(50, dim, 1), &result, &err),
                         PP_UNSUPPORTED);
        assert_mentions(err.message, "knn or mixture");
    }
}

TEST(thirty_points_are_enough)
{
    const pp_points points = uniform_points(30, 2, 1);
    plant(points, (planted){0, 15, 0.4, 0.6, 0, 0.01, 0.01});
    const pp_result *result = fit("detect", "", points);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_int_equal(count_label(result, 0, 15, 1), 15);
}

TEST(the_chevron_is_one_feature)
{
    assert_near(value_of(fit("detect", "", real_points("chevron.csv", 2)), "n_features"), 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uneven_clutter_gives_features_no_more_often_than_promised),
        cmocka_unit_test(spots_are_found_in_every_clutter),
        cmocka_unit_test(the_clutter_follows_a_slope),
        cmocka_unit_test(the_intensity_integrates_to_the_number_of_points),
        cmocka_unit_test(a_band_with_sharp_edges_is_labelled_to_its_edges),
        cmocka_unit_test(crossing_lines_are_one_feature_with_two_parts),
        cmocka_unit_test(scale_decides_what_is_clutter),
        cmocka_unit_test(min_points_and_error_rate_drop_the_small_and_the_weak),
        cmocka_unit_test(weights_scale_the_intensity_and_can_make_or_remove_a_feature),
        cmocka_unit_test(repeated_rows_make_no_feature_and_hide_none),
        cmocka_unit_test(chance_copies_in_space_make_no_feature),
        cmocka_unit_test(texture_improves_the_intensity_only_where_there_is_some),
        cmocka_unit_test(a_large_pattern_keeps_its_small_features),
        cmocka_unit_test(a_remote_row_is_left_out_of_the_window),
        cmocka_unit_test(other_dimensions_are_refused_with_the_methods_that_take_them),
        cmocka_unit_test(thirty_points_are_enough),
        cmocka_unit_test(the_chevron_is_one_feature),
    };
    return RUN_TESTS(tests);
}
