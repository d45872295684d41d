/* How often the tests of uniformity reject. bench/uniformity.py has the long form. */
#include "support.h"

#include <stdio.h>

enum { SIZE_RUNS = SANITIZED ? 15 : 200, POWER_RUNS = SANITIZED ? 30 : 300 };

typedef struct {
    const char *process, *settings;
    const pp_window *window;
    const char *estimate; /* or "known", or NULL for no window */
} source;

static double share_rejected(source from, const char *options, size_t runs)
{
    double rejected = 0;
    for (size_t run = 0; run < runs; run++) {
        char text[256];
        (void)snprintf(text, sizeof text, "%s seed=%zu", from.settings, 1000 + run);
        pp_dataset *data = dataset_of(simulated_points(from.process, text, from.window));
        if (from.estimate) {
            assert_ok(strcmp(from.estimate, "known") == 0
                          ? pp_dataset_set_window(data, from.window, PP_OUTSIDE_REFUSE, NULL)
                          : pp_dataset_estimate_window(data, from.estimate, NULL));
        }
        (void)snprintf(text, sizeof text, "%s threads=2 seed=%zu", options, run);
        rejected += value_of(fit_dataset("uniformity", text, data), "rejected");
        pp_dataset_destroy(data);
    }
    return rejected / (double)runs;
}

/* At a level of 0.2, which needs fewer runs than 0.05 to show a fault. The tolerance is 3.7
 * standard errors, so that all the checks here pass together 99 times in 100. */
static void assert_size(source from, const char *test)
{
    char options[128];
    (void)snprintf(options, sizeof options, "%s error_rate=0.2", test);
    print_message("%s, %s\n", test, from.estimate ? from.estimate : "no window");
    assert_near(share_rejected(from, options, SIZE_RUNS), 0.2, 3.7 * sqrt(0.2 * 0.8 / SIZE_RUNS));
}

static pp_window *unit_ball(size_t dim)
{
    pp_window *ball = NULL;
    assert_ok(pp_window_create_ball((double[10]){0}, 1, dim, &ball, NULL));
    return ball;
}

static pp_window *simplex(size_t dim)
{
    double corners[9 * 8] = {0};
    for (size_t j = 0; j < dim; j++) {
        corners[j * dim + j] = 1;
    }
    pp_window *window = NULL;
    assert_ok(pp_window_create_hull(corners, dim + 1, dim, &window, NULL));
    return window;
}

TEST(every_test_has_its_size_in_known_windows)
{
    const char *const tests[] = {"simulations=19",
                                 "test=volume placement=random",
                                 "test=volume sequence=marginal",
                                 "test=volume sequence=from-border",
                                 "test=volume origins=4 simulations=19",
                                 "test=mst samples=1",
                                 "test=hopkins simulations=19",
                                 "test=cox-lewis simulations=19",
                                 "test=clark-evans simulations=19",
                                 "test=quadrat",
                                 "test=small-distance simulations=19",
                                 "test=ripley simulations=19"};
    pp_window *windows[] = {unit_box(2), unit_ball(5)};
    for (size_t w = 0; w < PP_COUNT_OF(windows); w++) {
        for (size_t t = 0; t < PP_COUNT_OF(tests); t++) {
            assert_size((source){"uniform", "n=50", windows[w], "known"}, tests[t]);
        }
        pp_window_destroy(windows[w]);
    }
}

TEST(unknown_windows_keep_the_size_against_both_alternatives)
{
    pp_window *windows[] = {simplex(2), unit_ball(3)};
    for (size_t w = 0; w < PP_COUNT_OF(windows); w++) {
        const source from = {"uniform", "n=80", windows[w], NULL};
        assert_size(from, "simulations=19 alternative=clustered");
        assert_size(from, "simulations=19 alternative=regular");
        assert_size(from, "test=mst samples=1 alternative=clustered");
        assert_size(from, "test=mst samples=1 alternative=regular");
        assert_size(from, "test=volume");
        pp_window_destroy(windows[w]);
    }
}

TEST(the_mean_of_many_trees_is_calibrated)
{
    pp_window *box = unit_box(2);
    assert_size((source){"uniform", "n=40", box, "known"}, "test=mst alternative=clustered");
    pp_window_destroy(box);
}

/* At 5 %, Kolmogorov's tables would reject the first two about three and four times too often. */
TEST(what_depends_on_the_data_is_simulated)
{
    pp_window *windows[] = {unit_ball(10), unit_ball(2)};
    assert_size((source){"uniform", "n=100", windows[0], "known"},
                "test=volume placement=mean simulations=19");
    assert_size((source){"uniform", "n=100", windows[1], "ellipsoid"},
                "test=volume simulations=19");
    assert_size((source){"uniform", "n=100", windows[1], "mean-ball"},
                "test=volume simulations=19");
    assert_size((source){"uniform", "n=60", windows[1], "ball"}, "scale=whiten simulations=19");
    pp_window_destroy(windows[0]);
    pp_window_destroy(windows[1]);
}

