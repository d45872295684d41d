#include "handles/saved/defaults.h"

#include <stdio.h>
#include <string.h>

/* No bytes stand behind a default, so a few forged ones could ask for any amount of memory. The
 * defaults may hold one value for each byte that was saved, and this many more (128 MiB), which
 * allows a new per-point field on millions of rows where the saved result had none. */
enum { SPARE_VALUES = 1 << 24 };

static pp_status supply(pp_result *result, size_t index, size_t *allowance, pp_error *err)
{
    const pp_field *field = &result->model.method->fields[index];
    pp_array array;
    if (!pp_result_expected_array(result, field, &array) || array.count > *allowance) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "the saved result lacks the field '%s', which is too large to supply: fit "
                       "again",
                       field->name);
    }
    *allowance -= array.count;
    array.items = pp_arena_alloc(&result->memory, array.count, pp_field_item_size(field));
    if (!array.items) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t i = 0; field->type == PP_TYPE_TEXT && i < array.count; i++) {
        ((const char **)array.items)[i] = "";
    }
    result->arrays[index] = array;
    return PP_OK;
}

static pp_status append_warning(pp_result *result, const char *sentence, pp_error *err)
{
    pp_array *warnings = pp_result_array(result, "warnings");
    const char **texts = PP_NEW(&result->memory, const char *, warnings->count + 1);
    if (!texts) {
        return PP_FAIL_MEMORY(err);
    }
    memcpy((void *)texts, warnings->items, warnings->count * sizeof *texts);
    texts[warnings->count] = sentence;
    warnings->items = (void *)texts;
    warnings->extents[0] = ++warnings->count;
    return PP_OK;
}

pp_status pp_result_supply_defaults(pp_result *result, size_t saved_size, pp_error *err)
{
    const pp_field *fields = result->model.method->fields;
    size_t allowance = saved_size + SPARE_VALUES;
    char names[PP_WARNING_SIZE] = "";
    for (size_t i = 0; fields[i].name; i++) {
        if (!result->arrays[i].items) {
            PP_TRY(supply(result, i, &allowance, err));
            const size_t used = strlen(names);
            (void)snprintf(names + used, sizeof names - used, "%s%s", used > 0 ? ", " : "",
                           fields[i].name);
        }
    }
    if (!*names) {
        return PP_OK;
    }
    pp_result_warn(
        result, "These fields were not in the saved result, and hold zeros or nothing: %s.", names);
    return append_warning(result, result->warnings[0], err);
}
