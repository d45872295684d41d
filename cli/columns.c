#include "columns.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A header has no number in it, unless it names a coordinate. */
static bool is_header(const csv_reader *reader, const char *wanted)
{
    bool has_number = false;
    for (size_t i = 0; i < reader->cell_count; i++) {
        const span cell = trim(reader->cells[i]);
        double value = 0;
        const bool is_number = parse_real(cell, &value);
        has_number |= is_number;
        for (span rest = span_of(wanted ? wanted : "x,y"); rest.start && !is_number;) {
            const span name = trim(take_piece(&rest, ','));
            if (name.length == cell.length &&
                strncasecmp(name.start, cell.start, cell.length) == 0) {
                return true;
            }
        }
    }
    return !has_number;
}

static outcome name_columns(const csv_reader *reader, const char *wanted, columns *self)
{
    self->has_header = is_header(reader, wanted);
    self->names = calloc(reader->cell_count, sizeof *self->names);
    for (; self->names && self->count < reader->cell_count; self->count++) {
        char numbered[32];
        (void)snprintf(numbered, sizeof numbered, "column_%zu", self->count + 1);
        const span name = self->has_header ? trim(reader->cells[self->count]) : span_of(numbered);
        self->names[self->count] = strndup(name.start, name.length);
        if (!self->names[self->count]) {
            break;
        }
    }
    return self->count == reader->cell_count ? DONE : FAIL_MEMORY();
}

size_t columns_named(const columns *self, span name, size_t *index)
{
    size_t matches = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (span_is(name, self->names[i])) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

typedef struct {
    char text[1024];
} listing;

static listing list_columns(const columns *self)
{
    listing list = {""};
    size_t used = 0;
    for (size_t i = 0; i < self->count && used < sizeof list.text; i++) {
        used += (size_t)snprintf(list.text + used, sizeof list.text - used, "%s%zu '%.40s'",
                                 i ? ", " : "", i + 1, self->names[i]);
    }
    return list;
}

/* By name in any case, by exact name if that is ambiguous, or by number from 1. */
static bool find_column(const columns *self, span name, size_t *index)
{
    if (columns_named(self, name, index) == 1) {
        return true;
    }
    size_t exact = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (span_equals(name, self->names[i])) {
            *index = i;
            exact++;
        }
    }
    double number = 0;
    if (parse_real(name, &number) && number >= 1 && number <= (double)self->count &&
        number == floor(number)) {
        *index = (size_t)number - 1;
        return true;
    }
    return exact == 1;
}

static outcome choose_named(const char *file, const char *wanted, columns *self)
{
    for (span rest = span_of(wanted); rest.start; self->dim++) {
        const span name = trim(take_piece(&rest, ','));
        if (self->dim == MOST_COORDINATES) {
            return FAIL(BAD_USAGE, "--columns is limited to %d columns: name fewer",
                        MOST_COORDINATES);
        }
        if (!find_column(self, name, &self->chosen[self->dim])) {
            return FAIL(BAD_USAGE,
                        "%s has no single column '%.*s'. Give --columns names or numbers from: %s",
                        file, SHOWN(name), list_columns(self).text);
        }
        for (size_t j = 0; j < self->dim; j++) {
            if (self->chosen[j] == self->chosen[self->dim]) {
                return FAIL(BAD_USAGE, "--columns has '%.*s' twice: name each column once",
                            SHOWN(name));
            }
        }
    }
    return DONE;
}

static outcome choose_usual(const char *file, columns *self)
{
    self->dim = 2;
    if (columns_named(self, span_of("x"), &self->chosen[0]) == 1 &&
        columns_named(self, span_of("y"), &self->chosen[1]) == 1) {
        return DONE;
    }
    if (self->count == 2) {
        self->chosen[0] = 0;
        self->chosen[1] = 1;
        return DONE;
    }
    return FAIL(BAD_DATA,
                "%s has no comma-separated columns x and y. Give --columns the names or numbers of "
                "the coordinates, from: %s",
                file, list_columns(self).text);
}

outcome columns_choose(const csv_reader *reader, const wanted_columns *wanted, columns *out)
{
    static const char *const flags[] = {
        [EXTRA_MARKS] = "marks", [EXTRA_WEIGHTS] = "weights", [EXTRA_START] = "start"};
    *out = (columns){0};
    TRY(name_columns(reader, wanted->coordinates, out));
    TRY(wanted->coordinates ? choose_named(reader->name, wanted->coordinates, out)
                            : choose_usual(reader->name, out));
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        const char *name = wanted->extras[i];
        out->has_extra[i] = name;
        if (name && !find_column(out, span_of(name), &out->extras[i])) {
            return FAIL(BAD_USAGE,
                        "%s has no single column '%.60s'. Give --%s a name or a number from: %s",
                        reader->name, name, flags[i], list_columns(out).text);
        }
    }
    return DONE;
}

void columns_release(columns *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->names[i]);
    }
    free((void *)self->names);
}
