#include "support.h"

#include "geometry/windows/remote.h"
#include "numeric/tails.h"

static size_t find_remote(pp_points points, uint8_t **remote)
{
    size_t count = 0;
    *remote = SCRATCH(uint8_t, points.n);
    assert_ok(pp_find_remote(&(pp_job){0}, points, *remote, &count));
    return count;
}

TEST(rows_far_off_along_any_axis_are_found)
{
    const size_t sizes[] = {20, 300, 20000};
    for (size_t s = 0; s < PP_COUNT_OF(sizes); s++) {
        for (size_t dim = 1; dim <= 5; dim++) {
            const pp_points points = moved_points(uniform_points(sizes[s], dim, s + 1), 1, 40);
            uint8_t *remote = NULL;
            assert_int_equal(find_remote(points, &remote), 0);
            memset(coords_of(points) + 3 * dim, 0, dim * sizeof(double));
            coords_of(points)[8 * dim - 1] = -9999;
            assert_int_equal(find_remote(points, &remote), 2);
            assert_true(remote[3] && remote[7]);
        }
    }
}

TEST(many_rows_at_one_remote_place_are_found_but_a_second_cluster_is_not)
{
    const pp_points points = moved_points(uniform_points(1000, 2, 1), 1, 40);
    uint8_t *remote = NULL;
    for (size_t i = 0; i < 200; i++) {
        coords_of(points)[i] -= 40;
    }
    assert_int_equal(find_remote(points, &remote), 0);
    memset(coords_of(points), 0, 200 * sizeof(double));
    assert_int_equal(find_remote(points, &remote), 100);
}

/* Cauchy's distribution has the heaviest tail in common use. Its greatest value is over four times
 * the next in a quarter of all samples, and the rule allows one in 200. */
TEST(heavy_tails_are_seldom_remote)
{
    const uint64_t patterns = 1000;
    double alarms = 0;
    for (uint64_t seed = 1; seed <= patterns; seed++) {
        const pp_points points = uniform_points(300, 1, seed);
        for (size_t i = 0; i < points.n; i++) {
            coords_of(points)[i] = tan(PP_PI * (points.coords[i] - 0.5));
        }
        uint8_t *remote = NULL;
        alarms += find_remote(points, &remote) > 0;
    }
    assert_true(pp_log_binomial_tail(alarms, (double)patterns, 1.0 / 200) > log(0.001));
}

TEST(a_view_without_rows_keeps_the_numbers_of_the_rest)
{
    pp_dataset *data = dataset_of(uniform_points(5, 2, 1));
    assert_ok(pp_dataset_leave_out(data, (uint8_t[]){1, 0, 0, 0, 0}, 5, NULL));
    pp_dataset rest;
    pp_dataset_view_without(scratch_arena(), data, (uint8_t[]){0, 1, 0, 0}, &rest);
    assert_int_equal(rest.points.n, 3);
    assert_int_equal(pp_dataset_row(&rest, 1), 3);
    assert_memory_equal(pp_point(rest.points, 1), pp_point(data->points, 2), 2 * sizeof(double));
    pp_dataset_destroy(data);
}

TEST(methods_name_a_remote_row_unless_the_window_is_known)
{
    const char *const quick = "chains=2 draws=20 max_moves=2000";
    const char *const methods[][2] = {{"mixture", ""},    {"dcm", ""},          {"knn", ""},
                                      {"cells", ""},      {"lines", ""},        {"voronoi", ""},
                                      {"segment", quick}, {"intensity", quick}, {"uniformity", ""}};
    const pp_points points = moved_points(uniform_points(60, 2, 1), 0.02, 0.9);
    memset(coords_of(points) + 22, 0, 2 * sizeof(double));
    pp_window *known = unit_box(2);
    for (size_t m = 0; m < PP_COUNT_OF(methods); m++) {
        assert_true(warns_of(fit(methods[m][0], methods[m][1], points), "row 12 "));
        assert_false(warns_of(fit_in(methods[m][0], methods[m][1], points, known), "remote"));
    }
    pp_window_destroy(known);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_far_off_along_any_axis_are_found),
        cmocka_unit_test(many_rows_at_one_remote_place_are_found_but_a_second_cluster_is_not),
        cmocka_unit_test(heavy_tails_are_seldom_remote),
        cmocka_unit_test(a_view_without_rows_keeps_the_numbers_of_the_rest),
        cmocka_unit_test(methods_name_a_remote_row_unless_the_window_is_known),
    };
    return RUN_TESTS(tests);
}
