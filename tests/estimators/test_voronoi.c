#include "support.h"

#include "geometry/windows/window.h"

static const pp_result *cells_in(pp_points points, pp_window *window, const char *options)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_window(data, window, PP_OUTSIDE_LEAVE_OUT, NULL));
    const pp_result *result = fit_dataset("voronoi", options, data);
    pp_dataset_destroy(data);
    pp_window_destroy(window);
    return result;
}

static void assert_areas_fill_the_window(const pp_result *result)
{
    const double *areas = reals_of(result, "area");
    double sum = 0;
    for (size_t i = count_of(result, "area"); i-- > 0;) {
        sum += areas[i];
    }
    assert_near(sum / value_of(result, "volume"), 1, 1e-11);
}

enum { PLAIN, FAR_AWAY, LATTICE, DUPLICATES, LAST_BITS, NESTED, COLLINEAR, THIN, KINDS };

static pp_points awkward_points(size_t dim, size_t kind)
{
    const size_t side = dim == 2 ? 50 : 13;
    const pp_points points = kind == LATTICE ? moved_points(lattice_points(side, dim), 0.01, 0.3)
                                             : uniform_points(2500, dim, kind);
    double *x = coords_of(points);
    for (size_t i = 0; i < points.n * dim; i++) {
        const size_t row = i / dim;
        switch (kind) {
        case FAR_AWAY:
            x[i] += 5e6;
            break;
        case DUPLICATES:
            x[i] = round(x[i] * 40) / 40;
            break;
        case LAST_BITS:
            x[i] = row % 3 ? nextafter(x[i - dim], round(x[i])) : x[i];
            break;
        case NESTED:
            x[i] = 0.5 + (x[i] - 0.5) * pow(1e-4, row % 4);
            break;
        case COLLINEAR:
            x[i] = x[row * dim];
            break;
        case THIN:
            x[i] *= i % dim ? 1 : 1e-6;
            break;
        default:
            break;
        }
    }
    return points;
}

/* The cell cut by every other point, with no triangulation, blocks or tree. */
static double brute_force_area(pp_points points, size_t site, const pp_window *box)
{
    pp_cell cell = pp_cell_in(scratch_arena(), points.dim);
    pp_cell_reset(&cell, box->bounds, pp_point(points, site));
    size_t multiplicity = 0;
    for (size_t other = 0; other < points.n; other++) {
        double offset[3];
        for (size_t j = 0; j < points.dim; j++) {
            offset[j] = pp_point(points, other)[j] - pp_point(points, site)[j];
        }
        multiplicity += pp_dot(offset, offset, points.dim) == 0;
        pp_cell_bisect(&cell, offset, 0);
    }
    return pp_cell_volume(&cell) / multiplicity;
}

TEST(areas_match_brute_force_on_awkward_points)
{
    for (size_t index = 0; index < 2 * KINDS; index++) {
        const pp_points points = awkward_points(2 + index / KINDS, index % KINDS);
        pp_dataset *data = dataset_of(points);
        pp_window *box = NULL;
        assert_ok(pp_dataset_get_window(data, &box, NULL));
        const pp_result *result = fit_dataset("voronoi", "threads=2", data);
        assert_areas_fill_the_window(result);
        for (size_t i = 0; i < points.n; i += 17) {
            const double expected = brute_force_area(points, i, box);
            assert_true(reals_of(result, "area")[i] > 0 || expected < 1e-15);
            assert_near(reals_of(result, "area")[i], expected,
                        1e-9 * expected + 1e-15 * box->volume);
        }
        pp_window_destroy(box);
        pp_dataset_destroy(data);
    }
}

TEST(areas_fill_every_kind_of_window)
{
    const char *const kinds[] = {"principal-box", "ball", "ellipsoid", "hull", "tight-hull"};
    for (size_t index = 0; index < 2 * (LATTICE + 1); index++) {
        pp_dataset *data = dataset_of(awkward_points(2 + index % 2, index / 2));
        for (size_t k = 0; k < PP_COUNT_OF(kinds); k++) {
            assert_ok(pp_dataset_estimate_window(data, kinds[k], NULL));
            assert_areas_fill_the_window(fit_dataset("voronoi", "threads=2", data));
        }
        pp_dataset_destroy(data);
    }
}

/* From deldir 1.0-6, with rw = c(0, 1, 0, 1). */
TEST(areas_match_deldir)
{
    const double coords[] = {0.1, 0.2, 0.8, 0.15, 0.55, 0.5, 0.3, 0.85, 0.95, 0.7, 0.42, 0.31};
    const double expected[] = {0.141115098674, 0.159392203015, 0.150083474816,
                               0.235072421477, 0.166980125138, 0.147356676880};
    const pp_result *result = cells_in((pp_points){coords, 6, 2}, unit_box(2), "");
    for (size_t i = 0; i < 6; i++) {
        assert_near(reals_of(result, "area")[i], expected[i], 1e-10);
    }
}

