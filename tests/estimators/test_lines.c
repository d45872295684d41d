/* The adaptive search. */
#include "support.h"

/* Puts `count` points from row `first` on evenly between two places, each coordinate with an error
 * of up to `jitter`. */
static void draw_line(pp_points points, size_t first, size_t count, const double *ends,
                      double jitter)
{
    pp_random random = pp_random_stream(first + count, PP_RANDOM_TESTS, 77);
    for (size_t i = 0; i < count; i++) {
        const double share = ((double)i + pp_random_uniform(&random)) / (double)count;
        for (size_t j = 0; j < points.dim; j++) {
            coords_of(points)[(first + i) * points.dim + j] =
                ends[j] + share * (ends[points.dim + j] - ends[j]) +
                jitter * (2 * pp_random_uniform(&random) - 1);
        }
    }
}

/* The label that four fifths of these points have. */
static int64_t line_of(const pp_result *result, size_t first, size_t count)
{
    const int64_t *labels = ints_of(result, "label") + first;
    for (int64_t line = 1; line <= (int64_t)value_of(result, "n_features"); line++) {
        size_t members = 0;
        for (size_t i = 0; i < count; i++) {
            members += labels[i] == line;
        }
        if (5 * members >= 4 * count) {
            return line;
        }
    }
    fail_msg("no line holds rows %zu to %zu", first, first + count - 1);
    return 0;
}

static const pp_result *find_lines(const char *options, pp_points points, double expected)
{
    const pp_result *result = fit("lines", options, points);
    assert_near(value_of(result, "n_features"), expected, 0);
    return result;
}

TEST(a_short_line_among_5000_points_is_found_and_measured)
{
    const pp_points points = uniform_points(5000, 2, 1);
    const double ends[] = {0.3, 0.4, 0.42, 0.56};
    draw_line(points, 0, 25, ends, 0.0004);
    const pp_result *result = find_lines("threads=2", points, 1);
    assert_int_equal(line_of(result, 0, 25), 1);
    assert_between(*reals_of(result, "p_values"), 0, 1e-6);
    assert_near(*reals_of(result, "angles"), atan2(4, 3) * 180 / PP_PI, 0.2);
    assert_between(*reals_of(result, "widths"), 0.0007, 0.002);
    assert_near(*reals_of(result, "scatters"), 0.0004 / sqrt(3), 1e-4);
    assert_near(*reals_of(result, "expected_counts") /
                    (5000 * *reals_of(result, "lengths") * *reals_of(result, "widths")),
                1.1, 0.4);
    for (size_t i = 0; i < 4; i++) {
        assert_near(reals_of(result, "segments")[i], ends[i], 0.03);
    }
    assert_near((double)*ints_of(result, "counts"), (double)count_of(result, "members"), 0);
    for (size_t i = 0; i < count_of(result, "members"); i++) {
        assert_int_equal(ints_of(result, "label")[ints_of(result, "members")[i]], 1);
    }
}

TEST(crossing_lines_and_the_arms_of_a_v_are_kept_apart)
{
    const double lines[][4] = {{0.1, 0.1, 0.4, 0.4},
                               {0.1, 0.35, 0.4, 0.15},
                               {0.6, 0.2, 0.9, 0.3},
                               {0.6, 0.2, 0.9, 0.4},
                               {0.05, 0.6, 0.95, 0.9}};
    const pp_points points = uniform_points(1500, 2, 2);
    for (size_t k = 0; k < 5; k++) {
        draw_line(points, 40 * k, 40, lines[k], 0.0005);
    }
    const pp_result *result = find_lines("threads=2", points, 5);
    unsigned seen = 0;
    for (size_t k = 0; k < 5; k++) {
        seen |= 1U << line_of(result, 40 * k, 40);
    }
    assert_int_equal(seen, 0x3e);
    assert_same_results(result, fit("lines", "threads=1", points));
    const pp_result *moved = fit("lines", "threads=2", moved_points(points, 1e3, 5e6));
    assert_memory_equal(ints_of(result, "label"), ints_of(moved, "label"), 1500 * sizeof(int64_t));
}

