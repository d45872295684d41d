#include "support.h"

#include "geometry/windows/resolution.h"
#include "numeric/tails.h"

static double round_to(double value, double step)
{
    return step > 0 ? round(value / step) * step : value;
}

/* As when the value is written with so many decimals, and read again. */
static double printed(double value, double decimals)
{
    return round(value * pow(10, decimals)) / pow(10, decimals);
}

/* Places that are uniform on the globe, in a box two degrees wide. */
static pp_points uniform_places(size_t n, size_t dim, double west, uint64_t seed)
{
    const pp_points places = uniform_points(n, dim, seed);
    const double sines[2] = {sin(46 * PP_PI / 180), sin(48 * PP_PI / 180)};
    for (double *place = coords_of(places); place < places.coords + n * dim; place += dim) {
        place[0] = west + 2 * place[0];
        place[1] = asin(sines[0] + place[1] * (sines[1] - sines[0])) * 180 / PP_PI;
    }
    return places;
}

/* The caller releases the dataset. */
static pp_dataset *projected(pp_points places)
{
    pp_projection *projection = NULL;
    double *coords = SCRATCH(double, 2 * places.n);
    assert_ok(pp_projection_create(places.coords, places.n, 0, &projection, NULL));
    assert_ok(pp_projection_forward(projection, places.coords, places.n, coords, NULL));
    pp_dataset *data = dataset_of((pp_points){coords, places.n, 2});
    assert_ok(pp_dataset_set_places(data, places.coords, places.n, projection, 0, 1, NULL));
    pp_projection_destroy(projection);
    return data;
}

static pp_rounding rounding_of(pp_points points)
{
    pp_rounding rounding;
    assert_ok(pp_find_rounding(&(pp_job){0}, scratch_arena(),
                               &(pp_dataset){.points = points, .rows = points.n}, -1, &rounding));
    return rounding;
}

/* The share of the points in [begin, end) whose step on the axis is `step`, to within 1 %. */
static double share_with_step(const pp_rounding *rounding, size_t begin, size_t end, size_t axis,
                              double step)
{
    double count = 0;
    for (size_t i = begin; i < end; i++) {
        double steps[3];
        pp_steps_of_point(rounding, i, steps);
        count += fabs(steps[axis] - step) < step / 100;
    }
    return count / (double)(end - begin);
}

TEST(whole_minutes_are_found_however_they_were_printed)
{
    for (int decimals = 2; decimals <= 7; decimals++) {
        const pp_points places = uniform_places(600, 2, -121, 1);
        for (size_t i = 0; i < 2 * places.n; i++) {
            coords_of(places)[i] = printed(round_to(places.coords[i], 1 / 60.0), decimals);
        }
        const pp_rounding rounding = rounding_of(places);
        assert_near(share_with_step(&rounding, 0, places.n, 0, 1 / 60.0), 1, 0);
        assert_near(share_with_step(&rounding, 0, places.n, 1, 1 / 60.0), 1, 0);
    }
}

/* Three periods of a catalogue. One row in 100 of the second is on the first's grid by chance, and
 * one in 36 of the third on the second's. The bounds are four standard errors below what is left.
 * The depth changes its step at another time. */
TEST(each_row_gets_the_step_of_its_period)
{
    const double steps[] = {0.01, 0.001, 1 / 6000.0};
    const pp_points places = uniform_places(3000, 3, -90, 1);
    for (size_t i = 0; i < places.n; i++) {
        double *place = coords_of(places) + 3 * i;
        place[0] = printed(round_to(place[0], steps[i / 1000]), 5);
        place[1] = printed(round_to(place[1], steps[i / 1000]), 5);
        place[2] = printed(30 * place[2], i < 1500 ? 0 : 2);
    }
    const pp_rounding rounding = rounding_of(places);
    for (size_t j = 0; j < 2; j++) {
        assert_near(share_with_step(&rounding, 0, 1000, j, steps[0]), 1, 0);
        assert_between(share_with_step(&rounding, 1000, 2000, j, steps[1]), 0.977, 1);
        assert_between(share_with_step(&rounding, 2000, 3000, j, steps[2]), 0.951, 1);
    }
    assert_near(share_with_step(&rounding, 0, 1500, 2, 1), 1, 0);
    assert_between(share_with_step(&rounding, 1500, 3000, 2, 0.01), 0.979, 1);
}

