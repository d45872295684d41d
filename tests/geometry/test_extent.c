#include "support.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/rounding/grid.h"
#include "geometry/shapes/extent.h"

static double resolution_of(pp_points points)
{
    double steps[2];
    assert_ok(pp_find_grid_steps(points, steps, NULL));
    return pp_max(steps[0], steps[1]);
}

TEST(the_resolution_is_the_rounding_step)
{
    const pp_points points = uniform_points(3000, 2, 1);
    assert_between(resolution_of(points), 0, 1e-6);
    for (size_t i = 100; i < 2 * points.n; i++) { /* a few stay precise, as in real catalogues */
        coords_of(points)[i] = round(points.coords[i] * 100) / 100;
    }
    assert_near(resolution_of(points), 0.01, 1e-12);
    assert_near(resolution_of(moved_points(points, 1, 5e6)), 0.01, 1e-8);
    assert_near(resolution_of(lattice_points(200, 2)), 1, 0);
}

TEST(the_rank_ignores_units_and_sees_dependence)
{
    const pp_points points = uniform_points(100, 5, 1);
    size_t rank = 0;
    for (size_t i = 0; i < points.n; i++) {
        double *point = coords_of(points) + 5 * i;
        point[1] *= 1e-9;
        point[3] = 2 * point[0] - point[2];
        point[4] = 1;
    }
    assert_ok(pp_affine_rank(scratch_arena(), points, &rank, NULL));
    assert_int_equal(rank, 3);
}

TEST(coincident_points_match_brute_force)
{
    const pp_points points = uniform_points(600, 2, 1);
    for (size_t i = 0; i < 2 * points.n; i++) {
        coords_of(points)[i] = round(points.coords[i] * 20 - 10); /* both 0 and -0 occur */
    }
    uint32_t first[600];
    size_t distinct = 0;
    assert_ok(pp_find_coincident(points, first, &distinct, NULL));
    for (size_t i = 0; i < points.n; i++) {
        size_t expected = 0;
        while (pp_squared_distance(pp_point(points, i), pp_point(points, expected), 2) > 0) {
            expected++;
        }
        assert_int_equal(first[i], expected);
        distinct -= expected == i;
    }
    assert_int_equal(distinct, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_resolution_is_the_rounding_step),
        cmocka_unit_test(the_rank_ignores_units_and_sees_dependence),
        cmocka_unit_test(coincident_points_match_brute_force),
    };
    return RUN_TESTS(tests);
}
