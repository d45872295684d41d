#include "support.h"

#include "geometry/window.h"

static double volume_of(pp_points points, const char *kind)
{
    pp_dataset *data = dataset_of(points);
    assert_ok(pp_dataset_estimate_window(data, kind, NULL));
    const double volume = value_of(fit_dataset("mixture", "max_features=0", data), "volume");
    pp_dataset_destroy(data);
    return volume;
}

TEST(a_tilted_rectangle_has_its_known_volumes)
{
    const double corners[] = {0, 0, 8, 6, 5, 10, -3, 4, 2.5, 5};
    const pp_points points = moved_points((pp_points){corners, 5, 2}, 1, 5e6);
    assert_near(volume_of(points, "box"), 110, 1e-6);
    assert_near(volume_of(points, "principal-box"), 50, 1e-6);
    assert_near(volume_of(points, "hull"), 50, 1e-6);
}

TEST(a_window_with_no_volume_is_refused)
{
    const double line[] = {0, 0, 1, 1, 2, 2, 3, 3};
    pp_dataset *data = dataset_of((pp_points){line, 4, 2});
    assert_int_equal(pp_dataset_estimate_window(data, "hull", NULL), PP_BAD_DATA);
    assert_int_equal(pp_dataset_estimate_window(data, "principal-box", NULL), PP_BAD_DATA);
    pp_dataset_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tilted_rectangle_has_its_known_volumes),
        cmocka_unit_test(a_window_with_no_volume_is_refused),
    };
    return RUN_TESTS(tests);
}
