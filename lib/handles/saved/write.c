/* A result to bytes. */
#include <pointproc/saved.h>

#include "handles/result.h"
#include "handles/saved/format.h"
#include "handles/window.h"

#include <string.h>

typedef struct {
    uint8_t *bytes; /* NULL while only counting */
    size_t size;
} writer;

static void put_word(writer *out, uint64_t word)
{
    for (size_t i = 0; out->bytes && i < PP_WORD; i++) {
        out->bytes[out->size + i] = (uint8_t)(word >> 8 * i);
    }
    out->size += PP_WORD;
}

/* Integers or reals, by their bits. */
static void put_numbers(writer *out, const void *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t word = 0;
        memcpy(&word, (const char *)numbers + i * PP_WORD, PP_WORD);
        put_word(out, word);
    }
}

static void put_text(writer *out, const char *text)
{
    const size_t size = strlen(text) + 1;
    put_word(out, size);
    if (out->bytes) {
        memcpy(out->bytes + out->size, text, size);
    }
    out->size += size;
}

/* Defaults are kept too, since a later release may have others. Threads belong to a machine. */
static bool is_kept(const pp_option *option, const pp_setting *setting)
{
    return (setting->given || !option->automatic) && strcmp(option->name, "threads") != 0;
}

static void put_options(writer *out, const pp_model *model)
{
    for (size_t i = 0; model->method->options[i].name; i++) {
        const pp_option *option = &model->method->options[i];
        const pp_setting *setting = &model->settings[i];
        if (!is_kept(option, setting)) {
            continue;
        }
        put_text(out, option->name);
        put_word(out, (uint64_t)option->type);
        if (option->type == PP_TYPE_TEXT) {
            put_text(out, option->choices[setting->integer]);
        } else if (option->type == PP_TYPE_REALS) {
            put_word(out, setting->count);
            put_numbers(out, setting->reals, setting->count);
        } else if (option->type == PP_TYPE_REAL) {
            put_numbers(out, &setting->real, 1);
        } else {
            put_numbers(out, &setting->integer, 1);
        }
    }
    put_text(out, "");
}

static void put_fields(writer *out, const pp_result *result)
{
    const pp_field *fields = result->model.method->fields;
    for (size_t i = 0; fields[i].name; i++) {
        const pp_array *array = &result->arrays[i];
        put_text(out, fields[i].name);
        put_word(out, (uint64_t)fields[i].type);
        put_word(out, array->rank);
        for (size_t j = 0; j < array->rank; j++) {
            put_word(out, array->extents[j]);
        }
        for (size_t k = 0; fields[i].type == PP_TYPE_TEXT && k < array->count; k++) {
            put_text(out, ((const char *const *)array->items)[k]);
        }
        put_numbers(out, array->items, fields[i].type == PP_TYPE_TEXT ? 0 : array->count);
    }
    put_text(out, "");
}

static void put_result(writer *out, const pp_result *result, const char *note,
                       const pp_list *window, size_t total)
{
    if (out->bytes) {
        memcpy(out->bytes, PP_SAVED_MAGIC, PP_WORD);
    }
    out->size = PP_WORD;
    put_word(out, PP_SAVED_VERSION);
    put_word(out, total);
    put_text(out, result->model.method->name);
    put_options(out, &result->model);
    put_text(out, note);
    put_word(out, result->rows);
    put_word(out, result->dim);
    put_word(out, window->count);
    put_numbers(out, window->items, window->count);
    put_fields(out, result);
    put_word(out, out->bytes ? pp_checksum(out->bytes, out->size) : 0);
}

pp_status pp_result_to_bytes(const pp_result *result, const char *note, uint8_t *bytes,
                             size_t capacity, size_t *size, pp_error *err)
{
    pp_error_clear(err);
    if (!result || !size) {
        return PP_FAIL_NULL(err, "result or size");
    }
    pp_arena memory = {0};
    pp_list window = {.memory = &memory};
    if (result->window) {
        pp_window_record(result->window, &window);
    }
    note = note ? note : pp_result_note(result);
    writer out = {NULL, 0};
    put_result(&out, result, note, &window, 0);
    pp_status status = memory.failed ? PP_FAIL_MEMORY(err) : PP_OK;
    if (status == PP_OK && bytes && capacity < out.size) {
        status = PP_FAIL(err, PP_INVALID_ARGUMENT,
                         "the result takes %zu bytes, but there is room for %zu: pass more",
                         out.size, capacity);
    }
    if (status == PP_OK && bytes) {
        out.bytes = bytes;
        put_result(&out, result, note, &window, out.size);
    }
    if (status == PP_OK) {
        *size = out.size;
    }
    pp_arena_release(&memory);
    return status;
}

const char *pp_result_note(const pp_result *result)
{
    return result && result->note ? result->note : "";
}
