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

/* The null experiment of the paper's section 3.1 has 100 uniform points, and strips at 36 angles on
 * a grid of 10 by 10. */
enum { POINTS = 100, GRID_SIZE = 10, ANGLES = 36, STRIPS = GRID_SIZE * GRID_SIZE * ANGLES };

#define STRIP_WIDTH 0.1
#define STRIP_LENGTH 0.6
#define CORE_WIDTH 0.01
#define SIDE_WIDTH ((STRIP_WIDTH - CORE_WIDTH) / 2)
#define LEAST_COUNT 2

/* The values of u, and the mean numbers of rejecting strips that docs/methods/lines.md gives for
 * them. */
static const struct {
    double u, in_square, if_whole;
} thresholds[] = {{4, 13.0, 12.5}, {5, 11.1, 9.3}, {5.6, 9.5, 7.0}, {6, 5.0, 2.9}};

typedef struct {
    double core, sides[2];
} strip_areas;

/* The area within the unit square of the part of a strip that lies between two distances from its
 * axis. This sums the lengths of thin slices, and so shares nothing with the library's clipping. */
static double area_in_square(const double *centre, double angle, double from, double to)
{
    enum { SLICES = 100 };
    const double along[2] = {cos(angle), sin(angle)};
    const double across[2] = {-along[1], along[0]};
    const double thickness = (to - from) / SLICES;
    double area = 0;
    for (size_t slice = 0; slice < SLICES; slice++) {
        double first = -STRIP_LENGTH / 2;
        double last = STRIP_LENGTH / 2;
        for (size_t j = 0; j < 2; j++) {
            const double middle =
                centre[j] + (from + ((double)slice + 0.5) * thickness) * across[j];
            if (along[j] != 0) { /* no level slice leaves by the top or the bottom */
                first = fmax(first, fmin(-middle / along[j], (1 - middle) / along[j]));
                last = fmin(last, fmax(-middle / along[j], (1 - middle) / along[j]));
            }
        }
        area += fmax(last - first, 0) * thickness;
    }
    return area;
}

/* Turns P(X = k) into P(X = k + 1), for X ~ Binomial(trials, chance). */
static double next_binomial(double probability, int k, int trials, double chance)
{
    return probability * (trials - k) / (k + 1) * chance / (1 - chance);
}

static double chance_of_at_least(double count, int trials, double chance)
{
    double tail = 1;
    double probability = pow(1 - chance, trials);
    for (int k = 0; k < count; k++) {
        tail -= probability;
        probability = next_binomial(probability, k, trials, chance);
    }
    return tail;
}

/* The exact chance that rule 2.3 rejects one strip. The counts in its sides and its core are
 * multinomial, so each is binomial given the ones before it. */
static double chance_of_rejection(strip_areas areas, double u)
{
    enum {
        MOST_IN_SIDE = 12
    }; /* with more, the core would need 10 points, where 0.6 are expected */
    const double second_share = areas.sides[1] / (1 - areas.sides[0]);
    const double core_share = areas.core / (1 - areas.sides[0] - areas.sides[1]);
    double total = 0;
    double first = pow(1 - areas.sides[0], POINTS);
    for (int i = 0; i <= MOST_IN_SIDE; i++) {
        double second = pow(1 - second_share, POINTS - i);
        for (int j = 0; j <= MOST_IN_SIDE; j++) {
            const double t = fmax(i, j) * CORE_WIDTH / SIDE_WIDTH;
            const double critical = fmax(t + u * sqrt(t * log(fmax(t, exp(1)))), LEAST_COUNT);
            total += first * second * chance_of_at_least(critical, POINTS - i - j, core_share);
            second = next_binomial(second, j, POINTS - i, second_share);
        }
        first = next_binomial(first, i, POINTS, areas.sides[0]);
    }
    return total;
}

static double expected_rejections(double u)
{
    double total = 0;
    for (size_t i = 0; i < STRIPS; i++) {
        const size_t cell[2] = {i / ANGLES % GRID_SIZE, i / ANGLES / GRID_SIZE};
        const double centre[2] = {((double)cell[0] + 0.5) / GRID_SIZE,
                                  ((double)cell[1] + 0.5) / GRID_SIZE};
        const double angle = (double)(i % ANGLES) * PP_PI / ANGLES;
        const strip_areas areas = {
            area_in_square(centre, angle, -CORE_WIDTH / 2, CORE_WIDTH / 2),
            {area_in_square(centre, angle, -STRIP_WIDTH / 2, -CORE_WIDTH / 2),
             area_in_square(centre, angle, CORE_WIDTH / 2, STRIP_WIDTH / 2)}};
        total += chance_of_rejection(areas, u);
    }
    return total;
}

/* A mean is over 3.5 standard errors from its expectation with a chance of 0.0005. */
TEST(false_positives_match_their_exact_expectation_at_the_four_thresholds_of_the_paper)
{
    const size_t patterns = SANITIZED ? 100 : 1000;
    for (size_t i = 0; i < PP_COUNT_OF(thresholds); i++) {
        char options[256];
        (void)snprintf(options, sizeof options,
                       "search=grid strip_width=%g strip_length=%g core_width=%g u=%g v=%d "
                       "grid_size=%d angle_step=%d",
                       STRIP_WIDTH, STRIP_LENGTH, CORE_WIDTH, thresholds[i].u, LEAST_COUNT,
                       GRID_SIZE, 180 / ANGLES);
        double mean = 0;
        double mean_square = 0;
        for (uint64_t seed = 1; seed <= patterns; seed++) {
            const double count =
                value_of(fit_in_square(options, uniform_points(POINTS, 2, seed)), "n_strips");
            mean += count / (double)patterns;
            mean_square += count * count / (double)patterns;
        }
        const double standard_error = sqrt((mean_square - mean * mean) / (double)(patterns - 1));
        const double expected = expected_rejections(thresholds[i].u);
        assert_near(mean, expected, 3.5 * standard_error);
        assert_near(expected, thresholds[i].in_square, 0.05);
    }
}

/* The paper's 12, 9, 6 and 3 are nearer to these figures than to those in the square. */
TEST(strips_that_no_edge_cuts_would_reject_as_the_manual_says)
{
    const strip_areas whole = {CORE_WIDTH * STRIP_LENGTH,
                               {SIDE_WIDTH * STRIP_LENGTH, SIDE_WIDTH * STRIP_LENGTH}};
    for (size_t i = 0; i < PP_COUNT_OF(thresholds); i++) {
        assert_near(STRIPS * chance_of_rejection(whole, thresholds[i].u), thresholds[i].if_whole,
                    0.05);
    }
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
        cmocka_unit_test(
            false_positives_match_their_exact_expectation_at_the_four_thresholds_of_the_paper),
        cmocka_unit_test(strips_that_no_edge_cuts_would_reject_as_the_manual_says),
        cmocka_unit_test(strips_over_one_line_are_merged_in_any_units),
    };
    return RUN_TESTS(tests);
}