TEST(a_line_that_is_dense_in_part_or_broad_is_reported_once)
{
    const pp_points points = uniform_points(2000, 2, 3);
    draw_line(points, 0, 60, (double[]){0.1, 0.1, 0.9, 0.5}, 0.001);
    draw_line(points, 60, 300, (double[]){0.3, 0.2, 0.5, 0.3}, 0.001);
    plant(points, (planted){360, 600, 0.5, 0.75, 0.2, 0.1, 0.004});
    const pp_result *result = find_lines("threads=2", points, 2);
    assert_int_equal(line_of(result, 0, 60), line_of(result, 60, 300));
    assert_int_not_equal(line_of(result, 0, 60), line_of(result, 360, 600));
}

TEST(level_and_upright_lines_are_found_even_on_the_edge)
{
    const pp_points points = uniform_points(1000, 2, 4);
    draw_line(points, 0, 20, (double[]){0.2, 0.5, 0.5, 0.5}, 0);
    draw_line(points, 20, 20, (double[]){0.7, 0.2, 0.7, 0.6}, 0);
    draw_line(points, 40, 20, (double[]){0.3, 0, 0.8, 0}, 0);
    const pp_result *result = find_lines("threads=2", points, 3);
    assert_near(sin(reals_of(result, "angles")[line_of(result, 0, 20) - 1] * PP_PI / 180), 0, 1e-4);
    assert_near(reals_of(result, "angles")[line_of(result, 20, 20) - 1], 90, 0.01);
    assert_true(line_of(result, 40, 20) > 0);
    assert_true(warns_of(result, "fixed depth"));

    const pp_points flat = uniform_points(30, 2, 1);
    draw_line(flat, 0, 30, (double[]){0, 7, 1, 7}, 0);
    assert_int_equal(line_of(find_lines("", flat, 1), 0, 30), 1);
}

/* The frame's lower bar is a quarter wide, so a side that ignored the window would seem half empty.
 */
TEST(only_the_part_of_a_strip_in_the_window_counts)
{
    pp_window *window = frame_window(0);
    const pp_points clutter = simulated_points("uniform", "n=1500", window);
    const pp_points points = moved_points(clutter, 1, 0);
    draw_line(points, 0, 20, (double[]){0.01, 0.5, 0.24, 0.5}, 0.002);
    draw_line(points, 20, 20, (double[]){0.76, 0.5, 0.99, 0.5}, 0.002);
    const pp_result *result = fit_in("lines", "threads=2", points, window);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_int_equal(line_of(result, 0, 40), 1);
    assert_near(*reals_of(result, "expected_counts") / *reals_of(result, "widths"),
                1460 / 0.75 * (*reals_of(result, "lengths") - 0.5), 250);

    pp_window_destroy(window);
}

enum {
    UNIFORM,
    GRADIENT,
    STEP,
    CLUSTERS,
    CLUMPS,
    ROUNDED,
    PARTLY_ROUNDED,
    COPIES,
    NEAR_COPIES,
    TURNED_GRID,
    OUTLIER,
    NULLS
};

static pp_points pattern_without_lines(int kind, uint64_t seed)
{
    const pp_points points = uniform_points(500, 2, seed);
    double *xy = coords_of(points);
    for (size_t i = 0; i < 2 * points.n; i++) {
        const double u = xy[i];
        if (kind == GRADIENT && i % 2 == 0) {
            xy[i] = (sqrt(1 + 99 * u) - 1) / 9;
        } else if (kind == STEP && i % 2 == 0) {
            xy[i] = u < 1.0 / 6 ? 3 * u : 0.4 + 0.6 * u;
        } else if (kind == ROUNDED || (kind == PARTLY_ROUNDED && i < 400)) {
            xy[i] = round(u / 0.05) * 0.05;
        } else if (kind == COPIES || (kind == NEAR_COPIES && i >= 800)) {
            xy[i] = xy[i % 200] + (kind == NEAR_COPIES ? 1e-6 * u : 0);
        } else if (kind == TURNED_GRID && i % 2 == 1) {
            const double cell[2] = {round(30 * xy[i - 1]), round(30 * u)};
            xy[i - 1] = cos(0.4) * cell[0] - sin(0.4) * cell[1];
            xy[i] = sin(0.4) * cell[0] + cos(0.4) * cell[1];
        }
    }
    xy[0] = kind == OUTLIER ? -999 : xy[0];
    const size_t size = kind == CLUSTERS ? 80 : 10;
    for (size_t first = 0; (kind == CLUSTERS || kind == CLUMPS) && first < 400; first += size) {
        plant_afresh(points,
                     (planted){first, size, xy[2 * first], xy[2 * first + 1], 0, 0.01, 0.01},
                     (uint32_t)seed);
    }
    return points;
}

