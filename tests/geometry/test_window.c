#include "support.h"

#include "geometry/shapes/enclosing.h"
#include "geometry/shapes/polygon.h"
#include "geometry/windows/window.h"

static const char *const kinds[] = {"box",       "unbiased-box", "principal-box", "ball",
                                    "mean-ball", "ellipsoid",    "hull",          "tight-hull"};

static pp_window *estimated(pp_points points, const char *kind)
{
    pp_dataset *data = dataset_of(points);
    pp_window *window = NULL;
    assert_ok(pp_dataset_estimate_window(data, kind, NULL));
    assert_ok(pp_dataset_get_window(data, &window, NULL));
    pp_dataset_destroy(data);
    return window;
}

static double volume_of(pp_points points, const char *kind)
{
    pp_window *window = estimated(points, kind);
    const double volume = pp_window_volume(window);
    pp_window_destroy(window);
    return volume;
}

static size_t count_inside(const pp_window *window, pp_points points)
{
    uint8_t *inside = SCRATCH(uint8_t, points.n);
    assert_ok(pp_window_contains(window, points.coords, points.n, points.dim, inside, NULL));
    size_t count = 0;
    for (size_t i = 0; i < points.n; i++) {
        count += inside[i];
    }
    return count;
}

TEST(a_tilted_rectangle_has_its_known_volumes)
{
    const double corners[] = {0, 0, 8, 6, 5, 10, -3, 4, 2.5, 5};
    const double volumes[] = {110,           110 * 1.5 * 1.5, 50,  PP_PI * 31.25,
                              PP_PI * 31.25, PP_PI * 25,      250, 50};
    for (size_t k = 0; k < PP_COUNT_OF(kinds); k++) {
        assert_near(volume_of(moved_points((pp_points){corners, 5, 2}, 1, 5e6), kinds[k]),
                    volumes[k], 1e-6);
    }
}

/* Uniform points of the bounding box that fall inside give the volume, and are uniform on the
 * window; the window's own draws must then fill each orthant about the centre as they do. */
static void check_against_rejection(const pp_window *window)
{
    const size_t dim = window->dim;
    pp_window *box = NULL;
    assert_ok(pp_window_create_box(window->bounds, dim, &box, NULL));
    const pp_points trials = simulated_points("uniform", "n=40000 seed=2", box);
    const pp_points draws = simulated_points("uniform", "n=5000", window);
    const double share = window->volume / box->volume;
    const double accepted = (double)count_inside(window, trials);
    assert_near(accepted / 40000, share, 4.5 * sqrt(fabs(share * (1 - share)) / 40000) + 1e-9);
    assert_int_equal(count_inside(window, draws), draws.n);
    double shares[2][4] = {{0}};
    for (size_t set = 0; set < 2; set++) {
        const pp_points points = set == 0 ? trials : draws;
        for (size_t i = 0; i < points.n; i++) {
            const double *point = pp_point(points, i);
            const size_t part = 2 * (point[0] > 0.3 * window->bounds[0] + 0.7 * window->bounds[1]) +
                                (point[dim - 1] > window->centre[dim - 1]);
            shares[set][part] +=
                window->shape->contains(window, point) / (set == 0 ? accepted : 5000);
        }
    }
    for (size_t part = 0; part < 4; part++) {
        assert_near(shares[1][part], shares[0][part], 4.5 * sqrt(0.25 / accepted + 0.25 / 5000));
    }
    pp_window_destroy(box);
}

TEST(estimates_hold_their_points_and_sample_uniformly)
{
    for (size_t dim = 1; dim <= 4; dim++) {
        const pp_points points = uniform_points(40, dim, dim);
        for (size_t i = 0; i < points.n; i++) {
            double *point = coords_of(points) + i * dim;
            point[0] = point[0] * point[0] + point[dim - 1] + (dim % 2 ? 0 : 5e6);
        }
        for (size_t k = 0; k < PP_COUNT_OF(kinds); k++) {
            pp_window *window = estimated(points, kinds[k]);
            assert_int_equal(count_inside(window, points), points.n);
            check_against_rejection(window);
            pp_window_destroy(window);
        }
    }
}

TEST(known_windows_have_their_volumes)
{
    pp_window *windows[3] = {frame_window(5e6)};
    assert_ok(
        pp_window_create_ellipsoid((double[]){1, 2}, (double[]){5, 2, 2, 4}, 2, &windows[1], NULL));
    assert_ok(pp_window_create_hull((double[]){0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3}, 4, 3,
                                    &windows[2], NULL));
    const double volumes[] = {0.75, 4 * PP_PI, 1};
    for (size_t i = 0; i < 3; i++) {
        assert_near(pp_window_volume(windows[i]), volumes[i], 1e-13);
        check_against_rejection(windows[i]);
        pp_window_destroy(windows[i]);
    }
}

