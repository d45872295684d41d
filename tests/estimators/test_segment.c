/* What `segment` and `intensity` report. */
#include "support.h"

#include "geometry/windows/window.h"
#include "numeric/tails.h"

#include <stdio.h>

#if SANITIZED
#define QUICK "max_moves=40000 draws=100 threads=2 chains=2 "
#else
#define QUICK "max_moves=60000 draws=100 threads=2 "
#endif

static const char *const methods[] = {"segment", "intensity"};

static size_t count_errors(const double *probability, const int64_t *truth, size_t n)
{
    size_t errors = 0;
    for (size_t i = 0; i < n; i++) {
        errors += (probability[i] >= 0.5) != truth[i];
    }
    return errors;
}

TEST(two_bands_are_found_with_their_rates_and_area)
{
    const pp_result *scene = simulate("minefield", "layout=parallel length=0.6 n=2000", NULL);
    const pp_points points = {reals_of(scene, "points"), 2000, 2};
    const pp_result *result = fit("segment", "threads=2 credibility=0.999", points);
    assert_near(value_of(result, "converged"), 1, 0);
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_near(value_of(result, "probability_none"), 0, 0);
    assert_between(2000 / 1.48, reals_of(result, "clutter_rate_bounds")[0],
                   reals_of(result, "clutter_rate_bounds")[1]);
    assert_between(10000 / 1.48, reals_of(result, "feature_rate_bounds")[0],
                   reals_of(result, "feature_rate_bounds")[1]);
    assert_between(0.12, reals_of(result, "feature_area_bounds")[0],
                   reals_of(result, "feature_area_bounds")[1]);
    const double *probability = reals_of(result, "probability");
    assert_true(count_errors(probability, ints_of(scene, "truth"), 2000) <
                count_errors(reals_of(fit("knn", "", points), "probability"),
                             ints_of(scene, "truth"), 2000));
    for (size_t i = 0; i < points.n; i++) {
        assert_int_equal(ints_of(result, "label")[i] > 0, probability[i] >= 0.5);
    }
    double enclosed = 0;
    for (size_t ring = 0; ring < count_of(result, "ring_sizes"); ring++) {
        enclosed += ring_areas(result)[ring];
    }
    assert_near(enclosed, value_of(result, "feature_area"), 0.01);
}

/* Counts how often each pair of bounds misses the truth, over patterns with consecutive seeds. The
 * scene is a band of area 0.16 with five times the clutter's density. The test fails if bounds that
 * keep their promise would miss so often with a chance below 0.001. */
static void check_coverage(const char *option, double credibility, size_t first_seed)
{
    enum { PATTERNS = SANITIZED ? 2 : 30 };
    const char *const fields[] = {"clutter_rate_bounds", "feature_rate_bounds",
                                  "feature_area_bounds"};
    const double truths[] = {400 / 1.64, 5 * 400 / 1.64, 0.16};
    double misses[PP_COUNT_OF(fields)] = {0};
    pp_window *square = unit_box(2);
    for (size_t seed = first_seed; seed < first_seed + PATTERNS; seed++) {
        char options[100];
        (void)snprintf(options, sizeof options, "n=400 width=0.2 seed=%zu", seed);
        const pp_points points = simulated_points("minefield", options, NULL);
        (void)snprintf(options, sizeof options, "max_moves=24000 chains=2 threads=2 %s", option);
        const pp_result *result = fit_in("segment", options, points, square);
        for (size_t i = 0; i < PP_COUNT_OF(fields); i++) {
            const double *bounds = reals_of(result, fields[i]);
            misses[i] += truths[i] < bounds[0] || truths[i] > bounds[1];
        }
    }
    pp_window_destroy(square);
    for (size_t i = 0; i < PP_COUNT_OF(fields); i++) {
        print_message("%s at %g missed in %g of %d\n", fields[i], credibility, misses[i], PATTERNS);
        assert_between(exp(pp_log_binomial_tail(misses[i], PATTERNS, 1 - credibility)), 0.001, 1);
    }
}

