#include "note.h"

#include "input/formats/json.h"
#include "input/values/scan.h"
#include "input/vertical.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>

static void add_text(buffer *out, const char *text)
{
    buffer_add(out, span_of(text));
}

/* A column is given by its number where --columns could not take its name. */
static void write_columns(const table *input, buffer *out)
{
    add_text(out, "\"columns\": [");
    for (size_t j = 0; j < input->choice.dim; j++) {
        const quantity *coordinate = &input->choice.coordinates[j];
        const span name = span_of(coordinate->name);
        size_t column = 0;
        add_text(out, j > 0 ? ", " : "");
        if (contains(name, ",") || columns_named(&input->columns, name, &column) > 1) {
            buffer_print(out, "\"%zu\"", coordinate->column + 1);
        } else {
            json_add_string(out, name);
        }
    }
    add_text(out, "]");
}

void note_write(const loaded *source, buffer *out)
{
    add_text(out, "{");
    write_columns(&source->input, out);
    if (source->projection) {
        add_text(out, ", \"projection\": {\"centre\": ");
        buffer_print(out, "[%.17g, %.17g]", source->centre[0], source->centre[1]);
        buffer_print(out, ", \"unit\": \"%s\"", source->unit);
        buffer_print(out, ", \"axes\": [%zu, %zu]}", source->east, source->north);
    }
    const vertical_axis *axis = &source->vertical;
    if (axis->factor != 0) {
        buffer_print(out, ", \"vertical\": {\"depth\": %s", axis->is_depth ? "true" : "false");
        buffer_print(out, ", \"factor\": %.17g", axis->factor);
        buffer_print(out, ", \"unit\": %.17g, \"column\": ", axis->unit);
        json_add_string(out, span_of(vertical_column(source)));
        add_text(out, "}");
    }
    buffer_add_string(out, span_of("}"));
}

/* The values that a note has given so far. A number that it has not is NaN. */
typedef struct {
    char part[16], key[16]; /* the member of the note that is being read, and the member of that */
    size_t index;           /* of the next value under those keys */
    buffer names, vertical_column;
    const char *unit;
    double centre[2], axes[2], factor, vertical_unit;
    bool is_depth;
} note;

static double number_of(const json_token *token)
{
    double value = 0;
    const bool valid = token->kind == JSON_NUMBER && parse_real(token->text, &value);
    return valid && isfinite(value) ? value : NAN;
}

static void read_projection(note *self, span key, const json_token *token)
{
    if (span_equals(key, "unit") && token->kind == JSON_STRING) {
        self->unit = span_equals(token->text, "km") ? "km" : "degrees";
    } else if (span_equals(key, "centre") && self->index < 2) {
        self->centre[self->index] = number_of(token);
    } else if (span_equals(key, "axes") && self->index < 2) {
        self->axes[self->index] = number_of(token);
    }
}

static void read_vertical(note *self, span key, const json_token *token)
{
    if (span_equals(key, "depth")) {
        self->is_depth = span_equals(token->text, "true");
    } else if (span_equals(key, "factor")) {
        self->factor = number_of(token);
    } else if (span_equals(key, "unit")) {
        self->vertical_unit = number_of(token);
    } else if (span_equals(key, "column")) {
        buffer_add_string(&self->vertical_column, token->text);
    }
}

static outcome read_token(void *context, const json_token *token)
{
    note *self = context;
    if (token->kind == JSON_KEY) {
        (void)snprintf(token->depth == 1 ? self->part : self->key, sizeof self->key, "%.*s",
                       SHOWN(token->text));
        self->index = 0;
    }
    if (!json_is_scalar(token) || token->depth < 2) {
        return DONE;
    }
    const span part = span_of(self->part);
    if (span_equals(part, "columns")) {
        add_text(&self->names, self->index > 0 ? "," : "");
        buffer_add(&self->names, token->text);
    } else if (span_equals(part, "projection")) {
        read_projection(self, span_of(self->key), token);
    } else if (span_equals(part, "vertical")) {
        read_vertical(self, span_of(self->key), token);
    }
    self->index++;
    return DONE;
}

/* An index that no coordinate can have stays so, to be refused with the points. */
static size_t as_index(double value)
{
    return value >= 0 && value < MOST_COORDINATES ? (size_t)value : MOST_COORDINATES;
}

/* Takes from the note the texts that it hands on. */
static outcome apply(note *self, loaded *source, char **names)
{
    if (self->names.size > 0) {
        buffer_add_byte(&self->names, '\0');
    }
    if (self->names.failed || self->vertical_column.failed) {
        return FAIL_MEMORY();
    }
    *names = self->names.bytes;
    self->names.bytes = NULL;
    if (self->unit && !isnan(self->centre[0] + self->centre[1] + self->axes[0] + self->axes[1])) {
        source->unit = self->unit;
        source->centre[0] = self->centre[0];
        source->centre[1] = self->centre[1];
        source->east = as_index(self->axes[0]);
        source->north = as_index(self->axes[1]);
    }
    if (self->vertical_column.bytes && !isnan(self->factor + self->vertical_unit)) {
        source->vertical = (vertical_axis){self->is_depth, self->factor, self->vertical_unit,
                                           self->vertical_column.bytes};
        self->vertical_column.bytes = NULL;
    }
    return DONE;
}

outcome note_read(const char *text, loaded *source, char **names)
{
    note self = {.centre = {NAN, NAN}, .axes = {NAN, NAN}, .factor = NAN, .vertical_unit = NAN};
    bool valid = false;
    outcome status = json_read_text(span_of(text), read_token, &self, &valid);
    if (status == DONE && valid) {
        status = apply(&self, source, names);
    }
    free(self.names.bytes);
    free(self.vertical_column.bytes);
    return status;
}
