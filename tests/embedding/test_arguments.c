/* NULL for each pointer of each public function, and sizes whose products overflow. */
#include "embedding/calls.h"

static pp_error err;

static void check_refused(pp_status status, pp_status expected, const char *file, int line)
{
    _assert_int_equal(status, expected, file, line);
    _assert_int_equal(err.code, expected, file, line);
    check_mentions(err.message, " ", file, line);
    err = (pp_error){0};
}

#define assert_refused(status, expected) check_refused(status, expected, __FILE__, __LINE__)

/* Makes the call once for each of `count` pointers, in which MAYBE(i, pointer) makes that one NULL;
 * and each time both with a pp_error and without. */
#define MAYBE(index, pointer) ((index) == missing ? NULL : (pointer))
#define assert_needs(count, function, ...)                                  \
    for (int missing = 0; missing < (count); missing++) {                   \
        assert_refused(function(__VA_ARGS__, &err), PP_INVALID_ARGUMENT);   \
        assert_int_equal(function(__VA_ARGS__, NULL), PP_INVALID_ARGUMENT); \
    }

static const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
static const double bounds[] = {0, 1, 0, 1};
static const double identity[] = {1, 0, 0, 1};

static const pp_result *some_result(void)
{
    return fit("mixture", "", uniform_points(20, 2, 1));
}

TEST(null_is_nothing_to_functions_without_a_status)
{
    pp_control_destroy(NULL);
    pp_control_set_progress(NULL, NULL, NULL);
    pp_control_cancel(NULL);
    pp_control_finish_early(NULL);
    pp_dataset_destroy(NULL);
    pp_model_destroy(NULL);
    pp_projection_destroy(NULL);
    pp_result_destroy(NULL);
    pp_window_destroy(NULL);
    const void *pointers[] = {pp_method_name(NULL),
                              pp_method_help(NULL),
                              pp_method_option_at(NULL, 0),
                              pp_method_field_at(NULL, 0),
                              pp_method_prediction_at(NULL, 0),
                              pp_option_name(NULL),
                              pp_option_help(NULL),
                              pp_option_choice_at(NULL, 0),
                              pp_field_name(NULL),
                              pp_field_help(NULL),
                              pp_field_shape(NULL),
                              pp_result_method(NULL),
                              pp_window_bounds(NULL)};
    for (size_t i = 0; i < PP_COUNT_OF(pointers); i++) {
        assert_null(pointers[i]);
    }
    const double numbers[] = {pp_dataset_rows(NULL),
                              pp_dataset_dim(NULL),
                              pp_dataset_uses_row(NULL, 0),
                              pp_option_type(NULL),
                              pp_option_is_automatic(NULL),
                              pp_option_default(NULL),
                              pp_option_minimum(NULL),
                              pp_option_maximum(NULL),
                              pp_field_type(NULL),
                              pp_field_is_per_point(NULL),
                              pp_field_is_bulk(NULL),
                              pp_window_dim(NULL),
                              pp_window_volume(NULL),
                              pp_window_log_volume(NULL),
                              pp_projection_bearing(NULL, square, 1),
                              pp_projection_distortion(NULL, square)};
    for (size_t i = 0; i < PP_COUNT_OF(numbers); i++) {
        assert_near(numbers[i], 0, 0);
    }
}

TEST(datasets_refuse_null)
{
    pp_dataset *data = dataset_of((pp_points){square, 4, 2});
    pp_dataset *new_data = NULL;
    pp_window *window = unit_box(2);
    pp_window *new_window = NULL;
    const uint8_t mask[4] = {0};
    assert_needs(2, pp_dataset_create, MAYBE(0, square), 4, 2, MAYBE(1, &new_data));
    assert_needs(2, pp_dataset_leave_out, MAYBE(0, data), MAYBE(1, mask), 4);
    assert_needs(1, pp_dataset_set_marks, NULL, square, 4);
    assert_needs(1, pp_dataset_set_weights, NULL, square, 4);
    assert_needs(2, pp_dataset_set_window, MAYBE(0, data), MAYBE(1, window), PP_OUTSIDE_REFUSE);
    assert_needs(2, pp_dataset_estimate_window, MAYBE(0, data), MAYBE(1, "box"));
    assert_needs(2, pp_dataset_get_window, MAYBE(0, data), MAYBE(1, &new_window));
    assert_true(!new_data && !new_window);
    pp_window_destroy(window);
    pp_dataset_destroy(data);
}

