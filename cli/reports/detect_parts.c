/* The table of parts in the report of detect. */
#include "reports/reports.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Outside this range of standard errors, fixed decimals would be mostly zeros. */
#define LEAST_FIXED 1e-5
#define MOST_FIXED 1e5

typedef struct {
    const char *heading, *field;
    bool only_in_space;
} measure;

static const measure measures[] = {{"length", "lengths", false},
                                   {"width", "widths", false},
                                   {"thickness", "thicknesses", false},
                                   {"strike", "strikes", false},
                                   {"dip", "dips", true}};

enum { MEASURES = sizeof measures / sizeof measures[0] };

typedef struct {
    word value, error; /* the error is "" if there is none */
} cell;

/* A measure, with the characters that its longest value and its longest error take. */
typedef struct {
    const char *heading;
    field values, errors;
    int value_width, error_width;
} column;

/* The error has one significant digit, and the value as many decimals as the error. */
static cell cell_of(const column *self, size_t part)
{
    const double value = self->values.reals[part];
    const double error = self->errors.reals[part];
    cell text = {0};
    if (error > 0) {
        (void)snprintf(text.error.text, sizeof text.error.text, "%.0e", error);
    }
    if (error < LEAST_FIXED || error > MOST_FIXED) {
        (void)snprintf(text.value.text, sizeof text.value.text, "%.3g", value);
        return text;
    }
    const int decimals = (int)fmax(-floor(log10(error)), 0);
    (void)snprintf(text.value.text, sizeof text.value.text, "%.*f", decimals, value);
    (void)snprintf(text.error.text, sizeof text.error.text, "%.*f", decimals, error);
    return text;
}

static int widen(int width, const char *text)
{
    return (int)strlen(text) > width ? (int)strlen(text) : width;
}

static column column_of(const view *result, const measure *shown, const size_t *parts, size_t count)
{
    column self = {shown->heading, field_of(result, shown->field),
                   .value_width = widen(0, shown->heading)};
    self.errors = field_about(result, &self.values, PP_ROLE_STANDARD_ERROR);
    for (size_t i = 0; i < count; i++) {
        const cell text = cell_of(&self, parts[i]);
        self.value_width = widen(self.value_width, text.value.text);
        self.error_width = widen(self.error_width, text.error.text);
    }
    return self;
}

/* The last cell of a line is not padded. */
static void write_cell(FILE *out, const column *self, const char *value, const char *error,
                       bool last)
{
    (void)fprintf(out, "  %*s", self->value_width, value);
    if (!last) {
        (void)fprintf(out, " %s%-*s", *error ? "±" : " ", self->error_width, error);
    } else if (*error) {
        (void)fprintf(out, " ±%s\n", error);
    } else {
        (void)putc('\n', out);
    }
}

/* By insertion, largest first. `parts` has room for one more than `count`. */
static void find_largest(const field *sizes, size_t count, size_t *parts)
{
    for (size_t part = 0; part < sizes->count; part++) {
        size_t place = part < count ? part : count;
        for (; place > 0 && sizes->ints[parts[place - 1]] < sizes->ints[part]; place--) {
            parts[place] = parts[place - 1];
        }
        parts[place] = part;
    }
}

void write_largest_parts(FILE *out, const view *result, size_t count)
{
    const field sizes = field_of(result, "part_counts");
    size_t parts[MOST_LISTED + 1] = {0};
    find_largest(&sizes, count, parts);
    column columns[MEASURES];
    size_t used = 0;
    for (size_t m = 0; m < MEASURES; m++) {
        if (!measures[m].only_in_space || field_value(result, "dim") > 2) {
            columns[used++] = column_of(result, &measures[m], parts, count);
        }
    }
    (void)fputs("part  feature  kind    points", out);
    for (size_t m = 0; m < used; m++) {
        write_cell(out, &columns[m], columns[m].heading, "", m + 1 == used);
    }
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(out, "%4zu %8" PRId64 "  %-6s %7" PRId64, parts[i] + 1,
                      field_of(result, "part_features").ints[parts[i]],
                      field_of(result, "part_kinds").texts[parts[i]], sizes.ints[parts[i]]);
        for (size_t m = 0; m < used; m++) {
            const cell text = cell_of(&columns[m], parts[i]);
            write_cell(out, &columns[m], text.value.text, text.error.text, m + 1 == used);
        }
    }
}
