#include "support.h"

TEST(a_bad_coordinate_names_its_row)
{
    const double faults[] = {NAN, INFINITY, -INFINITY, 1e61};
    for (size_t i = 0; i < PP_COUNT_OF(faults); i++) {
        const double coords[] = {0, 0, 1, 1, 2, faults[i]};
        pp_dataset *data = NULL;
        pp_error err;
        assert_int_equal(pp_dataset_create(coords, 3, 2, &data, &err),
                         i < 3 ? PP_BAD_DATA : PP_LIMIT_EXCEEDED);
        assert_null(data);
        assert_int_equal(err.index, 2);
        assert_mentions(err.message, "row 2");
    }
}

TEST(impossible_sizes_are_refused_before_any_reading)
{
    const double one = 1;
    pp_dataset *data = NULL;
    assert_int_equal(pp_dataset_create(&one, 0, 2, &data, NULL), PP_BAD_DATA);
    assert_int_equal(pp_dataset_create(&one, 1, 0, &data, NULL), PP_INVALID_ARGUMENT);
    assert_int_equal(pp_dataset_create(NULL, 1, 1, &data, NULL), PP_INVALID_ARGUMENT);
    assert_int_equal(pp_dataset_create(&one, 1, 1, NULL, NULL), PP_INVALID_ARGUMENT);
    assert_int_equal(pp_dataset_create(&one, SIZE_MAX / 2, 2, &data, NULL), PP_LIMIT_EXCEEDED);
    assert_int_equal(pp_dataset_create(&one, 1, 257, &data, NULL), PP_LIMIT_EXCEEDED);
    assert_null(data);
}

TEST(a_misspelt_name_offers_the_nearest)
{
    pp_error err;
    pp_model *model = NULL;
    assert_int_equal(pp_model_create("mixtrue", &model, &err), PP_UNKNOWN_NAME);
    assert_mentions(err.message, "'mixture'");
    model = model_with("mixture", "");
    assert_int_equal(pp_model_set_int(model, "maxfeatures", 3, &err), PP_UNKNOWN_NAME);
    assert_mentions(err.message, "'max_features'");
    assert_int_equal(pp_model_set_text(model, "selection", "first_maximum", &err), PP_UNKNOWN_NAME);
    assert_mentions(err.message, "'first-maximum'");
    assert_ok(pp_model_set_int(model, "max_features", 3, &err));
    assert_string_equal(err.message, "");
    pp_model_destroy(model);
}

TEST(a_reset_option_is_automatic_again)
{
    pp_dataset *data = dataset_of(uniform_points(100, 2, 1));
    pp_model *model = model_with("knn", "k=100");
    pp_result *result = NULL;
    assert_int_equal(pp_model_fit(model, data, NULL, &result, NULL), PP_BAD_DATA);
    assert_null(result);
    assert_ok(pp_model_reset(model, "k", NULL));
    assert_ok(pp_model_fit(model, data, NULL, &result, NULL));
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    assert_near(value_of(result, "n_points"), 100, 0);
    pp_result_destroy(result);
}

TEST(the_wrong_getter_names_the_right_one)
{
    const pp_result *result = fit("knn", "", uniform_points(50, 2, 1));
    pp_error err;
    int64_t integer = 7;
    const double *reals = NULL;
    size_t count = 0;
    assert_int_equal(pp_result_get_int(result, "probability", &integer, &err), PP_WRONG_TYPE);
    assert_mentions(err.message, "pp_result_get_reals");
    assert_int_equal(integer, 7);
    assert_int_equal(pp_result_get_reals(result, "lable", &reals, &count, &err), PP_UNKNOWN_NAME);
    assert_mentions(err.message, "'label'");
    assert_int_equal(pp_result_get_int(NULL, "k", &integer, &err), PP_INVALID_ARGUMENT);
    assert_int_equal(pp_result_predict(result, "probability", NULL, 0, 2, NULL, NULL, &err),
                     PP_UNSUPPORTED);
}

typedef struct {
    pp_control *control;
    void (*request)(pp_control *control);
    double at, fraction;
    size_t calls;
} watcher;

static void watch(const char *stage, double fraction, void *user_data)
{
    watcher *self = user_data;
    assert_true(strlen(stage) > 0);
    assert_between(fraction, self->fraction, 1);
    self->fraction = fraction;
    self->calls++;
    if (self->request && fraction >= self->at) {
        self->request(self->control);
    }
}

static pp_status fit_watched(watcher *self, pp_result **result)
{
    const pp_points points = uniform_points(20000, 2, 1);
    plant(points, (planted){0, 5000, 0.5, 0.5, 1, 0.1, 0.01});
    pp_dataset *data = dataset_of(points);
    pp_model *model = model_with("mixture", "threads=2");
    assert_ok(pp_control_create(&self->control, NULL));
    pp_control_set_progress(self->control, watch, self);
    const pp_status status = pp_model_fit(model, data, self->control, result, NULL);
    pp_control_destroy(self->control);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    return status;
}

TEST(progress_rises_to_one)
{
    watcher self = {0};
    pp_result *result = NULL;
    assert_ok(fit_watched(&self, &result));
    assert_true(self.calls > 5);
    assert_near(self.fraction, 1, 0);
    pp_result_destroy(result);
}

TEST(a_cancelled_fit_gives_no_result)
{
    for (int tenth = 0; tenth < 10; tenth++) {
        watcher self = {.request = pp_control_cancel, .at = tenth / 10.0};
        pp_result *result = NULL;
        assert_int_equal(fit_watched(&self, &result), PP_CANCELLED);
        assert_null(result);
    }
}

TEST(a_fit_finished_early_says_so)
{
    for (int tenth = 0; tenth < 5; tenth++) {
        watcher self = {.request = pp_control_finish_early, .at = tenth / 10.0};
        pp_result *result = NULL;
        assert_ok(fit_watched(&self, &result));
        assert_near(value_of(result, "converged"), 0, 0);
        assert_true(value_of(result, "n_features") >= 1);
        assert_true(warns_of(result, "finished early"));
        pp_result_destroy(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_coordinate_names_its_row),
        cmocka_unit_test(impossible_sizes_are_refused_before_any_reading),
        cmocka_unit_test(a_misspelt_name_offers_the_nearest),
        cmocka_unit_test(a_reset_option_is_automatic_again),
        cmocka_unit_test(the_wrong_getter_names_the_right_one),
        cmocka_unit_test(progress_rises_to_one),
        cmocka_unit_test(a_cancelled_fit_gives_no_result),
        cmocka_unit_test(a_fit_finished_early_says_so),
    };
    return RUN_TESTS(tests);
}
