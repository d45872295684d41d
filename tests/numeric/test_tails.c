/* The expected values are SciPy's. */
#include "support.h"

#include "numeric/tails.h"

TEST(binomial_and_beta_tails)
{
    assert_near(pp_log_binomial_tail(26, 80, 1.0 / 51), -55.16476839407, 1e-9);
    assert_near(pp_log_binomial_tail(3, 100, 0.1), -0.001946778395842, 1e-11);
    assert_near(pp_log_binomial_tail(51000, 100000, 0.5), -22.7678360958, 1e-8);
    assert_near(pp_log_binomial_tail(400, 400, 0.01), 400 * log(0.01), 1e-9);
    assert_near(pp_log_binomial_tail(0, 5, 0.3), 0, 0);
    assert_near(pp_log_beta_cdf(0.3, 2.5, 7), -0.4443788261534, 1e-11);
}

TEST(kolmogorov_and_chi_squared_tails)
{
    assert_near(pp_kolmogorov_tail(0.3, 5) / 0.664, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.45, 3) / 0.4585, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.7, 4) / 0.0169, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.05, 200) / 0.6802625496, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.11, 200) / 0.01457994873, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.2, 200) / 1.731787462e-07, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.012, 10000) / 0.111352574, 1, 2e-5);
    assert_near(pp_kolmogorov_tail(0.004, 50000) / 0.3994316647, 1, 2e-5);
    assert_near(pp_chi_squared_tail(3, 1) / 0.0832645166636, 1, 1e-9);
    assert_near(pp_chi_squared_tail(20, 24) / 0.696776146303, 1, 1e-9);
    assert_near(pp_chi_squared_tail(60, 24) / 6.38770253993e-05, 1, 1e-9);
    assert_near(pp_chi_squared_tail(1200, 1023) / 9.87060595617e-05, 1, 1e-9);
}

TEST(normal_quantiles)
{
    assert_near(pp_normal_quantile(0.975), 1.959963984540054, 1e-12);
    assert_near(pp_normal_quantile(1e-9), -5.997807015007687, 1e-10);
    assert_near(pp_normal_quantile(0.5), 0, 1e-12);
}

TEST(student_intervals)
{
    assert_near(pp_student_interval(0.95, 1), 12.70620473643, 1e-8);
    assert_near(pp_student_interval(0.95, 23), 2.068657610419, 1e-8);
    assert_near(pp_student_interval(0.9, 1e5), 1.644868864785, 1e-7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binomial_and_beta_tails),
        cmocka_unit_test(kolmogorov_and_chi_squared_tails),
        cmocka_unit_test(normal_quantiles),
        cmocka_unit_test(student_intervals),
    };
    return RUN_TESTS(tests);
}
