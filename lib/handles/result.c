/* Building a result. */
#include "handles/result.h"

#include "runtime/names.h"

#include <pointproc/window.h>

#include <math.h>
#include <string.h>

pp_result *pp_result_create(const pp_model *model, size_t rows, size_t dim)
{
    pp_arena memory = {0};
    pp_result *result = PP_NEW(&memory, pp_result, 1);
    pp_array *arrays = PP_NEW(&memory, pp_array, pp_names_count(PP_NAMES(model->method->fields)));
    pp_model copy = *model;
    for (pp_setting *setting = copy.settings; setting < copy.settings + PP_MAX_OPTIONS; setting++) {
        if (setting->reals) {
            setting->reals = pp_arena_copy(&memory, setting->reals, setting->count, sizeof(double));
        }
    }
    if (memory.failed) {
        pp_arena_release(&memory);
        return NULL;
    }
    *result =
        (pp_result){.model = copy, .rows = rows, .dim = dim, .arrays = arrays, .memory = memory};
    return result;
}

void pp_result_destroy(pp_result *result)
{
    if (result) {
        pp_arena memory = result->memory;
        pp_window_destroy(result->window);
        pp_arena_release(&memory);
    }
}

static bool look_up(const pp_extent *extents, const char *word, size_t length, size_t *size)
{
    for (; extents->name; extents++) {
        if (strlen(extents->name) == length && memcmp(extents->name, word, length) == 0) {
            *size = extents->size;
            return true;
        }
    }
    return false;
}

static size_t extent_size(const pp_result *result, const pp_extent *extents, const char *word,
                          size_t length)
{
    const pp_extent common[] = {
        {"rows", result->rows}, {"dim", result->dim}, {"warnings", PP_MAX_WARNINGS}, {NULL, 0}};
    size_t size = 0;
    if (look_up(common, word, length, &size) || look_up(extents, word, length, &size)) {
        return size;
    }
    return word[0] >= '0' && word[0] <= '9' ? (size_t)(word[0] - '0') : 0;
}

static pp_status allocate(pp_result *result, const pp_extent *extents, bool all, pp_error *err)
{
    const pp_field *fields = result->model.method->fields;
    for (size_t i = 0; fields[i].name; i++) {
        size_t first = 0;
        if (!all && !look_up(extents, fields[i].shape, strcspn(fields[i].shape, ","), &first)) {
            continue;
        }
        pp_array *array = &result->arrays[i];
        *array = (pp_array){.count = 1};
        for (const char *word = fields[i].shape; *word;) {
            const size_t length = strcspn(word, ",");
            const size_t size = extent_size(result, extents, word, length);
            array->extents[array->rank++] = size;
            if (__builtin_mul_overflow(array->count, size, &array->count)) {
                return PP_FAIL_MEMORY(err);
            }
            word += length + (word[length] == ',');
        }
        const size_t item = fields[i].type == PP_TYPE_TEXT ? sizeof(char *) : sizeof(int64_t);
        array->items = pp_arena_alloc(&result->memory, array->count, item);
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

pp_array *pp_result_array(const pp_result *result, const char *field)
{
    size_t index = 0;
    while (strcmp(result->model.method->fields[index].name, field) != 0) {
        index++;
    }
    return &result->arrays[index];
}

int64_t *pp_result_ints(const pp_result *result, const char *field)
{
    return pp_result_array(result, field)->items;
}

double *pp_result_reals(const pp_result *result, const char *field)
{
    return pp_result_array(result, field)->items;
}

const char **pp_result_texts(const pp_result *result, const char *field)
{
    return pp_result_array(result, field)->items;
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
