#include "support.h"

#include "numeric/order.h"

TEST(the_unsmoothed_region_maximises_the_likelihood)
{
    const pp_points points = simulated_points("minefield", "", NULL);
    const pp_result *cells = fit("voronoi", "", points);
    const double *areas = reals_of(cells, "area");
    double *sorted = memcpy(SCRATCH(double, points.n), areas, points.n * sizeof *areas);
    pp_sort_reals(sorted, points.n);
    size_t best = 0;
    double highest = -INFINITY;
    double taken = 0;
    for (size_t m = 1; m < points.n; m++) {
        taken += sorted[m - 1];
        const double likelihood =
            m * log(m / taken) +
            (points.n - m) * log((points.n - m) / (value_of(cells, "volume") - taken));
        best = likelihood > highest ? m : best;
        highest = fmax(highest, likelihood);
    }
    const pp_result *result = fit("cells", "smoothing=0", points);
    assert_near(value_of(result, "n_smallest"), best, 0);
    for (size_t i = 0; i < points.n; i++) {
        assert_int_equal(ints_of(result, "label")[i] > 0, areas[i] < sorted[best]);
    }
}

static size_t count_errors(const pp_result *result, const int64_t *truth)
{
    size_t errors = 0;
    for (size_t i = 0; i < count_of(result, "label"); i++) {
        errors += (ints_of(result, "label")[i] > 0) != truth[i];
    }
    return errors;
}

TEST(smoothing_finds_a_ring_with_its_hole)
{
    const pp_result *scene = simulate("minefield", "layout=ring length=0.6 n=5000", NULL);
    const pp_points points = {reals_of(scene, "points"), 5000, 2};
    const pp_result *result = fit("cells", "", points);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_true(3 * count_errors(result, ints_of(scene, "truth")) <
                count_errors(fit("cells", "smoothing=0", points), ints_of(scene, "truth")));
    assert_int_equal(count_of(result, "ring_sizes"), 2);
    const double *rings = ring_areas(result);
    assert_near(fmax(rings[0], rings[1]), PP_PI * 0.35 * 0.35, 0.02);
    assert_near(fmin(rings[0], rings[1]), -PP_PI * 0.25 * 0.25, 0.02);
    assert_near(rings[0] + rings[1], reals_of(result, "volumes")[0], 1e-13);
}

TEST(the_polygons_hold_exactly_the_labelled_points)
{
    pp_window *frame = frame_window(0);
    const pp_points points = simulated_points("minefield", "length=3 width=0.2 n=3000", frame);
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_window(data, frame, PP_OUTSIDE_REFUSE, NULL));
    const pp_result *result = fit_dataset("cells", "", data);
    double *predicted = SCRATCH(double, points.n);
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_ok(pp_result_predict(result, "probability", points.coords, points.n, 2, NULL, predicted,
                                NULL));
    assert_memory_equal(predicted, reals_of(result, "probability"), points.n * sizeof *predicted);
    pp_dataset_destroy(data);
    pp_window_destroy(frame);
}

TEST(a_uniform_slab_has_no_feature)
{
    const pp_points points = uniform_points(5000, 3, 1);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[3 * i + 2] *= 0.01;
    }
    assert_near(value_of(fit("cells", "", points), "n_features"), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_unsmoothed_region_maximises_the_likelihood),
        cmocka_unit_test(smoothing_finds_a_ring_with_its_hole),
        cmocka_unit_test(the_polygons_hold_exactly_the_labelled_points),
        cmocka_unit_test(a_uniform_slab_has_no_feature),
    };
    return RUN_TESTS(tests);
}
