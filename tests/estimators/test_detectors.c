/* What every method that detects features must do. */
#include "support.h"

#include "numeric/tails.h"

#include <stdio.h>

typedef struct {
    const char *name;
    const char *options; /* that keep a slow method quick */
    bool slow;           /* so it gets fewer and smaller patterns */
    bool samples;        /* its labels come from a Markov chain, and have a sampling error */
    bool plane_only;
    bool finds_only_lines;
    bool discounts_piles; /* see test_detect.c */
    bool draws, predicts;
} detector;

static const detector detectors[] = {
    {"mixture", "", .draws = true, .predicts = true},
    {"dcm", "", .draws = true},
    {"knn", "", .draws = false},
    {"cells", "", .draws = true, .predicts = true},
    {"segment", "chains=2 draws=50 max_moves=20000", .slow = true, .samples = true,
     .plane_only = true, .draws = true, .predicts = true},
    {"lines", "", .slow = true, .finds_only_lines = true},
    {"detect", "", .discounts_piles = true, .draws = true, .predicts = true},
};

#define FOR_EACH_DETECTOR(method)                                                             \
    for (const detector *(method) = detectors; (method) < detectors + PP_COUNT_OF(detectors); \
         (method)++)

static const pp_result *detect(const detector *method, pp_points points)
{
    return fit(method->name, method->options, points);
}

static const pp_result *detect_with(const detector *method, pp_points points, const char *option)
{
    char options[128];
    (void)snprintf(options, sizeof options, "%s %s", method->options, option);
    return fit(method->name, options, points);
}

/* A third of the points lie in a band, which is thin if the method finds only lines. */
static pp_points one_fault(const detector *method, size_t n, size_t dim)
{
    const pp_points points = uniform_points(n, dim, 1);
    plant(points, (planted){0, n / 3, 0.5, 0.5, 1, 0.1, method->finds_only_lines ? 0.001 : 0.015});
    return points;
}

static bool reports_features(const pp_method *method)
{
    for (size_t i = 0; pp_method_field_at(method, i); i++) {
        if (strcmp(pp_field_name(pp_method_field_at(method, i)), "n_features") == 0) {
            return true;
        }
    }
    return false;
}

TEST(every_method_that_reports_features_is_tested_here)
{
    for (size_t i = 0; pp_method_at(i); i++) {
        const char *name = pp_method_name(pp_method_at(i));
        bool listed = false;
        FOR_EACH_DETECTOR(method)
        {
            listed |= strcmp(method->name, name) == 0;
        }
        if (reports_features(pp_method_at(i)) && !listed) {
            fail_msg("add %s to the table of detectors", name);
        }
    }
}

static pp_points rounded(pp_points points, double step)
{
    for (size_t i = 0; i < points.n * points.dim; i++) {
        coords_of(points)[i] = round(points.coords[i] / step) * step;
    }
    return points;
}

/* The count of false alarms that a true rate of 2 % exceeds with a chance of at most 0.001. */
static double most_false_alarms(uint64_t patterns)
{
    double most = 0;
    while (pp_log_binomial_tail(most + 1, (double)patterns, 0.02) > log(0.001)) {
        most++;
    }
    return most;
}

TEST(uniform_points_have_no_feature)
{
    FOR_EACH_DETECTOR(method)
    {
        const uint64_t full_count = method->slow ? 20 : 100;
        const uint64_t patterns = SANITIZED ? full_count / 10 : full_count;
        double plain = 0;
        double coarse = 0;
        for (uint64_t seed = 1; seed <= patterns; seed++) {
            plain += value_of(detect(method, uniform_points(400, 2, seed)), "n_features") > 0;
            coarse += value_of(detect(method, rounded(uniform_points(400, 2, seed), 0.04)),
                               "n_features") > 0;
        }
        assert_between(plain, 0, most_false_alarms(patterns));
        assert_between(coarse, 0, most_false_alarms(patterns));
        assert_near(value_of(detect(method, lattice_points(25, 2)), "n_features"), 0, 0);
    }
}

/* The outermost pixels are full, so their cells reach past the bounding box. */
TEST(uniform_pixels_have_no_feature)
{
    const pp_points points = uniform_points(9000, 2, 1);
    for (size_t i = 0; i < 2 * points.n; i++) {
        coords_of(points)[i] = floor(30 * points.coords[i]);
    }
    FOR_EACH_DETECTOR(method)
    {
        assert_near(value_of(detect(method, points), "n_features"), 0, 0);
    }
}

