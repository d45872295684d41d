/* Weights, marks and the bootstrap. */
#include "support.h"

static pp_points two_faults(size_t n, size_t dim, uint64_t seed)
{
    const pp_points points = uniform_points(n, dim, seed);
    plant_afresh(points, (planted){0, n / 3, 0.3, 0.5, PP_PI / 2, 0.08, 0.015}, (uint32_t)seed);
    plant_afresh(points, (planted){n / 3, n / 5, 0.7, 0.4, 0.5, 0.08, 0.015}, (uint32_t)seed);
    return points;
}

static const pp_result *fit_with(const char *options, pp_points points, const double *weights,
                                 const double *marks)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_weights(data, weights, points.n, NULL));
    assert_ok(pp_dataset_set_marks(data, marks, points.n, NULL));
    const pp_result *result = fit_dataset("mixture", options, data);
    pp_dataset_destroy(data);
    return result;
}

TEST(a_weight_of_three_is_three_copies)
{
    const size_t dims[] = {2, 9};
    for (size_t d = 0; d < 2; d++) {
        const pp_points points = two_faults(400, dims[d], 1);
        double weights[400];
        double *copies = SCRATCH(double, 3 * 400 * dims[d]);
        size_t count = 0;
        for (size_t i = 0; i < 400; i++) {
            weights[i] = (double)(i % 4);
            for (size_t copy = 0; copy < i % 4; copy++) {
                memcpy(copies + dims[d] * count++, pp_point(points, i), dims[d] * sizeof *copies);
            }
        }
        const pp_result *weighted = fit_with("volume=1 max_features=2", points, weights, NULL);
        const pp_result *copied =
            fit("mixture", "volume=1 max_features=2", (pp_points){copies, count, dims[d]});
        const char *const fields[] = {"log_likelihood", "bic",         "icl",    "total_weight",
                                      "means",          "covariances", "weights"};
        for (size_t f = 0; f < PP_COUNT_OF(fields); f++) {
            assert_int_equal(count_of(weighted, fields[f]), count_of(copied, fields[f]));
            for (size_t i = 0; i < count_of(copied, fields[f]); i++) {
                assert_near(reals_of(weighted, fields[f])[i], reals_of(copied, fields[f])[i],
                            f < 3 ? 0.01 : 1e-5);
            }
        }
    }
}

/* The points are a plain grid, and only their weights show the feature. */
TEST(counts_on_a_grid_are_fitted)
{
    const pp_points grid = uniform_points(1600, 2, 1);
    double weights[1600];
    for (size_t i = 0; i < 1600; i++) {
        const size_t row = i / 40;
        const double x = coords_of(grid)[2 * i] = (double)(i % 40);
        const double y = coords_of(grid)[2 * i + 1] = (double)row;
        weights[i] = 10.5 + 200 * exp(-(x - 12) * (x - 12) / 18 - (y - 25) * (y - 25) / 4.5);
    }
    const pp_result *result = fit_with("volume=1600", grid, weights, NULL);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_near(reals_of(result, "means")[1], 25, 1e-3);
    assert_near(reals_of(result, "variances")[0], 9, 0.02);
}

TEST(what_cannot_be_used_is_refused)
{
    pp_dataset *data = dataset_of(uniform_points(3, 2, 1));
    pp_error err;
    assert_int_equal(pp_dataset_set_weights(data, (double[]){1, -1, 1}, 3, &err), PP_BAD_DATA);
    assert_int_equal(err.index, 1);
    assert_ok(pp_dataset_set_weights(data, (double[]){0.1, 0.1, 0.1}, 3, NULL));
    for (size_t i = 0; pp_method_at(i); i++) {
        const char *name = pp_method_name(pp_method_at(i));
        if (strcmp(name, "detect") == 0) { /* which takes weights of any size */
            continue;
        }
        pp_model *model = model_with(name, "");
        pp_result *result = NULL;
        assert_int_equal(pp_model_fit(model, data, NULL, &result, &err),
                         strcmp(name, "mixture") == 0 ? PP_BAD_DATA : PP_UNSUPPORTED);
        assert_mentions(err.message, "weights");
        pp_model_destroy(model);
    }
    pp_dataset_destroy(data);
}

/* Where the place leaves doubt, the mark's value shifts the log odds. */
static void check_marked_fit(const pp_result *result, pp_points points, const double *marks)
{
    double *plain = SCRATCH(double, points.n);
    assert_ok(
        pp_result_predict(result, "probability", points.coords, points.n, 2, NULL, plain, NULL));
    double shifts[2] = {0, 0}; /* in log odds, for each value of the mark */
    double counts[2] = {0, 0};
    for (size_t i = 0; i < points.n; i++) {
        const double marked = reals_of(result, "probability")[i];

        if (plain[i] > 0.1 && plain[i] < 0.9) {
            counts[marks[i] > 0]++;
            shifts[marks[i] > 0] += log(marked / (1 - marked)) - log(plain[i] / (1 - plain[i]));
        }
    }

    /* A mark of 1 has a chance of 0.8 in a feature and 0.2 in the clutter; 3.3 standard errors. */
    assert_near(shifts[1] / counts[1] - shifts[0] / counts[0], log(16), 0.5);
}

