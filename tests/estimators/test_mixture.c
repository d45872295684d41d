#include "support.h"

static pp_points two_faults(size_t n, size_t dim)
{
    const pp_points points = uniform_points(n, dim, 1);
    plant(points, (planted){0, n * 3 / 10, 0.3, 0.6, PP_PI / 3, 0.08, 0.008});
    plant(points, (planted){n / 2, n / 5, 0.7, 0.3, -PP_PI / 6, 0.06, 0.006});
    return points;
}

/* Tolerances are about four standard errors, for 900 and 600 points in some clutter. */
TEST(planted_features_are_recovered_in_any_dimension)
{
    const size_t dims[] = {2, 3, 6, 12};
    for (size_t d = 0; d < PP_COUNT_OF(dims); d++) {
        const pp_result *result = fit("mixture", "", two_faults(3000, dims[d]));
        assert_near(value_of(result, "n_features"), 2, 0);
        assert_near(value_of(result, "converged"), 1, 0);
        assert_near(value_of(result, "clutter_share"), 0.5, 0.02);
        assert_near(reals_of(result, "shape")[1], 0.01, 0.0025);
        assert_near(reals_of(result, "means")[0], 0.3, 0.006);
        assert_near(reals_of(result, "means")[dims[d] + 1], 0.3, 0.006);
        assert_near(reals_of(result, "strikes")[0], 30, 1);
        assert_near(reals_of(result, "strikes")[1], 120, 1.2);
        assert_near(reals_of(result, "lengths")[0], sqrt(12) * 0.08, 0.028);
        assert_near(reals_of(result, "widths")[1], sqrt(12) * 0.006, 0.0025);
    }
}

static double feature_density(const pp_result *result, size_t k, const double *point)
{
    const double *c = reals_of(result, "covariances") + 4 * k;
    const double x = point[0] - reals_of(result, "means")[2 * k];
    const double y = point[1] - reals_of(result, "means")[2 * k + 1];
    const double determinant = c[0] * c[3] - c[1] * c[2];
    const double q = (c[3] * x * x - 2 * c[1] * x * y + c[0] * y * y) / determinant;
    return reals_of(result, "weights")[k] * exp(-q / 2) / (2 * PP_PI * sqrt(determinant));
}

TEST(the_fields_follow_from_the_parameters)
{
    const pp_points points = two_faults(1000, 2);
    const pp_result *result = fit("mixture", "memberships=1 threshold=0.3 volume=1.5", points);
    const double clutter = value_of(result, "clutter_share") / 1.5;
    double *intensities = SCRATCH(double, points.n);
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_ok(pp_result_predict(result, "intensity", points.coords, points.n, 2, NULL, intensities,
                                NULL));
    double log_likelihood = 0;
    for (size_t i = 0; i < points.n; i++) {
        const double first = feature_density(result, 0, pp_point(points, i));
        const double second = feature_density(result, 1, pp_point(points, i));
        const double total = clutter + first + second;
        log_likelihood += log(total);
        assert_near(reals_of(result, "probability")[i], 1 - clutter / total, 1e-10);
        assert_near(reals_of(result, "memberships")[3 * i], clutter / total, 1e-10);
        assert_near(reals_of(result, "memberships")[3 * i + 2], second / total, 1e-10);
        assert_int_equal(ints_of(result, "label")[i],
                         clutter / total > 0.7 ? 0 : 1 + (second > first));
        assert_near(intensities[i], 1000 * total, 1e-7 * total);
    }
    assert_near(value_of(result, "log_likelihood"), log_likelihood, 1e-6);
    assert_near(value_of(result, "bic"), 2 * log_likelihood - 11 * log(1000), 1e-5);
    assert_near(reals_of(result, "candidate_log_likelihood")[0], -1000 * log(1.5), 1e-9);
    assert_near(reals_of(result, "candidate_bic_difference")[2],
                value_of(result, "bic") - reals_of(result, "candidate_bic")[1], 1e-9);
}

TEST(the_ellipse_lies_at_the_threshold)
{
    const pp_result *result = fit("mixture", "threshold=0.2", two_faults(1000, 2));
    for (size_t axis = 0; axis < 2; axis++) {
        double point[2];
        double probability = 0;
        for (size_t j = 0; j < 2; j++) {
            point[j] = reals_of(result, "means")[j] +
                       reals_of(result, "ellipses")[axis] * reals_of(result, "axes")[2 * axis + j];
        }
        assert_ok(pp_result_predict(result, "probability", point, 1, 2, NULL, &probability, NULL));
        assert_near(probability, 0.2, 1e-6);
    }
}

