/* The search of Hall, Tajvidi and Malin. */
#include "support.h"

#include <stdio.h>

static const pp_result *fit_in_square(const char *options, pp_points points)
{
    pp_window *window = unit_box(2);
    const pp_result *result = fit_in("lines", options, points, window);
    pp_window_destroy(window);
    return result;
}

/* In the core, the right side and the left of a strip with (a, b, c) = (0.1, 0.3, 0.02). */
static void count_directly(pp_points points, const double *centre, double degrees, int64_t *counts)
{
    for (size_t i = 0; i < points.n; i++) {
        const double x = pp_point(points, i)[0] - centre[0];
        const double y = pp_point(points, i)[1] - centre[1];
        const double turn = atan2(y, x) - degrees * PP_PI / 180;
        const double across = hypot(x, y) * sin(turn);
        if (fabs(hypot(x, y) * cos(turn)) <= 0.15 && fabs(across) <= 0.05) {
            counts[fabs(across) <= 0.01 ? 0 : 1 + (across > 0)]++;
        }
    }
}

static void compare_with_brute_force(const char *rule, bool mean, double v)
{
    const pp_points points = uniform_points(600, 2, 1);
    char options[256];
    (void)snprintf(options, sizeof options,
                   "search=grid strip_width=0.1 strip_length=0.3 core_width=0.02 u=1.3 grid_size=9 "
                   "angle_step=7 threads=2 %s",
                   rule);
    const pp_result *result = fit_in_square(options, points);
    size_t listed = 0;
    for (size_t i = 0; i < 81 * 26; i++) {
        const size_t cell[2] = {i / 26 % 9, i / 26 / 9};
        const double centre[2] = {((double)cell[0] + 0.5) / 9, ((double)cell[1] + 0.5) / 9};
        int64_t counts[3] = {0};
        count_directly(points, centre, (double)(i % 26) * 7, counts);
        const double t = mean ? (double)(counts[1] + counts[2]) / 4
                              : pp_max((double)counts[1], (double)counts[2]) / 2;
        if ((double)counts[0] >= pp_max(t + 1.3 * sqrt(t * pp_max(log(t), 1)), v)) {
            assert_true(listed < count_of(result, "strip_angles"));
            assert_near(reals_of(result, "strip_angles")[listed], (double)(i % 26) * 7, 1e-12);
            assert_near(reals_of(result, "strip_centres")[2 * listed + 1], centre[1], 1e-12);
            assert_memory_equal(ints_of(result, "strip_counts") + 3 * listed++, counts,
                                sizeof counts);
        }
    }
    assert_true(listed > 20);
    assert_near(value_of(result, "n_strips"), (double)listed, 0);
}

TEST(rejections_equal_brute_force)
{
    compare_with_brute_force("v=2", false, 2);
    compare_with_brute_force("v=2 sides=mean", true, 2);
    compare_with_brute_force("w=1.1", false, 1.1 * log(600));
}

/* Section 3.1 has 12 at u = 4, to the nearest whole number. Counts have a standard deviation of 5.
 */
TEST(false_positives_are_as_many_as_in_the_paper)
{
    double total = 0;
    for (uint64_t seed = 1; seed <= 200; seed++) {
        total += value_of(fit_in_square("search=grid strip_width=0.1 strip_length=0.6 "
                                        "core_width=0.01 u=4 v=2 grid_size=10 angle_step=5",
                                        uniform_points(100, 2, seed)),
                          "n_strips");
    }
    assert_near(total / 200, 12, 0.5 + 3.3 * 5 / sqrt(200));
}

TEST(strips_over_one_line_are_merged_in_any_units)
{
    const pp_points points = uniform_points(1000, 2, 1);
    plant(points, (planted){0, 80, 0.475, 0.525, 0.7, 0.03, 0.0005});
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[2 * i] *= 1e6;
    }
    const pp_result *result = fit("lines", "search=grid core_width=0.005", points);
    assert_true(value_of(result, "n_strips") > 3);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_near(tan(*reals_of(result, "angles") * PP_PI / 180) * 1e6, tan(0.7), 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rejections_equal_brute_force),
        cmocka_unit_test(false_positives_are_as_many_as_in_the_paper),
        cmocka_unit_test(strips_over_one_line_are_merged_in_any_units),
    };
    return RUN_TESTS(tests);
}