/* One estimate of the unit square from 60 points has a standard deviation below 0.06. */
TEST(the_corrected_estimates_are_about_unbiased)
{
    double hull = 0;
    double box = 0;
    for (uint64_t seed = 1; seed <= 400; seed++) {
        hull += volume_of(uniform_points(60, 2, seed), "hull") / 400;
        box += volume_of(uniform_points(60, 2, seed), "unbiased-box") / 400;
    }
    assert_near(hull, 1, 0.012);
    assert_near(box, 1, 0.012);
}

/* The smallest ball is the only one whose centre is in the hull of the points on its sphere: from
 * there, no direction brings all of them nearer. */
TEST(the_smallest_ball_cannot_be_shrunk)
{
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (size_t dim = 2; dim <= 40; dim += dim / 2) {
        const pp_points points =
            dim < 5 && dim % 2 == 0 ? lattice_points(4, dim) : uniform_points(300, dim, dim);
        double *centre = SCRATCH(double, dim);
        double *moved = SCRATCH(double, dim);
        assert_ok(pp_enclosing_centre(points, centre, NULL));
        double least = 0;
        for (size_t trial = 0; trial < 600; trial++) {
            pp_random_direction(&random, dim, moved);
            for (size_t j = 0; j < dim; j++) { /* at random, or towards a point */
                moved[j] = centre[j] +
                           1e-6 * (trial > 0) *
                               (trial % 2 ? moved[j]
                                          : pp_point(points, trial / 2 % points.n)[j] - centre[j]);
            }
            double reach = 0;
            for (size_t i = 0; i < points.n; i++) {
                reach = fmax(reach, pp_squared_distance(pp_point(points, i), moved, dim));
            }
            least = trial == 0 ? reach : least;
            assert_between(reach, least * (1 - 1e-11), INFINITY);
        }
    }
}

TEST(the_smallest_ball_of_a_simplex_is_its_circumsphere)
{
    enum { DIM = 30 };
    const pp_points points = moved_points(uniform_points(200, DIM, 1), 0.05, 0);
    memset(coords_of(points) + 100 * DIM, 0, DIM * DIM * sizeof(double));
    for (size_t j = 0; j < DIM; j++) {
        coords_of(points)[(100 + j) * DIM + j] = 1;
    }
    double centre[DIM];
    assert_ok(pp_enclosing_centre(points, centre, NULL));
    for (size_t j = 0; j < DIM; j++) {
        assert_near(centre[j], 1.0 / DIM, 1e-10);
    }
}

static pp_status polygon_area(const double *coords, const size_t *sizes, size_t rings, double *area,
                              pp_error *err)
{
    pp_window *window = NULL;
    const pp_status status = pp_window_create_polygon(coords, sizes, rings, &window, err);
    *area = pp_window_volume(window);
    pp_window_destroy(window);
    return status;
}

TEST(unambiguous_polygons_are_repaired)
{
    double area = 0;
    assert_ok(
        polygon_area((double[]){0, 0, 0, 2, 0, 2, 3, 0, 0, 0}, (size_t[]){5}, 1, &area, NULL));
    assert_near(area, 3, 0);
    /* An island in a hole, all anticlockwise, and a part that shares an edge with the outside. */
    const double nested[] = {2, 2, 3, 2, 3, 3, 2, 3, 0, 0, 5, 0, 5, 5, 0,
                             5, 1, 1, 4, 1, 4, 4, 1, 4, 5, 1, 7, 2, 5, 3};
    assert_ok(polygon_area(nested, (size_t[]){4, 4, 4, 3}, 4, &area, NULL));
    assert_near(area, 25 - 9 + 1 + 2, 0);
}

TEST(ambiguous_polygons_are_refused_with_the_place)
{
    double area = 0;
    pp_error err;
    assert_int_equal(
        polygon_area((double[]){0, 0, 2, 2, 2, 0, 0, 2}, (size_t[]){4}, 1, &area, &err),
        PP_BAD_DATA);
    assert_mentions(err.message, "cross near (1, 1)");
    assert_int_equal(polygon_area((double[]){0, 0, 2, 0, 2, 2, 0, 2, 1, 1, 3, 1, 3, 3, 1, 3},
                                  (size_t[]){4, 4}, 2, &area, &err),
                     PP_BAD_DATA);
    assert_mentions(err.message, "cross near (2, 1)");
    assert_int_equal(polygon_area((double[]){0, 0, 1, 1, 2, 2}, (size_t[]){3}, 1, &area, &err),
                     PP_BAD_DATA);
    assert_int_equal(polygon_area((double[]){0, 0, 1, NAN, 2, 0}, (size_t[]){3}, 1, &area, &err),
                     PP_BAD_DATA);
    assert_int_equal(polygon_area((double[]){0, 0}, (size_t[]){SIZE_MAX, 2}, 2, &area, &err),
                     PP_LIMIT_EXCEEDED);
}

