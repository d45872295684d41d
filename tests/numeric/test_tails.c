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
        cmocka_unit_test(student_intervals),
    };
    return RUN_TESTS(tests);
}
