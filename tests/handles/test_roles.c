#include "support.h"

#include "handles/result.h"
#include "runtime/names.h"

#include <stdio.h>

static bool holds_points(const pp_field *field)
{
    return field->role == PP_ROLE_POSITION || field->role == PP_ROLE_SEGMENT ||
           field->role == PP_ROLE_HULL_VERTEX;
}

static pp_parsed_shape shape_of(const pp_field *field)
{
    pp_parsed_shape shape;
    assert_true(pp_shape_parse(field->shape, &shape));
    return shape;
}

static bool has_last_extent(const pp_field *field, const char *extent)
{
    const pp_parsed_shape shape = shape_of(field);
    return shape.rank > 0 && strcmp(shape.extents[shape.rank - 1], extent) == 0;
}

/* Whether the field's shape is the subject's first extent, and then `rest`. */
static bool follows(const pp_field *field, const pp_field *subject, const char *rest)
{
    if (!subject) {
        return false;
    }
    const pp_parsed_shape shape = shape_of(subject);
    char expected[2 * PP_EXTENT_NAME_SIZE];
    (void)snprintf(expected, sizeof expected, "%s%s", shape.extents[0], rest);
    return strcmp(field->shape, expected) == 0;
}

static bool is_list_of_points(const pp_field *field)
{
    return field && holds_points(field) && shape_of(field).rank == 2;
}

/* What the program and pp_result_unproject rely on in a field of integers. */
static bool integers_suit_their_role(const pp_field *field, const pp_field *subject)
{
    const size_t rank = shape_of(field).rank;
    switch (field->role) {
    case PP_ROLE_PATH_SIZE:
    case PP_ROLE_RING_SIZE:
        return rank == 1 && is_list_of_points(subject);
    case PP_ROLE_TRIANGLE:
        return rank == 2 && has_last_extent(field, "3") && is_list_of_points(subject);
    case PP_ROLE_PLANE:
        return follows(field, subject, ",2");
    case PP_ROLE_LABEL:
        return rank == 1;
    case PP_ROLE_TIME_AXIS:
        return rank == 0;
    default:
        return field->role == PP_ROLE_COUNT || field->role == PP_ROLE_ROW;
    }
}

static bool reals_suit_their_role(const pp_field *field, const pp_field *subject)
{
    const pp_parsed_shape shape = shape_of(field);
    const bool has_coordinates =
        has_last_extent(field, "dim") || has_last_extent(field, "2") || has_last_extent(field, "3");
    switch (field->role) {
    case PP_ROLE_POSITION:
    case PP_ROLE_HULL_VERTEX:
        return has_coordinates;
    case PP_ROLE_SEGMENT: /* a process has one alone */
        return has_coordinates && shape.rank >= 2 &&
               strcmp(shape.extents[shape.rank - 2], "2") == 0;
    case PP_ROLE_DIRECTION:
        return !subject || (is_list_of_points(subject) && follows(field, subject, ",dim,dim"));
    case PP_ROLE_COVARIANCE:
        return is_list_of_points(subject) && follows(field, subject, ",dim,dim");
    case PP_ROLE_VARIANCE:
    case PP_ROLE_SEMI_AXIS:
        return follows(field, subject, ",dim") && subject->role == PP_ROLE_DIRECTION;
    case PP_ROLE_STRIKE:
        return is_list_of_points(subject) && follows(field, subject, "");
    case PP_ROLE_DIP:
        return follows(field, subject, "") && subject->role == PP_ROLE_STRIKE;
    case PP_ROLE_STANDARD_ERROR:
        return subject;
    case PP_ROLE_CLUTTER_INTENSITY:
        return field->type == PP_TYPE_REAL;
    case PP_ROLE_BOUNDS:
        return subject && has_last_extent(field, "2");
    default:
        return (field->role >= PP_ROLE_LENGTH && field->role <= PP_ROLE_INTENSITY) ||
               (field->role >= PP_ROLE_PROBABILITY && field->role <= PP_ROLE_COUNT);
    }
}

