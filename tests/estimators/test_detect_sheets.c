/* The sheets of detect, and what it makes of depths and errors of location. Lengths are in km. */
#include "support.h"

#include "numeric/tails.h"

#define RADIANS (PP_PI / 180)

static const double box[] = {60, 60, 20};

/* Rows from `first` on are spread evenly over a rectangle, and scattered about it. Its middle is
 * `east` of the middle of the box. The third coordinate is a depth. */
typedef struct {
    size_t first, count;
    double strike, dip, length, width, scatter;
    double east, curvature;
} fault;

static pp_points clutter(size_t n, uint64_t seed)
{
    const pp_points points = uniform_points(n, 3, seed);
    for (size_t i = 0; i < 3 * n; i++) {
        coords_of(points)[i] *= box[i % 3];
    }
    return points;
}

/* Aki and Richards's vectors along the strike, down the dip and along the normal. */
static void axes_of(double strike, double dip, double axes[3][3])
{
    const double s = strike * RADIANS;
    const double d = dip * RADIANS;
    const double all[3][3] = {{sin(s), cos(s), 0},
                              {cos(s) * cos(d), -sin(s) * cos(d), sin(d)},
                              {cos(s) * sin(d), -sin(s) * sin(d), -cos(d)}};
    memcpy(axes, all, sizeof all);
}

static void plant_fault(pp_points points, fault shape, uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_LAYOUT, (uint32_t)shape.first);
    double axes[3][3];
    axes_of(shape.strike, shape.dip, axes);
    for (size_t i = shape.first; i < shape.first + shape.count; i++) {
        const double u = shape.length * (pp_random_uniform(&random) - 0.5);
        const double v = shape.width * (pp_random_uniform(&random) - 0.5);
        double *point = coords_of(points) + 3 * i;
        for (size_t j = 0; j < 3; j++) {
            point[j] = box[j] / 2 + u * axes[0][j] + v * axes[1][j] +
                       shape.curvature * u * u / 2 * axes[2][j] +
                       shape.scatter * pp_random_normal(&random);
        }
        point[0] += shape.east;
    }
}

static size_t count_sheets(const pp_result *result)
{
    size_t sheets = 0;
    for (size_t p = 0; p < count_of(result, "part_kinds"); p++) {
        sheets += strcmp(text_of(result, "part_kinds", p), "sheet") == 0;
    }
    return sheets;
}

static double normal_error(const pp_result *result, size_t part, fault truth)
{
    double found[3][3];
    double axes[3][3];
    axes_of(reals_of(result, "strikes")[part], reals_of(result, "dips")[part], found);
    axes_of(truth.strike, truth.dip, axes);
    return acos(pp_min(fabs(pp_dot(found[2], axes[2], 3)), 1)) / RADIANS;
}

/* Chi-squared on 40 degrees of freedom lies between these 999 times in 1,000. The errors are
 * widened by up to 1.3 for sheets among others, which a lone one does not need. */
TEST(the_measures_of_a_plane_are_as_good_as_their_standard_errors_say)
{
    static const char *const fields[][2] = {{"strikes", "strikes_se"},
                                            {"dips", "dips_se"},
                                            {"thicknesses", "thicknesses_se"},
                                            {"lengths", "lengths_se"},
                                            {"widths", "widths_se"}};
    double sums[PP_COUNT_OF(fields)] = {0};
    for (uint64_t seed = 0; seed < 40; seed++) {
        const fault truth = {0,  150, 5 + 8.7 * (double)seed, 30 + 1.3 * (double)seed,
                             25, 12,  .scatter = 0.2};
        const pp_points points = clutter(500, seed);
        plant_fault(points, truth, seed);
        const pp_result *result = fit("detect", "depth=1", points);
        assert_string_equal(text_of(result, "part_kinds", 0), "sheet");
        const double values[] = {truth.strike, truth.dip, truth.scatter, truth.length, truth.width};
        for (size_t f = 0; f < PP_COUNT_OF(fields); f++) {
            sums[f] += pow((reals_of(result, fields[f][0])[0] - values[f]) /
                               reals_of(result, fields[f][1])[0],
                           2);
        }
    }
    for (size_t f = 0; f < PP_COUNT_OF(fields); f++) {
        assert_between(sums[f], 16.9 / (1.3 * 1.3), 76.1);
    }
}