TEST(windows_refuse_null)
{
    pp_window *window = unit_box(2);
    pp_window *out = NULL;
    const size_t ring = 4;
    uint8_t inside[4];
    assert_needs(2, pp_window_create_box, MAYBE(0, bounds), 2, MAYBE(1, &out));
    assert_needs(2, pp_window_create_ball, MAYBE(0, square), 1, 2, MAYBE(1, &out));
    assert_needs(3, pp_window_create_ellipsoid, MAYBE(0, square), MAYBE(1, identity), 2,
                 MAYBE(2, &out));
    assert_needs(2, pp_window_create_hull, MAYBE(0, square), 4, 2, MAYBE(1, &out));
    assert_needs(3, pp_window_create_polygon, MAYBE(0, square), MAYBE(1, &ring), 1, MAYBE(2, &out));
    assert_needs(3, pp_window_contains, MAYBE(0, window), MAYBE(1, square), 4, 2, MAYBE(2, inside));
    assert_null(out);
    pp_window_destroy(window);
}

TEST(projections_refuse_null)
{
    pp_projection *map = NULL;
    double out[8];
    assert_needs(2, pp_projection_create, MAYBE(0, square), 4, 0, MAYBE(1, &map));
    assert_null(map);
    assert_ok(pp_projection_create(square, 4, 0, &map, NULL));
    assert_needs(3, pp_projection_forward, MAYBE(0, map), MAYBE(1, square), 4, MAYBE(2, out));
    assert_needs(3, pp_projection_inverse, MAYBE(0, map), MAYBE(1, square), 4, MAYBE(2, out));
    assert_near(pp_projection_bearing(map, NULL, 1), 0, 0);
    assert_near(pp_projection_distortion(map, NULL), 0, 0);
    pp_projection_destroy(map);
}

TEST(models_refuse_null)
{
    pp_model *model = model_with("mixture", "");
    pp_model *process = model_with("uniform", "");
    pp_dataset *data = dataset_of((pp_points){square, 4, 2});
    pp_model *new_model = NULL;
    pp_result *result = NULL;
    const pp_method *method = NULL;
    const pp_option *option = NULL;
    assert_needs(1, pp_control_create, NULL);
    assert_needs(2, pp_method_find, MAYBE(0, "knn"), MAYBE(1, &method));
    assert_needs(2, pp_process_find, MAYBE(0, "uniform"), MAYBE(1, &method));
    assert_needs(3, pp_method_find_option, MAYBE(0, pp_method_at(0)), MAYBE(1, "seed"),
                 MAYBE(2, &option));
    assert_needs(2, pp_model_create, MAYBE(0, "knn"), MAYBE(1, &new_model));
    assert_needs(2, pp_model_set_int, MAYBE(0, model), MAYBE(1, "seed"), 1);
    assert_needs(2, pp_model_set_real, MAYBE(0, model), MAYBE(1, "volume"), 1);
    assert_needs(3, pp_model_set_text, MAYBE(0, model), MAYBE(1, "criterion"), MAYBE(2, "bic"));
    assert_needs(3, pp_model_set_reals, MAYBE(0, model), MAYBE(1, "start_means"), MAYBE(2, square),
                 2);
    assert_needs(2, pp_model_reset, MAYBE(0, model), MAYBE(1, "seed"));
    assert_needs(3, pp_model_fit, MAYBE(0, model), MAYBE(1, data), NULL, MAYBE(2, &result));
    assert_needs(2, pp_simulate, MAYBE(0, process), NULL, NULL, MAYBE(1, &result));
    assert_true(!method && !option && !new_model && !result);
    pp_dataset_destroy(data);
    pp_model_destroy(process);
    pp_model_destroy(model);
}

TEST(results_refuse_null)
{
    const pp_result *result = some_result();
    int64_t integer = 0;
    double values[4];
    const char *text = NULL;
    const int64_t *ints = NULL;
    const double *reals = NULL;
    const char *const *texts = NULL;
    const size_t *extents = NULL;
    const size_t cells[] = {2, 2};
    size_t count = 0;
    assert_needs(3, pp_result_get_int, MAYBE(0, result), MAYBE(1, "dim"), MAYBE(2, &integer));
    assert_needs(3, pp_result_get_real, MAYBE(0, result), MAYBE(1, "dim"), MAYBE(2, values));
    assert_needs(3, pp_result_get_text, MAYBE(0, result), MAYBE(1, "covariance"), MAYBE(2, &text));
    assert_needs(4, pp_result_get_ints, MAYBE(0, result), MAYBE(1, "label"), MAYBE(2, &ints),
                 MAYBE(3, &count));
    assert_needs(4, pp_result_get_reals, MAYBE(0, result), MAYBE(1, "means"), MAYBE(2, &reals),
                 MAYBE(3, &count));
    assert_needs(4, pp_result_get_texts, MAYBE(0, result), MAYBE(1, "warnings"), MAYBE(2, &texts),
                 MAYBE(3, &count));
    assert_needs(4, pp_result_get_shape, MAYBE(0, result), MAYBE(1, "means"), MAYBE(2, &extents),
                 MAYBE(3, &count));
    assert_needs(4, pp_result_predict, MAYBE(0, result), MAYBE(1, "intensity"), MAYBE(2, square), 4,
                 2, NULL, MAYBE(3, values));
    assert_needs(5, pp_result_predict_raster, MAYBE(0, result), MAYBE(1, "intensity"),
                 MAYBE(2, bounds), MAYBE(3, cells), 2, NULL, MAYBE(4, values));
    pp_result *copy = NULL;
    assert_needs(2, pp_result_to_bytes, MAYBE(0, result), NULL, NULL, 0, MAYBE(1, &count));
    assert_needs(2, pp_result_from_bytes, MAYBE(0, (const uint8_t *)square), 8, MAYBE(1, &copy));
    assert_string_equal(pp_result_note(NULL), "");
    assert_needs(2, pp_result_sample, MAYBE(0, result), 2, 2, 1, NULL, MAYBE(1, values), NULL);
}