static bool suits_its_role(const pp_field *table, const pp_field *field)
{
    size_t index = 0;
    if (field->subject && !pp_names_index(PP_NAMES(table), field->subject, &index)) {
        return false;
    }
    const pp_field *subject = field->subject ? &table[index] : NULL;
    if (field->role == PP_ROLE_PLAIN) { /* a list of vectors is never that */
        return field->type != PP_TYPE_REAL || shape_of(field).rank < 2 ||
               !has_last_extent(field, "dim");
    }
    if (field->type == PP_TYPE_REAL) {
        return reals_suit_their_role(field, subject);
    }
    return field->type == PP_TYPE_INT && integers_suit_their_role(field, subject);
}

static void check_table(const pp_method *method, const pp_field *table)
{
    for (const pp_field *field = table; field && field->name; field++) {
        if (!suits_its_role(table, field)) {
            fail_msg("%s: the role or the subject of '%s' is missing or does not suit its shape",
                     method->name, field->name);
        }
    }
}

TEST(every_field_has_a_role_that_suits_it)
{
    for (size_t i = 0; pp_method_at(i); i++) {
        check_table(pp_method_at(i), pp_method_at(i)->fields);
        check_table(pp_method_at(i), pp_method_at(i)->predictions);
        assert_true(pp_names_count(PP_NAMES(pp_method_at(i)->options)) <= PP_MAX_OPTIONS);
    }
    for (size_t i = 0; pp_process_at(i); i++) {
        check_table(pp_process_at(i), pp_process_at(i)->fields);
    }
    const pp_field faulty[] = {
        {"none", PP_TYPE_REAL, "features", "", .role = 0},
        {"centres", PP_TYPE_REAL, "features,dim", "", .role = PP_ROLE_PLAIN},
        {"strikes", PP_TYPE_REAL, "features", "", .role = PP_ROLE_STRIKE, .subject = "centers"},
        {0}};
    for (const pp_field *field = faulty; field->name; field++) {
        assert_false(suits_its_role(faulty, field));
    }
}

static pp_points band(size_t dim, double scale, double offset)
{
    const pp_points points = uniform_points(240, dim, 3);
    plant(points, (planted){0, 120, 0.5, 0.5, 0.4, 0.1, 0.01});
    return moved_points(points, scale, offset);
}

/* The points lie within 1 of a number that nothing else in a result comes near. */
static void assert_positions_are_marked(const char *method, const char *options)
{
    const double offset = 123456;
    const pp_result *result = fit(method, options, band(2, 1, offset));
    const pp_field *fields = pp_result_method(result)->fields;
    for (size_t i = 0; fields[i].name; i++) {
        const pp_field *field = &fields[i];
        if (field->type != PP_TYPE_REAL || result->arrays[i].count == 0) {
            continue;
        }
        const bool is_position = fabs(reals_of(result, field->name)[0] - offset) < 2;
        if (field->role == PP_ROLE_BOUNDS) {
            assert_ok(pp_method_find_field(pp_result_method(result), field->subject, &field, NULL));
        }
        if (is_position != holds_points(field)) {
            fail_msg("%s: the role of '%s' is wrong about positions", method, fields[i].name);
        }
    }
}

TEST(what_moves_with_the_points_is_a_position)
{
    for (size_t i = 0; pp_method_at(i); i++) {
        const pp_option *option = NULL;
        const bool samples =
            pp_method_find_option(pp_method_at(i), "max_moves", &option, NULL) == PP_OK;
        assert_positions_are_marked(pp_method_at(i)->name, samples ? "max_moves=2000" : "");
    }
    assert_positions_are_marked("mixture", "bootstrap=5");
    assert_positions_are_marked("lines", "search=grid");
    assert_positions_are_marked("uniformity", "test=volume");
    assert_positions_are_marked("uniformity", "test=mst simulations=39");
    assert_positions_are_marked("voronoi", "polygons=1");
}

/* The caller releases it. */
static pp_projection *projection_about(double longitude, double latitude)
{
    pp_projection *projection = NULL;
    assert_ok(pp_projection_create((double[]){longitude, latitude}, 1, 0, &projection, NULL));
    return projection;
}

static const double *on_globe(const pp_result *result, const char *field,
                              const pp_projection *projection, size_t north, double least_longitude)
{
    const size_t count = count_of(result, field);
    double *values = SCRATCH(double, count);
    assert_ok(pp_result_unproject(result, field, projection, 0, north, least_longitude, values,
                                  count, NULL));
    return values;
}

