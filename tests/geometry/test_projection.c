#include "support.h"

static pp_projection *centred_on(double longitude, double latitude, double radius)
{
    pp_projection *projection = NULL;
    assert_ok(pp_projection_create((double[]){longitude, latitude}, 1, radius, &projection, NULL));
    return projection;
}

/* From PROJ 9.1.1, with +proj=laea: the radius, the centre, a place and its image. */
TEST(it_agrees_with_proj_both_ways)
{
    static const double cases[][7] = {
        {0, -121, 37, -122.5, 38.25, -131.303143315, 139.769861322},
        {0, 239, 37, 237.5, 38.25, -131.303143315, 139.769861322},
        {0, 179.5, -17, -178, -20, 261.688951482, -333.746111676},
        {0, 30, 89, -140, 86, -77.591299814, 551.494390421},
        {0, 0, -90, 45, -80, 788.713303730, 788.713303730},
        {0, 10, 0, 100, 45, 6392.402968725, 6349.619331063},
        {2, 10, 20, 30, 60, 0.366925696, 1.401317803},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const double *known = cases[i];
        pp_projection *projection = centred_on(known[1], known[2], known[0]);
        double point[2];
        assert_ok(pp_projection_forward(projection, known + 3, 1, point, NULL));
        assert_near(point[0], known[5], 1e-6);
        assert_near(point[1], known[6], 1e-6);
        assert_ok(pp_projection_inverse(projection, point, 1, point, NULL));
        assert_near(point[0], remainder(known[3], 360), 1e-10);
        assert_near(point[1], known[4], 1e-10);
        pp_projection_destroy(projection);
    }
}

TEST(the_centre_of_places_across_the_date_line_lies_between_them)
{
    pp_projection *projection = NULL;
    double centre[2] = {0, 0};
    assert_ok(pp_projection_create((double[]){178, 0, -176, 0}, 2, 0, &projection, NULL));
    assert_ok(pp_projection_inverse(projection, centre, 1, centre, NULL));
    assert_near(centre[0], -179, 1e-10);
    pp_projection_destroy(projection);
}

/* PROJ's geod gives 38.253613 degrees at the start of this step, and 0.0062 more at its end. */
TEST(bearings_are_from_true_north)
{
    pp_projection *projection = centred_on(-100, 50, 0);
    double ends[4] = {-122.5, 38.25, -122.49, 38.26};
    assert_ok(pp_projection_forward(projection, ends, 2, ends, NULL));
    const double direction = atan2(ends[2] - ends[0], ends[3] - ends[1]) * 180 / PP_PI;
    const double middle[2] = {(ends[0] + ends[2]) / 2, (ends[1] + ends[3]) / 2};
    assert_true(direction > 50);
    assert_near(pp_projection_bearing(projection, middle, direction), 38.2567, 1e-4);
    pp_projection_destroy(projection);
}

TEST(distortion_is_two_at_a_right_angle_and_bad_places_are_named)
{
    pp_projection *projection = centred_on(0, 0, 1);
    assert_near(pp_projection_distortion(projection, (double[]){sqrt(2), 0}), 2, 1e-12);
    pp_error err;
    double places[4] = {0, 0, 37, -121};
    assert_int_equal(pp_projection_forward(projection, places, 2, places, &err), PP_BAD_DATA);
    assert_int_equal(err.index, 1);
    assert_mentions(err.message, "swapped");
    pp_projection_destroy(projection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_proj_both_ways),
        cmocka_unit_test(the_centre_of_places_across_the_date_line_lies_between_them),
        cmocka_unit_test(bearings_are_from_true_north),
        cmocka_unit_test(distortion_is_two_at_a_right_angle_and_bad_places_are_named),
    };
    return RUN_TESTS(tests);
}
