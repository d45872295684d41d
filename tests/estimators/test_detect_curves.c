/* The curves of detect, against the arcs that their points were drawn from. */
#include "support.h"

/* Rows from `first` on are spread evenly over the angles of a circle, and scattered about it. */
typedef struct {
    size_t first, count;
    double x, y, radius, from, to, scatter;
} arc;

/* In space the circle lies in the plane z = x. */
static void plant_arc(pp_points points, arc shape)
{
    pp_random random = pp_random_stream(shape.first, PP_RANDOM_LAYOUT, 0);
    for (size_t i = shape.first; i < shape.first + shape.count; i++) {
        const double angle = shape.from + (shape.to - shape.from) * pp_random_uniform(&random);
        const double x = shape.x + shape.radius * cos(angle);
        const double place[] = {x, shape.y + shape.radius * sin(angle), x};
        for (size_t j = 0; j < pp_min_size(points.dim, 3); j++) {
            coords_of(points)[i * points.dim + j] =
                place[j] + shape.scatter * pp_random_normal(&random);
        }
    }
}

static size_t count_curves(const pp_result *result)
{
    size_t curves = 0;
    for (size_t p = 0; p < count_of(result, "part_kinds"); p++) {
        const bool is_curve = strcmp(text_of(result, "part_kinds", p), "curve") == 0;
        assert_int_equal(ints_of(result, "trace_sizes")[p] > 1, is_curve);
        curves += is_curve;
    }
    return curves;
}

/* The part, from 0, that holds over half of these rows. */
static size_t part_of(const pp_result *result, size_t first, size_t count)
{
    size_t *held = SCRATCH(size_t, count_of(result, "part_kinds") + 1);
    for (size_t i = first; i < first + count; i++) {
        const int64_t part = ints_of(result, "part")[i];
        if (2 * ++held[part] > count && part > 0) {
            return (size_t)part - 1;
        }
    }
    fail_msg("no part holds most of the rows from %zu", first);
    return 0;
}

static pp_points trace_of(const pp_result *result, size_t part)
{
    const size_t dim = (size_t)value_of(result, "dim");
    const double *coords = reals_of(result, "trace_points");
    for (size_t p = 0; p < part; p++) {
        coords += dim * (size_t)ints_of(result, "trace_sizes")[p];
    }
    return (pp_points){coords, (size_t)ints_of(result, "trace_sizes")[part], dim};
}

static void assert_follows(pp_points trace, arc shape, double tolerance)
{
    assert_true(trace.n > 2);
    for (size_t i = 0; i < trace.n; i++) {
        const double *vertex = pp_point(trace, i);
        assert_near(hypot(vertex[0] - shape.x, vertex[1] - shape.y), shape.radius, tolerance);
    }
}

/* A standard deviation from 200 points is known to 5 %, and each end to a few spacings of 0.0045.
 */
TEST(a_half_circle_is_one_curve_with_its_length_and_scatter)
{
    const pp_points points = uniform_points(1500, 2, 1);
    const arc shape = {0, 200, 0.5, 0.35, 0.3, 0, PP_PI, 0.004};
    plant_arc(points, shape);
    const pp_result *result = fit("detect", "", points);
    assert_int_equal(count_curves(result), 1);
    assert_follows(trace_of(result, 0), shape, 0.004);
    assert_near(reals_of(result, "lengths")[0], 0.3 * PP_PI, 0.05);
    assert_near(reals_of(result, "thicknesses")[0], 0.004, 0.0008);
    assert_between(reals_of(result, "thicknesses_se")[0] / 0.004, 0.05,
                   0.1); /* clutter widens it */
    assert_near(reals_of(result, "strikes")[0], 90, 4 * reals_of(result, "strikes_se")[0]);
}

TEST(a_ring_is_a_closed_curve)
{
    const pp_points points = uniform_points(1500, 2, 1);
    const arc shape = {0, 400, 0.5, 0.5, 0.3, 0, 2 * PP_PI, 0.006};
    plant_arc(points, shape);
    const pp_result *result = fit("detect", "", points);
    const pp_points trace = trace_of(result, part_of(result, 0, 400));
    assert_follows(trace, shape, 0.006);
    assert_memory_equal(pp_point(trace, 0), pp_point(trace, trace.n - 1), 2 * sizeof(double));
    assert_near(reals_of(result, "lengths")[0], 0.6 * PP_PI, 0.02);
}

/* No stretch of it that is straight enough for a piece holds more than about five of its points. */
TEST(a_faint_circle_is_found_whole)
{
    const pp_points points = uniform_points(400, 2, 1);
    const arc shape = {0, 60, 0.5, 0.5, 0.35, 0, 2 * PP_PI, 0.003};
    plant_arc(points, shape);
    const pp_result *result = fit("detect", "", points);
    assert_follows(trace_of(result, part_of(result, 0, 60)), shape, 0.006);
}