static void assert_refused(const detector *method, pp_points points, pp_status status,
                           const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit(method->name, method->options, points, &result, &err), status);
    assert_null(result);
    assert_mentions(err.message, cause);
}

TEST(one_coarse_column_does_not_hide_a_feature_silently)
{
    FOR_EACH_DETECTOR(method)
    {
        const pp_points points = one_fault(method, 1500, 3);
        for (size_t i = 0; i < points.n; i++) {
            coords_of(points)[3 * i + 2] = i % 2;
        }
        if (method->plane_only) {
            assert_refused(method, points, PP_UNSUPPORTED, "two dimensions");
        } else if (strstr("mixture dcm", method->name)) {
            assert_true(warns_of(detect(method, points), "rounded to 1"));
        } else {
            assert_true(value_of(detect(method, points), "n_features") > 0);
        }
    }
}

static double count_changed_labels(const pp_result *a, const pp_result *b)
{
    double changed = 0;
    for (size_t i = 0; i < count_of(a, "label"); i++) {
        changed += ints_of(a, "label")[i] != ints_of(b, "label")[i];
    }
    return changed;
}

/* Other units send a Markov chain along another path, as another seed does. So a method that
 * samples may change twice as many labels as another seed changes, plus four times the Poisson
 * error of that count. The other methods may change none. */
TEST(labels_do_not_depend_on_units_or_origin)
{
    const double moves[][2] = {{1, 5e6}, {1e-6, 0}, {1e6, 0}};
    FOR_EACH_DETECTOR(method)
    {
        const double step = method->finds_only_lines ? 0.002 : 0.01;
        const pp_points sets[] = {one_fault(method, 1500, 2),
                                  rounded(one_fault(method, 1500, 2), step)};
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *original = detect(method, sets[s]);
            assert_true(value_of(original, "n_features") > 0);
            double allowed = 0;
            if (method->samples) {
                const double by_seed =
                    count_changed_labels(original, detect_with(method, sets[s], "seed=2"));
                allowed = 2 * by_seed + 4 * sqrt(by_seed);
            }
            for (size_t m = 0; m < PP_COUNT_OF(moves); m++) {
                const pp_result *moved =
                    detect(method, moved_points(sets[s], moves[m][0], moves[m][1]));
                assert_between(count_changed_labels(original, moved), 0, allowed);
            }
        }
    }
}

/* Above 40,000 points detect starts from a sample. */
TEST(results_do_not_depend_on_threads)
{
    FOR_EACH_DETECTOR(method)
    {
        const pp_points sets[] = {one_fault(method, method->slow ? 1000 : 42000, 2),
                                  one_fault(method, method->slow ? 1000 : 2500, 3)};
        for (size_t s = 0; s < (method->plane_only ? 1 : PP_COUNT_OF(sets)); s++) {
            const pp_result *serial = detect_with(method, sets[s], "threads=1");
            if (!SANITIZED) {
                assert_same_results(serial, detect_with(method, sets[s], "threads=2"));
            }
            assert_same_results(serial, detect_with(method, sets[s], "threads=5"));
        }
    }
    const pp_points wide = one_fault(&detectors[0], 3000, 10);
    assert_same_results(fit("mixture", "threads=1", wide), fit("mixture", "threads=3", wide));
}

TEST(data_with_no_extent_are_refused)
{
    const pp_points constant = uniform_points(50, 2, 1);
    for (size_t i = 0; i < constant.n; i++) {
        coords_of(constant)[2 * i + 1] = 4;
    }
    FOR_EACH_DETECTOR(method)
    {
        assert_refused(method, uniform_points(1, 2, 1), PP_BAD_DATA, "one point");
        assert_refused(method, moved_points(constant, 0, 1), PP_BAD_DATA, "one spot");
        if (method->finds_only_lines) { /* a constant coordinate makes a line */
            assert_near(value_of(detect(method, constant), "n_features"), 1, 0);
        } else {
            assert_refused(method, constant, PP_BAD_DATA, "coordinate 2 of 2 is constant");
        }
    }
}

TEST(a_handful_of_points_is_clutter)
{
    FOR_EACH_DETECTOR(method)
    {
        for (size_t n = 2; n <= 7; n++) {
            assert_near(value_of(detect(method, uniform_points(n, 2, 1)), "n_features"), 0, 0);
        }
    }
}