/* Of 30 patterns, this allows 9 misses at the default credibility and 6 at 0.95. It therefore
 * catches only a gross fault; bench/segment.py measures the coverage more finely. */
TEST(bounds_cover_the_truth_at_ordinary_credibility)
{
    check_coverage("", 0.9, 1);
    check_coverage("credibility=0.95", 0.95, 31);
}

TEST(uniform_points_have_no_feature)
{
    double features = 0;
    for (uint64_t seed = 1; seed <= (SANITIZED ? 3 : 20); seed++) {
        const pp_result *result =
            fit("segment", "max_moves=40000 chains=2 threads=2", uniform_points(200, 2, seed));
        features += value_of(result, "n_features") > 0;
        assert_true((value_of(result, "probability_none") >= 0.5) ==
                    (value_of(result, "feature_area") == 0));
    }
    /* At a true rate of 2 %, more has a chance of 0.001. */
    assert_between(features, 0, SANITIZED ? 1 : 3);
}

static const pp_result *fit_in_frame(const char *method, pp_window *frame)
{
    pp_dataset *data = dataset_of(simulated_points("minefield", "length=3 width=0.2", frame));
    assert_ok(pp_dataset_set_window(data, frame, PP_OUTSIDE_REFUSE, NULL));
    const pp_result *result = fit_dataset(method, QUICK, data);
    pp_dataset_destroy(data);
    return result;
}

/* The integral is about Gamma(n) in each draw, so the mean of 200 or more is off by about 2. */
TEST(the_mean_intensity_integrates_to_n_and_draws_follow_it)
{
    enum { FINE = 200, N = 20000 };
    pp_window *frame = frame_window(0);
    double *raster = SCRATCH(double, FINE *FINE);
    double *coords = SCRATCH(double, 2 * N);
    for (size_t m = 0; m < 2; m++) {
        const pp_result *result = fit_in_frame(methods[m], frame);
        assert_ok(pp_result_predict_raster(result, "intensity", frame->bounds,
                                           (size_t[]){FINE, FINE}, 2, NULL, raster, NULL));
        assert_ok(pp_result_sample(result, N, 2, 1, NULL, coords, NULL, NULL));
        double masses[16] = {0};
        double counts[16] = {0};
        double integral = 0;
        for (size_t i = 0; i < FINE * FINE; i++) {
            const size_t square = i / FINE * 4 / FINE * 4 + i % FINE * 4 / FINE;
            const double mass = square == 5 || square == 6 || square == 9 || square == 10
                                    ? 0
                                    : raster[i] / (FINE * FINE);
            masses[square] += mass;
            integral += mass;
        }
        for (size_t i = 0; i < N; i++) {
            counts[4 * (size_t)(4 * coords[2 * i + 1]) + (size_t)(4 * coords[2 * i])]++;
        }
        assert_near(integral, 1000, 10);
        /* Chi-squared on the 12 squares of the frame passes this limit once in 10,000. */
        assert_between(chi_squared(counts, masses, 16), 0, 37.4);
    }
    pp_window_destroy(frame);
}

TEST(per_point_fields_are_the_predictions_whatever_the_threads)
{
    const pp_points points = simulated_points("minefield", "n=500", NULL);
    double *values = SCRATCH(double, points.n);
    for (size_t m = 0; m < 2; m++) {
        const pp_result *result = fit(methods[m], "max_moves=20000 threads=3", points);
        assert_same_results(result, fit(methods[m], "max_moves=20000", points));
        for (size_t q = 0; pp_method_prediction_at(pp_result_method(result), q); q++) {
            const char *name = pp_field_name(pp_method_prediction_at(pp_result_method(result), q));
            assert_ok(
                pp_result_predict(result, name, points.coords, points.n, 2, NULL, values, NULL));
            assert_memory_equal(values, reals_of(result, name), points.n * sizeof *values);
        }
    }
}