TEST(positions_and_strikes_come_back_in_degrees)
{
    pp_projection *projection = projection_about(-150, 60);
    const pp_result *result = fit("mixture", "max_features=1 bootstrap=9", band(2, 100, 800));
    const double *centre = reals_of(result, "means");
    double place[2];
    assert_ok(pp_projection_inverse(projection, centre, 1, place, NULL));
    assert_memory_equal(on_globe(result, "means", projection, 1, -180), place, sizeof place);
    assert_near(on_globe(result, "means", projection, 1, 0)[0], place[0] + 360, 0);
    const double *bounds = on_globe(result, "means_bounds", projection, 1, -180);
    for (size_t j = 0; j < 2; j++) {
        assert_between(place[j], bounds[2 * j], bounds[2 * j + 1]);
    }
    const double strike = reals_of(result, "strikes")[0];
    const double turn = pp_projection_bearing(projection, centre, strike) - strike;
    assert_true(fabs(turn) > 10);
    assert_near(on_globe(result, "strikes", projection, 1, -180)[0], strike + turn, 1e-9);
    assert_near(on_globe(result, "strikes_bounds", projection, 1, -180)[1],
                reals_of(result, "strikes_bounds")[1] + turn, 1e-9);
    assert_memory_equal(on_globe(result, "covariances", projection, 1, -180),
                        reals_of(result, "covariances"), 4 * sizeof(double));
    pp_projection_destroy(projection);
}

TEST(other_coordinates_stay_as_they_are)
{
    pp_projection *projection = projection_about(20, 40);
    const pp_result *result = fit("mixture", "max_features=1", band(3, 100, 800));
    const double *centre = on_globe(result, "means", projection, 2, -180);
    assert_between(centre[0], 25, 35);
    assert_near(centre[1], reals_of(result, "means")[1], 0);
    assert_between(centre[2], 45, 50);
    assert_near(on_globe(result, "strikes", projection, 2, -180)[0], reals_of(result, "strikes")[0],
                0);
    pp_projection_destroy(projection);
}

TEST(a_bad_request_for_degrees_is_refused)
{
    pp_projection *map = projection_about(20, 40);
    const pp_result *result = fit("mixture", "max_features=1", band(2, 1, 0));
    double out[2];
    pp_error err;
    assert_int_equal(pp_result_unproject(result, "mean", map, 0, 1, 0, out, 2, &err),
                     PP_UNKNOWN_NAME);
    assert_mentions(err.message, "'means'");
    assert_int_equal(pp_result_unproject(result, "label", map, 0, 1, 0, out, 2, NULL),
                     PP_WRONG_TYPE);
    const pp_status refused[] = {
        pp_result_unproject(NULL, "means", map, 0, 1, 0, out, 2, NULL),
        pp_result_unproject(result, NULL, map, 0, 1, 0, out, 2, NULL),
        pp_result_unproject(result, "means", NULL, 0, 1, 0, out, 2, NULL),
        pp_result_unproject(result, "means", map, 0, 1, 0, NULL, 2, NULL),
        pp_result_unproject(result, "means", map, 1, 0, 0, out, 2, NULL),
        pp_result_unproject(result, "means", map, 0, 2, 0, out, 2, NULL),
        pp_result_unproject(result, "means", map, 0, 1, NAN, out, 2, NULL),
        pp_result_unproject(result, "means", map, 0, 1, 0, out, 1, NULL),
        pp_method_find_field(NULL, "means", &(const pp_field *){NULL}, NULL),
    };
    for (size_t i = 0; i < PP_COUNT_OF(refused); i++) {
        assert_int_equal(refused[i], PP_INVALID_ARGUMENT);
    }
    assert_ok(pp_result_unproject(result, "means_bounds", map, 0, 1, 0, NULL, 0, NULL));
    assert_int_equal(pp_field_role(NULL), 0);
    assert_null(pp_field_subject(NULL));
    pp_projection_destroy(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_field_has_a_role_that_suits_it),
        cmocka_unit_test(what_moves_with_the_points_is_a_position),
        cmocka_unit_test(positions_and_strikes_come_back_in_degrees),
        cmocka_unit_test(other_coordinates_stay_as_they_are),
        cmocka_unit_test(a_bad_request_for_degrees_is_refused),
    };
    return RUN_TESTS(tests);
}