TEST(without_depth_the_third_coordinate_points_up)
{
    const pp_points points = clutter(800, 1);
    plant_fault(points, (fault){0, 300, 30, 50, 25, 12, .scatter = 0.2}, 1);
    const pp_result *result = fit("detect", "", points);
    assert_near(reals_of(result, "strikes")[0], 210, 1);
    assert_near(reals_of(result, "dips")[0], 50, 1);
    pp_result *refused = NULL;
    pp_error err;
    assert_int_equal(try_fit("detect", "depth=1", uniform_points(50, 2, 1), &refused, &err),
                     PP_INVALID_ARGUMENT);
    assert_mentions(err.message, "add the depths");
}

static double mesh_area(const pp_result *result)
{
    const pp_points vertices = {reals_of(result, "mesh_points"),
                                count_of(result, "mesh_points") / 3, 3};
    double area = 0;
    for (size_t t = 0; t < count_of(result, "triangle_parts"); t++) {
        double squares[3];
        for (size_t i = 0; i < 3; i++) {
            const int64_t *corners = ints_of(result, "mesh_triangles") + 3 * t;
            assert_in_range(corners[i], 0, vertices.n - 1);
            squares[i] = pp_squared_distance(pp_point(vertices, (size_t)corners[i]),
                                             pp_point(vertices, (size_t)corners[(i + 1) % 3]), 3);
        }
        area +=
            sqrt(pp_max(4 * squares[0] * squares[1] - pow(squares[0] + squares[1] - squares[2], 2),
                        0)) /
            4;
    }
    return area;
}

/* The ends of the bent one lie 4 km from the plane through its middle. */
TEST(the_mesh_covers_a_flat_or_a_bent_sheet)
{
    for (int bent = 0; bent <= 1; bent++) {
        const fault truth = {0, 1500, 30, 70, 40, 10, 0.15, .curvature = 0.02 * bent};
        const pp_points points = clutter(2500, 1);
        plant_fault(points, truth, 1);
        const pp_result *result = fit("detect", "depth=1", points);
        assert_int_equal(count_sheets(result), 1);
        assert_near(reals_of(result, "thicknesses")[0], 0.15, 0.02);
        assert_near(mesh_area(result), 400, 40);
        double axes[3][3];
        axes_of(truth.strike, truth.dip, axes);
        for (size_t i = 0; i < count_of(result, "mesh_points"); i += 3) {
            const double *vertex = reals_of(result, "mesh_points") + i;
            const double offset[] = {vertex[0] - 30, vertex[1] - 30, vertex[2] - 10};
            assert_near(pp_dot(offset, axes[2], 3),
                        truth.curvature * pow(pp_dot(offset, axes[0], 3), 2) / 2, 0.15);
        }
    }
}

TEST(sheets_that_cross_or_run_side_by_side_are_separate)
{
    const fault main = {0, 500, 30, 80, 25, 10, .scatter = 0.15};
    const fault others[] = {{500, 300, 70, 80, 25, 10, .scatter = 0.15},
                            {500, 300, 30, 80, 25, 10, 0.15, .east = 1.2}};
    for (size_t i = 0; i < PP_COUNT_OF(others); i++) {
        const pp_points points = clutter(2000, 1);
        plant_fault(points, main, 1);
        plant_fault(points, others[i], 1);
        const pp_result *result = fit("detect", "depth=1", points);
        assert_int_equal(count_sheets(result), 2);
        assert_near((double)ints_of(result, "part_counts")[1], 300, 40);
        assert_between(normal_error(result, 0, main), 0, 1);
        assert_between(normal_error(result, 1, others[i]), 0, 1);
    }
}