TEST(coarse_rows_are_found_among_floats)
{
    const pp_points places = uniform_places(2000, 2, 140, 1);
    for (size_t i = 0; i < 2 * places.n; i++) {
        coords_of(places)[i] = (float)round_to(places.coords[i], i < 600 ? 0.1 : 0);
    }
    const pp_rounding rounding = rounding_of(places);
    assert_near(share_with_step(&rounding, 0, 300, 0, 0.1), 1, 0);
    assert_near(share_with_step(&rounding, 300, 2000, 0, 0.1), 0, 0);
}

/* Three kinds of pattern with many round values, none of them from coarse rounding. */
TEST(defaults_copies_and_clusters_are_not_coarse_rows)
{
    for (uint64_t seed = 1; seed <= 10; seed++) {
        const pp_points defaults = uniform_points(2000, 2, seed);
        const pp_points copies = uniform_points(2000, 2, seed);
        const pp_points clusters = uniform_points(2000, 2, seed);
        for (size_t k = 0; k < 36; k++) {
            const size_t row = k / 6;
            plant_afresh(clusters,
                         (planted){50 * k, 50, (double)(k % 6), (double)row, 0, 0.02, 0.02},
                         (uint32_t)(100 * seed + k));
        }
        for (size_t i = 0; i < 4000; i++) {
            coords_of(defaults)[i] = i % 6 == 1 ? 0.5 : printed(defaults.coords[i], 3);
            coords_of(copies)[i] = printed(copies.coords[i % 200], 3);
            coords_of(clusters)[i] = printed(clusters.coords[i], 2);
        }
        assert_between(rounding_of(defaults).resolution.coarsest, 0, 0.0011);
        assert_between(rounding_of(copies).resolution.coarsest, 0, 0.0011);
        assert_between(rounding_of(clusters).resolution.coarsest, 0, 0.011);
    }
}

TEST(dithered_places_stay_in_their_cells_across_the_date_line)
{
    const pp_points places = uniform_places(1000, 2, 179, 1);
    for (size_t i = 0; i < 2 * places.n; i++) {
        coords_of(places)[i] = printed(remainder(places.coords[i], 360), 1);
    }
    pp_dataset *data = projected(places);
    pp_dithered dithered;
    pp_window *window = NULL;
    assert_ok(pp_dither(&(pp_job){0}, scratch_arena(), data, -1, &dithered, &window));
    double *back = SCRATCH(double, 2 * places.n);
    assert_ok(pp_projection_inverse(data->places->projection, dithered.points.coords, places.n,
                                    back, NULL));
    double furthest = 0;
    for (size_t i = 0; i < 2 * places.n; i++) {
        furthest = pp_max(furthest, fabs(remainder(back[i] - places.coords[i], 360)));
        assert_true(window->shape->contains(window, pp_point(dithered.points, i / 2)));
    }
    assert_between(furthest, 0.049, 0.05 + 1e-9);
    pp_window_destroy(window);
    pp_dataset_destroy(data);
}

/* In every other pattern only the first third of the rows are rounded. No method may raise more
 * alarms than a rate of 5 % gives once in a thousand. */
TEST(uniform_places_that_were_rounded_are_not_structured)
{
    const char *const detectors[] = {"knn", "mixture", "cells"};
    const uint64_t patterns = SANITIZED ? 6 : 30;
    double alarms[PP_COUNT_OF(detectors) + 1] = {0};
    for (uint64_t seed = 1; seed <= patterns; seed++) {
        const pp_points places = uniform_places(600, 2, 7, seed);
        for (size_t i = 0; i < 2 * places.n; i++) {
            coords_of(places)[i] = printed(places.coords[i], seed % 2 || i < 400 ? 1 : 4);
        }
        pp_dataset *data = projected(places);
        for (size_t m = 0; m < PP_COUNT_OF(detectors); m++) {
            alarms[m] += value_of(fit_dataset(detectors[m], "", data), "n_features") > 0;
        }
        alarms[PP_COUNT_OF(detectors)] +=
            value_of(fit_dataset("uniformity", "simulations=199", data), "p_value") <= 0.05;
        pp_dataset_destroy(data);
    }
    for (size_t m = 0; m < PP_COUNT_OF(alarms); m++) {
        assert_true(pp_log_binomial_tail(alarms[m], (double)patterns, 0.05) > log(0.001));
    }
}