TEST(a_feature_that_fills_most_of_the_window_is_found)
{
    const pp_points points =
        simulated_points("minefield", "contrast=0.2 length=0.45 width=0.45", NULL);
    assert_near(value_of(fit("segment", "threads=2 max_moves=200000", points), "feature_area"),
                1 - 0.45 * 0.45, 0.05);
}

TEST(three_classes_get_three_rates)
{
    const pp_points points = uniform_points(6000, 2, 1);
    for (size_t i = 0; i < 4500; i++) {
        coords_of(points)[2 * i] *= i < 2250 ? 0.5 : 0.15;
    }
    const double *rates = reals_of(fit("segment", QUICK "classes=3", points), "class_rates");
    assert_near(rates[0], 1500, 4 * 1500 / sqrt(750));
    assert_near(rates[1], 6000, 4 * 6000 / sqrt(2100));
    assert_near(rates[2], 21000, 4 * 21000 / sqrt(3150));
}

/* The targets add a third to the density of a band, which alone is too little to see. */
TEST(marks_reveal_a_faint_feature_and_its_targets)
{
    const pp_points points = uniform_points(1100, 2, 1);
    double *marks = coords_of(uniform_points(1100, 1, 2));
    for (size_t i = 0; i < 100; i++) {
        coords_of(points)[2 * i] *= 0.3;
        marks[i] = 0.9 + 0.1 * marks[i];
    }
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_marks(data, marks, points.n, NULL));
    const pp_result *result = fit_dataset("segment", QUICK "smoothing=0.2", data);
    double means[2] = {0, 0}; /* of the targets, and of low marks in the band */
    size_t low = 0;
    for (size_t i = 0; i < points.n; i++) {
        const bool is_low = marks[i] < 0.7 && points.coords[2 * i] < 0.3;
        means[i >= 100] += i < 100 || is_low ? reals_of(result, "target_probability")[i] : 0;
        low += is_low;
    }
    assert_true(value_of(result, "n_features") >= 1);
    assert_true(means[0] / 100 > 2 * means[1] / low);
    marks[7] = NAN;
    pp_error err;
    assert_int_equal(pp_dataset_set_marks(data, marks, points.n, &err), PP_BAD_DATA);
    assert_int_equal(err.index, 7);
    pp_dataset_destroy(data);
}

TEST(a_pile_does_not_drive_the_rate_up_without_bound)
{
    const pp_points points = uniform_points(300, 2, 1);
    plant(points, (planted){0, 34, 0.4, 0.4, 0, 0, 0});
    const pp_result *result = fit("intensity", QUICK "resolution=0", points);
    assert_between(reals_of(result, "intensity")[0], 3000, 34 * 100 * 300);
    const size_t draws = count_of(result, "draw_sizes");
    const double *expected_points = reals_of(result, "traces") + 3 * draws;
    assert_near(expected_points[draws - 1], 300, 4 * sqrt(300));
}

TEST(a_pile_is_a_feature_and_does_not_hide_another)
{
    const pp_points points = uniform_points(800, 2, 1);
    plant(points, (planted){0, 300, 0.2, 0.2, 0, 0, 0});
    plant(points, (planted){300, 150, 0.7, 0.7, 0.05, 0.05, 0});
    const pp_result *result = fit("segment", QUICK, points);
    size_t labelled[3] = {0};
    for (size_t i = 0; i < points.n; i++) {
        labelled[(size_t)(i >= 300) + (i >= 450)] += ints_of(result, "label")[i] > 0;
    }
    assert_int_equal(labelled[0], 300);
    assert_in_range(labelled[1], 120, 150);
    assert_in_range(labelled[2], 0, 35);
}

