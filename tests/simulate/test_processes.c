#include "support.h"

#include "geometry/windows/window.h"

#include <stdio.h>

TEST(every_process_stays_in_every_window_whatever_the_threads)
{
    pp_window *windows[3] = {frame_window(5e6), unit_box(3)};
    assert_ok(pp_window_create_ball((double[]){1, 2, 3, 4}, 5, 4, &windows[2], NULL));
    for (size_t w = 0; w < 3; w++) {
        for (size_t p = 0; pp_process_at(p); p++) {
            const char *name = pp_method_name(pp_process_at(p));
            if (w == 0 && strcmp(name, "bilevel") == 0) {
                continue;
            }
            const pp_points points = simulated_points(name, "n=9000", windows[w]);
            for (size_t i = 0; i < points.n; i++) {
                assert_true(windows[w]->shape->contains(windows[w], pp_point(points, i)));
            }
            assert_memory_equal(points.coords,
                                simulated_points(name, "n=9000 threads=3", windows[w]).coords,
                                points.n * points.dim * sizeof(double));
            assert_true(points.coords[0] !=
                        simulated_points(name, "n=9000 seed=2", windows[w]).coords[0]);
        }
        pp_window_destroy(windows[w]);
    }
}

TEST(a_poisson_count_has_equal_mean_and_variance)
{
    enum { RUNS = 2000 };
    pp_window *frame = frame_window(0);
    double mean = 0;
    double variance = 0;
    for (int seed = 0; seed < RUNS; seed++) {
        char options[64];
        (void)snprintf(options, sizeof options, "intensity=20 seed=%d", seed);
        const double n = value_of(simulate("poisson", options, frame), "n_points");
        mean += n / RUNS;
        variance += (n - 15) * (n - 15) / RUNS;
    }
    assert_near(mean, 15, 4 * sqrt(15.0 / RUNS));
    assert_near(variance, 15, 4 * sqrt((15 + 2 * 15.0 * 15) / RUNS));
    pp_window_destroy(frame);
}

TEST(wrapped_clusters_have_their_size_and_spread)
{
    const pp_result *result =
        simulate("neyman-scott", "n=50000 daughters=4 spread=0.1 wrap=1", NULL);
    const int64_t *truth = ints_of(result, "truth");
    const double *points = reals_of(result, "points");
    double squares = 0;
    for (size_t i = 0, parent = 0; i < 50000; i++) {
        parent = truth[i] == truth[parent] ? parent : i;
        squares += pow(remainder(points[2 * i] - points[2 * parent], 1), 2);
    }
    const double clusters = (double)truth[49999];
    assert_near(50000 / clusters, 5, 4 * sqrt(4 / clusters));
    assert_near(squares / (50000 - clusters), 0.01, 4 * 0.01 * sqrt(2.0 / 40000));
}

static double least_distance(pp_points points, bool wrapped)
{
    double least = INFINITY;
    for (size_t i = 0; i < points.n; i++) {
        for (size_t other = 0; other < i; other++) {
            double sum = 0;
            for (size_t j = 0; j < points.dim; j++) {
                const double gap = pp_point(points, i)[j] - pp_point(points, other)[j];
                sum += pow(wrapped ? remainder(gap, 1) : gap, 2);
            }
            least = fmin(least, sqrt(sum));
        }
    }
    return least;
}

TEST(inhibition_keeps_the_distance_that_its_packing_implies)
{
    const double planar = 2 * sqrt(0.4 / (500 * PP_PI));
    const double spatial = 2 * pow(0.1 * 2 / (500 * PP_PI * PP_PI), 0.25);
    assert_between(
        least_distance(simulated_points("inhibition", "n=500 packing=0.4 wrap=1", NULL), true),
        planar, 1.01 * planar);
    assert_between(least_distance(simulated_points("inhibition", "n=500 dim=4", NULL), false),
                   spatial, 1.01 * spatial);
}

static void assert_fails(const char *process, const char *options, pp_status status,
                         const char *cause)
{
    pp_window *frame = frame_window(0);
    pp_model *model = model_with(process, options);
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(pp_simulate(model, frame, NULL, &result, &err), status);
    assert_mentions(err.message, cause);
    pp_model_destroy(model);
    pp_window_destroy(frame);
}

TEST(what_cannot_be_drawn_fails_clearly)
{
    assert_fails("inhibition", "packing=0.8", PP_FAILED, "could be packed");
    assert_fails("inhibition", "wrap=1", PP_UNSUPPORTED, "only a box");
    assert_fails("neyman-scott", "spread=1e9", PP_FAILED, "outside the window");
    assert_fails("line", "length=2", PP_FAILED, "outside the window");
    assert_fails("bilevel", "level=10", PP_OUT_OF_RANGE, "more than all");
    assert_fails("bilevel", "", PP_UNSUPPORTED, "no core");
    assert_fails("uniform", "dim=3", PP_OUT_OF_RANGE, "2 dimensions");
    assert_fails("poisson", "intensity=1e30", PP_LIMIT_EXCEEDED, "limit");
    assert_fails("knn", "", PP_UNSUPPORTED, "not a process");
}

static double share_inside(const pp_result *result)
{
    const int64_t *truth = ints_of(result, "truth");
    double sum = 0;
    for (size_t i = count_of(result, "truth"); i-- > 0;) {
        sum += (double)truth[i];
    }
    return sum / value_of(result, "n_points");
}

TEST(regions_hold_the_share_that_their_area_implies)
{
    const double tolerance = 4 * sqrt(0.25 / 50000);
    assert_near(share_inside(simulate("bilevel", "n=50000 dim=5 level=3", NULL)), 1.0 / 3,
                tolerance);
    const char *const layouts[] = {"band", "parallel", "chevron", "sine", "ring"};
    const double areas[] = {0.06, 0.12, 0.06 * sqrt(2), 0.06, 0.06 * PP_PI};
    for (size_t i = 0; i < PP_COUNT_OF(layouts); i++) {
        char options[64];
        (void)snprintf(options, sizeof options, "n=50000 length=0.6 layout=%s", layouts[i]);
        assert_near(share_inside(simulate("minefield", options, NULL)),
                    5 * areas[i] / (1 + 4 * areas[i]), tolerance);
    }
}

TEST(the_members_of_a_line_lie_on_its_segment)
{
    const pp_result *result = simulate("line", "members=40 jitter=0", NULL);
    const double *ends = reals_of(result, "segment");
    assert_near(share_inside(result), 0.04, 1e-15);
    for (size_t i = 0; i < 40; i++) {
        const double *point = reals_of(result, "points") + 2 * i;
        assert_near(sqrt(pp_squared_distance(point, ends, 2)) +
                        sqrt(pp_squared_distance(point, ends + 2, 2)),
                    0.2, 1e-14);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_process_stays_in_every_window_whatever_the_threads),
        cmocka_unit_test(a_poisson_count_has_equal_mean_and_variance),
        cmocka_unit_test(wrapped_clusters_have_their_size_and_spread),
        cmocka_unit_test(inhibition_keeps_the_distance_that_its_packing_implies),
        cmocka_unit_test(what_cannot_be_drawn_fails_clearly),
        cmocka_unit_test(regions_hold_the_share_that_their_area_implies),
        cmocka_unit_test(the_members_of_a_line_lie_on_its_segment),
    };
    return RUN_TESTS(tests);
}
