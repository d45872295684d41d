/* A result from bytes. A checksum can be forged, so nothing in them is trusted: every size is held
 * against the bytes that are left, and every shape against the method's table. Options and fields
 * carry their names and types, so those of another release can be passed over. */
#include <pointproc/saved.h>

#include "handles/result.h"
#include "handles/saved/defaults.h"
#include "handles/saved/format.h"
#include "handles/window.h"
#include "runtime/names.h"

#include <math.h>
#include <string.h>

/* Once it is `broken`, it gives zeros and empty texts. */
typedef struct {
    const uint8_t *at, *end;
    bool broken;
} reader;

static bool has_words(reader *in, uint64_t count)
{
    in->broken |= count > (size_t)(in->end - in->at) / PP_WORD;
    return !in->broken;
}

static uint64_t take_word(reader *in)
{
    uint64_t word = 0;
    if (has_words(in, 1)) {
        for (size_t i = 0; i < PP_WORD; i++) {
            word |= (uint64_t)*in->at++ << 8 * i;
        }
    }
    return word;
}

static size_t take_size(reader *in)
{
    const uint64_t word = take_word(in);
    in->broken |= word > PTRDIFF_MAX;
    return in->broken ? 0 : (size_t)word;
}

/* Borrowed from the bytes. */
static const char *take_text(reader *in)
{
    const size_t size = take_size(in);
    in->broken |= size == 0 || size > (size_t)(in->end - in->at);
    in->broken = in->broken || memchr(in->at, 0, size) != in->at + size - 1;
    if (in->broken) {
        return "";
    }
    in->at += size;
    return (const char *)in->at - size;
}

static const char *copy_text(reader *in, pp_arena *memory)
{
    const char *text = take_text(in);
    return pp_arena_copy(memory, text, strlen(text) + 1, 1);
}

/* NULL if they are not there, or without memory. */
static void *take_numbers(reader *in, pp_arena *memory, size_t count, bool real)
{
    char *numbers = has_words(in, count) ? pp_arena_alloc(memory, count, PP_WORD) : NULL;
    for (size_t i = 0; numbers && i < count; i++) {
        const uint64_t word = take_word(in);
        double value = 0;
        memcpy(&value, &word, PP_WORD);
        memcpy(numbers + i * PP_WORD, &word, PP_WORD);
        in->broken |= real && !isfinite(value);
    }
    return numbers;
}

static pp_status fail_damaged(pp_error *err, const char *part)
{
    return PP_FAIL(err, PP_BAD_DATA,
                   "the saved result is damaged, in its %.60s: copy it again, or fit again", part);
}

static pp_status fail_unknown(pp_error *err, const char *name)
{
    return PP_FAIL(
        err, PP_UNSUPPORTED,
        "the saved result has a '%.60s' that this release does not know: use a later one", name);
}

static pp_status check(const reader *in, const pp_arena *memory, const char *part, pp_error *err)
{
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    return in->broken ? fail_damaged(err, part) : PP_OK;
}

/* Says what the failure of a lookup or a setting means for the bytes. Under a good checksum, an
 * unknown method or choice comes from a later release. */
static pp_status explain(pp_status status, const char *name, pp_error *err)
{
    if (status == PP_OK || status == PP_OUT_OF_MEMORY) {
        return status;
    }
    return status == PP_UNKNOWN_NAME ? fail_unknown(err, name) : fail_damaged(err, name);
}

static void skip_values(reader *in, uint64_t type, size_t count)
{
    for (size_t i = 0; i < count && !in->broken; i++) {
        if (type == PP_TYPE_TEXT) {
            (void)take_text(in);
        } else {
            (void)take_word(in);
        }
    }
}

/* The size of a value of an unknown type is unknown too, so nothing after it can be read. */
static pp_status take_type(reader *in, const char *name, uint64_t *type, pp_error *err)
{
    *type = take_word(in);
    if (*type < PP_TYPE_INT) {
        return fail_damaged(err, name);
    }
    return *type > PP_TYPE_REALS ? fail_unknown(err, name) : PP_OK;
}

static pp_status set_numbers(pp_model *model, const char *name, uint64_t type, const void *values,
                             size_t count, pp_error *err)
{
    if (type == PP_TYPE_REALS) {
        return pp_model_set_reals(model, name, values, count, err);
    }
    if (type == PP_TYPE_REAL) {
        return pp_model_set_real(model, name, *(const double *)values, err);
    }
    return pp_model_set_int(model, name, *(const int64_t *)values, err);
}

static pp_status take_option(reader *in, pp_arena *scratch, const char *name, pp_model *model,
                             pp_error *err)
{
    uint64_t type = 0;
    PP_TRY(take_type(in, name, &type, err));
    const size_t count = type == PP_TYPE_REALS ? take_size(in) : 1;
    size_t index = 0;
    if (!pp_names_index(PP_NAMES(model->method->options), name, &index)) {
        skip_values(in, type, count);
        return check(in, scratch, name, err);
    }
    if (type == PP_TYPE_TEXT) {
        const char *choice = take_text(in);
        PP_TRY(check(in, scratch, name, err));
        return explain(pp_model_set_text(model, name, choice, err), name, err);
    }
    const void *values = take_numbers(in, scratch, count, false);
    if (!values) {
        return scratch->failed ? PP_FAIL_MEMORY(err) : fail_damaged(err, name);
    }
    return explain(set_numbers(model, name, type, values, count, err), name, err);
}

