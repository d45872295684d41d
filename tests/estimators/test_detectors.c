/* What every method that detects features must do. */
#include "support.h"

static const char *const detectors[] = {"mixture", "dcm", "knn", "cells"};

#define FOR_EACH_DETECTOR(method)                                                                \
    for (const char *const *(method) = detectors; (method) < detectors + PP_COUNT_OF(detectors); \
         (method)++)

static pp_points one_fault(size_t n, size_t dim)
{
    const pp_points points = uniform_points(n, dim, 1);
    plant(points, (planted){0, n / 3, 0.5, 0.5, 1, 0.1, 0.015});
    return points;
}

static pp_points rounded(pp_points points, double step)
{
    for (size_t i = 0; i < points.n * points.dim; i++) {
        coords_of(points)[i] = round(points.coords[i] / step) * step;
    }
    return points;
}

/* At a true rate of 2 %, more than 7 in 100, or 3 in 20, has a chance of 0.001. */
TEST(uniform_points_have_no_feature)
{
    FOR_EACH_DETECTOR(method)
    {
        double plain = 0;
        double coarse = 0;
        for (uint64_t seed = 1; seed <= (SANITIZED ? 20 : 100); seed++) {
            plain += value_of(fit(*method, "", uniform_points(400, 2, seed)), "n_features") > 0;
            coarse += value_of(fit(*method, "", rounded(uniform_points(400, 2, seed), 0.04)),
                               "n_features") > 0;
        }
        assert_between(plain, 0, SANITIZED ? 3 : 7);
        assert_between(coarse, 0, SANITIZED ? 3 : 7);
        assert_near(value_of(fit(*method, "", lattice_points(25, 2)), "n_features"), 0, 0);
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
        assert_near(value_of(fit(*method, "", points), "n_features"), 0, 0);
    }
}

TEST(one_coarse_column_does_not_hide_a_feature_silently)
{
    const pp_points points = one_fault(1500, 3);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[3 * i + 2] = i % 2;
    }
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = fit(*method, "", points);
        assert_true(strstr("mixture dcm", *method) ? warns_of(result, "rounded to 1")
                                                   : value_of(result, "n_features") > 0);
    }
}

TEST(labels_do_not_depend_on_units_or_origin)
{
    const pp_points sets[] = {one_fault(1500, 2), rounded(one_fault(1500, 2), 0.01)};
    const double moves[][2] = {{1, 5e6}, {1e-6, 0}, {1e6, 0}};
    FOR_EACH_DETECTOR(method)
    {
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *original = fit(*method, "", sets[s]);
            assert_true(value_of(original, "n_features") > 0);
            for (size_t m = 0; m < PP_COUNT_OF(moves); m++) {
                const pp_result *moved =
                    fit(*method, "", moved_points(sets[s], moves[m][0], moves[m][1]));
                assert_memory_equal(ints_of(original, "label"), ints_of(moved, "label"),
                                    sets[s].n * sizeof(int64_t));
            }
        }
    }
}

TEST(results_do_not_depend_on_threads)
{
    const pp_points sets[] = {one_fault(40000, 2), one_fault(2500, 3)};
    FOR_EACH_DETECTOR(method)
    {
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *serial = fit(*method, "threads=1", sets[s]);
            assert_same_results(serial, fit(*method, "threads=2", sets[s]));
            assert_same_results(serial, fit(*method, "threads=5", sets[s]));
        }
    }
    const pp_points wide = one_fault(3000, 10);
    assert_same_results(fit("mixture", "threads=1", wide), fit("mixture", "threads=3", wide));
}

static void assert_refused(const char *method, pp_points points, const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit(method, "", points, &result, &err), PP_BAD_DATA);
    assert_null(result);
    assert_mentions(err.message, cause);
}

TEST(data_with_no_extent_are_refused)
{
    const pp_points constant = uniform_points(50, 2, 1);
    for (size_t i = 0; i < constant.n; i++) {
        coords_of(constant)[2 * i + 1] = 4;
    }
    FOR_EACH_DETECTOR(method)
    {
        assert_refused(*method, uniform_points(1, 2, 1), "one point");
        assert_refused(*method, moved_points(constant, 0, 1), "one spot");
        assert_refused(*method, constant, "coordinate 2 of 2 is constant");
    }
}

TEST(a_handful_of_points_is_clutter)
{
    FOR_EACH_DETECTOR(method)
    {
        for (size_t n = 2; n <= 7; n++) {
            assert_near(value_of(fit(*method, "", uniform_points(n, 2, 1)), "n_features"), 0, 0);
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
        assert_near(value_of(fit_dataset(*method, "", data), "n_features"), 0, 0);
    }
    assert_true(value_of(fit("mixture", "", points), "n_features") > 0);
    pp_dataset_destroy(data);
    pp_window_destroy(window);
}

TEST(rows_left_out_keep_their_slots)
{
    const pp_points points = one_fault(900, 2);
    double *kept = SCRATCH(double, 2 * points.n);
    uint8_t mask[900];
    for (size_t i = 0; i < points.n; i++) {
        mask[i] = i % 3 == 0;
        memcpy(kept + 2 * (i - i / 3 - !mask[i]), pp_point(points, i), 2 * sizeof *kept);
    }
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_leave_out(data, mask, points.n, NULL));
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *masked = fit_dataset(*method, "", data);
        const pp_result *plain = fit(*method, "", (pp_points){kept, 600, 2});
        assert_near(value_of(masked, "n_points"), 600, 0);
        assert_int_equal(count_of(masked, "label"), 900);
        for (size_t i = 0, point = 0; i < points.n; point += !mask[i++]) {
            assert_int_equal(pp_dataset_uses_row(data, i), !mask[i]);
            assert_int_equal(ints_of(masked, "label")[i],
                             mask[i] ? -1 : ints_of(plain, "label")[point]);
            assert_near(reals_of(masked, "probability")[i],
                        mask[i] ? 0 : reals_of(plain, "probability")[point], 0);
        }
    }
    pp_dataset_destroy(data);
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
        const pp_result *result = fit_dataset(*method, "", data);
        const pp_status status = pp_result_sample(result, N, 2, 1, NULL, coords, NULL, NULL);
        assert_int_equal(status, strcmp(*method, "knn") == 0 ? PP_UNSUPPORTED : PP_OK);
        if (status == PP_OK && strcmp(*method, "dcm") != 0) { /* dcm does not predict */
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

TEST(a_pile_is_a_feature_with_a_warning)
{
    const pp_points points = uniform_points(400, 2, 1);
    plant(points, (planted){0, 200, 0.3, 0.3, 0, 0, 0});
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = fit(*method, "", points);
        size_t others = 0;
        for (size_t i = 0; i < 200; i++) {
            assert_int_equal(ints_of(result, "label")[i], 1);
            others += ints_of(result, "label")[200 + i] != 0;
        }
        assert_in_range(others, 0, 10);
        assert_true(warns_of(result, "199 of the 400"));
    }
}

TEST(points_on_a_line_get_a_warning)
{
    const pp_points points = uniform_points(300, 2, 1);
    plant(points, (planted){0, 300, 0, 0, 1, 1, 0});
    FOR_EACH_DETECTOR(method)
    {
        assert_true(warns_of(fit(*method, "", points), "1 of the 2 dimensions"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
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
        cmocka_unit_test(a_pile_is_a_feature_with_a_warning),
        cmocka_unit_test(points_on_a_line_get_a_warning),
    };
    return RUN_TESTS(tests);
}
