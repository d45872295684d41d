#include "support.h"

#include "number.h"

TEST(parsing_agrees_with_strtod)
{
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (int i = 0; i < 200000; i++) {
        char text[128];
        const double value = pp_random_normal(&random) * pow(10, 8 * pp_random_normal(&random));
        (void)snprintf(text, sizeof text, i % 2 ? "%.*g" : "%.*f", i % 21, value);
        double parsed = 0;
        assert_true(parse_real(span_of(text), &parsed));
        assert_near(parsed, strtod(text, NULL), 0);
    }
}

TEST(only_decimal_numbers_parse)
{
    const char *const refused[] = {"",     "-",   ".",   "e5",  "1e",  "1e+", "1.2.3",
                                   "0x10", "nan", "inf", "1 2", "+-1", "1,5"};
    double value = 0;
    for (size_t i = 0; i < PP_COUNT_OF(refused); i++) {
        assert_false(parse_real(span_of(refused[i]), &value));
    }
    assert_true(parse_real(span_of("+.5E+1"), &value));
    assert_near(value, 5, 0);
    assert_true(parse_real(span_of("1e18446744073709551617"), &value));
    assert_true(isinf(value));
}

TEST(written_numbers_read_back)
{
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (int i = 0; i < 20000; i++) {
        char text[64] = "";
        const double value = exp(100 * pp_random_normal(&random));
        FILE *out = fmemopen(text, sizeof text, "w");
        write_real(out, value);
        (void)fclose(out);
        assert_near(strtod(text, NULL), value, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parsing_agrees_with_strtod),
        cmocka_unit_test(only_decimal_numbers_parse),
        cmocka_unit_test(written_numbers_read_back),
    };
    return RUN_TESTS(tests);
}