TEST(one_two_or_three_points_divide_a_known_window)
{
    const double coords[] = {0.1, 0.1, 0.3, 0.1, 0.9, 0.1};
    const double expected[3][3] = {{0.75}, {0.2, 0.55}, {0.2, 0.225, 0.325}};
    for (size_t n = 1; n <= 3; n++) {
        const pp_result *result = cells_in((pp_points){coords, n, 2}, frame_window(0), "");
        for (size_t i = 0; i < n; i++) {
            assert_near(reals_of(result, "area")[i], expected[n - 1][i], 1e-15);
        }
    }
}

/* The sides of the second lattice's cells run along the edges of the hole. */
TEST(polygons_enclose_the_areas_in_a_window_with_a_hole)
{
    const pp_points sets[] = {uniform_points(3000, 2, 1), uniform_points(5, 2, 1),
                              moved_points(lattice_points(17, 2), 1.0 / 16, 0),
                              moved_points(lattice_points(16, 2), 1.0 / 16, 1.0 / 32)};
    for (size_t index = 0; index < 2 * PP_COUNT_OF(sets); index++) {
        const double offset = index % 2 ? 5e6 : 0;
        const pp_points points = moved_points(sets[index / 2], 1, offset);
        const pp_result *result = cells_in(points, frame_window(offset), "polygons=1");
        assert_areas_fill_the_window(result);
        const double *rings = ring_areas(result);
        double *enclosed = SCRATCH(double, points.n);
        for (size_t ring = 0; ring < count_of(result, "ring_rows"); ring++) {
            enclosed[ints_of(result, "ring_rows")[ring]] += rings[ring];
        }
        for (size_t i = 0; i < points.n; i++) {
            assert_near(enclosed[i], reals_of(result, "area")[i], 1e-14 + 4e-16 * offset);
        }
    }
}

/* Two points are Delaunay neighbours when some circle through them is empty. The centres of such
 * circles lie on their bisector, and each other point rules out one end of it. */
static bool have_an_empty_circle(pp_points points, size_t a, size_t b)
{
    const double *p = pp_point(points, a);
    const double *q = pp_point(points, b);
    double low = -INFINITY;
    double high = INFINITY;
    for (size_t i = 0; i < points.n; i++) {
        const double *r = pp_point(points, i);
        const double side = (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
        const double limit = ((r[0] - p[0]) * (r[0] - q[0]) + (r[1] - p[1]) * (r[1] - q[1])) / side;
        high = side > 0 ? fmin(high, limit) : high;
        low = side < 0 ? fmax(low, limit) : low;
    }
    return low < high;
}

/* A triangulation of n points with h on the hull has 3 n - 3 - h edges. */
TEST(neighbours_are_the_delaunay_edges)
{
    const pp_points points = uniform_points(2500, 2, 1);
    const pp_result *result = fit("voronoi", "neighbours=1", points);
    const int64_t *pairs = ints_of(result, "neighbours");
    const size_t count = count_of(result, "neighbours") / 2;
    assert_int_equal(count, 3 * points.n - 3 - count_of(fit("hull", "", points), "vertices"));
    for (size_t i = 0; i < count; i++) {
        assert_true(have_an_empty_circle(points, (size_t)pairs[2 * i], (size_t)pairs[2 * i + 1]));
    }
    assert_int_equal(count_of(fit("voronoi", "neighbours=1", lattice_points(6, 3)), "neighbours"),
                     2 * 3 * 5 * 36);
    assert_same_results(result, fit("voronoi", "neighbours=1 threads=3", points));
}

TEST(other_dimensions_are_refused)
{
    pp_result *result = NULL;
    assert_int_equal(try_fit("voronoi", "", uniform_points(50, 4, 1), &result, NULL),
                     PP_UNSUPPORTED);
    assert_int_equal(try_fit("voronoi", "polygons=1", uniform_points(50, 3, 1), &result, NULL),
                     PP_UNSUPPORTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(areas_match_brute_force_on_awkward_points),
        cmocka_unit_test(areas_fill_every_kind_of_window),
        cmocka_unit_test(areas_match_deldir),
        cmocka_unit_test(one_two_or_three_points_divide_a_known_window),
        cmocka_unit_test(polygons_enclose_the_areas_in_a_window_with_a_hole),
        cmocka_unit_test(neighbours_are_the_delaunay_edges),
        cmocka_unit_test(other_dimensions_are_refused),
    };
    return RUN_TESTS(tests);
}
