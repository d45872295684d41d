/* The families of covariances, starts, ICL and chains. */
#include "support.h"

#include <stdio.h>

enum { N = 450 };

/* A fixed pattern, from the fractional parts of i^2 sqrt(p). Point i is in group i modulo 3, and
 * group 0 fills the unit cube. */
static pp_points three_groups(void)
{
    static const double primes[] = {2, 3, 5, 7, 11, 13};
    const pp_points points = uniform_points(N, 3, 1);
    for (size_t i = 0; i < N; i++) {
        double u[6];
        for (size_t j = 0; j < 6; j++) {
            u[j] = fmod((double)((i + 1) * (i + 1)) * sqrt(primes[j]), 1);
        }
        const double group = (double)(i % 3);
        for (size_t j = 0; j < 3; j++) {
            const double spread = (u[j] + u[j + 3] - 1) * 0.05 * (1 + (double)j * group);
            const double tilt = group == 1 ? 0.08 * u[0] : 0;
            coords_of(points)[3 * i + j] = group == 0 ? u[j] : 0.25 * group + 0.1 + spread + tilt;
        }
    }
    return points;
}

/* From mclust 6.0's me, with clutter and without, and nMclustParams for three components. */
TEST(every_family_reaches_the_likelihood_of_mclust)
{
    static const struct {
        const char *name;
        double log_likelihoods[2], parameters;
    } families[] = {
        {"equal-spherical", {789.30120, 346.60930}, 12},
        {"spherical", {799.76756, 726.04407}, 14},
        {"diagonal", {954.59166, 874.69494}, 20},
        {"equal", {918.38540, 389.27116}, 17},
        {"equal-shape-volume", {960.16622, 443.55551}, 23},
        {"common-ratios", {960.38393, 827.95159}, 25},
        {"unconstrained", {982.73108, 903.30042}, 29},
    };
    pp_dataset *data = dataset_of(three_groups());
    for (size_t i = 0; i < 2 * PP_COUNT_OF(families); i++) {
        char options[64];
        double labels[N];
        (void)snprintf(options, sizeof options, "volume=1 covariance=%s clutter=%zu",
                       families[i / 2].name, 1 - i % 2);
        for (size_t row = 0; row < N; row++) {
            labels[row] = (double)(row % 3 + i % 2);
        }
        pp_model *model = model_with("mixture", options);
        pp_result *result = NULL;
        assert_ok(pp_model_set_reals(model, "start_labels", labels, N, NULL));
        assert_ok(pp_model_fit(model, data, NULL, &result, NULL));
        pp_model_destroy(model);
        assert_near(value_of(result, "log_likelihood"), families[i / 2].log_likelihoods[i % 2],
                    0.001);
        if (i % 2 == 1) {
            assert_near(value_of(result, "n_parameters"), families[i / 2].parameters, 0);
            assert_near(value_of(result, "clutter_share"), 0, 0);
        }
        pp_result_destroy(result);
    }
    pp_dataset_destroy(data);
}

TEST(auto_finds_the_family_that_made_the_data)
{
    const pp_points points = uniform_points(1500, 2, 1);
    plant(points, (planted){0, 400, 0.3, 0.3, 0, 0.02, 0.02});
    plant(points, (planted){400, 400, 0.7, 0.6, 0, 0.05, 0.05});
    const pp_result *result = fit("mixture", "covariance=auto", points);
    assert_string_equal(text_of(result, "covariance", 0), "spherical");
    assert_int_equal(count_of(result, "family_scores"), 8);
    assert_near(value_of(result, "bic"),
                value_of(fit("mixture", "covariance=spherical", points), "bic"), 0);
    plant(points, (planted){400, 400, 0.7, 0.6, 0.7, 0.08, 0.01});
    assert_string_equal(text_of(fit("mixture", "covariance=auto", points), "covariance", 0),
                        "unconstrained");
}

/* A point 40 deviations out still belongs to the one Gaussian, whose fit has a closed form. */
TEST(with_no_clutter_an_outlier_counts_in_full)
{
    const size_t dims[] = {2, 9};
    for (size_t d = 0; d < 2; d++) {
        const pp_points points = uniform_points(2000, dims[d], 1);
        coords_of(points)[0] = 300;
        double mean = 0;
        for (size_t i = 0; i < points.n; i++) {
            mean += pp_point(points, i)[0] / 2000;
        }
        const pp_result *result =
            fit("mixture", "clutter=0 max_features=1 covariance=unconstrained", points);
        double expected = 0;
        for (size_t j = 0; j < dims[d]; j++) {
            expected -= 1000 * (log(2 * PP_PI * reals_of(result, "variances")[j]) + 1);
        }
        assert_near(*reals_of(result, "means"), mean, 1e-9);
        assert_near(value_of(result, "log_likelihood"), expected, 1e-6);
        assert_int_equal(*ints_of(result, "label"), 1);
    }
}