TEST(the_intensity_on_a_raster_sums_to_the_points)
{
    const pp_result *result = fit("mixture", "volume=1", two_faults(1000, 2));
    const double bounds[] = {0, 1, 0, 1};
    const size_t cells[] = {700, 500};
    double *values = SCRATCH(double, cells[0] * cells[1]);
    assert_ok(pp_result_predict_raster(result, "intensity", bounds, cells, 2, NULL, values, NULL));
    double sum = 0;
    for (size_t i = 0; i < cells[0] * cells[1]; i++) {
        sum += values[i] / (700 * 500);
    }
    assert_near(sum, 1000, 0.01);
    assert_ok(pp_result_predict_raster(result, "label", bounds, cells, 2, NULL, values, NULL));
    assert_near(values[300 * 700 + 210], 1, 0);
    assert_near(values[150 * 700 + 490], 2, 0);
    assert_int_equal(
        pp_result_predict_raster(result, "label", bounds, cells, 1, NULL, values, NULL),
        PP_INVALID_ARGUMENT);
}

TEST(the_candidates_are_the_counts_asked_for)
{
    const pp_points points = two_faults(1000, 2);
    const pp_result *result = fit("mixture", "min_features=3 max_features=5 alpha=0.02", points);
    assert_int_equal(count_of(result, "candidate_features"), 3);
    assert_int_equal(ints_of(result, "candidate_features")[0], 3);
    assert_between(value_of(result, "n_features"), 3, 5);
    assert_near(reals_of(result, "shape")[1], 0.02, 0);
    assert_near(value_of(result, "n_parameters"), 5 * value_of(result, "n_features"), 0);
    assert_near(value_of(fit("mixture", "max_features=0", points), "clutter_share"), 1, 0);
    pp_result *none = NULL;
    assert_int_equal(try_fit("mixture", "min_features=3 max_features=2", points, &none, NULL),
                     PP_OUT_OF_RANGE);
}

TEST(the_hierarchical_start_alone_finds_plain_features)
{
    const pp_result *result =
        fit("mixture", "sweeps=0 selection=first-maximum", two_faults(1000, 2));
    const double *awe = reals_of(result, "candidate_awe");
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_true(awe[2] < awe[1] && awe[2] < awe[0]);
}

TEST(a_count_that_cannot_be_fitted_fails_alone)
{
    const pp_result *result = fit("mixture", "max_features=9", uniform_points(20, 2, 1));
    const char *const *statuses = NULL;
    size_t count = 0;
    assert_ok(pp_result_get_texts(result, "candidate_status", &statuses, &count, NULL));
    assert_int_equal(count, 10);
    assert_string_equal(statuses[0], "converged");
    assert_string_equal(statuses[9], "not fitted");
}

TEST(the_cap_and_the_iteration_limit_are_reported)
{
    const pp_points points = uniform_points(2500, 2, 1);
    for (size_t k = 0; k < 36; k++) {
        const size_t row = k / 6;
        plant(points, (planted){60 * k, 60, (k % 6 + 0.5) / 6, (row + 0.5) / 6, k, 0.004, 0.002});
    }
    const pp_result *capped = fit("mixture", "threads=2", points);
    assert_near(value_of(capped, "reached_cap"), 1, 0);
    assert_true(warns_of(capped, "cap of 30"));
    assert_near(
        value_of(fit("mixture", "min_features=30", uniform_points(1000, 2, 1)), "reached_cap"), 0,
        0);
    const pp_result *hurried = fit("mixture", "max_iterations=2", two_faults(1000, 2));
    assert_near(value_of(hurried, "converged"), 0, 0);
    assert_true(warns_of(hurried, "max_iterations"));
}

TEST(a_feature_too_small_for_the_subsample_is_found)
{
    const pp_points points = two_faults(100000, 2);
    plant(points, (planted){90000, 60, 0.8, 0.8, 1, 0.003, 0.0003});
    const pp_result *result = fit("mixture", "threads=2", points);
    assert_near(value_of(result, "n_features"), 3, 0);
    assert_near(reals_of(result, "means")[4], 0.8, 0.002);
}

/* mclust's VEV model with noise, run to convergence on the same file. */
TEST(the_chevron_matches_mclust)
{
    const pp_result *result = fit("mixture", "volume=16021.81", real_points("chevron.csv", 2));
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_near(value_of(result, "log_likelihood"), -10525.227, 0.002);
    assert_near(reals_of(result, "shape")[1], 0.0503, 1e-4);
    assert_near(value_of(result, "clutter_share"), 0.754, 1e-3);
}

/* The figures are mclust's best of five seeds, as bench/mixture.py prints them. */
TEST(california_is_fitted_no_worse_than_by_mclust)
{
    const double peer[] = {-80342.5, -77642.2, -76765.5, -75059.1, -74268.8,
                           -72914.7, -71777.3, -71484.9, -70824.5};
    const pp_result *result = fit("mixture", "volume=87267.81 min_features=1 max_features=9",
                                  real_points("california_km.csv", 2));
    for (size_t i = 0; i < PP_COUNT_OF(peer); i++) {
        assert_between(reals_of(result, "candidate_log_likelihood")[i], peer[i], 0);
    }
}

