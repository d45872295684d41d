#include "saved.h"

#include "input/vertical.h"
#include "output/output.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* Its name, or its number where --columns could not take the name. */
static json_t *identify(const columns *input, const quantity *coordinate)
{
    size_t column = 0;
    return strchr(coordinate->name, ',') ||
                   columns_named(input, span_of(coordinate->name), &column) > 1
               ? json_sprintf("%zu", coordinate->column + 1)
               : json_string(coordinate->name);
}

/* Owned, or NULL without memory. */
static char *make_note(const loaded *source)
{
    json_t *names = json_array();
    bool whole = names;
    for (size_t j = 0; whole && j < source->input.choice.dim; j++) {
        whole = json_array_append_new(names, identify(&source->input.columns,
                                                      &source->input.choice.coordinates[j])) == 0;
    }
    json_t *note = source->projection
                       ? json_pack("{s:o, s:{s:[ff], s:s, s:[ii]}}", "columns", names, "projection",
                                   "centre", source->centre[0], source->centre[1], "unit",
                                   source->unit, "axes", (int)source->east, (int)source->north)
                       : json_pack("{s:o}", "columns", names);
    const vertical_axis *axis = &source->vertical;
    if (note && axis->factor != 0) {
        whole &= json_object_set_new(note, "vertical",
                                     json_pack("{s:b, s:f, s:f, s:s}", "depth", axis->is_depth,
                                               "factor", axis->factor, "unit", axis->unit, "column",
                                               vertical_column(source))) == 0;
    }
    char *text = note && whole ? json_dumps(note, 0) : NULL;
    json_decref(note);
    return text;
}

static outcome write_bytes(const char *path, const pp_result *result, const char *note,
                           uint8_t **bytes)
{
    pp_error err;
    size_t size = 0;
    TRY(from_library(pp_result_to_bytes(result, note, NULL, 0, &size, &err), &err));
    *bytes = malloc(size);
    TRY(*bytes ? from_library(pp_result_to_bytes(result, note, *bytes, size, &size, &err), &err)
               : FAIL_MEMORY());
    output file;
    TRY(output_begin(path, &file));
    (void)fwrite(*bytes, 1, size, file.stream);
    return output_finish(&file);
}

outcome saved_write(const char *path, const loaded *source, const pp_result *result)
{
    char *note = make_note(source);
    uint8_t *bytes = NULL;
    const outcome status = note ? write_bytes(path, result, note, &bytes) : FAIL_MEMORY();
    free(bytes);
    free(note);
    return status;
}

/* Stops early at a file of another kind, which the library then refuses. */
static outcome read_bytes(const char *path, FILE *in, uint8_t **bytes, size_t *size)
{
    for (size_t capacity = 4096; !feof(in) && (*size == 0 || memcmp(*bytes, "PPRESULT", 8) == 0);
         capacity *= 2) {
        uint8_t *larger = realloc(*bytes, capacity);
        if (!larger) {
            return FAIL_MEMORY();
        }
        *bytes = larger;
        *size += fread(larger + *size, 1, capacity - *size, in);
        if (ferror(in)) {
            return FAIL(BAD_DATA, "cannot read %s: %s", path, strerror(errno));
        }
    }
    return DONE;
}

static char *join_names(const json_t *names)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = json_array_size(names) > 0 ? open_memstream(&text, &size) : NULL;
    for (size_t j = 0; out && j < json_array_size(names); j++) {
        const char *name = json_string_value(json_array_get(names, j));
        (void)fprintf(out, "%s%s", j > 0 ? "," : "", name ? name : "");
    }
    if (out) {
        (void)fclose(out);
    }
    return text;
}

static void read_vertical(json_t *record, vertical_axis *out)
{
    vertical_axis axis = {0};
    int is_depth = 0;
    const char *column = NULL;
    if (json_unpack(record, "{s:b, s:F, s:F, s:s}", "depth", &is_depth, "factor", &axis.factor,
                    "unit", &axis.unit, "column", &column) == 0) {
        axis.is_depth = is_depth;
        axis.fitted_column = strdup(column); /* without it, the factor is found anew */
        *out = axis;
    }
}

/* A note that another program wrote says nothing here. */
static void read_note(const char *text, loaded *source, char **names)
{
    json_t *note = json_loads(text, 0, NULL);
    const char *unit = NULL;
    int axes[2] = {0, 1};
    if (json_unpack(json_object_get(note, "projection"), "{s:[FF], s:s, s:[ii]}", "centre",
                    &source->centre[0], &source->centre[1], "unit", &unit, "axes", &axes[0],
                    &axes[1]) == 0) {
        source->unit = strcmp(unit, "km") == 0 ? "km" : "degrees";
        source->east = (size_t)axes[0];
        source->north = (size_t)axes[1];
    }
    read_vertical(json_object_get(note, "vertical"), &source->vertical);
    *names = join_names(json_object_get(note, "columns"));
    json_decref(note);
}

outcome saved_read(const char *path, pp_result **result, loaded *source, char **names)
{
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open %s: %s", path, strerror(errno));
    }
    uint8_t *bytes = NULL;
    size_t size = 0;
    pp_error err;
    outcome status = read_bytes(path, in, &bytes, &size);
    if (status == DONE && pp_result_from_bytes(bytes, size, result, &err) != PP_OK) {
        status = FAIL(BAD_DATA, "%s: %s", path, err.message);
    }
    free(bytes);
    if (in != stdin) {
        (void)fclose(in);
    }
    if (status == DONE) {
        read_note(pp_result_note(*result), source, names);
    }
    return status;
}