TEST(a_diffuse_fringe_is_no_sheet)
{
    const pp_points points = clutter(2500, 1);
    plant_fault(points, (fault){0, 600, 30, 80, 30, 10, .scatter = 0.15}, 1);
    plant_fault(points, (fault){600, 600, 30, 80, 30, 10, .scatter = 1.2}, 1);
    const pp_result *result = fit("detect", "depth=1", points);
    assert_int_equal(count_sheets(result), 1);
    const size_t sheet = ints_of(result, "outline_sizes")[0] > 0 ? 0 : 1;
    assert_near(reals_of(result, "thicknesses")[sheet], 0.15, 0.05);
}

static pp_points zone_of_patches(fault zone, uint64_t seed)
{
    const pp_points centres = clutter(zone.count, seed + 100);
    const pp_points points = clutter(2600, seed);
    plant_fault(centres, zone, seed + 100);
    for (size_t k = 0; k < zone.count; k++) {
        plant_fault(points, (fault){30 * k, 30, 110 + (double)k, 70, 4, 3, .scatter = 0.15}, seed);
        for (size_t i = 90 * k; i < 90 * (k + 1); i++) {
            coords_of(points)[i] += pp_point(centres, k)[i % 3] - box[i % 3] / 2;
        }
    }
    return points;
}

/* In about one pattern of five the patches happen to line up in a few thinner sheets, which are
 * then reported. At that rate, fewer than 4 of 8 are one sheet once in 100 times. The 60 patches
 * fix the dip to about 0.6 / (3.5 sqrt(60)) radians, which is 1.3 degrees. */
TEST(a_zone_of_small_patches_is_mostly_one_sheet)
{
    const fault zone = {0, 60, 140, 80, 30, 12, .scatter = 0.6};
    size_t whole = 0;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        const pp_result *result = fit("detect", "depth=1", zone_of_patches(zone, seed));
        assert_string_equal(text_of(result, "part_kinds", 0), "sheet");
        if (ints_of(result, "part_counts")[0] > 1200) {
            assert_between(normal_error(result, 0, zone), 0, 5);
            whole++;
        }
    }
    assert_in_range(whole, 4, 8);
}

/* From `first` on, a quarter of the rows are at 10 km and the rest are in a thin layer. */
static void lay_layer(pp_points points, size_t first, uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_LAYOUT, 1);
    for (size_t i = first; i < points.n; i++) {
        coords_of(points)[3 * i + 2] = i % 4 == 0 ? 10 : 7 + pp_random_normal(&random);
    }
}

TEST(a_layer_and_a_default_depth_are_clutter)
{
    const uint64_t patterns = SANITIZED ? 3 : 30;
    double alarms = 0;
    for (uint64_t seed = 1; seed <= patterns; seed++) {
        const pp_points points = clutter(1500, seed);
        lay_layer(points, 30, seed);
        const pp_result *result = fit("detect", "depth=1", points);
        alarms += value_of(result, "n_features") > 0;
        assert_int_equal(count_of(result, "fixed_depths"), 1);
        assert_near(reals_of(result, "fixed_depths")[0], 10, 0);
        assert_true(warns_of(result, "looks like a default"));
        assert_true(seed > 1 || value_of(fit("detect", "", points), "n_features") > 0);
    }
    assert_true(pp_log_binomial_tail(alarms, (double)patterns, 0.05) > log(0.001));
}

TEST(a_fault_is_found_through_a_layer)
{
    const fault truth = {0, 400, 30, 60, 25, 14, .scatter = 0.2};
    const pp_points points = clutter(3000, 1);
    lay_layer(points, 400, 1);
    plant_fault(points, truth, 1);
    const pp_result *result = fit("detect", "depth=1", points);
    assert_int_equal(count_sheets(result), 1);
    assert_between(normal_error(result, 0, truth), 0, 1);
    /* At the middle of the layer 1,950 points give 1950 / (3600 sqrt(2 pi)) to each cubic km. */
    const double places[] = {30, 30, 10, 30, 30, 10.001, 10, 30, 7};
    double values[3];
    assert_ok(pp_result_predict(result, "label", places, 3, 3, NULL, values, NULL));
    assert_near(values[0], 0, 0);
    assert_near(values[1], 1, 0);
    assert_ok(pp_result_predict(result, "clutter_intensity", places, 3, 3, NULL, values, NULL));
    assert_near(values[2], 0.216, 0.04);
}

