/* Whether the chains of `segment` and `intensity` sample the distribution that they should. */
#include "support.h"

#include "geometry/windows/window.h"

#include <stdio.h>

static const pp_result *fit_within(const char *method, const char *options, pp_points points,
                                   const pp_window *window)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_set_window(data, window, PP_OUTSIDE_REFUSE, NULL));
    const pp_result *result = fit_dataset(method, options, data);
    pp_dataset_destroy(data);
    return result;
}

/* The draws of four chains, 300 moves apart, which with so few tiles are nearly independent. */
#if SANITIZED
#define DRAWS 400
#define PRIOR_RUN \
    "likelihood_weight=0 draws=100 min_moves=35000 max_moves=35000 burn_in=5000 threads=2 "
#else
#define DRAWS 4000
#define PRIOR_RUN "likelihood_weight=0 draws=1000 min_moves=300000 burn_in=5000 threads=2 "
#endif

/* The limits on chi-squared are passed once in 10,000. */
TEST(without_the_likelihood_counts_sites_and_classes_follow_the_prior)
{
    pp_window *frame = frame_window(0);
    const pp_result *result = fit_within(
        "segment",
        PRIOR_RUN
        "nu=3 nu_tail=0 smoothing=0 classes=3 feature_share=0.4 prior_none=0 rate_mean=50",
        simulated_points("minefield", "n=50", frame), frame);
    const int64_t *sizes = ints_of(result, "draw_sizes");
    const double *sites = reals_of(result, "draw_sites");
    const int64_t *classes = ints_of(result, "draw_classes");
    double counts[8] = {0};
    double squares[16] = {0};
    double seen[3] = {0};
    for (size_t draw = 0; draw < DRAWS; classes += sizes[draw++]) {
        counts[pp_min_size((size_t)sizes[draw], 8) - 1]++;
        for (int64_t tile = 0; tile < sizes[draw]; tile++, sites += 2) {
            squares[4 * (size_t)(4 * sites[1]) + (size_t)(4 * sites[0])]++;
            seen[classes[tile]]++;
        }
    }
    double poisson[8] = {0};
    double above[3] = {0}; /* a tile counts as clutter if no other is of a lower class */
    for (int k = 1; k < 40; k++) {
        const double chance = pow(3, k) / tgamma(k + 1);
        poisson[k < 8 ? k - 1 : 7] += chance;
        above[0] += k * chance * (0.6 + 0.2 * pow(0.4, k - 1) + 0.2 * pow(0.2, k - 1));
        above[1] += k * chance * 0.2 * (1 - pow(0.4, k - 1));
        above[2] += k * chance * 0.2 * (1 - pow(0.2, k - 1));
    }
    assert_between(chi_squared(counts, poisson, 8), 0, 29.9);
    assert_between(
        chi_squared(squares, (double[]){1, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1}, 16), 0,
        37.4);
    assert_between(chi_squared(seen, above, 3), 0, 18.4);
    pp_window_destroy(frame);
}

TEST(without_the_likelihood_the_hyperpriors_come_back)
{
    const pp_points points = uniform_points(50, 2, 1);
    const pp_result *tiles =
        fit("intensity", PRIOR_RUN "nu=8 nu_tail=0.2 rate_shape=3 rate_mean=70", points);
    /* nu is Pareto, with mean 8 / (1 - 0.2) and variance 6.7. */
    assert_near(value_of(tiles, "mean_tiles"), 10,
                4 * sqrt((10 + 6.7) / reals_of(tiles, "monitored_effective_size")[0]));
    assert_near(reals_of(tiles, "intensity")[0], 70, 4 * 70 / sqrt(3 * DRAWS));
    const pp_result *shapes = fit("intensity", PRIOR_RUN "tiles=2", points);
    double below = 0; /* the shape is log-normal with a spread of 1.5, from 0.02 up */
    for (size_t draw = 0; draw < DRAWS; draw++) {
        below += reals_of(shapes, "traces")[2 * DRAWS + draw] < exp(1.5);
    }
    assert_near(below / DRAWS, 0.8406, 4 * sqrt(0.134 / DRAWS));
    const pp_result *none = fit("segment", PRIOR_RUN "tiles=3 smoothing=0 prior_none=0.3", points);
    assert_near(value_of(none, "probability_none"), 0.3 + 0.7 * 0.25, 4 * sqrt(0.25 / DRAWS));
}

