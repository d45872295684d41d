/* What every method that detects features must do. */
#include "support.h"

static const char *const detectors[] = {"mixture", "knn"};

#define FOR_EACH_DETECTOR(method)                                                                \
    for (const char *const *(method) = detectors; (method) < detectors + PP_COUNT_OF(detectors); \
         (method)++)

static pp_points one_fault(size_t n, size_t dim)
{
    const pp_points points = uniform_points(n, dim, 1);
    plant(points, (planted){0, n / 3, 0.5, 0.5, 1, 0.1, 0.015});
    return points;
}

static pp_points rounded(pp_points points, double step)
{
    for (size_t i = 0; i < points.n * points.dim; i++) {
        coords_of(points)[i] = round(points.coords[i] / step) * step;
    }
    return points;
}

/* At a true rate of 2 %, more than 7 in 100 has a chance of 0.001. */
TEST(uniform_points_have_no_feature)
{
    FOR_EACH_DETECTOR(method)
    {
        double plain = 0;
        double coarse = 0;
        for (uint64_t seed = 1; seed <= 100; seed++) {
            plain += value_of(fit(*method, "", uniform_points(400, 2, seed)), "n_features") > 0;
            coarse += value_of(fit(*method, "", rounded(uniform_points(400, 2, seed), 0.04)),
                               "n_features") > 0;
        }
        assert_between(plain, 0, 7);
        assert_between(coarse, 0, 7);
        assert_near(value_of(fit(*method, "", lattice_points(25, 2)), "n_features"), 0, 0);
    }
}

TEST(labels_do_not_depend_on_units_or_origin)
{
    const pp_points sets[] = {one_fault(1500, 2), rounded(one_fault(1500, 2), 0.01)};
    const double moves[][2] = {{1, 5e6}, {1e-6, 0}, {1e6, 0}};
    FOR_EACH_DETECTOR(method)
    {
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *original = fit(*method, "", sets[s]);
            assert_true(value_of(original, "n_features") > 0);
            for (size_t m = 0; m < PP_COUNT_OF(moves); m++) {
                const pp_result *moved =
                    fit(*method, "", moved_points(sets[s], moves[m][0], moves[m][1]));
                assert_memory_equal(ints_of(original, "label"), ints_of(moved, "label"),
                                    sets[s].n * sizeof(int64_t));
            }
        }
    }
}

TEST(results_do_not_depend_on_threads)
{
    const pp_points sets[] = {one_fault(40000, 2), one_fault(2500, 3)};
    FOR_EACH_DETECTOR(method)
    {
        for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
            const pp_result *serial = fit(*method, "threads=1", sets[s]);
            assert_same_results(serial, fit(*method, "threads=2", sets[s]));
            assert_same_results(serial, fit(*method, "threads=5", sets[s]));
        }
    }
    const pp_points wide = one_fault(3000, 10);
    assert_same_results(fit("mixture", "threads=1", wide), fit("mixture", "threads=3", wide));
}

static void assert_refused(const char *method, pp_points points, const char *cause)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(try_fit(method, "", points, &result, &err), PP_BAD_DATA);
    assert_null(result);
    assert_mentions(err.message, cause);
}

TEST(data_with_no_extent_are_refused)
{
    const pp_points constant = uniform_points(50, 2, 1);
    for (size_t i = 0; i < constant.n; i++) {
        coords_of(constant)[2 * i + 1] = 4;
    }
    FOR_EACH_DETECTOR(method)
    {
        assert_refused(*method, uniform_points(1, 2, 1), "one point");
        assert_refused(*method, moved_points(constant, 0, 1), "one spot");
        assert_refused(*method, constant, "coordinate 2 of 2 is constant");
    }
}

TEST(a_handful_of_points_is_clutter)
{
    FOR_EACH_DETECTOR(method)
    {
        for (size_t n = 2; n <= 7; n++) {
            assert_near(value_of(fit(*method, "", uniform_points(n, 2, 1)), "n_features"), 0, 0);
        }
    }
}

TEST(a_pile_is_a_feature_with_a_warning)
{
    const pp_points points = uniform_points(400, 2, 1);
    plant(points, (planted){0, 200, 0.3, 0.3, 0, 0, 0});
    FOR_EACH_DETECTOR(method)
    {
        const pp_result *result = fit(*method, "", points);
        size_t others = 0;
        for (size_t i = 0; i < 200; i++) {
            assert_int_equal(ints_of(result, "label")[i], 1);
            others += ints_of(result, "label")[200 + i] != 0;
        }
        assert_in_range(others, 0, 10);
        assert_true(warns_of(result, "199 of the 400"));
    }
}

TEST(points_on_a_line_get_a_warning)
{
    const pp_points points = uniform_points(300, 2, 1);
    plant(points, (planted){0, 300, 0, 0, 1, 1, 0});
    FOR_EACH_DETECTOR(method)
    {
        assert_true(warns_of(fit(*method, "", points), "1 of the 2 dimensions"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_points_have_no_feature),
        cmocka_unit_test(labels_do_not_depend_on_units_or_origin),
        cmocka_unit_test(results_do_not_depend_on_threads),
        cmocka_unit_test(data_with_no_extent_are_refused),
        cmocka_unit_test(a_handful_of_points_is_clutter),
        cmocka_unit_test(a_pile_is_a_feature_with_a_warning),
        cmocka_unit_test(points_on_a_line_get_a_warning),
    };
    return RUN_TESTS(tests);
}
