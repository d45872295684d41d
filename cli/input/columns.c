#include "input/columns.h"

#include "input/text.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Catalogues that have no header, and are known by a date among their numbers. */
static const struct {
    const char *format, *names;
    size_t fewest, most; /* columns */
    size_t year;         /* the column at which the date begins */
} headerless_formats[] = {
    {"ZMAP",
     "longitude latitude year month day mag depth hour minute second horizontal_error depth_error "
     "mag_error",
     9, 13, 2},
    {"hypoDD",
     "id latitude longitude depth offset_x offset_y offset_z error_x error_y error_z year month "
     "day hour minute second mag "
     "nccp nccs nctp ncts rcc rct cid",
     24, 24, 10},
    {"hypoDD",
     "id latitude longitude depth offset_x offset_y offset_z error_x error_y error_z year month "
     "day hour minute second mag cid",
     18, 18, 10},
};

static bool has_date(const span *cells)
{
    double parts[3] = {0};
    for (size_t i = 0; i < 3; i++) {
        if (!parse_real(trim(cells[i]), &parts[i]) || (i > 0 && parts[i] != floor(parts[i]))) {
            return false;
        }
    }
    return parts[0] >= 1000 && parts[0] <= 2200 && parts[1] >= 1 && parts[1] <= 12 &&
           parts[2] >= 1 && parts[2] <= 31;
}

static const char *name_format(const layout *table, const span *header)
{
    if (header && table->delimiter == '|' && span_is(header[0], "EventID")) {
        return "FDSN text";
    }
    if (header && table->columns > 5 && span_is(header[0], "time") &&
        span_is(header[5], "magType")) {
        return "ComCat CSV";
    }
    switch (table->delimiter) {
    case ';':
        return "text with semicolons";
    case '\t':
        return "text with tabs";
    case '|':
        return "text with pipes";
    case ' ':
        return "text with spaces";
    default:
        return "CSV";
    }
}

static void undouble_quotes(char *name)
{
    const char *from = name;
    do {
        from += from[0] == '"' && from[1] == '"';
        *name++ = *from;
    } while (*from++);
}

outcome columns_name(const layout *table, const span *header, const span *row, columns *out)
{
    *out = (columns){.names = calloc(table->columns + 1, sizeof *out->names),
                     .format = name_format(table, header)};
    span known = {NULL, 0};
    for (size_t i = 0; i < sizeof headerless_formats / sizeof headerless_formats[0] && !header;
         i++) {
        if (table->columns >= headerless_formats[i].fewest &&
            table->columns <= headerless_formats[i].most &&
            has_date(row + headerless_formats[i].year)) {
            known = span_of(headerless_formats[i].names);
            out->format = headerless_formats[i].format;
        }
    }
    for (; out->names && out->count < table->columns; out->count++) {
        char numbered[32];
        (void)snprintf(numbered, sizeof numbered, "column_%zu", out->count + 1);
        span name = span_of(numbered);
        if (header) {
            name = trim(header[out->count]);
        } else if (known.start) {
            name = take_piece(&known, ' ');
        }
        out->names[out->count] = text_copy(name);
        if (!out->names[out->count]) {
            break;
        }
        undouble_quotes(out->names[out->count]);
    }
    return out->names && out->count == table->columns ? DONE : FAIL_MEMORY();
}

void columns_release(columns *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->names[i]);
    }
    free((void *)self->names);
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

size_t columns_meaning(const columns *self, role meaning, size_t *index)
{
    size_t matches = 0;
    for (size_t i = 0; i < self->count && meaning != NO_ROLE; i++) {
        if (role_of(span_of(self->names[i])) == meaning) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

bool columns_find(const columns *self, span name, size_t *index)
{
    const size_t alike = columns_named(self, name, index);
    size_t exact = 0;
    for (size_t i = 0; i < self->count && alike > 1; i++) {
        if (span_equals(name, self->names[i])) {
            *index = i;
            exact++;
        }
    }
    double number = 0;
    if (alike != 1 && parse_real(name, &number) && number >= 1 && number <= (double)self->count &&
        number == floor(number)) {
        *index = (size_t)number - 1;
        return true;
    }
    return alike == 1 || exact == 1 ||
           (alike == 0 && columns_meaning(self, role_of(name), index) == 1);
}

column_list columns_list(const columns *self)
{
    column_list list = {""};
    size_t used = 0;
    for (size_t i = 0; i < self->count && used < sizeof list.text; i++) {
        used += (size_t)snprintf(list.text + used, sizeof list.text - used, "%s%zu '%.40s'",
                                 i ? ", " : "", i + 1, self->names[i]);
    }
    return list;
}