/* Two tiles meet along their bisector. The mean weight of that boundary is found here by sampling.
 */
TEST(smoothing_weighs_a_boundary_by_its_length)
{
    pp_window *box = unit_box(2);
    const double *sites = uniform_points(200000, 4, 1).coords;
    double apart = 0;
    for (const double *s = sites; s < sites + 4 * 200000; s += 4) {
        const double along[2] = {(s[1] - s[3]) / hypot(s[1] - s[3], s[2] - s[0]),
                                 (s[2] - s[0]) / hypot(s[1] - s[3], s[2] - s[0])};
        double ends[2] = {-INFINITY, INFINITY};
        for (size_t j = 0; j < 2; j++) {
            const double middle = (s[j] + s[2 + j]) / 2;
            ends[0] = fmax(ends[0], fmin(-middle / along[j], (1 - middle) / along[j]));
            ends[1] = fmin(ends[1], fmax(-middle / along[j], (1 - middle) / along[j]));
        }
        apart += exp(-0.15 * 10 * (ends[1] - ends[0])) / 200000;
    }
    const pp_result *result = fit_within("segment", PRIOR_RUN "tiles=2 smoothing=0.15 prior_none=0",
                                         uniform_points(100, 2, 1), box);
    assert_near(value_of(result, "probability_none"), 1 / (1 + apart), 4 * sqrt(0.15 / DRAWS));
    /* With births and deaths, one tile has the weight nu and two have nu^2 / 2 times the same
     * factor. */
    const pp_result *varying =
        fit_within("segment", PRIOR_RUN "nu=2 nu_tail=0 smoothing=0.15 prior_none=0",
                   uniform_points(100, 2, 1), box);
    const double *chances = reals_of(varying, "tile_count_probabilities");
    assert_near(chances[1] / (chances[0] + chances[1]), (1 + apart) / (3 + apart),
                4 * sqrt(0.25 / (0.625 * DRAWS)));
    pp_window_destroy(box);
}

/* With one tile the rate's posterior is Gamma(a + n, b + area). */
TEST(one_tile_gives_the_conjugate_posterior)
{
    pp_window *frame = frame_window(0);
    const pp_result *result =
        fit_within("intensity", "tiles=1 rate_shape=2 rate_mean=8 draws=1000 burn_in=0",
                   simulated_points("uniform", "n=30", frame), frame);
    assert_near(reals_of(result, "intensity")[0], 32, 4 * sqrt(32.0 / 4000));
    assert_near(reals_of(result, "intensity_sd")[0], sqrt(32), 4 * sqrt(32.0 / 8000) * 1.05);
    assert_near(reals_of(result, "intensity_lower")[0], 23.297, 0.65);
    assert_near(reals_of(result, "intensity_upper")[0], 41.838, 0.9);
    pp_window_destroy(frame);
}

enum { MOST_TRUE_TILES = 40, RUNS = SANITIZED ? 50 : 300, RANKS = 10 };

typedef struct {
    size_t count;
    double sites[2 * MOST_TRUE_TILES], rates[MOST_TRUE_TILES];
} truth;

static double true_rate(const truth *self, const double *point)
{
    size_t nearest = 0;
    for (size_t i = 1; i < self->count; i++) {
        nearest = pp_squared_distance(point, self->sites + 2 * i, 2) <
                          pp_squared_distance(point, self->sites + 2 * nearest, 2)
                      ? i
                      : nearest;
    }
    return self->rates[nearest];
}

