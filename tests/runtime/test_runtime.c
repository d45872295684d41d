/* Random streams, the thread pool and arenas. */
#include "support.h"

#include "runtime/pool.h"

/* The known answer published with Philox4x32-10 for a zero counter and key. */
TEST(philox_gives_its_known_answer)
{
    pp_random random = pp_random_stream(0, PP_RANDOM_TESTS, 0);
    assert_int_equal(pp_random_bits(&random), 0x6627e8d5e169c58dU);
    assert_int_equal(pp_random_bits(&random), 0xbc57ac4c9b00dbd8U);
}

TEST(streams_differ_by_seed_purpose_and_index)
{
    pp_random streams[] = {pp_random_stream(1, PP_RANDOM_TESTS, 0),
                           pp_random_stream(1 + (UINT64_C(1) << 32), PP_RANDOM_TESTS, 0),
                           pp_random_stream(1, PP_RANDOM_DITHER, 0),
                           pp_random_stream(1, PP_RANDOM_TESTS, 1)};
    const uint64_t first = pp_random_bits(&streams[0]);
    for (size_t i = 1; i < PP_COUNT_OF(streams); i++) {
        assert_int_not_equal(pp_random_bits(&streams[i]), first);
    }
}

TEST(normal_draws_have_normal_moments)
{
    const int n = 200000;
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    double moments[3] = {0};
    for (int i = 0; i < n; i++) {
        const double z = pp_random_normal(&random);
        moments[0] += z / n;
        moments[1] += z * z / n;
        moments[2] += z * z * z * z / n;
    }
    assert_near(moments[0], 0, 4 * sqrt(1.0 / n));
    assert_near(moments[1], 1, 4 * sqrt(2.0 / n));
    assert_near(moments[2], 3, 4 * sqrt(96.0 / n));
}

TEST(gamma_draws_have_gamma_moments)
{
    const int n = 100000;
    const double shapes[] = {0.2, 1, 7.5};
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (size_t s = 0; s < PP_COUNT_OF(shapes); s++) {
        const double a = shapes[s];
        double moments[2] = {0};
        for (int i = 0; i < n; i++) {
            const double x = pp_random_gamma(&random, a);
            moments[0] += x / n;
            moments[1] += (x - a) * (x - a) / n;
        }
        assert_near(moments[0], a, 4 * sqrt(a / n));
        assert_near(moments[1], a, 4 * sqrt((2 * a * a + 6 * a) / n));
    }
}

TEST(huge_poisson_counts_have_poisson_moments)
{
    const int n = 400;
    const double mean = 3e6;
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    double moments[2] = {0};
    for (int i = 0; i < n; i++) {
        const double z = (pp_random_poisson(&random, mean) - mean) / sqrt(mean);
        moments[0] += z / n;
        moments[1] += z * z / n;
    }
    assert_near(moments[0], 0, 4 * sqrt(1.0 / n));
    assert_near(moments[1], 1, 4 * sqrt(2.0 / n));
}

static void count_visit(void *context, size_t index, size_t worker)
{
    ((size_t *)context)[index] += worker < 5 ? 1 : 1000000;
}

TEST(a_pool_runs_each_piece_once)
{
    enum { LOOPS = 300 };
    for (size_t threads = 1; threads <= 5; threads += 2) {
        size_t visits[LOOPS] = {0};
        pp_pool *pool = pp_pool_create(threads);
        for (size_t count = 0; count <= LOOPS; count++) {
            pp_pool_run(pool, count, count_visit, visits);
        }
        pp_pool_destroy(pool);
        for (size_t i = 0; i < LOOPS; i++) {
            assert_int_equal(visits[i], LOOPS - i);
        }
    }
}

TEST(an_arena_aligns_and_remembers_a_refusal)
{
    pp_arena arena = {0};
    assert_int_equal((uintptr_t)PP_NEW(&arena, char, 3) % 64, 0);
    assert_false(arena.failed);
    assert_null(PP_NEW(&arena, double, SIZE_MAX / 4));
    assert_non_null(PP_NEW(&arena, double, 0));
    assert_true(arena.failed);
    pp_arena_release(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(philox_gives_its_known_answer),
        cmocka_unit_test(streams_differ_by_seed_purpose_and_index),
        cmocka_unit_test(normal_draws_have_normal_moments),
        cmocka_unit_test(gamma_draws_have_gamma_moments),
        cmocka_unit_test(huge_poisson_counts_have_poisson_moments),
        cmocka_unit_test(a_pool_runs_each_piece_once),
        cmocka_unit_test(an_arena_aligns_and_remembers_a_refusal),
    };
    return RUN_TESTS(tests);
}
