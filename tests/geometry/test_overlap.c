#include "support.h"

#include "geometry/shapes/hull.h"
#include "geometry/shapes/overlap.h"
#include "geometry/shapes/polygon.h"
#include "geometry/shapes/polytope.h"
#include "geometry/windows/window.h"

static const double zeros[PP_MAX_POLYTOPE_DIM] = {0};

static double box_polytope_volume(const double *bounds, const double *planes, size_t count,
                                  const double *origin, pp_polytope *work)
{
    pp_polytope_reset(work, bounds, origin);
    for (const double *plane = planes; count-- > 0; plane += work->dim + 1) {
        pp_polytope_cut(work, plane, plane[work->dim], PP_NO_TAG);
    }
    return pp_polytope_volume(work);
}

TEST(lenses_match_closed_forms)
{
    const double r = 0.7;
    const double s = 1.1;
    for (int tenth = 5; tenth < 18; tenth++) {
        const double d = tenth / 10.0;
        const double area = r * r * acos((d * d + r * r - s * s) / (2 * d * r)) +
                            s * s * acos((d * d + s * s - r * r) / (2 * d * s)) -
                            sqrt((r + s - d) * (d + r - s) * (d - r + s) * (d + r + s)) / 2;
        const double volume = PP_PI * (r + s - d) * (r + s - d) *
                              (d * d + 2 * d * (r + s) - 3 * (r - s) * (r - s)) / (12 * d);
        assert_near(pp_ball_share_in_ball(2, r, s, d) * PP_PI * r * r, area, 1e-13);
        assert_near(pp_ball_share_in_ball(3, s, r, d) * 4 / 3 * PP_PI * s * s * s, volume, 1e-13);
    }
    assert_near(pp_ball_share_in_ball(5, 1, 2, 0.5), 1, 0);
    assert_near(pp_ball_share_in_ball(5, 2, 1, 0), 1.0 / 32, 1e-15);
    assert_near(pp_ball_share_in_ball(5, 1, 2, 3.5), 0, 0);
}

/* A small ball multiplies a very thin cap of the large one by a very large number. */
TEST(lenses_match_sampling_in_many_dimensions)
{
    for (size_t dim = 10; dim <= 100; dim += 45) {
        pp_window *ball = NULL;
        double *centre = SCRATCH(double, dim);
        centre[0] = 0.95;
        assert_ok(pp_window_create_ball(centre, 0.4, dim, &ball, NULL));
        const pp_points points = simulated_points("uniform", "n=20000", ball);
        double inside = 0;
        for (size_t i = 0; i < points.n; i++) {
            inside += pp_dot(pp_point(points, i), pp_point(points, i), dim) <= 1;
        }
        assert_near(pp_ball_share_in_ball(dim, 0.4, 1, 0.95), inside / 20000,
                    4 * sqrt(0.25 / 20000));
        pp_window_destroy(ball);
    }
}

TEST(boxes_overlap_axis_by_axis)
{
    assert_near(pp_box_share_in_box(2, (double[]){0, 2, 0, 4}, (double[]){1, 5, -1, 1}), 0.125, 0);
    assert_near(pp_box_share_in_box(2, (double[]){0, 2, 0, 4}, (double[]){3, 5, 5, 6}), 0, 0);
}

/* The sum of d uniform numbers is below t with the Irwin-Hall probability. At a whole t the plane
 * passes through vertices of the cube. */
TEST(a_cut_cube_has_the_irwin_hall_volume)
{
    for (size_t dim = 2; dim <= PP_MAX_POLYTOPE_DIM; dim++) {
        pp_polytope work = pp_polytope_in(scratch_arena(), dim);
        for (int halves = -1; halves <= 2 * (int)dim + 1; halves++) {
            double planes[2 * (PP_MAX_POLYTOPE_DIM + 1)];
            for (size_t j = 0; j < 2 * (dim + 1); j++) { /* the same plane twice */
                planes[j] = j % (dim + 1) < dim ? 1 : halves / 2.0;
            }
            double expected = 0;
            for (size_t k = 0; k <= dim && k < halves / 2.0; k++) {
                expected +=
                    pow(-1, k) * pow(halves / 2.0 - k, dim) / (tgamma(k + 1) * tgamma(dim - k + 1));
            }
            assert_near(box_polytope_volume((double[]){0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1}, planes,
                                            2, zeros, &work),
                        expected, 1e-12);
        }
    }
}

TEST(two_halves_of_a_box_share_out_qhulls_volume)
{
    for (size_t dim = 2; dim <= 5; dim++) {
        pp_hull hull;
        pp_polytope work = pp_polytope_in(scratch_arena(), dim);
        assert_ok(pp_hull_build(scratch_arena(), uniform_points(14, dim, dim), &hull, NULL));
        const double left = box_polytope_volume((double[]){0, 0.4, 0, 1, 0, 1, 0, 1, 0, 1},
                                                hull.planes, hull.facet_count, hull.origin, &work);
        const double right = box_polytope_volume((double[]){0.4, 1, 0, 1, 0, 1, 0, 1, 0, 1},
                                                 hull.planes, hull.facet_count, hull.origin, &work);
        assert_true(left > 0 && right > 0);
        assert_near(left + right, exp(hull.log_volume), 1e-11);
    }
}

TEST(a_box_and_a_disc_overlap_a_polygon_with_a_hole)
{
    pp_window *frame = frame_window(0);
    pp_convex box = pp_convex_in(scratch_arena());
    pp_convex_reset(&box, (double[]){-1, 0.5, 0.25, 2}, zeros);
    assert_near(pp_polygon_clip_area(frame->outline, zeros, &box), 0.5 * 0.75 - 0.25 * 0.5, 1e-15);
    assert_near(pp_polygon_disc_share(frame->outline, (double[]){0.25, 0.25}, 0.2), 0.75, 1e-14);
    assert_near(pp_polygon_disc_share(frame->outline, (double[]){0.5, 0.5}, 0.5), 1 - 1 / PP_PI,
                1e-14);
    assert_near(pp_polygon_disc_share(frame->outline, (double[]){0.1, 0.1}, 0.05), 1, 0);
    pp_window_destroy(frame);
}

TEST(a_box_cuts_a_known_cap_from_a_ball)
{
    pp_window *ball = NULL;
    pp_cell cell = pp_cell_in(scratch_arena(), 3);
    assert_ok(pp_window_create_ball(zeros, 2, 3, &ball, NULL));
    pp_cell_reset(&cell, (double[]){1.5, 3, 0, 3, -3, 3}, zeros);
    assert_near(ball->shape->clip(ball, zeros, &cell), PP_PI * 0.25 * (6 - 0.5) / 3 / 2, 1e-13);
    pp_window_destroy(ball);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lenses_match_closed_forms),
        cmocka_unit_test(lenses_match_sampling_in_many_dimensions),
        cmocka_unit_test(boxes_overlap_axis_by_axis),
        cmocka_unit_test(a_cut_cube_has_the_irwin_hall_volume),
        cmocka_unit_test(two_halves_of_a_box_share_out_qhulls_volume),
        cmocka_unit_test(a_box_and_a_disc_overlap_a_polygon_with_a_hole),
        cmocka_unit_test(a_box_cuts_a_known_cap_from_a_ball),
    };
    return RUN_TESTS(tests);
}