TEST(icl_is_bic_less_the_doubt_and_merges_what_overlaps)
{
    const pp_points points = uniform_points(3000, 2, 1);
    plant(points, (planted){0, 1500, 0.45, 0.5, 0, 0.04, 0.04});
    plant(points, (planted){1500, 1500, 0.55, 0.5, 0, 0.04, 0.04});
    const pp_result *result =
        fit("mixture", "clutter=0 covariance=unconstrained memberships=1", points);
    assert_near(value_of(result, "n_features"), 2, 0);
    double expected = value_of(result, "bic");
    for (size_t i = 0; i < points.n; i++) {
        const double *shares = reals_of(result, "memberships") + 3 * i;
        expected += 2 * log(fmax(shares[1], shares[2]));
    }
    assert_near(value_of(result, "icl"), expected, 1e-6);
    assert_near(value_of(fit("mixture", "clutter=0 covariance=unconstrained criterion=icl", points),
                         "n_features"),
                1, 0);
}

static void assert_refused(const char *options, const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit("mixture", options, uniform_points(50, 2, 1), &result, &err),
                     PP_OUT_OF_RANGE);
    assert_mentions(err.message, cause);
}

TEST(a_start_is_used_in_place_of_the_search)
{
    const pp_points points = uniform_points(900, 2, 1);
    plant(points, (planted){0, 300, 0.25, 0.3, 1, 0.05, 0.01});
    plant(points, (planted){300, 100, 0.75, 0.7, 0, 0.05, 0.01});
    const pp_result *result =
        fit("mixture", "start_means=0.7,0.7 start_covariances=0.003,0,0,0.001", points);
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_near(*reals_of(result, "means"), 0.75, 0.02);
    assert_near(value_of(fit("mixture", "start_means=0.7,0.7,0.3,0.3", points), "log_likelihood"),
                value_of(fit("mixture", "", points), "log_likelihood"), 1e-4);
    assert_refused("start_means=1,2,3", "give 2 for each");
    assert_refused("start_labels=1,2,3", "each of the 50 rows");
    assert_refused("start_means=1,2 start_covariances=1,2,2,1", "positive definite");
    assert_refused("start_means=1,2 min_features=2", "the start has 1");
    assert_refused("start_weights=0.5", "start_means");
    assert_refused("alpha=0.1 covariance=equal", "common shape");
}

static void draw_bar(pp_points points, size_t first, double x, double y, double to_x, double to_y)
{
    for (double *point = coords_of(points) + 2 * first; point < points.coords + 2 * (first + 150);
         point += 2) {
        const double along = point[0];
        point[0] = x + along * (to_x - x) + 0.02 * (point[1] - 0.5);
        point[1] = y + along * (to_y - y) - 0.02 * (point[1] - 0.5);
    }
}

TEST(a_bent_fault_is_one_chain_and_a_crossing_is_two)
{
    const pp_points points = uniform_points(1200, 2, 1);
    draw_bar(points, 0, 0.1, 0.1, 0.1, 0.4);
    draw_bar(points, 150, 0.1, 0.4, 0.4, 0.6);
    draw_bar(points, 300, 0.4, 0.6, 0.4, 0.9);
    draw_bar(points, 450, 0.6, 0.3, 0.9, 0.3);
    draw_bar(points, 600, 0.75, 0.15, 0.75, 0.45);
    const pp_result *result = fit("mixture", "min_features=5 max_features=5", points);
    assert_near(value_of(result, "n_chains"), 3, 0);
    const int64_t chain = ints_of(result, "chain")[200] - 1;
    const double *vertex = reals_of(result, "chain_points");
    for (int64_t k = 0; k < chain; k++) {
        vertex += 2 * ints_of(result, "chain_sizes")[k];
    }
    assert_int_equal(ints_of(result, "chain_sizes")[chain], 4);
    assert_near(reals_of(result, "chain_lengths")[chain], 0.6 + hypot(0.3, 0.2), 0.05);
    const double corners[4][2] = {{0.1, 0.1}, {0.1, 0.4}, {0.4, 0.6}, {0.4, 0.9}};
    for (size_t i = 0; i < 4; i++) {
        assert_between(pp_squared_distance(vertex + 2 * i, corners[vertex[1] < 0.5 ? i : 3 - i], 2),
                       0, 0.04 * 0.04);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_reaches_the_likelihood_of_mclust),
        cmocka_unit_test(auto_finds_the_family_that_made_the_data),
        cmocka_unit_test(with_no_clutter_an_outlier_counts_in_full),
        cmocka_unit_test(icl_is_bic_less_the_doubt_and_merges_what_overlaps),
        cmocka_unit_test(a_start_is_used_in_place_of_the_search),
        cmocka_unit_test(a_bent_fault_is_one_chain_and_a_crossing_is_two),
    };
    return RUN_TESTS(tests);
}