/* In their bounding box, the empty corners would make these points a feature. */
TEST(uniform_points_in_a_known_window_have_no_feature)
{
    pp_window *window = frame_window(0);
    const pp_points points = simulated_points("uniform", "n=2000", window);
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_window(data, window, PP_OUTSIDE_REFUSE, NULL));
    FOR_EACH_DETECTOR(method)
    {
        assert_near(value_of(fit_dataset(method->name, method->options, data), "n_features"), 0, 0);
    }
    assert_true(value_of(fit("mixture", "", points), "n_features") > 0);
    pp_dataset_destroy(data);
    pp_window_destroy(window);
}

static void assert_rows_keep_their_slots(const detector *method)
{
    const pp_points points = one_fault(method, 900, 2);
    double *kept = SCRATCH(double, 2 * points.n);
    uint8_t mask[900];
    for (size_t i = 0; i < points.n; i++) {
        mask[i] = i % 3 == 0;
        memcpy(kept + 2 * (i - i / 3 - !mask[i]), pp_point(points, i), 2 * sizeof *kept);
    }
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_leave_out(data, mask, points.n, NULL));
    const pp_result *masked = fit_dataset(method->name, method->options, data);
    const pp_result *plain = detect(method, (pp_points){kept, 600, 2});
    assert_near(value_of(masked, "n_points"), 600, 0);
    assert_int_equal(count_of(masked, "label"), 900);
    for (size_t i = 0, point = 0; i < points.n; point += !mask[i++]) {
        assert_int_equal(pp_dataset_uses_row(data, i), !mask[i]);
        assert_int_equal(ints_of(masked, "label")[i],
                         mask[i] ? -1 : ints_of(plain, "label")[point]);
        assert_near(reals_of(masked, "probability")[i],
                    mask[i] ? 0 : reals_of(plain, "probability")[point], 0);
    }
    pp_dataset_destroy(data);
}

TEST(rows_left_out_keep_their_slots)
{
    FOR_EACH_DETECTOR(method)
    {
        assert_rows_keep_their_slots(method);
    }
}

/* Counts in a 5 by 5 grid against the integral of the intensity: chi-squared with 24 degrees of
 * freedom is above 58.6 once in 10,000. */
TEST(draws_follow_the_predicted_intensity)
{
    enum { N = 20000, FINE = 500 };
    pp_window *window = unit_box(2);
    pp_dataset *data =
        dataset_of(simulated_points("minefield", "layout=parallel length=0.6", window));
    assert_ok(pp_dataset_set_window(data, window, PP_OUTSIDE_REFUSE, NULL));
    double *coords = SCRATCH(double, 2 * N);
    double *raster = SCRATCH(double, FINE *FINE);
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = fit_dataset(method->name, method->options, data);
        const pp_status status = pp_result_sample(result, N, 2, 1, NULL, coords, NULL, NULL);
        assert_int_equal(status, method->draws ? PP_OK : PP_UNSUPPORTED);
        if (method->draws && method->predicts) {
            assert_ok(pp_result_predict_raster(result, "intensity", pp_window_bounds(window),
                                               (size_t[]){FINE, FINE}, 2, NULL, raster, NULL));
            double masses[25] = {0};
            double counts[25] = {0};
            for (size_t i = 0; i < FINE * FINE; i++) {
                masses[i / FINE * 5 / FINE * 5 + i % FINE * 5 / FINE] += raster[i];
            }
            for (size_t i = 0; i < N; i++) {
                counts[(size_t)(5 * coords[2 * i + 1]) * 5 + (size_t)(5 * coords[2 * i])]++;
            }
            assert_between(chi_squared(counts, masses, 25), 0, 58.6);
        }
    }
    pp_dataset_destroy(data);
    pp_window_destroy(window);
}

TEST(a_pile_is_a_feature_with_a_warning_but_not_a_line)
{
    const pp_points points = uniform_points(400, 2, 1);
    plant(points, (planted){0, 200, 0.3, 0.3, 0, 0, 0});
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = detect(method, points);
        if (method->finds_only_lines || method->discounts_piles) {
            assert_near(value_of(result, "n_features"), 0, 0);
            continue;
        }
        size_t others = 0;
        for (size_t i = 0; i < 200; i++) {
            assert_int_equal(ints_of(result, "label")[i], 1);
            others += ints_of(result, "label")[200 + i] != 0;
        }
        assert_in_range(others, 0, 10);
        assert_true(warns_of(result, "199 of the 400"));
    }
}