static double turn(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

TEST(a_random_ring_is_refused_exactly_when_it_crosses_itself)
{
    for (uint64_t seed = 1; seed <= 3000; seed++) {
        const pp_points ring = uniform_points(4 + seed % 4, 2, seed);
        bool crosses = false;
        for (size_t i = 0; i < ring.n * ring.n; i++) {
            const double *a = pp_point(ring, i / ring.n);
            const double *b = pp_point(ring, (i / ring.n + 1) % ring.n);
            const double *c = pp_point(ring, i % ring.n);
            const double *d = pp_point(ring, (i + 1) % ring.n);
            crosses |= turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
        }
        double area = 0;
        assert_int_equal(polygon_area(ring.coords, &ring.n, 1, &area, NULL),
                         crosses ? PP_BAD_DATA : PP_OK);
    }
}

TEST(windows_with_no_volume_are_refused)
{
    const double line[] = {0, 0, 1, 1, 2, 2, 3, 3};
    pp_dataset *data = dataset_of((pp_points){line, 4, 2});
    assert_int_equal(pp_dataset_estimate_window(data, "hull", NULL), PP_BAD_DATA);
    assert_int_equal(pp_dataset_estimate_window(data, "principal-box", NULL), PP_BAD_DATA);
    assert_int_equal(pp_dataset_estimate_window(data, "ellipsoid", NULL), PP_BAD_DATA);
    pp_dataset_destroy(data);
    pp_window *window = NULL;
    assert_int_equal(pp_window_create_box((double[]){1, 0}, 1, &window, NULL), PP_BAD_DATA);
    assert_int_equal(pp_window_create_ball(line, -1, 2, &window, NULL), PP_BAD_DATA);
    assert_int_equal(pp_window_create_ellipsoid(line, (double[]){1, 2, 2, 1}, 2, &window, NULL),
                     PP_BAD_DATA);
    assert_null(window);
}

TEST(points_outside_are_counted_or_left_out)
{
    const double coords[] = {0, 0, 0.5, 0.5, 0.25, 0.5, 2, 0, 0.9, 0.9};
    pp_dataset *data = dataset_of((pp_points){coords, 5, 2});
    pp_window *frame = frame_window(0);
    pp_error err;
    assert_int_equal(pp_dataset_set_window(data, frame, PP_OUTSIDE_REFUSE, &err), PP_BAD_DATA);
    assert_mentions(err.message, "2 of the 5");
    assert_int_equal(err.index, 1);
    assert_true(pp_dataset_uses_row(data, 1));
    assert_ok(pp_dataset_set_window(data, frame, PP_OUTSIDE_LEAVE_OUT, &err));
    pp_window_destroy(frame);
    const pp_result *result = fit_dataset("mixture", "", data);
    assert_near(value_of(result, "volume"), 0.75, 0);
    assert_memory_equal(ints_of(result, "label"), ((int64_t[]){0, -1, 0, -1, 0}),
                        5 * sizeof(int64_t));
    assert_memory_equal(ints_of(fit_dataset("hull", "", data), "vertices"), ((int64_t[]){0, 4, 2}),
                        3 * sizeof(int64_t));
    pp_dataset_destroy(data);
}

TEST(shares_of_circles_agree_with_counting_along_them)
{
    enum { STEPS = 20000 };
    pp_window *frame = frame_window(0);
    const double centres[][2] = {{0.1, 0.2}, {0.5, 0.9}, {0, 0.3}, {0.25, 0.25}, {1, 1}};
    const double radii[] = {0.05, 0.25, 0.5, 0.8};
    for (size_t c = 0; c < PP_COUNT_OF(centres); c++) {
        double shares[PP_COUNT_OF(radii)];
        pp_polygon_circle_shares(frame->outline, centres[c], 0.8, radii, PP_COUNT_OF(radii),
                                 shares);
        for (size_t r = 0; r < PP_COUNT_OF(radii); r++) {
            double inside = 0;
            for (size_t i = 0; i < STEPS; i++) {
                const double turn = 2 * PP_PI * ((double)i + 0.5) / STEPS;
                inside +=
                    frame->shape->contains(frame, (double[]){centres[c][0] + radii[r] * cos(turn),
                                                             centres[c][1] + radii[r] * sin(turn)});
            }
            assert_near(shares[r], inside / STEPS, 8.0 / STEPS);
        }
    }
    pp_window_destroy(frame);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_of_circles_agree_with_counting_along_them),
        cmocka_unit_test(a_tilted_rectangle_has_its_known_volumes),
        cmocka_unit_test(estimates_hold_their_points_and_sample_uniformly),
        cmocka_unit_test(known_windows_have_their_volumes),
        cmocka_unit_test(the_corrected_estimates_are_about_unbiased),
        cmocka_unit_test(the_smallest_ball_cannot_be_shrunk),
        cmocka_unit_test(the_smallest_ball_of_a_simplex_is_its_circumsphere),
        cmocka_unit_test(unambiguous_polygons_are_repaired),
        cmocka_unit_test(ambiguous_polygons_are_refused_with_the_place),
        cmocka_unit_test(a_random_ring_is_refused_exactly_when_it_crosses_itself),
        cmocka_unit_test(windows_with_no_volume_are_refused),
        cmocka_unit_test(points_outside_are_counted_or_left_out),
    };
    return RUN_TESTS(tests);
}