/* Wald's sequential test of the promised rate of false alarms, 5 %, against twice that. It draws
 * patterns until the likelihood ratio decides, which takes 56 if none has a line. A rate of 5 %
 * fails with a chance of at most 0.001, and one of 10 % passes with a chance of at most 0.05.
 * Under a sanitizer it looks only for a gross excess, which takes 3 patterns. */
static void assert_error_rate_holds(int kind)
{
    const double promised = 0.05;
    const double excessive = SANITIZED ? 0.7 : 2 * promised;
    double likelihood_ratio = 1;
    int alarms = 0;
    for (int patterns = 1; likelihood_ratio > 0.05; patterns++) {
        const pp_points points = pattern_without_lines(kind, (uint64_t)patterns);
        if (value_of(fit("lines", "threads=2", points), "n_features") > 0) {
            alarms++;
            likelihood_ratio *= excessive / promised;
        } else {
            likelihood_ratio *= (1 - excessive) / (1 - promised);
        }
        if (likelihood_ratio >= 1000) {
            fail_msg("%d of %d patterns of kind %d got a line", alarms, patterns, kind);
        }
    }
}

TEST(at_most_5_percent_of_patterns_without_lines_get_one)
{
    for (int kind = 0; kind < NULLS; kind++) {
        assert_error_rate_holds(kind);
    }
}

TEST(rounding_would_pass_for_lines_if_it_were_not_undone)
{
    assert_true(value_of(fit("lines", "resolution=0", pattern_without_lines(ROUNDED, 1)),
                         "n_features") > 5);
    assert_true(
        warns_of(fit("lines", "", pattern_without_lines(PARTLY_ROUNDED, 1)), "rounded to 0.05"));
}

TEST(copies_are_members_but_not_evidence)
{
    const pp_points points = uniform_points(900, 2, 5);
    draw_line(points, 0, 20, (double[]){0.2, 0.2, 0.5, 0.6}, 0.0005);
    const pp_result *once = find_lines("", (pp_points){points.coords, 300, 2}, 1);
    memcpy(coords_of(points) + 600, points.coords, 600 * sizeof(double));
    memcpy(coords_of(points) + 1200, points.coords, 600 * sizeof(double));
    const pp_result *thrice = find_lines("", points, 1);
    assert_near((double)*ints_of(thrice, "counts"), 3 * (double)*ints_of(once, "counts"), 6);
    assert_near(log(*reals_of(thrice, "p_values")), log(*reals_of(once, "p_values")), 15);
}

TEST(two_planes_confirm_a_migration_and_tell_it_from_a_burst_and_a_repeater)
{
    const pp_points points = uniform_points(1200, 3, 6);
    draw_line(points, 0, 30, (double[]){0.2, 0.7, 0.1, 0.5, 0.5, 0.3}, 0.0005);
    draw_line(points, 30, 30, (double[]){0.3, 0.2, 0.5, 0.7, 0.6, 0.5}, 0.0005);
    draw_line(points, 60, 30, (double[]){0.8, 0.9, 0.6, 0.8, 0.9, 0.95}, 0.0005);
    draw_line(points, 90, 30, (double[]){0.1, 0.1, 0.6, 0.4, 0.1, 0.9}, 0.0005);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[3 * i + 2] = 1e12 + 1e11 * points.coords[3 * i + 2];
        coords_of(points)[3 * i + 1] += i / 30 == 3 ? points.coords[3 * i + 301] * 0.8 : 0;
    }
    const pp_result *result = find_lines("threads=2", points, 7);
    const char *const kinds[] = {"migration", "simultaneous", "stationary"};
    for (size_t k = 0; k < 3; k++) {
        const int64_t line = line_of(result, 30 * k, 30);
        const int64_t partner = ints_of(result, "confirmed_by")[line - 1];
        assert_int_equal(ints_of(result, "confirmed_by")[partner - 1], line);
        assert_string_equal(text_of(result, "kinds", (size_t)line - 1), kinds[k]);
        assert_string_equal(text_of(result, "kinds", (size_t)partner - 1), kinds[k]);
    }
    const int64_t line = line_of(result, 0, 30) - 1;
    assert_near(reals_of(result, "speeds")[line] * 1e11,
                ints_of(result, "planes")[2 * line] == 1 ? 1.5 : -1, 0.01);
    assert_near(reals_of(result, "segments")[6 * line], 0.2, 0.04);
    assert_near(reals_of(result, "segments")[6 * line + 1], 0.7, 0.04);
    assert_int_equal(ints_of(result, "confirmed_by")[line_of(result, 90, 30) - 1], 0);
}

