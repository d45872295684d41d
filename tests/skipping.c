/* A program that skips cases, whose output test_summary.py reads. */
#include "support.h"

TEST(lacks_its_file)
{
    (void)real_points("absent.csv", 2);
}

TEST(gives_no_reason)
{
    skip();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lacks_its_file),
        cmocka_unit_test(gives_no_reason),
    };
    return RUN_TESTS(tests);
}
