/* Checks on a result that came from outside. */
#include "handles/result.h"

#include <string.h>

/* The size that an extent has where the method's fields first name it, up to field `last`. */
static size_t first_size(const pp_result *result, size_t last, const char *word, size_t length)
{
    for (size_t i = 0; i <= last; i++) {
        const char *other = result->model.method->fields[i].shape;
        for (size_t j = 0; *other; j++) {
            const size_t span = strcspn(other, ",");
            if (span == length && memcmp(word, other, length) == 0) {
                return result->arrays[i].extents[j];
            }
            other += span + (other[span] == ',');
        }
    }
    return 0;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

static bool has_its_shape(const pp_result *result, size_t index)
{
    const pp_array *array = &result->arrays[index];
    size_t rank = 0;
    bool agrees = array->items;
    for (const char *word = result->model.method->fields[index].shape; *word; rank++) {
        const size_t length = strcspn(word, ",");
        const size_t expected = is_word(word, length, "rows")  ? result->rows
                                : is_word(word, length, "dim") ? result->dim
                                : *word >= '0' && *word <= '9'
                                    ? (size_t)(*word - '0')
                                    : first_size(result, index, word, length);
        agrees &= array->extents[rank] == expected;
        word += length + (word[length] == ',');
    }
    return agrees && rank == array->rank;
}

bool pp_result_is_well_shaped(const pp_result *result)
{
    size_t index = 0;
    while (result->model.method->fields[index].name && has_its_shape(result, index)) {
        index++;
    }
    return !result->model.method->fields[index].name;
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
