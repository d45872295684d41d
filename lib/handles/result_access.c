/* The public getters of a result. */
#include "handles/result.h"
#include "runtime/names.h"

typedef struct {
    const pp_array *array;
    pp_type type; /* a flag counts as an integer */
} found_field;

const pp_method *pp_result_method(const pp_result *result)
{
    return result ? result->model.method : NULL;
}

static pp_status find_field(const pp_result *result, const char *name, bool has_outputs,
                            found_field *found, pp_error *err)
{
    pp_error_clear(err);
    if (!result || !name || !has_outputs) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "pass no NULL for the result, the field's name or an output");
    }
    const pp_method *method = result->model.method;
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(method->fields), name, method->name, "field", &index, err));
    const pp_type type = method->fields[index].type;
    *found = (found_field){&result->arrays[index], type == PP_TYPE_FLAG ? PP_TYPE_INT : type};
    return PP_OK;
}

static pp_status fail_with_right_getter(const char *name, found_field found, pp_error *err)
{
    static const char *const words[] = {
        [PP_TYPE_INT] = "int", [PP_TYPE_REAL] = "real", [PP_TYPE_TEXT] = "text"};
    return PP_FAIL(err, PP_WRONG_TYPE,
                   "field '%s' has another type or shape: read it with pp_result_get_%s%s", name,
                   words[found.type], found.array->rank > 0 ? "s" : "");
}

pp_status pp_result_get_int(const pp_result *result, const char *field, int64_t *value,
                            pp_error *err)
{
    found_field found;
    PP_TRY(find_field(result, field, value, &found, err));
    if (found.type != PP_TYPE_INT || found.array->rank > 0) {
        return fail_with_right_getter(field, found, err);
    }
    *value = *(const int64_t *)found.array->items;
    return PP_OK;
}

pp_status pp_result_get_real(const pp_result *result, const char *field, double *value,
                             pp_error *err)
{
    found_field found;
    PP_TRY(find_field(result, field, value, &found, err));
    if (found.type == PP_TYPE_TEXT || found.array->rank > 0) {
        return fail_with_right_getter(field, found, err);
    }
    const void *item = found.array->items;
    *value = found.type == PP_TYPE_REAL ? *(const double *)item : (double)*(const int64_t *)item;
    return PP_OK;
}

pp_status pp_result_get_text(const pp_result *result, const char *field, const char **value,
                             pp_error *err)
{
    found_field found;
    PP_TRY(find_field(result, field, value, &found, err));
    if (found.type != PP_TYPE_TEXT || found.array->rank > 0) {
        return fail_with_right_getter(field, found, err);
    }
    *value = *(const char *const *)found.array->items;
    return PP_OK;
}

/* Finds an array of the given type and, if there is one, sets `count`. */
static pp_status find_array(const pp_result *result, const char *name, pp_type type,
                            bool has_output, size_t *count, found_field *found, pp_error *err)
{
    PP_TRY(find_field(result, name, has_output && count, found, err));
    if (found->type != type) {
        return fail_with_right_getter(name, *found, err);
    }
    *count = found->array->count;
    return PP_OK;
}

pp_status pp_result_get_ints(const pp_result *result, const char *field, const int64_t **values,
                             size_t *count, pp_error *err)
{
    found_field found;
    PP_TRY(find_array(result, field, PP_TYPE_INT, values, count, &found, err));
    *values = found.array->items;
    return PP_OK;
}

pp_status pp_result_get_reals(const pp_result *result, const char *field, const double **values,
                              size_t *count, pp_error *err)
{
    found_field found;
    PP_TRY(find_array(result, field, PP_TYPE_REAL, values, count, &found, err));
    *values = found.array->items;
    return PP_OK;
}

pp_status pp_result_get_texts(const pp_result *result, const char *field,
                              const char *const **values, size_t *count, pp_error *err)
{
    found_field found;
    PP_TRY(find_array(result, field, PP_TYPE_TEXT, values, count, &found, err));
    *values = found.array->items;
    return PP_OK;
}

pp_status pp_result_get_shape(const pp_result *result, const char *field, const size_t **extents,
                              size_t *rank, pp_error *err)
{
    found_field found;
    PP_TRY(find_field(result, field, extents && rank, &found, err));
    *extents = found.array->extents;
    *rank = found.array->rank;
    return PP_OK;
}