/* Moves each row by its own error, from 0.03 to 1 km and twice that in depth. The errors of every
 * tenth row, which are middling, are stated as unknown. */
static double *mislocate(pp_points points, uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_LAYOUT, 2);
    double *covariances = SCRATCH(double, 9 * points.n);
    for (size_t i = 0; i < points.n; i++) {
        const double error = 0.03 * pow(1 / 0.03, i % 10 == 0 ? 0.5 : pp_random_uniform(&random));
        for (size_t j = 0; j < 3; j++) {
            const double sd = j == 2 ? 2 * error : error;
            coords_of(points)[3 * i + j] += sd * pp_random_normal(&random);
            covariances[9 * i + 4 * j] = i % 10 == 0 ? 0 : sd * sd;
        }
    }
    return covariances;
}

TEST(stated_errors_improve_the_normal_and_are_taken_out_of_the_thickness)
{
    const fault truth = {0, 200, 30, 60, 14, 8, .scatter = 0.1};
    double angles[2] = {0, 0};
    double thicknesses[2] = {0, 0};
    for (uint64_t seed = 1; seed <= 16; seed++) {
        const pp_points points = clutter(500, seed);
        plant_fault(points, truth, seed);
        const double *errors = mislocate(points, seed);
        pp_dataset *data = dataset_of(points);
        for (int stated = 0; stated <= 1; stated++) {
            assert_ok(pp_dataset_set_errors(data, stated ? errors : NULL, points.n, NULL));
            const pp_result *result = fit_dataset("detect", "depth=1", data);
            angles[stated] += normal_error(result, 0, truth) / 16;
            thicknesses[stated] += reals_of(result, "thicknesses")[0] / 16;
        }
        pp_dataset_destroy(data);
    }
    assert_between(angles[1] / angles[0], 0, 0.8);
    assert_between(thicknesses[0], 0.2, 1);
    assert_near(thicknesses[1], 0.1, 0.02);
}

TEST(overstated_errors_of_depth_do_not_lay_a_sheet_flat)
{
    const fault truth = {0, 300, 30, 80, 20, 8, .scatter = 0.1};
    const pp_points points = clutter(600, 1);
    plant_fault(points, truth, 1);
    double *covariances = SCRATCH(double, 9 * points.n);
    for (size_t i = 0; i < points.n; i++) {
        covariances[9 * i] = covariances[9 * i + 4] = 1;
        covariances[9 * i + 8] = 25;
    }
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_errors(data, covariances, points.n, NULL));
    const pp_result *result = fit_dataset("detect", "depth=1", data);
    pp_dataset_destroy(data);
    assert_between(normal_error(result, 0, truth), 0, 1);
    assert_between(reals_of(result, "thicknesses")[0], 0, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_measures_of_a_plane_are_as_good_as_their_standard_errors_say),
        cmocka_unit_test(without_depth_the_third_coordinate_points_up),
        cmocka_unit_test(the_mesh_covers_a_flat_or_a_bent_sheet),
        cmocka_unit_test(sheets_that_cross_or_run_side_by_side_are_separate),
        cmocka_unit_test(a_diffuse_fringe_is_no_sheet),
        cmocka_unit_test(a_zone_of_small_patches_is_mostly_one_sheet),
        cmocka_unit_test(a_layer_and_a_default_depth_are_clutter),
        cmocka_unit_test(a_fault_is_found_through_a_layer),
        cmocka_unit_test(stated_errors_improve_the_normal_and_are_taken_out_of_the_thickness),
        cmocka_unit_test(overstated_errors_of_depth_do_not_lay_a_sheet_flat),
    };
    return RUN_TESTS(tests);
}