/* At a true coverage of 0.9, a count outside 79 to 98 in 100, or under 13 in 20, has a chance of
 * 0.001. */
TEST(speed_intervals_cover_the_truth)
{
    double covered = 0;
    for (size_t trial = 0; trial < (SANITIZED ? 20 : 100); trial++) {
        const pp_points points = uniform_points(250, 2, trial);
        draw_line(points, trial, 30, (double[]){0.2, 0.3, 0.7, 0.55}, 0.001);
        const pp_result *result = fit("lines", "time_axis=1 confidence=0.9 threads=2", points);
        const double *bounds =
            reals_of(result, "speed_bounds") + 2 * (line_of(result, trial, 30) - 1);
        covered += bounds[0] <= 0.5 && 0.5 <= bounds[1];
    }
    assert_between(covered, SANITIZED ? 13 : 79, 98);
}

TEST(axes_in_unlike_units_are_scaled_with_a_warning)
{
    const pp_points points = uniform_points(600, 2, 7);
    draw_line(points, 0, 20, (double[]){0.5, 0.2, 0.55, 0.6}, 0.0005);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[2 * i] *= 1e4;
    }
    const pp_result *result = find_lines("", points, 1);
    assert_true(warns_of(result, "standardise"));
    assert_near(reals_of(result, "segments")[0], 5000, 100);
}

static void assert_refused(const char *options, size_t dim, pp_status status, const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit("lines", options, uniform_points(50, dim, 1), &result, &err), status);
    assert_mentions(err.message, cause);
}

TEST(bad_requests_are_refused_and_a_few_points_are_no_line)
{
    assert_refused("", 4, PP_BAD_DATA, "have 4");
    assert_refused("time_axis=3", 2, PP_OUT_OF_RANGE, "time_axis");
    assert_refused("u=4", 2, PP_OUT_OF_RANGE, "search to grid");
    assert_refused("search=grid error_rate=0.01", 2, PP_OUT_OF_RANGE, "search to adaptive");
    assert_refused("search=grid core_width=0.05", 2, PP_OUT_OF_RANGE, "no sides");
    assert_refused("search=grid grid_size=10000", 2, PP_LIMIT_EXCEEDED, "grid_size");
    for (size_t n = 2; n < 12; n++) {
        find_lines("", uniform_points(n, 2 + n % 2, n), 0);
    }
    find_lines("", lattice_points(20, 2), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_line_among_5000_points_is_found_and_measured),
        cmocka_unit_test(crossing_lines_and_the_arms_of_a_v_are_kept_apart),
        cmocka_unit_test(a_line_that_is_dense_in_part_or_broad_is_reported_once),
        cmocka_unit_test(level_and_upright_lines_are_found_even_on_the_edge),
        cmocka_unit_test(only_the_part_of_a_strip_in_the_window_counts),
        cmocka_unit_test(at_most_5_percent_of_patterns_without_lines_get_one),
        cmocka_unit_test(rounding_would_pass_for_lines_if_it_were_not_undone),
        cmocka_unit_test(copies_are_members_but_not_evidence),
        cmocka_unit_test(two_planes_confirm_a_migration_and_tell_it_from_a_burst_and_a_repeater),
        cmocka_unit_test(speed_intervals_cover_the_truth),
        cmocka_unit_test(axes_in_unlike_units_are_scaled_with_a_warning),
        cmocka_unit_test(bad_requests_are_refused_and_a_few_points_are_no_line),
    };
    return RUN_TESTS(tests);
}