/* The row is exact in one pattern, and printed to four decimals in the other. */
TEST(an_exactly_straight_row_has_no_say_in_alpha)
{
    const double steps[] = {1e-15, 1e-4};
    for (size_t s = 0; s < PP_COUNT_OF(steps); s++) {
        const pp_points points = two_faults(1000, 2);
        plant(points, (planted){940, 60, 0.6, 0.8, 0.3, 0.08, 0});
        for (size_t i = 0; i < 2 * points.n; i++) {
            coords_of(points)[i] = round(points.coords[i] / steps[s]) * steps[s];
        }
        const pp_result *result = fit("mixture", "", points);
        assert_near(value_of(result, "n_features"), 3, 0);
        /* The standard error of alpha from 500 points is 9 %, and so is that of the row's length.
         */
        assert_near(reals_of(result, "shape")[1], 0.01, 0.0036);
        assert_near(reals_of(result, "lengths")[2], sqrt(12) * 0.08, 0.1);
        assert_between(reals_of(result, "widths")[2], 0, 2e-4);
    }
}

/* Eleven thin lines make a star, whose middle is denser than any one line makes it. The fit from
 * the true labels shows what a search can reach. Stopping at one round blob gains under a third of
 * that. */
TEST(crossing_lines_are_not_left_as_one_blob)
{
    enum { LINES = 11, EACH = 50, N = 2 * LINES * EACH };
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const pp_points points = uniform_points(N, 2, seed);
        double *truth = SCRATCH(double, N);
        pp_random random = pp_random_stream(seed, PP_RANDOM_TESTS, 99);
        for (size_t i = 0; i < LINES * EACH; i++) {
            const double angle = 2 * PP_PI * (double)(i % LINES) / LINES;
            const double along = pp_random_uniform(&random) - 0.5;
            const double across = 0.07 + 0.003 * pp_random_normal(&random);
            coords_of(points)[2 * i] = 0.5 + along * cos(angle) - across * sin(angle);
            coords_of(points)[2 * i + 1] = 0.5 + along * sin(angle) + across * cos(angle);
            truth[i] = (double)(1 + i % LINES);
        }
        pp_model *model = model_with("mixture", "");
        pp_dataset *data = dataset_of(points);
        pp_result *best = NULL;
        assert_ok(pp_model_set_reals(model, "start_labels", truth, N, NULL));
        assert_ok(pp_model_fit(model, data, NULL, &best, NULL));
        const pp_result *found = fit("mixture", "", points);
        const double none = reals_of(found, "candidate_bic")[0];
        assert_true(value_of(found, "bic") - none > 2 * (value_of(best, "bic") - none) / 3);
        pp_result_destroy(best);
        pp_dataset_destroy(data);
        pp_model_destroy(model);
    }
}

TEST(a_feature_that_the_common_shape_leaves_out_gets_a_warning)
{
    const pp_points points = uniform_points(2000, 2, 1);
    plant(points, (planted){0, 800, 0.3, 0.3, 0, 0.04, 0.04});
    assert_false(warns_of(fit("mixture", "", points), "shape"));
    plant(points, (planted){800, 40, 0.65, 0.75, 0.5, 0.1, 0.0005});
    assert_true(warns_of(fit("mixture", "", points), "far from the shape"));
    assert_near(value_of(fit("mixture", "covariance=unconstrained", points), "n_features"), 2, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_features_are_recovered_in_any_dimension),
        cmocka_unit_test(the_fields_follow_from_the_parameters),
        cmocka_unit_test(the_ellipse_lies_at_the_threshold),
        cmocka_unit_test(the_intensity_on_a_raster_sums_to_the_points),
        cmocka_unit_test(the_candidates_are_the_counts_asked_for),
        cmocka_unit_test(the_hierarchical_start_alone_finds_plain_features),
        cmocka_unit_test(a_count_that_cannot_be_fitted_fails_alone),
        cmocka_unit_test(the_cap_and_the_iteration_limit_are_reported),
        cmocka_unit_test(a_feature_too_small_for_the_subsample_is_found),
        cmocka_unit_test(an_exactly_straight_row_has_no_say_in_alpha),
        cmocka_unit_test(crossing_lines_are_not_left_as_one_blob),
        cmocka_unit_test(a_feature_that_the_common_shape_leaves_out_gets_a_warning),
        cmocka_unit_test(the_chevron_matches_mclust),
        cmocka_unit_test(california_is_fitted_no_worse_than_by_mclust),
    };
    return RUN_TESTS(tests);
}