/* So few draws can never have the effective size that is asked for. */
TEST(chains_that_will_not_agree_stop_early_unless_the_moves_are_given)
{
    const pp_points points = uniform_points(100, 2, 1);
    const pp_result *result = fit("intensity", "chains=2 threads=2 min_effective_size=1e5", points);
    assert_string_equal(text_of(result, "status", 0), "move limit");
    assert_between(value_of(result, "n_moves"), 0, 150000);
    assert_non_null(strstr(text_of(result, "warnings", 0), "stopped early"));
    result = fit("intensity", "chains=2 threads=2 min_effective_size=1e5 max_moves=250000", points);
    assert_between(value_of(result, "n_moves"), 150000, 250000);
}

TEST(very_many_copies_of_two_places_are_sampled_and_keep_their_rate)
{
    const pp_points points = uniform_points(40000, 2, 1);
    plant(points, (planted){0, 20000, 0.25, 0.25, 0, 0, 0});
    plant(points, (planted){20000, 20000, 0.75, 0.75, 0, 0, 0});
    const pp_result *result = fit("segment", QUICK, points);
    assert_near(value_of(result, "feature_rate") * value_of(result, "feature_area"), 40000,
                4 * 40000 / sqrt(1000));
}

static void finish_midway(const char *stage, double fraction, void *control)
{
    (void)stage;
    if (fraction > 0.45) {
        pp_control_finish_early(control);
    }
}

TEST(finishing_early_keeps_what_was_sampled)
{
    pp_dataset *data = dataset_of(simulated_points("minefield", "", NULL));
    pp_model *model = model_with("segment", "burn_in=10000 min_moves=2000000 threads=2");
    pp_control *control = NULL;
    pp_result *result = NULL;
    assert_ok(pp_control_create(&control, NULL));
    pp_control_set_progress(control, finish_midway, control);
    assert_ok(pp_model_fit(model, data, control, &result, NULL));
    assert_near(value_of(result, "converged"), 0, 0);
    assert_true(warns_of(result, "finished early"));
    assert_in_range(count_of(result, "draw_sizes"), 40, 400);
    assert_near(value_of(result, "n_features"), 1, 0);
    pp_result_destroy(result);
    pp_control_destroy(control);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
}

TEST(odd_data_get_an_answer_and_other_dimensions_a_refusal)
{
    const pp_points sets[] = {uniform_points(2, 2, 1), lattice_points(10, 2),
                              moved_points(uniform_points(60, 2, 1), 1e-6, 0),
                              moved_points(uniform_points(60, 2, 1), 1, 5e6)};
    for (size_t m = 0; m < 2; m++) {
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *result = fit(methods[m], "max_moves=20000", sets[s]);
            assert_between(
                reals_of(result, "intensity")[0] * value_of(result, "volume") / sets[s].n, 0.3, 3);
        }
        pp_result *none = NULL;
        pp_error err;
        assert_int_equal(try_fit(methods[m], "", uniform_points(50, 3, 1), &none, &err),
                         PP_UNSUPPORTED);
        assert_mentions(err.message, "two dimensions");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_bands_are_found_with_their_rates_and_area),
        cmocka_unit_test(bounds_cover_the_truth_at_ordinary_credibility),
        cmocka_unit_test(uniform_points_have_no_feature),
        cmocka_unit_test(the_mean_intensity_integrates_to_n_and_draws_follow_it),
        cmocka_unit_test(per_point_fields_are_the_predictions_whatever_the_threads),
        cmocka_unit_test(a_feature_that_fills_most_of_the_window_is_found),
        cmocka_unit_test(three_classes_get_three_rates),
        cmocka_unit_test(marks_reveal_a_faint_feature_and_its_targets),
        cmocka_unit_test(a_pile_does_not_drive_the_rate_up_without_bound),
        cmocka_unit_test(a_pile_is_a_feature_and_does_not_hide_another),
        cmocka_unit_test(chains_that_will_not_agree_stop_early_unless_the_moves_are_given),
        cmocka_unit_test(very_many_copies_of_two_places_are_sampled_and_keep_their_rate),
        cmocka_unit_test(finishing_early_keeps_what_was_sampled),
        cmocka_unit_test(odd_data_get_an_answer_and_other_dimensions_a_refusal),
    };
    return RUN_TESTS(tests);
}
