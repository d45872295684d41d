/* Building a result. */
#include "handles/result.h"

#include "runtime/names.h"
#include "runtime/scalar.h"

#include <pointproc/window.h>

#include <math.h>
#include <string.h>

pp_result *pp_result_create(const pp_model *model, size_t rows, size_t dim)
{
    pp_arena memory = {0};
    pp_result *result = PP_NEW(&memory, pp_result, 1);
    pp_array *arrays =
        PP_NEW(&memory, pp_array, pp_names_count(PP_NAMES(model->method->fields)) + 1);
    pp_model copy = *model;
    for (pp_setting *setting = copy.settings; setting < copy.settings + PP_MAX_OPTIONS; setting++) {
        if (setting->reals) {
            setting->reals = pp_arena_copy(&memory, setting->reals, setting->count, sizeof(double));
        }
    }
    pp_mistakes *own_mistakes = NULL;
    if (!copy.mistakes && !memory.failed) {
        copy.mistakes = own_mistakes = pp_mistakes_create(&memory);
    }
    if (memory.failed || !copy.mistakes) {
        pp_arena_release(&memory);
        return NULL;
    }
    *result = (pp_result){.model = copy,
                          .rows = rows,
                          .dim = dim,
                          .arrays = arrays,
                          .own_mistakes = own_mistakes,
                          .memory = memory};
    return result;
}

void pp_result_destroy(pp_result *result)
{
    if (result) {
        pp_arena memory = result->memory;
        pp_window_destroy(result->window);
        pp_mistakes_release(result->own_mistakes);
        pp_arena_release(&memory);
    }
}

static pp_status check_extents_are_used(const pp_method *method, const pp_extent *extents,
                                        pp_error *err)
{
    for (; extents->name; extents++) {
        const pp_field *field = method->fields;
        while (field->name && !pp_shape_names(field->shape, extents->name)) {
            field++;
        }
        if (!field->name) {
            return PP_FAIL_INTERNAL(err, "no field of %s has the extent '%s'", method->name,
                                    extents->name);
        }
    }
    return PP_OK;
}

/* Sets `size` to that of the extent called `name`, and says whether it is known. */
static bool find_size(const pp_result *result, const pp_extent *extents, const char *name,
                      size_t *size)
{
    size_t index = 0;
    if (pp_shape_fixes_extent(name, result->rows, result->dim, size)) {
        return true;
    }
    if (strcmp(name, "warnings") == 0) {
        *size = PP_MAX_WARNINGS;
        return true;
    }
    if (pp_names_index(PP_NAMES(extents), name, &index)) {
        *size = extents[index].size;
        return true;
    }
    *size = 0;
    return pp_shape_names(result->model.method->optional_extents, name);
}

static pp_status allocate_field(pp_result *result, size_t index, const pp_parsed_shape *shape,
                                const pp_extent *extents, pp_error *err)
{
    const pp_method *method = result->model.method;
    pp_array *array = &result->arrays[index];
    *array = (pp_array){.count = 1, .rank = shape->rank};
    for (size_t j = 0; j < shape->rank; j++) {
        if (!find_size(result, extents, shape->extents[j], &array->extents[j])) {
            return PP_FAIL_INTERNAL(err, "%s gave no size for the extent '%s' of its field '%s'",
                                    method->name, shape->extents[j], method->fields[index].name);
        }
        if (__builtin_mul_overflow(array->count, array->extents[j], &array->count)) {
            return PP_FAIL_MEMORY(err);
        }
    }
    array->items =
        pp_arena_alloc(&result->memory, array->count, pp_field_item_size(&method->fields[index]));
    return PP_OK;
}

static pp_status allocate(pp_result *result, const pp_extent *extents, bool all, pp_error *err)
{
    const pp_method *method = result->model.method;
    PP_TRY(check_extents_are_used(method, extents, err));
    for (size_t i = 0; method->fields[i].name; i++) {
        pp_parsed_shape shape;
        size_t given = 0;
        if (!pp_shape_parse(method->fields[i].shape, &shape)) {
            return PP_FAIL_INTERNAL(err, "the shape of %s's field '%s' is too long", method->name,
                                    method->fields[i].name);
        }
        if (all || pp_names_index(PP_NAMES(extents), shape.extents[0], &given)) {
            PP_TRY(allocate_field(result, i, &shape, extents, err));
        }
    }
    return result->memory.failed ? PP_FAIL_MEMORY(err) : PP_OK;
}

pp_status pp_result_allocate(pp_result *result, const pp_extent *extents, pp_error *err)
{
    return allocate(result, extents, true, err);
}

pp_status pp_result_extend(pp_result *result, const pp_extent *extents, pp_error *err)
{
    return allocate(result, extents, false, err);
}