/* Times 2, 8 or 16, or times themselves, some of these wrap round to a small number. */
static const size_t huge_sizes[] = {
    SIZE_MAX,          SIZE_MAX / 2 + 2,       SIZE_MAX / 8 + 2,
    SIZE_MAX / 16 + 2, (size_t)UINT32_MAX + 1, (size_t)UINT32_MAX + 3};

static void check_huge_size_for_new_handles(size_t huge)
{
    pp_dataset *data = NULL;
    pp_window *window = NULL;
    pp_projection *map = NULL;
    assert_refused(pp_dataset_create(square, huge, 2, &data, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_dataset_create(square, 2, huge, &data, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_dataset_create(square, huge, huge, &data, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_box(bounds, huge, &window, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_ball(square, 1, huge, &window, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_ellipsoid(square, identity, huge, &window, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_hull(square, huge, 2, &window, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_hull(square, 4, huge, &window, &err), PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_polygon(square, (size_t[]){4, huge}, 2, &window, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_window_create_polygon(square, (size_t[]){4}, huge, &window, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_projection_create(square, huge, 0, &map, &err), PP_LIMIT_EXCEEDED);
    assert_true(!data && !window && !map);
}

static void check_huge_size_for_a_result(size_t huge)
{
    const pp_result *result = some_result();
    double values[8];
    assert_refused(pp_result_predict(result, "intensity", square, huge, 2, NULL, values, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_result_predict(result, "intensity", square, 1, huge, NULL, values, &err),
                   PP_INVALID_ARGUMENT);
    assert_refused(pp_result_predict_raster(result, "intensity", bounds, (size_t[]){2, huge}, 2,
                                            NULL, values, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_result_sample(result, huge, 2, 1, NULL, values, NULL, &err),
                   PP_LIMIT_EXCEEDED);
    assert_refused(pp_result_sample(result, 1, huge, 1, NULL, values, NULL, &err),
                   PP_INVALID_ARGUMENT);
    const pp_method *method = pp_result_method(result);
    assert_true(!pp_method_at(huge) && !pp_process_at(huge) && !pp_method_option_at(method, huge) &&
                !pp_method_field_at(method, huge) && !pp_method_prediction_at(method, huge) &&
                !pp_option_choice_at(pp_method_option_at(method, 0), huge));
}

TEST(huge_sizes_are_refused_before_any_reading)
{
    pp_dataset *data = dataset_of((pp_points){square, 4, 2});
    pp_window *window = unit_box(2);
    pp_model *model = model_with("mixture", "");
    pp_projection *map = NULL;
    assert_ok(pp_projection_create(square, 4, 0, &map, NULL));
    uint8_t flags[4] = {0};
    double out[8];
    for (size_t i = 0; i < PP_COUNT_OF(huge_sizes); i++) {
        const size_t huge = huge_sizes[i];
        check_huge_size_for_new_handles(huge);
        check_huge_size_for_a_result(huge);
        assert_refused(pp_dataset_leave_out(data, flags, huge, &err), PP_INVALID_ARGUMENT);
        assert_refused(pp_dataset_set_marks(data, square, huge, &err), PP_INVALID_ARGUMENT);
        assert_refused(pp_dataset_set_weights(data, square, huge, &err), PP_INVALID_ARGUMENT);
        assert_false(pp_dataset_uses_row(data, huge));
        assert_refused(pp_window_contains(window, square, huge, 2, flags, &err), PP_LIMIT_EXCEEDED);
        assert_refused(pp_model_set_reals(model, "start_means", square, huge, &err),
                       PP_LIMIT_EXCEEDED);
        assert_refused(pp_projection_forward(map, square, huge, out, &err), PP_LIMIT_EXCEEDED);
        assert_refused(pp_projection_inverse(map, square, huge, out, &err), PP_LIMIT_EXCEEDED);
    }
    pp_projection_destroy(map);
    pp_model_destroy(model);
    pp_window_destroy(window);
    pp_dataset_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(null_is_nothing_to_functions_without_a_status),
        SILENT_TEST(datasets_refuse_null),
        SILENT_TEST(windows_refuse_null),
        SILENT_TEST(projections_refuse_null),
        SILENT_TEST(models_refuse_null),
        SILENT_TEST(results_refuse_null),
        SILENT_TEST(huge_sizes_are_refused_before_any_reading),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
