/* Checking and completing a result that came from outside. */
#include "handles/result.h"

#include <string.h>

/* The size that an extent has in the first field that is there and names it; or else 0. */
static size_t size_in_result(const pp_result *result, const char *extent)
{
    size_t size = 0;
    if (pp_shape_fixes_extent(extent, result->rows, result->dim, &size)) {
        return size;
    }
    const pp_field *fields = result->model.method->fields;
    for (size_t i = 0; fields[i].name; i++) {
        pp_parsed_shape shape;
        if (!result->arrays[i].items || !pp_shape_parse(fields[i].shape, &shape)) {
            continue;
        }
        for (size_t j = 0; j < shape.rank; j++) {
            if (strcmp(shape.extents[j], extent) == 0) {
                return result->arrays[i].extents[j];
            }
        }
    }
    return 0;
}

bool pp_result_expected_array(const pp_result *result, const pp_field *field, pp_array *array)
{
    pp_parsed_shape shape;
    if (!pp_shape_parse(field->shape, &shape)) {
        return false;
    }
    *array = (pp_array){.count = 1, .rank = shape.rank};
    for (size_t j = 0; j < shape.rank; j++) {
        array->extents[j] = size_in_result(result, shape.extents[j]);
        if (__builtin_mul_overflow(array->count, array->extents[j], &array->count)) {
            return false;
        }
    }
    return true;
}

bool pp_result_is_well_shaped(const pp_result *result)
{
    const pp_field *fields = result->model.method->fields;
    for (size_t i = 0; fields[i].name; i++) {
        const pp_array *array = &result->arrays[i];
        pp_array expected;
        if (!array->items || !pp_result_expected_array(result, &fields[i], &expected) ||
            array->rank != expected.rank ||
            memcmp(array->extents, expected.extents, array->rank * sizeof *array->extents) != 0) {
            return false;
        }
    }
    return true;
}

bool pp_result_divides(const pp_result *result, const char *sizes, int64_t least, int64_t most,
                       const char *whole)
{
    const int64_t *values = pp_result_ints(result, sizes);
    size_t left = pp_result_array(result, whole)->extents[0];
    for (size_t i = 0; i < pp_result_array(result, sizes)->count; left -= (size_t)values[i++]) {
        if (values[i] < least || values[i] > most || (size_t)values[i] > left) {
            return false;
        }
    }
    return left == 0;
}