/* The index of a field. For an unknown one, that of the entry that ends the table. */
static size_t index_of(const pp_result *result, const char *field)
{
    const pp_method *method = result->model.method;
    size_t index = 0;
    if (pp_names_index(PP_NAMES(method->fields), field, &index)) {
        return index;
    }
    pp_error err;
    (void)pp_names_find(PP_NAMES(method->fields), field, method->name, "field", &index, &err);
    pp_mistakes_note(result->model.mistakes, err.message);
    return pp_names_count(PP_NAMES(method->fields));
}

/* For a misspelt name this gives the field that was probably meant, whose sizes agree with the rest
 * of the result, or else an empty array. */
pp_array *pp_result_array(const pp_result *result, const char *field)
{
    const pp_names fields = PP_NAMES(result->model.method->fields);
    size_t index = index_of(result, field);
    if (!result->model.method->fields[index].name && pp_names_nearest(fields, field)) {
        (void)pp_names_index(fields, pp_names_nearest(fields, field), &index);
    }
    return &result->arrays[index];
}

/* As large as the largest field, so that it holds whatever was meant for any. If there is no memory
 * for that, the largest field itself serves. */
static void *stand_in_storage(const pp_result *result)
{
    const pp_array *largest = result->arrays;
    for (size_t i = 0; result->model.method->fields[i].name; i++) {
        if (result->arrays[i].count > largest->count) {
            largest = &result->arrays[i];
        }
    }
    void *storage = pp_mistakes_stand_in(result->model.mistakes,
                                         pp_max_size(largest->count, 1) * sizeof(int64_t));
    return storage ? storage : largest->items;
}

static void *storage_of(const pp_result *result, const char *name, pp_type type)
{
    const size_t index = index_of(result, name);
    const pp_field *field = &result->model.method->fields[index];
    if (field->type == type || (field->type == PP_TYPE_FLAG && type == PP_TYPE_INT)) {
        return result->arrays[index].items;
    }
    if (field->name) {
        pp_error err;
        pp_error_set(&err, PP_WRONG_TYPE, -1, "%s used its field '%s' as another type",
                     result->model.method->name, name);
        pp_mistakes_note(result->model.mistakes, err.message);
    }
    return stand_in_storage(result);
}

int64_t *pp_result_ints(const pp_result *result, const char *field)
{
    return storage_of(result, field, PP_TYPE_INT);
}

double *pp_result_reals(const pp_result *result, const char *field)
{
    return storage_of(result, field, PP_TYPE_REAL);
}

const char **pp_result_texts(const pp_result *result, const char *field)
{
    return storage_of(result, field, PP_TYPE_TEXT);
}

void pp_result_warn(pp_result *result, const char *format, ...)
{
    if (result->warning_count < PP_MAX_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        pp_format(result->warnings[result->warning_count++], PP_WARNING_SIZE, format, arguments);
        va_end(arguments);
    }
}

static bool is_finite(const pp_array *array)
{
    const double *values = array->items;
    for (size_t i = 0; i < array->count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

/* Integers and reals have one size, and a zero of either has no bits set. */
static void move_to_rows(const pp_dataset *data, pp_array *array, int64_t filler)
{
    const size_t width = array->count / data->rows;
    int64_t *items = array->items;
    for (size_t row = data->rows, point = data->points.n; row-- > 0;) {
        if (point > 0 && data->row_of[point - 1] == row) {
            memmove(items + row * width, items + --point * width, width * sizeof *items);
            continue;
        }
        for (size_t i = 0; i < width; i++) {
            memcpy(items + row * width + i, &filler, sizeof filler);
        }
    }
}

pp_status pp_result_seal(pp_result *result, const pp_dataset *data, pp_error *err)
{
    *pp_result_ints(result, "n_points") = (int64_t)(data ? data->points.n : result->rows);
    *pp_result_ints(result, "dim") = (int64_t)result->dim;
    pp_array *warnings = pp_result_array(result, "warnings");
    warnings->count = warnings->extents[0] = result->warning_count;
    for (size_t i = 0; i < result->warning_count; i++) {
        pp_result_texts(result, "warnings")[i] = result->warnings[i];
    }
    const pp_field *fields = result->model.method->fields;
    for (size_t i = 0; fields[i].name; i++) {
        if (data && data->row_of && pp_field_is_per_point(&fields[i])) {
            move_to_rows(data, &result->arrays[i], strcmp(fields[i].name, "label") == 0 ? -1 : 0);
        }
        if (fields[i].type == PP_TYPE_REAL && !is_finite(&result->arrays[i])) {
            return PP_FAIL(err, PP_FAILED,
                           "the field '%s' is too large for a double: rescale the coordinates to "
                           "be nearer 1",
                           fields[i].name);
        }
    }
    return PP_OK;
}
