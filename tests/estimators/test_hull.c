#include "support.h"

/* The corners of the cross-polytope, whose volume is 2^d / d!, hidden among points inside it. */
TEST(volumes_match_closed_forms)
{
    for (size_t dim = 1; dim <= 7; dim++) {
        const pp_points points =
            moved_points(uniform_points(200, dim, dim), 1.9 / dim, -0.95 / dim);
        for (size_t i = 0; i < 2 * dim * dim; i++) {
            coords_of(points)[i] = i / dim / 2 == i % dim ? pow(-1, i / dim % 2 == 1) : 0;
        }
        const pp_result *result = fit("hull", "", moved_points(points, 1, 5e6));
        assert_near(value_of(result, "volume"), pow(2, dim) / tgamma(dim + 1), 1e-12);
        assert_near(value_of(result, "corrected_volume") / value_of(result, "volume"),
                    200.0 / (200 - 2 * dim), 1e-12);
        assert_int_equal(count_of(result, "vertices"), 2 * dim);
        assert_int_equal(count_of(result, "offsets"), 1U << dim);
    }
    for (size_t dim = 2; dim <= 6; dim++) {
        const pp_result *cube = fit("hull", "", lattice_points(3, dim));
        assert_near(value_of(cube, "volume"), pow(2, dim), 1e-10);
        /* In 6 dimensions Qhull keeps a few points that lie flat on the boundary. */
        assert_in_range(count_of(cube, "vertices"), 1U << dim, dim < 6 ? 1U << dim : 70);
    }
}

TEST(facets_touch_their_corners_and_bound_all_points)
{
    for (size_t dim = 2; dim <= 5; dim++) {
        const pp_points points = uniform_points(100, dim, dim);
        const pp_result *result = fit("hull", "", points);
        const double *offsets = reals_of(result, "offsets");
        for (size_t facet = 0; facet < count_of(result, "offsets"); facet++) {
            const double *normal = reals_of(result, "normals") + facet * dim;
            for (size_t i = 0; i < points.n; i++) {
                assert_between(pp_dot(normal, pp_point(points, i), dim), -INFINITY,
                               offsets[facet] + 1e-13);
            }
            const size_t corner = (size_t)ints_of(result, "facets")[facet * dim + facet % dim];
            assert_near(pp_dot(normal, pp_point(points, corner), dim), offsets[facet], 1e-13);
            assert_true(ints_of(result, "is_vertex")[corner]);
        }
    }
}

TEST(flat_points_have_vertices_but_no_volume)
{
    const double coords[] = {1, 1, 1, 3, 3, 3, 2, 2, 2, 0, 1, 0, 1, 1.1, 1};
    const size_t ranks[] = {0, 1, 1, 2, 2};
    for (size_t n = 1; n <= 5; n++) {
        const pp_result *result = fit("hull", "", (pp_points){coords, n, 3});
        assert_near(value_of(result, "volume"), 0, 0);
        assert_near(value_of(result, "rank"), ranks[n - 1], 0);
        assert_int_equal(count_of(result, "vertices"), ranks[n - 1] + 1);
        assert_true(warns_of(result, "no volume"));
    }
}

TEST(too_many_dimensions_are_refused_by_a_stated_limit)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit("hull", "", uniform_points(50, 9, 1), &result, &err),
                     PP_LIMIT_EXCEEDED);
    assert_mentions(err.message, "limited to 8 dimensions");
    assert_int_equal(try_fit("hull", "", uniform_points(1001, 7, 1), &result, &err),
                     PP_LIMIT_EXCEEDED);
    assert_mentions(err.message, "limited to 1000 points");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(volumes_match_closed_forms),
        cmocka_unit_test(facets_touch_their_corners_and_bound_all_points),
        cmocka_unit_test(flat_points_have_vertices_but_no_volume),
        cmocka_unit_test(too_many_dimensions_are_refused_by_a_stated_limit),
    };
    return RUN_TESTS(tests);
}