TEST(marks_shift_the_odds_by_their_likelihood_ratio)
{
    const pp_points points = two_faults(3000, 2, 1);
    const double *chances = uniform_points(3000, 1, 2).coords;
    double *useful = SCRATCH(double, 3000);
    for (size_t i = 0; i < 3000; i++) {
        useful[i] = chances[i] < (i < 1600 ? 0.8 : 0.2);
    }
    const pp_result *plain = fit("mixture", "", points);
    const pp_result *marked = fit_with("", points, NULL, useful);
    check_marked_fit(marked, points, useful);
    assert_near(value_of(marked, "n_parameters"), value_of(plain, "n_parameters") + 1, 0);
    assert_true(value_of(marked, "bic") > value_of(plain, "bic") + 500);

    /* Twice the gain from a useless mark is chi-squared on one degree, below 10.8 but once in
     * 1,000. */
    const double gain = value_of(fit_with("", points, NULL, chances), "log_likelihood") -
                        value_of(plain, "log_likelihood");
    assert_between(2 * gain, -0.001, 10.8);
    assert_near(value_of(fit_with("", points, NULL, SCRATCH(double, 3000)), "log_likelihood"),
                value_of(plain, "log_likelihood"), 0.001);
}

/* The marks are high for every point of the mined region, or for only the four fifths that are
 * mines. */
TEST(marks_lower_the_error_on_a_minefield)
{
    const pp_result *field = simulate("minefield", "n=2000", NULL);
    const pp_points points = {reals_of(field, "points"), 2000, 2};
    const pp_result *plain = fit("mixture", "", points);
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 5);
    for (size_t design = 0; design < 2; design++) {
        double truth[2000];
        double marks[2000];
        for (size_t i = 0; i < 2000; i++) {
            truth[i] =
                ints_of(field, "truth")[i] && (design == 0 || pp_random_uniform(&random) < 0.8);
            marks[i] = pp_random_normal(&random) + 2.5 * truth[i];
        }
        const pp_result *marked = fit_with("", points, NULL, marks);
        double errors[2] = {0, 0};
        for (size_t i = 0; i < 2000; i++) {
            errors[0] += (ints_of(plain, "label")[i] > 0) != truth[i];
            errors[1] += (ints_of(marked, "label")[i] > 0) != truth[i];
        }
        assert_between(errors[1], 0, errors[0] - 2 * sqrt(errors[0]));
    }
}

/* For one Gaussian the mean's is sigma / sqrt(n) and a length's is length / sqrt(2 n). With 1,000
 * replicates and 1,000 points each is known to about 5 %. */
TEST(standard_errors_have_their_closed_forms)
{
    const pp_points points = uniform_points(1000, 2, 1);
    plant(points, (planted){0, 1000, 0.5, 0.5, PP_PI / 2, 0.1, 0.02});
    const pp_result *result = fit("mixture", "clutter=0 max_features=1 bootstrap=1000", points);
    assert_near(reals_of(result, "means_se")[0] / (0.02 / sqrt(1000)), 1, 0.15);
    assert_near(reals_of(result, "means_se")[1] / (0.1 / sqrt(1000)), 1, 0.15);
    assert_near(*reals_of(result, "lengths_se") / (sqrt(12) * 0.1 / sqrt(2000)), 1, 0.15);
    /* The strike lies where 0 and 180 meet. */
    const double error = 0.1 * 0.02 / (0.1 * 0.1 - 0.02 * 0.02) / sqrt(1000) * 180 / PP_PI;
    const double *bounds = reals_of(result, "strikes_bounds");
    assert_near(*reals_of(result, "strikes_se") / error, 1, 0.15);
    assert_near((bounds[1] - bounds[0]) / (2 * 1.96 * error), 1, 0.2);
    assert_between(*reals_of(result, "strikes"), bounds[0], bounds[1]);
}

/* At a true rate of 0.8, a count outside 109 to 146 in 160 has a chance of 0.0003. */
TEST(intervals_cover_the_centres)
{
    const double truth[] = {0.3, 0.5, 0.7, 0.4};
    double covered = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const pp_result *result =
            fit("mixture", "start_means=0.3,0.5,0.7,0.4 bootstrap=99 confidence=0.8",
                two_faults(600, 2, seed));
        for (size_t i = 0; i < 4; i++) {
            covered += reals_of(result, "means_bounds")[2 * i] <= truth[i] &&
                       truth[i] <= reals_of(result, "means_bounds")[2 * i + 1];
        }
    }
    assert_between(covered, 109, 146);
}

TEST(bootstrap_probabilities_are_near_the_plain_ones_whatever_the_threads)
{
    const pp_points points = two_faults(500, 2, 1);
    const double *marks = uniform_points(500, 1, 2).coords;
    const pp_result *result = fit_with("bootstrap=100", points, NULL, marks);
    double doubt = 0;
    for (size_t i = 0; i < points.n; i++) {
        const double error = reals_of(result, "bootstrap_probability_se")[i];
        assert_near(reals_of(result, "bootstrap_probability")[i],
                    reals_of(result, "probability")[i], error + 1e-6);
        doubt = fmax(doubt, error);
    }
    assert_between(doubt, 0.03, 0.3);
    assert_true(value_of(result, "mark_slope_se") > 0);
    assert_same_results(result, fit_with("bootstrap=100 threads=3", points, NULL, marks));
    assert_int_equal(count_of(fit("mixture", "", points), "bootstrap_probability"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_weight_of_three_is_three_copies),
        cmocka_unit_test(counts_on_a_grid_are_fitted),
        cmocka_unit_test(what_cannot_be_used_is_refused),
        cmocka_unit_test(marks_shift_the_odds_by_their_likelihood_ratio),
        cmocka_unit_test(marks_lower_the_error_on_a_minefield),
        cmocka_unit_test(standard_errors_have_their_closed_forms),
        cmocka_unit_test(intervals_cover_the_centres),
        cmocka_unit_test(bootstrap_probabilities_are_near_the_plain_ones_whatever_the_threads),
    };
    return RUN_TESTS(tests);
}