/* Five places in the clutter are listed 4 to 12 times. */
TEST(a_few_repeated_rows_do_not_hide_a_feature)
{
    FOR_EACH_DETECTOR(method)
    {
        const double steps[] = {1e-12, 1e-4};
        for (size_t s = 0; s < PP_COUNT_OF(steps); s++) {
            const pp_points plain = rounded(one_fault(method, 300, 2), steps[s]);
            double *coords = SCRATCH(double, 2 * (300 + 35));
            memcpy(coords, plain.coords, 2 * plain.n * sizeof *coords);
            size_t n = plain.n;
            for (size_t place = 0; place < 5; place++) {
                for (size_t copy = 0; copy < 3 + 2 * place; copy++) {
                    memcpy(coords + 2 * n++, pp_point(plain, 200 + place), 2 * sizeof *coords);
                }
            }
            const int64_t *before = ints_of(detect(method, plain), "label");
            const int64_t *after = ints_of(detect(method, (pp_points){coords, n, 2}), "label");
            double found[2] = {0, 0};
            for (size_t i = 0; i < plain.n / 3; i++) {
                found[0] += before[i] > 0;
                found[1] += after[i] > 0;
            }
            assert_between(found[0], 50, 100);
            assert_between(found[1], found[0] - 2 * sqrt(found[0]), 100);
        }
    }
}

static void assert_equal_points_agree(pp_points points, const pp_result *result)
{
    const int64_t *labels = ints_of(result, "label");
    const double *probabilities = reals_of(result, "probability");
    for (size_t i = 0; i < points.n; i++) {
        for (size_t other = 0; other < i; other++) {
            if (pp_squared_distance(pp_point(points, i), pp_point(points, other), 2) == 0) {
                assert_int_equal(labels[i], labels[other]);
                assert_near(probabilities[i], probabilities[other], 1e-12);
            }
        }
    }
}

/* In the second pattern only every other row is coarse. */
TEST(equal_points_get_equal_labels)
{
    FOR_EACH_DETECTOR(method)
    {
        const pp_points sets[] = {rounded(one_fault(method, 1200, 2), 0.01),
                                  rounded(one_fault(method, 1200, 2), 0.0001)};
        for (size_t i = 0; i < sets[1].n; i += 2) {
            rounded((pp_points){pp_point(sets[1], i), 1, 2}, 0.02);
        }
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *result = detect(method, sets[s]);
            assert_true(value_of(result, "n_features") > 0);
            assert_equal_points_agree(sets[s], result);
        }
    }
}

TEST(points_on_a_line_get_a_warning_or_are_that_line)
{
    const pp_points points = uniform_points(300, 2, 1);
    plant(points, (planted){0, 300, 0, 0, 1, 1, 0});
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = detect(method, points);
        if (method->finds_only_lines) {
            assert_near(value_of(result, "n_features"), 1, 0);
        } else {
            assert_true(warns_of(result, "1 of the 2 dimensions"));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_that_reports_features_is_tested_here),
        cmocka_unit_test(uniform_points_have_no_feature),
        cmocka_unit_test(uniform_pixels_have_no_feature),
        cmocka_unit_test(one_coarse_column_does_not_hide_a_feature_silently),
        cmocka_unit_test(labels_do_not_depend_on_units_or_origin),
        cmocka_unit_test(results_do_not_depend_on_threads),
        cmocka_unit_test(data_with_no_extent_are_refused),
        cmocka_unit_test(a_handful_of_points_is_clutter),
        cmocka_unit_test(uniform_points_in_a_known_window_have_no_feature),
        cmocka_unit_test(rows_left_out_keep_their_slots),
        cmocka_unit_test(draws_follow_the_predicted_intensity),
        cmocka_unit_test(a_pile_is_a_feature_with_a_warning_but_not_a_line),
        cmocka_unit_test(a_few_repeated_rows_do_not_hide_a_feature),
        cmocka_unit_test(equal_points_get_equal_labels),
        cmocka_unit_test(points_on_a_line_get_a_warning_or_are_that_line),
    };
    return RUN_TESTS(tests);
}