/* The heuristic alone calls most of these clustered. */
TEST(a_simplex_in_many_dimensions_is_not_clustered)
{
    pp_window *windows[] = {simplex(8), simplex(5)};
    assert_between(
        share_rejected((source){"uniform", "n=200", windows[0], NULL}, "", SANITIZED ? 6 : 40), 0,
        SANITIZED ? 0.5 : 0.175);
    assert_between(share_rejected((source){"uniform", "n=400", windows[1], NULL},
                                  "test=mst sampler=heuristic samples=1", SANITIZED ? 6 : 20),
                   0, SANITIZED ? 0.5 : 0.25);
    pp_window_destroy(windows[0]);
    pp_window_destroy(windows[1]);
}

/* The heuristic's samples spill out of both windows, so the size rests on the confirming tests. */
TEST(the_heuristic_keeps_the_size_in_pointed_and_thin_windows)
{
    enum { RUNS = SANITIZED ? 8 : 100 };
    const double strip[] = {0, 0.05, 0.05, 0, 1, 0.95, 0.95, 1};
    pp_window *windows[] = {simplex(4), NULL};
    assert_ok(pp_window_create_hull(strip, 4, 2, &windows[1], NULL));
    for (size_t w = 0; w < PP_COUNT_OF(windows); w++) {
        const double share =
            share_rejected((source){"uniform", "n=150", windows[w], NULL},
                           "test=mst sampler=heuristic samples=2 error_rate=0.2", RUNS);
        assert_between(share, 0, 0.2 + 3.7 * sqrt(0.2 * 0.8 / RUNS));
        pp_window_destroy(windows[w]);
    }
}

/* The thesis rejects when the statistic alone is below -1.645. For these overlapping clusters that
 * rule has a power of about 0.9, and the windowless tests confirm only a third of the patterns. */
TEST(the_hull_confirms_clusters_that_overlap)
{
    enum { RUNS = SANITIZED ? 6 : 40 };
    pp_window *box = unit_box(5);
    const source clusters = {"neyman-scott", "n=200 daughters=16 spread=0.15 wrap=1", box, NULL};
    assert_between(share_rejected(clusters, "test=mst sampler=heuristic", RUNS),
                   0.9 - 3.7 * sqrt(0.9 * 0.1 / RUNS), 1);
    pp_window_destroy(box);
}

/* Close pairs in 10 dimensions give a mean score near -1.5, which rejects in about 7 patterns of
 * 10. If the mean were given the variance of a single score, it would reject in under 4. */
TEST(averaging_the_heuristic_adds_power)
{
    enum { RUNS = SANITIZED ? 6 : 80 };
    pp_window *ball = NULL;
    assert_ok(pp_window_create_ball((double[10]){0}, 0.9106, 10, &ball, NULL)); /* volume 1 */
    const source pairs = {"neyman-scott", "n=200 daughters=1 spread=0.1", ball, NULL};
    assert_between(share_rejected(pairs, "test=mst", RUNS), 0.7 - 3.7 * sqrt(0.7 * 0.3 / RUNS), 1);
    pp_window_destroy(ball);
}

/* The thesis has 100 runs for each figure. Tolerances are 3.3 standard errors of the difference. */
TEST(power_is_that_of_the_thesis_and_combined_has_more)
{
    pp_window *box = unit_box(2);
    const source clusters = {"neyman-scott", "n=200 daughters=8 spread=0.1 wrap=1", box, "known"};
    const source bilevel = {"bilevel", "n=200 level=3", box, "known"};
    const source hard = {"inhibition", "n=200 packing=0.1", box, NULL};
    const double error = 3.3 * sqrt(0.25 / 100 + 0.25 / POWER_RUNS);
    assert_near(
        share_rejected(clusters, "test=mst samples=1 torus=1 alternative=clustered", POWER_RUNS),
        0.56, error);
    assert_near(share_rejected(bilevel, "test=volume placement=random", POWER_RUNS), 0.79,
                0.82 * error);
    const size_t runs = SANITIZED ? 5 : 30;
    const double least = SANITIZED ? 0.4 : 0.8;
    assert_between(share_rejected(clusters, "simulations=99", runs), least, 1);
    assert_between(share_rejected(bilevel, "simulations=99", runs), least, 1);
    assert_between(share_rejected(hard, "simulations=99", pp_min_size(runs, 20)), least, 1);
    pp_window_destroy(box);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_test_has_its_size_in_known_windows),
        cmocka_unit_test(unknown_windows_keep_the_size_against_both_alternatives),
        cmocka_unit_test(the_mean_of_many_trees_is_calibrated),
        cmocka_unit_test(what_depends_on_the_data_is_simulated),
        cmocka_unit_test(a_simplex_in_many_dimensions_is_not_clustered),
        cmocka_unit_test(the_heuristic_keeps_the_size_in_pointed_and_thin_windows),
        cmocka_unit_test(the_hull_confirms_clusters_that_overlap),
        cmocka_unit_test(averaging_the_heuristic_adds_power),
        cmocka_unit_test(power_is_that_of_the_thesis_and_combined_has_more),
    };
    return RUN_TESTS(tests);
}
