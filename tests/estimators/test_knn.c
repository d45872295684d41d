#include "support.h"

#include "engines/neighbour_rates/neighbour_rates.h"

TEST(two_gamma_rates_are_recovered)
{
    enum { N = 50000, K = 5 };
    double *log_volumes = SCRATCH(double, N);
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (size_t i = 0; i < N; i++) {
        double volume = 0;
        for (size_t k = 0; k < K; k++) {
            volume -= log(pp_random_uniform(&random));
        }
        /* Volumes of e^-900 would underflow if they were not kept in logs. */
        log_volumes[i] = log(volume / (i % 10 < 3 ? 8 : 1)) - 900;
    }
    pp_rates rates;
    assert_ok(pp_rates_fit(log_volumes, N, K, &rates, NULL));
    assert_true(rates.converged);
    assert_near(rates.share, 0.3, 0.005);
    assert_near(rates.log_dense_rate, 900 + log(8), 0.02);
    assert_near(rates.log_sparse_rate, 900, 0.012);
}

TEST(the_probability_includes_the_mixing_share)
{
    const pp_rates rates = {.k = 3, .share = 0.1, .log_dense_rate = log(4), .log_sparse_rate = 0};
    const double dense = 0.1 * 64 * exp(-4 * 0.7);
    assert_near(pp_rates_probability(&rates, log(0.7)), dense / (dense + 0.9 * exp(-0.7)), 1e-14);
}

TEST(a_dense_band_is_separated)
{
    const pp_points points = uniform_points(6000, 2, 1);
    for (size_t i = 0; i < 3000; i++) {
        coords_of(points)[2 * i] = 0.4 + 0.2 * points.coords[2 * i];
    }
    const pp_result *result = fit("knn", "", points);
    size_t wrong = 0;
    for (size_t i = 0; i < points.n; i++) {
        wrong += ints_of(result, "label")[i] != (fabs(points.coords[2 * i] - 0.5) < 0.1);
    }
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_near(value_of(result, "feature_rate"), 18000, 1800);
    assert_near(value_of(result, "clutter_rate"), 3000, 300);
    assert_in_range(wrong, 0, 180);
    assert_near(value_of(fit("knn", "k=7", points), "k"), 7, 0);
}

TEST(k_grows_as_the_contrast_falls)
{
    const pp_points sharp = uniform_points(3000, 2, 1);
    const pp_points faint = uniform_points(3000, 2, 1);
    plant(sharp, (planted){0, 100, 0.5, 0.5, 0, 0.05, 0.0005});
    for (size_t i = 0; i < 1000; i++) {
        coords_of(faint)[2 * i] /= 2;
    }
    assert_between(value_of(fit("knn", "", sharp), "k"), 3, 7);
    assert_between(value_of(fit("knn", "", faint), "k"), 20, 56);
}

TEST(a_real_catalogue_has_a_feature)
{
    const pp_result *result = fit("knn", "", real_points("california_km.csv", 2));
    assert_near(value_of(result, "n_features"), 1, 0);
    assert_true(value_of(result, "feature_rate") > 10 * value_of(result, "clutter_rate"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_gamma_rates_are_recovered),
        cmocka_unit_test(the_probability_includes_the_mixing_share),
        cmocka_unit_test(a_dense_band_is_separated),
        cmocka_unit_test(k_grows_as_the_contrast_falls),
        cmocka_unit_test(a_real_catalogue_has_a_feature),
    };
    return RUN_TESTS(tests);
}
