#include "support.h"

#include "geometry/neighbours/strip.h"
#include "geometry/windows/window.h"

static pp_strip random_strip(pp_random *random)
{
    pp_strip strip = {.centre = {pp_random_uniform(random), pp_random_uniform(random)},
                      .half_length = pp_random_uniform(random),
                      .half_width = pow(pp_random_uniform(random), 4)};
    pp_random_direction(random, 2, strip.direction);
    return strip;
}

TEST(gathering_agrees_with_brute_force)
{
    const pp_points points = uniform_points(3000, 2, 1);
    pp_kdtree tree;
    assert_ok(pp_kdtree_build(&(pp_job){0}, scratch_arena(), points, &tree));
    pp_offset *found = SCRATCH(pp_offset, points.n);
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (int trial = 0; trial < 300; trial++) {
        const pp_strip strip = random_strip(&random);
        size_t rows = 0;
        for (size_t i = pp_strip_gather(&strip, &tree, found); i-- > 0;) {
            rows += tree.rows[found[i].position] + 1;
        }
        for (size_t i = 0; i < points.n; i++) {
            const double x = pp_point(points, i)[0] - strip.centre[0];
            const double y = pp_point(points, i)[1] - strip.centre[1];
            const double turn = atan2(y, x) - atan2(strip.direction[1], strip.direction[0]);
            const bool inside = fabs(hypot(x, y) * cos(turn)) <= strip.half_length &&
                                fabs(hypot(x, y) * sin(turn)) <= strip.half_width;
            rows -= inside ? i + 1 : 0;
        }
        assert_int_equal(rows, 0);
    }
}

/* The diagonal band |x - y| <= 0.1 covers 0.19 of the square and 0.09 of the frame's hole. */
TEST(areas_are_clipped_to_the_window)
{
    pp_window *frame = frame_window(0);
    const pp_strip diagonal = pp_strip_between((double[]){-1, -1}, (double[]){2, 2});
    const double reach = 0.1 / sqrt(2);
    assert_near(pp_strip_area_in(&diagonal, -reach, reach, frame->outline), 0.1, 1e-12);
    const pp_strip edge = pp_strip_between((double[]){0.2, 0}, (double[]){0.7, 0});
    assert_near(pp_strip_area_in(&edge, 0, 0.1, frame->outline), 0.05, 1e-12);
    assert_near(pp_strip_area_in(&edge, -0.1, 0, frame->outline), 0, 1e-12);
    pp_window_destroy(frame);
}

/* A band of half width h through the middle of the unit disc covers 2 (h sqrt(1 - h^2) + asin h) of
 * it. The polygon has so many sides that its own area is short by only 1.3e-7. */
TEST(areas_are_clipped_to_a_window_of_many_vertices)
{
    static const size_t size = 12345;
    pp_arena memory = {0};
    double *coords = PP_NEW(&memory, double, 2 * size);
    for (size_t i = 0; i < size; i++) {
        coords[2 * i] = cos(2 * PP_PI * (double)i / (double)size);
        coords[2 * i + 1] = sin(2 * PP_PI * (double)i / (double)size);
    }
    pp_polygon disc;
    pp_polygon_build(&memory, (pp_rings){coords, &size, 1}, (double[]){0, 0}, &disc);
    for (int step = 1; step < 10; step++) {
        const double h = 0.1 * step;
        const pp_strip band = {{0, 0}, {cos(step), sin(step)}, 3, 0};
        assert_near(pp_strip_area_in(&band, -h, h, &disc), 2 * (h * sqrt(1 - h * h) + asin(h)),
                    2e-7);
    }
    pp_arena_release(&memory);
}

TEST(a_fit_finds_the_axes_of_a_rectangle)
{
    const pp_strip truth = {{3, 4}, {0.6, 0.8}, 2, 1e-3};
    const pp_strip seen_from = {{2, 5}, {0.8, 0.6}, 0, 0};
    pp_offset_sums sums = {0};
    for (int corner = 0; corner < 4; corner++) {
        double point[2];
        pp_strip_point(&truth, corner % 2 ? 2 : -2, corner / 2 ? 1e-3 : -1e-3, point);
        pp_offset_sums_add(&sums, pp_strip_offset(&seen_from, point[0], point[1]), 0.5);
    }
    const pp_strip fitted = pp_strip_fit(&seen_from, &sums);
    for (size_t j = 0; j < 2; j++) {
        assert_near(fitted.centre[j], truth.centre[j], 1e-12);
        assert_near(fitted.direction[j], truth.direction[j], 1e-12);
    }
    assert_near(fitted.half_length, 2, 1e-12);
    assert_near(fitted.half_width, 1e-3, 1e-10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gathering_agrees_with_brute_force),
        cmocka_unit_test(areas_are_clipped_to_the_window),
        cmocka_unit_test(areas_are_clipped_to_a_window_of_many_vertices),
        cmocka_unit_test(a_fit_finds_the_axes_of_a_rectangle),
    };
    return RUN_TESTS(tests);
}
