#include "support.h"

#include "numeric/linalg.h"
#include "numeric/mixing.h"
#include "numeric/order.h"
#include "numeric/special.h"
#include "numeric/vector.h"

/* The tridiagonal matrix (-1, 2, -1) has the eigenvalues 2 + 2 cos(k pi / (n + 1)). */
TEST(eigenpairs_match_a_closed_form)
{
    for (size_t n = 1; n <= 12; n++) {
        double *matrix = SCRATCH(double, n *n);
        double *values = SCRATCH(double, n);
        double *vectors = SCRATCH(double, n *n);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                matrix[i * n + j] = 2 * (i == j) - (i == j + 1) - (j == i + 1);
            }
        }
        assert_true(pp_eigen(n, matrix, values, vectors, SCRATCH(double, pp_eigen_work_size(n))));
        for (size_t k = 0; k < n; k++) {
            const double *vector = vectors + k * n;
            assert_near(values[k], 2 + 2 * cos((k + 1) * PP_PI / (n + 1)), 1e-13);
            assert_near(pp_dot(vector, vector, n), 1, 1e-13);
            for (size_t i = 0; i < n; i++) {
                assert_near(pp_dot(matrix + i * n, vector, n), values[k] * vector[i], 1e-13);
            }
        }
    }
}

static int compare_reals(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

TEST(sorting_agrees_with_qsort)
{
    for (size_t n = 0; n < 5000; n += 1 + n / 3) {
        for (size_t levels = 1; levels < 100000; levels *= 7) {
            double *values = coords_of(uniform_points(n, 1, levels));
            pp_ranked *ranked = SCRATCH(pp_ranked, n);
            for (size_t i = 0; i < n; i++) {
                values[i] = floor(values[i] * levels);
                ranked[i] = (pp_ranked){-values[i], n - i};
            }
            double *expected = pp_arena_copy(scratch_arena(), values, n, sizeof *values);
            qsort(expected, n, sizeof *expected, compare_reals);
            pp_sort_reals(values, n);
            pp_sort_ranked(ranked, n);
            for (size_t i = 0; i < n; i++) {
                assert_true(values[i] == expected[i] && ranked[i].score == -expected[i]);
                assert_true(i == 0 || values[i - 1] < values[i] ||
                            ranked[i - 1].index < ranked[i].index);
            }
        }
    }
}

TEST(selection_agrees_with_sorting)
{
    enum { N = 257 };
    for (int levels = 1; levels < 100000; levels *= 7) {
        double *sorted = coords_of(uniform_points(N, 1, levels));
        double original[N];
        for (size_t i = 0; i < N; i++) {
            original[i] = sorted[i] = floor(sorted[i] * levels);
        }
        pp_sort_reals(sorted, N);
        for (size_t rank = 0, smaller = 0; rank < N; rank++) {
            double copy[N];
            smaller = sorted[smaller] < sorted[rank] ? rank : smaller;
            const pp_order_statistic found =
                pp_select(memcpy(copy, original, sizeof copy), N, rank);
            assert_near(found.value, sorted[rank], 0);
            assert_int_equal(found.smaller, smaller);
        }
    }
}

TEST(the_highest_are_kept_in_order)
{
    pp_ranked items[] = {{1, 0}, {5, 1}, {3, 2}, {5, 3}, {4, 4}};
    assert_int_equal(pp_keep_highest(items, 5, 3), 3);
    assert_int_equal(items[0].index, 1);
    assert_int_equal(items[1].index, 3);
    assert_int_equal(items[2].index, 4);
}

TEST(ball_volumes_and_caps_match_closed_forms)
{
    for (size_t dim = 1; dim <= 100; dim++) {
        assert_near(pp_log_unit_ball_volume(dim), dim / 2.0 * log(PP_PI) - lgamma(dim / 2.0 + 1),
                    1e-11);
        assert_near(pp_ball_cap_share(dim, 0), 0.5, 1e-13);
    }
    for (int tenth = -10; tenth <= 10; tenth++) {
        const double x = tenth / 10.0;
        assert_near(pp_ball_cap_share(1, x), (1 - x) / 2, 1e-14);
        assert_near(pp_ball_cap_share(2, x), (acos(x) - x * sqrt(1 - x * x)) / PP_PI, 1e-14);
        assert_near(pp_ball_cap_share(3, x), (1 - x) * (1 - x) * (2 + x) / 4, 1e-14);
    }
}

TEST(log_gamma_matches_the_c_library)
{
    for (int step = -60; step <= 150; step++) {
        const double x = exp(step / 10.0);
        assert_near(pp_log_gamma(x), lgamma(x), 1e-12 + 1e-15 * fabs(lgamma(x)));
    }
}

/* Draws of an autoregression with coefficient r are worth (1 - r) / (1 + r) of independent ones. */
static pp_mixing mixing_of(double coefficient, double last_chains_shift)
{
    enum { CHAINS = 4, LENGTH = 5000 };
    double *values = SCRATCH(double, 2 * CHAINS * LENGTH);
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    double x = 0;
    for (size_t i = 0; i < CHAINS * LENGTH; i++) {
        x = coefficient * x + pp_random_normal(&random);
        values[i] = x + last_chains_shift * (i >= 3 * LENGTH);
    }
    return pp_measure_mixing(values, CHAINS, LENGTH, values + CHAINS * LENGTH);
}

TEST(mixing_is_measured_right_on_an_autoregression)
{
    assert_near(mixing_of(0.8, 0).effective_size / 20000, 0.2 / 1.8, 0.025);
    assert_near(mixing_of(0.8, 0).r_hat, 1, 0.01);
    assert_between(mixing_of(0, 1).r_hat, 1.07,
                   1.11); /* on the values it would be sqrt(1 + 3 / 14) */
}

TEST(vector_exp_and_log_meet_their_stated_errors)
{
    for (int step = -69900; step <= 69900; step++) {
        const double x = step / 100.0;
        assert_near(pp_vec_exp(pp_vec_all(x))[0] / exp(x), 1, 1e-13);
        assert_near(pp_vec_log(pp_vec_all(exp(x)))[1], x, 1e-15 * fmax(1, fabs(x)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eigenpairs_match_a_closed_form),
        cmocka_unit_test(sorting_agrees_with_qsort),
        cmocka_unit_test(selection_agrees_with_sorting),
        cmocka_unit_test(the_highest_are_kept_in_order),
        cmocka_unit_test(ball_volumes_and_caps_match_closed_forms),
        cmocka_unit_test(log_gamma_matches_the_c_library),
        cmocka_unit_test(mixing_is_measured_right_on_an_autoregression),
        cmocka_unit_test(vector_exp_and_log_meet_their_stated_errors),
    };
    return RUN_TESTS(tests);
}