/* Its rank may be greater than any here. */
static pp_status skip_field(reader *in, const char *name, pp_error *err)
{
    uint64_t type = 0;
    PP_TRY(take_type(in, name, &type, err));
    size_t count = 1;
    for (size_t rank = take_size(in); rank > 0 && !in->broken; rank--) {
        const size_t extent = take_size(in);
        in->broken |= __builtin_mul_overflow(count, extent, &count);
    }
    skip_values(in, type, count);
    return PP_OK;
}

static void take_array(reader *in, pp_arena *memory, pp_type type, pp_array *array)
{
    in->broken |= take_word(in) != (uint64_t)type;
    const size_t rank = take_size(in);
    in->broken |= rank > PP_MAX_RANK;
    for (array->count = 1; array->rank < rank && !in->broken; array->rank++) {
        array->extents[array->rank] = take_size(in);
        in->broken |=
            __builtin_mul_overflow(array->count, array->extents[array->rank], &array->count);
    }
    if (type != PP_TYPE_TEXT) {
        array->items = take_numbers(in, memory, array->count, type == PP_TYPE_REAL);
    } else if (has_words(in, array->count)) {
        const char **texts = PP_NEW(memory, const char *, array->count);
        for (size_t i = 0; texts && i < array->count && !in->broken; i++) {
            texts[i] = copy_text(in, memory);
        }
        array->items = (void *)texts;
    }
}

static pp_status take_fields(reader *in, pp_result *result, pp_error *err)
{
    const pp_method *method = result->model.method;
    const size_t size = (size_t)(in->end - in->at);
    for (const char *name = take_text(in); *name; name = take_text(in)) {
        size_t i = 0;
        if (pp_names_index(PP_NAMES(method->fields), name, &i)) {
            in->broken |= result->arrays[i].items != NULL;
            take_array(in, &result->memory, method->fields[i].type, &result->arrays[i]);
        } else {
            PP_TRY(skip_field(in, name, err));
        }
        PP_TRY(check(in, &result->memory, name, err));
    }
    in->broken |= in->at != in->end;
    PP_TRY(check(in, &result->memory, "fields", err));
    PP_TRY(pp_result_supply_defaults(result, size, err));
    in->broken =
        !pp_result_is_well_shaped(result) || (method->is_usable && !method->is_usable(result));
    return pp_mistakes_check(result->model.mistakes, check(in, &result->memory, "fields", err),
                             err);
}

static pp_status take_contents(reader *in, pp_arena *scratch, pp_result *result, pp_error *err)
{
    result->note = copy_text(in, &result->memory);
    result->rows = take_size(in);
    result->dim = take_size(in);
    const size_t count = take_size(in);
    const double *window = take_numbers(in, scratch, count, true);
    in->broken |= result->rows > PP_MAX_ROWS || result->dim == 0 || result->dim > PP_MAX_DIM;
    PP_TRY(check(in, scratch, "window", err));
    if (count > 0) {
        PP_TRY(explain(pp_window_restore(window, count, result->dim, &result->window, err),
                       "window", err));
    }
    return take_fields(in, result, err);
}

/* The caller releases `model` and `result`, whatever the status. */
static pp_status take_result(reader *in, pp_arena *scratch, pp_model **model, pp_result **result,
                             pp_error *err)
{
    const char *method = take_text(in);
    PP_TRY(check(in, scratch, "method", err));
    PP_TRY(explain(pp_model_create(method, model, err), method, err));
    for (const char *name = take_text(in); *name; name = take_text(in)) {
        if (strcmp(name, "threads") == 0) { /* never saved; bytes may not start threads */
            return fail_damaged(err, name);
        }
        PP_TRY(take_option(in, scratch, name, *model, err));
    }
    *result = pp_result_create(*model, 0, 0);
    return *result ? take_contents(in, scratch, *result, err) : PP_FAIL_MEMORY(err);
}

/* Leaves the reader on what lies between the header and the checksum. */
static pp_status open_envelope(const uint8_t *bytes, size_t size, reader *in, pp_error *err)
{
    if (size < PP_WORD || memcmp(bytes, PP_SAVED_MAGIC, PP_WORD) != 0) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "this is not a saved result: give the bytes of one, whole");
    }
    *in = (reader){bytes + PP_WORD, bytes + size, false};
    const uint64_t version = take_word(in);
    if (take_word(in) != size || !has_words(in, 1)) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "the saved result is truncated, or has been added to: copy it again");
    }
    in->end -= PP_WORD;
    if (take_word(&(reader){in->end, bytes + size, false}) != pp_checksum(bytes, size - PP_WORD)) {
        return fail_damaged(err, "checksum");
    }
    if (version != PP_SAVED_VERSION) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "the result was saved in format %llu: use a later release",
                       (unsigned long long)version);
    }
    return PP_OK;
}

pp_status pp_result_from_bytes(const uint8_t *bytes, size_t size, pp_result **out, pp_error *err)
{
    pp_error_clear(err);
    if ((!bytes && size > 0) || !out) {
        return PP_FAIL_NULL(err, "bytes or out");
    }
    reader in;
    PP_TRY(open_envelope(bytes, size, &in, err));
    pp_arena scratch = {0};
    pp_model *model = NULL;
    pp_result *result = NULL;
    const pp_status status = take_result(&in, &scratch, &model, &result, err);
    pp_arena_release(&scratch);
    pp_model_destroy(model);
    if (status == PP_OK) {
        *out = result;
    } else {
        pp_result_destroy(result);
    }
    return status;
}