/* `lines` finds 25 such points in every pattern of 5,000. */
TEST(a_thin_sparse_line_is_a_curve)
{
    const pp_result *result =
        fit("detect", "", simulated_points("line", "n=5000 members=25 length=0.2", NULL));
    assert_int_equal(count_curves(result), 1);
    assert_in_range(ints_of(result, "part_counts")[0], 18, 32);
}

TEST(a_curve_carries_on_through_knots_and_a_gap)
{
    const pp_points points = uniform_points(2000, 2, 1);
    const arc shape = {0, 200, 0.5, 0.1, 0.5, 0.7, 1.45, 0.004};
    plant_arc(points, shape);
    plant_arc(points, (arc){200, 200, 0.5, 0.1, 0.5, 1.65, 2.4, 0.004});
    plant_arc(points, (arc){400, 100, 0.5, 0.1, 0.5, 1, 1, 0.007});
    plant_arc(points, (arc){500, 100, 0.5, 0.1, 0.5, 2.2, 2.2, 0.007});
    const pp_result *result = fit("detect", "", points);
    for (size_t first = 0; first < 600; first += 100) {
        assert_int_equal(part_of(result, first, 100), 0);
    }
    assert_follows(trace_of(result, 0), shape, 0.008);
}

TEST(curves_that_cross_branch_or_run_side_by_side_are_separate)
{
    const arc main = {0, 300, 0.5, 0.1, 0.5, 0.7, 2.4, 0.003};
    const arc others[] = {{300, 200, 0, 0.6, 0.5, -0.6, 0.6, 0.003},
                          {300, 200, 0.3, 0.85, 0.32, -0.9, 0.2, 0.003},
                          {300, 200, 0.5, 0.1, 0.525, 0.9, 2.2, 0.003}};
    for (size_t i = 0; i < PP_COUNT_OF(others); i++) {
        const pp_points points = uniform_points(2000, 2, 1);
        plant_arc(points, main);
        plant_arc(points, others[i]);
        const pp_result *result = fit("detect", "", points);
        assert_int_not_equal(part_of(result, 0, 300), part_of(result, 300, 200));
        assert_follows(trace_of(result, part_of(result, 0, 300)), main, 0.006);
        assert_follows(trace_of(result, part_of(result, 300, 200)), others[i], 0.006);
    }
}

TEST(a_diffuse_fringe_is_not_drawn)
{
    const pp_points points = uniform_points(2500, 2, 1);
    plant(points, (planted){0, 600, 0.5, 0.5, 0.5, 0.15, 0.002});
    plant(points, (planted){600, 500, 0.5, 0.5, 0.5, 0.15, 0.015});
    const pp_result *result = fit("detect", "", points);
    assert_int_equal(count_curves(result), 1);
    assert_between(reals_of(result, "thicknesses")[part_of(result, 0, 600)], 0.0015, 0.003);
}

TEST(a_curve_in_space_is_traced)
{
    const pp_points points = uniform_points(1500, 3, 1);
    const arc shape = {0, 300, 0.5, 0.35, 0.3, 0, PP_PI, 0.004};
    plant_arc(points, shape);
    const pp_result *result = fit("detect", "", points);
    assert_near(value_of(result, "n_parts"), 1, 0);
    const pp_points trace = trace_of(result, 0);
    assert_follows(trace, shape, 0.01);
    for (size_t i = 0; i < trace.n; i++) {
        assert_near(pp_point(trace, i)[2], pp_point(trace, i)[0], 0.01);
    }
}

TEST(a_round_cluster_is_a_spot)
{
    const pp_points points = uniform_points(1000, 2, 1);
    plant(points, (planted){0, 200, 0.5, 0.5, 0, 0.01, 0.01});
    const pp_result *result = fit("detect", "", points);
    assert_string_equal(text_of(result, "part_kinds", 0), "spot");
    assert_int_equal(count_of(result, "trace_points"), 0);
    assert_near(reals_of(result, "thicknesses")[0], 0.01, 0.002);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_half_circle_is_one_curve_with_its_length_and_scatter),
        cmocka_unit_test(a_ring_is_a_closed_curve),
        cmocka_unit_test(a_faint_circle_is_found_whole),
        cmocka_unit_test(a_thin_sparse_line_is_a_curve),
        cmocka_unit_test(a_curve_carries_on_through_knots_and_a_gap),
        cmocka_unit_test(curves_that_cross_branch_or_run_side_by_side_are_separate),
        cmocka_unit_test(a_diffuse_fringe_is_not_drawn),
        cmocka_unit_test(a_curve_in_space_is_traced),
        cmocka_unit_test(a_round_cluster_is_a_spot),
    };
    return RUN_TESTS(tests);
}
