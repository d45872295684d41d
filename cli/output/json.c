#include "output/json.h"

#include "field.h"

static void write_text(FILE *out, const char *text)
{
    (void)putc('"', out);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || (unsigned char)*text < ' ') {
            (void)fprintf(out, "\\u%04x", (unsigned)*text);
        } else {
            (void)putc(*text, out);
        }
    }
    (void)putc('"', out);
}

/* Writes the part of the field whose first `depth` indices are fixed; `index` is what they come to.
 * NOLINTNEXTLINE(misc-no-recursion): as deep as the field's rank */
static void write_nested(FILE *out, const field *values, size_t depth, size_t index)
{
    if (depth < values->rank) {
        (void)putc('[', out);
        for (size_t i = 0; i < values->extents[depth]; i++) {
            (void)fputs(i > 0 ? ", " : "", out);
            write_nested(out, values, depth + 1, index * values->extents[depth] + i);
        }
        (void)putc(']', out);
    } else if (values->type == PP_TYPE_TEXT) {
        write_text(out, values->texts[index]);
    } else {
        field_write_number(out, values, index);
    }
}

void json_write_entry(FILE *out, const field *values, size_t index)
{
    write_nested(out, values, 1, index);
}

void json_write(FILE *out, const loaded *source, const view *result)
{
    const pp_method *method = pp_result_method(result->raw);
    (void)fprintf(out, "{\n  \"method\": \"%s\"", pp_method_name(method));
    for (size_t i = 0; pp_method_field_at(method, i); i++) {
        const pp_field *description = pp_method_field_at(method, i);
        if (!pp_field_is_bulk(description)) {
            const field values = field_of(result, pp_field_name(description));
            (void)fprintf(out, ",\n  \"%s\": ", pp_field_name(description));
            write_nested(out, &values, 0, 0);
        }
    }
    if (source && source->projection) {
        (void)fprintf(out,
                      ",\n  \"projection\": {\"name\": \"laea\", \"centre\": [%.4f, %.4f], "
                      "\"unit\": \"%s\"}",
                      source->centre[0], source->centre[1], source->unit);
    }
    (void)fputs("\n}\n", out);
}