/* The prior that the options of `calibrate` state. */
static truth draw_truth(bool classes, pp_random *random)
{
    truth self = {0};
    while (self.count == 0) {
        self.count = pp_random_poisson(random, 4);
    }
    const double low = 10 * pp_random_gamma(random, 4);
    const double high =
        low + (pp_random_uniform(random) < 0.3 ? 0 : 10 * pp_random_gamma(random, 4));
    for (size_t i = 0; i < self.count; i++) {
        self.sites[2 * i] = pp_random_uniform(random);
        self.sites[2 * i + 1] = pp_random_uniform(random);
        if (classes) {
            self.rates[i] = pp_random_uniform(random) < 0.5 ? high : low;
        } else {
            self.rates[i] = 10 * pp_random_gamma(random, 4);
        }
    }
    return self;
}

static pp_points draw_points(const truth *self, pp_random *random)
{
    const size_t proposed = pp_random_poisson(random, 400);
    double *coords = SCRATCH(double, 2 * proposed);
    size_t n = 0;
    for (size_t i = 0; i < proposed; i++) {
        coords[2 * n] = pp_random_uniform(random);
        coords[2 * n + 1] = pp_random_uniform(random);
        n += 400 * pp_random_uniform(random) < true_rate(self, coords + 2 * n);
    }
    return (pp_points){coords, n, 2};
}

/* Simulation-based calibration: truth drawn from the prior has a uniform rank among the posterior's
 * draws. Chi-squared with 9 degrees of freedom passes 33.7 once in 10,000. */
static void calibrate(const char *method, const char *own_options)
{
    pp_window *box = unit_box(2);
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    const double place[2] = {0.3, 0.6};
    double ranks[2][RANKS] = {{0}};
    for (int run = 0; run < RUNS; run++) {
        const truth actual = draw_truth(*own_options, &random);
        char options[256];
        (void)snprintf(options, sizeof options,
                       "nu=4 nu_tail=0 rate_shape=4 rate_mean=40 min_area=0 chains=1 draws=9 "
                       "burn_in=1000 max_moves=10000 seed=%d %s",
                       run, own_options);
        const pp_result *result = fit_within(method, options, draw_points(&actual, &random), box);
        const double tie = pp_random_uniform(&random);
        size_t below[2] = {0, 0};
        for (size_t draw = 0, first = 0; draw < RANKS - 1; draw++) {
            truth drawn = {.count = (size_t)ints_of(result, "draw_sizes")[draw]};
            memcpy(drawn.sites, reals_of(result, "draw_sites") + 2 * first,
                   2 * drawn.count * sizeof(double));
            memcpy(drawn.rates, reals_of(result, "draw_rates") + first,
                   drawn.count * sizeof(double));
            below[0] += drawn.count + pp_random_uniform(&random) < actual.count + tie;
            below[1] += true_rate(&drawn, place) < true_rate(&actual, place);
            first += drawn.count;
        }
        ranks[0][below[0]]++;
        ranks[1][below[1]]++;
    }
    for (size_t quantity = 0; quantity < 2; quantity++) {
        assert_between(
            chi_squared(ranks[quantity], (double[]){1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, RANKS), 0, 33.7);
    }
    pp_window_destroy(box);
}

TEST(intensity_is_calibrated)
{
    calibrate("intensity", "");
}

TEST(segment_is_calibrated)
{
    calibrate("segment", "smoothing=0 prior_none=0.3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_the_likelihood_counts_sites_and_classes_follow_the_prior),
        cmocka_unit_test(without_the_likelihood_the_hyperpriors_come_back),
        cmocka_unit_test(smoothing_weighs_a_boundary_by_its_length),
        cmocka_unit_test(one_tile_gives_the_conjugate_posterior),
        cmocka_unit_test(intensity_is_calibrated),
        cmocka_unit_test(segment_is_calibrated),
    };
    return RUN_TESTS(tests);
}
