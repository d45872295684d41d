/* A name that is spelt one way in a method's table and another in its code. The tests make that
 * happen by running the real methods with altered copies of their tables. */
#include "support.h"

#include "handles/result.h"
#include "runtime/names.h"

#include <stdio.h>

typedef struct {
    pp_model model;
    pp_method method;
    pp_option *options;
    pp_field *fields;
} altered;

static void *copy_table(pp_names table)
{
    return pp_arena_copy(scratch_arena(), table.entries, pp_names_count(table) + 1, table.stride);
}

/* Its settings are the defaults, but for a short run of any sampler. */
static altered *copy_of(const char *method)
{
    pp_model *model = model_with(method, "");
    (void)pp_model_set_int(model, "max_moves", 100, NULL);
    (void)pp_model_set_int(model, "draws", 4, NULL);
    altered *self = SCRATCH(altered, 1);
    *self = (altered){*model, *model->method, copy_table(PP_NAMES(model->method->options)),
                      copy_table(PP_NAMES(model->method->fields))};
    self->model.method = &self->method;
    self->method.options = self->options;
    self->method.fields = self->fields;
    pp_model_destroy(model);
    return self;
}

static pp_field *field_of(const altered *self, const char *name)
{
    size_t index = 0;
    assert_true(pp_names_index(PP_NAMES(self->fields), name, &index));
    return &self->fields[index];
}

static pp_status fit_altered(const altered *self, pp_result **result, pp_error *err)
{
    const pp_points points = uniform_points(80, 2, 3);
    plant(points, (planted){0, 50, 0.5, 0.5, 0.4, 0.1, 0.01});
    pp_dataset *data = dataset_of(points);
    const pp_status status = pp_model_fit(&self->model, data, NULL, result, err);
    pp_dataset_destroy(data);
    return status;
}

static void assert_internal_error(const altered *self, const char *part)
{
    pp_result *result = NULL;
    pp_error err;
    assert_int_equal(fit_altered(self, &result, &err), PP_FAILED);
    assert_null(result);
    assert_mentions(err.message, "internal error");
    assert_mentions(err.message, part);
}

TEST(a_misspelt_field_fails_the_fit)
{
    altered *self = copy_of("mixture");
    field_of(self, "means")->name = "maens";
    assert_internal_error(self, "mixture has no field 'means': did you mean 'maens'?");
    self = copy_of("knn");
    field_of(self, "evidence")->type = PP_TYPE_INT;
    assert_internal_error(self, "'evidence' as another type");
}

TEST(a_misspelt_extent_fails_the_fit)
{
    altered *self = copy_of("hull");
    field_of(self, "normals")->shape = "facest,dim";
    assert_internal_error(self, "the extent 'facest' of its field 'normals'");
    field_of(self, "facets")->shape = field_of(self, "offsets")->shape = "facest";
    assert_internal_error(self, "no field of hull has the extent 'facets'");
    self = copy_of("mixture");
    field_of(self, "chain_lengths")->shape = "chain";
    assert_internal_error(self, "the extent 'chain'");
    field_of(self, "chain_lengths")->shape = "chains,2,2,2,2";
    assert_internal_error(self, "too long");
}

/* Says whether the fit noticed. It need not, since some names are used only with other options. */
static bool try_misspelling(const altered *self, const char **name)
{
    const char *right = *name;
    char wrong[64];
    char quoted[64];
    (void)snprintf(wrong, sizeof wrong, "%sx", right);
    (void)snprintf(quoted, sizeof quoted, "'%s'", right);
    *name = wrong;
    pp_result *result = NULL;
    pp_error err;
    const pp_status status = fit_altered(self, &result, &err);
    pp_result_destroy(result);
    *name = right;
    if (status != PP_OK) {
        assert_int_equal(status, PP_FAILED);
        assert_mentions(err.message, "internal error");
        assert_mentions(err.message, quoted);
    }
    return status != PP_OK;
}

TEST(no_misspelt_name_of_any_method_crashes)
{
    for (size_t m = 0; pp_method_at(m); m++) {
        const altered *self = copy_of(pp_method_name(pp_method_at(m)));
        if (SANITIZED && pp_names_index(PP_NAMES(self->options), "max_moves", &(size_t){0})) {
            continue;
        }
        size_t fields_noticed = 0;
        size_t options_noticed = 0;
        for (size_t i = 0; self->fields[i].name; i++) {
            fields_noticed += try_misspelling(self, &self->fields[i].name);
        }
        for (size_t i = 0; self->options[i].name; i++) {
            options_noticed += try_misspelling(self, &self->options[i].name);
        }
        assert_true(fields_noticed > 3); /* the common fields, and some of its own */
        assert_true(options_noticed >= 2);
    }
}

TEST(a_misspelt_field_fails_a_prediction_and_a_draw)
{
    for (size_t draws = 0; draws < 2; draws++) {
        const altered *self = copy_of("mixture");
        pp_result *result = NULL;
        assert_ok(fit_altered(self, &result, NULL));
        field_of(self, "means")->name = "maens";
        double point[2] = {0.5, 0.5};
        double value = 0;
        pp_error err;
        assert_int_equal(
            draws ? pp_result_sample(result, 1, 2, 1, NULL, point, NULL, &err)
                  : pp_result_predict(result, "intensity", point, 1, 2, NULL, &value, &err),
            PP_FAILED);
        assert_mentions(err.message, "no field 'means'");
        pp_result_destroy(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_misspelt_field_fails_the_fit),
        cmocka_unit_test(a_misspelt_extent_fails_the_fit),
        cmocka_unit_test(no_misspelt_name_of_any_method_crashes),
        cmocka_unit_test(a_misspelt_field_fails_a_prediction_and_a_draw),
    };
    return RUN_TESTS(tests);
}