TEST(old_coarse_rows_do_not_widen_a_thin_feature)
{
    const pp_points points = uniform_points(1500, 2, 1);
    plant(points, (planted){1000, 500, 0.5, 0.5, 1, 0.1, 0.002});
    for (size_t i = 0; i < 2 * points.n; i++) {
        coords_of(points)[i] = printed(points.coords[i], i < 1600 ? 1 : 4);
    }
    const pp_result *result = fit("mixture", "", points);
    assert_near(value_of(result, "n_features"), 1, 0);
    /* The standard error of a deviation from 500 points is 3 %. */
    assert_near(sqrt(reals_of(result, "variances")[1]), 0.002, 0.002 * 0.13);
}

/* A degree of latitude is 111.2 km. */
TEST(a_stated_step_is_used_and_the_option_overrides_it)
{
    pp_dataset *data = projected(uniform_places(200, 2, 7, 1));
    assert_between(value_of(fit_dataset("knn", "", data), "resolution"), 0, 1e-3);
    assert_ok(pp_dataset_set_rounding(data, (double[]){PP_ROUNDING_UNKNOWN, 0.1}, 2, NULL));
    assert_near(value_of(fit_dataset("knn", "", data), "resolution"), 11.12, 0.01);
    assert_near(value_of(fit_dataset("mixture", "", data), "resolution"), 11.12, 0.01);
    assert_near(reals_of(fit_dataset("lines", "", data), "resolutions")[1], 11.12, 0.01);
    assert_near(value_of(fit_dataset("knn", "resolution=2", data), "resolution"), 2, 0);
    assert_ok(pp_dataset_set_places(data, NULL, 0, NULL, 0, 0, NULL));
    assert_near(value_of(fit_dataset("knn", "", data), "resolution"), 0.1, 0);
    assert_ok(pp_dataset_set_rounding(data, NULL, 0, NULL));
    assert_between(value_of(fit_dataset("knn", "", data), "resolution"), 0, 1e-3);
    pp_dataset_destroy(data);
}

TEST(bad_steps_and_places_are_refused)
{
    const pp_points places = uniform_places(20, 2, 7, 1);
    pp_dataset *data = projected(places);
    const pp_projection *projection = data->places->projection;
    const double bad_steps[][2] = {{1, -2}, {NAN, 1}, {1, INFINITY}};
    for (size_t i = 0; i < PP_COUNT_OF(bad_steps); i++) {
        assert_int_equal(pp_dataset_set_rounding(data, bad_steps[i], 2, NULL), PP_INVALID_ARGUMENT);
    }
    assert_int_equal(pp_dataset_set_rounding(data, (double[]){1}, 1, NULL), PP_INVALID_ARGUMENT);
    assert_int_equal(pp_dataset_set_rounding(NULL, NULL, 0, NULL), PP_INVALID_ARGUMENT);
    const size_t bad_sizes[][3] = {{19, 0, 1}, {20, 1, 0}, {20, 0, 2}};
    for (size_t i = 0; i < PP_COUNT_OF(bad_sizes); i++) {
        assert_int_equal(pp_dataset_set_places(data, places.coords, bad_sizes[i][0], projection,
                                               bad_sizes[i][1], bad_sizes[i][2], NULL),
                         PP_INVALID_ARGUMENT);
    }
    assert_int_equal(pp_dataset_set_places(data, places.coords, 20, NULL, 0, 1, NULL),
                     PP_INVALID_ARGUMENT);
    pp_error err;
    coords_of(places)[2 * 7] += 0.01;
    assert_int_equal(pp_dataset_set_places(data, places.coords, 20, projection, 0, 1, &err),
                     PP_BAD_DATA);
    assert_int_equal(err.index, 7);
    pp_dataset_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_minutes_are_found_however_they_were_printed),
        cmocka_unit_test(each_row_gets_the_step_of_its_period),
        cmocka_unit_test(coarse_rows_are_found_among_floats),
        cmocka_unit_test(defaults_copies_and_clusters_are_not_coarse_rows),
        cmocka_unit_test(dithered_places_stay_in_their_cells_across_the_date_line),
        cmocka_unit_test(uniform_places_that_were_rounded_are_not_structured),
        cmocka_unit_test(old_coarse_rows_do_not_widen_a_thin_feature),
        cmocka_unit_test(a_stated_step_is_used_and_the_option_overrides_it),
        cmocka_unit_test(bad_steps_and_places_are_refused),
    };
    return RUN_TESTS(tests);
}
