#include "input/quantity.h"

#include "input/times.h"
#include "number.h"

#include <math.h>

/* A year has three or four digits. A smaller number is more likely a day or a shortened year. */
#define FIRST_YEAR 100
#define LAST_YEAR 9999

/* Whether the cell looks like milliseconds since 1970. The time must be between 1200 BC and 2103,
 * and about four months or more from 1970, so that a count of seconds is not mistaken for one. */
static bool is_milliseconds(span cell)
{
    double value = 0;
    return parse_real(trim(cell), &value) && fabs(value) > 1e10 && value < 4.2e12 && value > -1e14;
}

static size_t only_column(const columns *input, role meaning)
{
    size_t column = NO_COLUMN;
    return columns_meaning(input, meaning, &column) == 1 ? column : NO_COLUMN;
}

quantity quantity_at(const columns *input, size_t column, const span *row)
{
    quantity self = {PLAIN,
                     column,
                     {NO_COLUMN},
                     role_of(span_of(input->names[column])),
                     .name = input->names[column]};
    const size_t date = only_column(input, ROLE_DATE);
    const size_t clock = only_column(input, ROLE_TIME);
    double value = 0;
    if ((column == date || column == clock) && date != NO_COLUMN && clock != NO_COLUMN &&
        is_clock(row[clock])) {
        return (quantity){DATED, date, {clock}, ROLE_TIME, .name = "time"};
    }
    if (parse_time(row[column], span_of(""), &value)) {
        self.kind = DATED;
    } else if (self.meaning == ROLE_TIME && is_milliseconds(row[column])) {
        self.kind = EPOCH;
    }
    return self;
}

bool quantity_find(const columns *input, span name, const span *row, quantity *out)
{
    size_t column = NO_COLUMN;
    if (columns_find(input, name, &column)) {
        *out = quantity_at(input, column, row);
        return true;
    }
    if (role_of(name) != ROLE_TIME || columns_meaning(input, ROLE_TIME, &column) > 0) {
        return false;
    }
    if (only_column(input, ROLE_DATE) != NO_COLUMN) {
        *out = quantity_at(input, only_column(input, ROLE_DATE), row);
        return true;
    }
    *out = (quantity){IN_PARTS, only_column(input, ROLE_YEAR), {0}, ROLE_TIME, .name = "time"};
    for (role part = ROLE_MONTH; part <= ROLE_SECOND; part++) {
        out->others[part - ROLE_MONTH] = only_column(input, part);
    }
    out->kind = out->others[0] == NO_COLUMN ? PLAIN : IN_PARTS;
    return out->column != NO_COLUMN;
}

void quantity_take_as_time(quantity *self, const span *row)
{
    if (self->kind == PLAIN && is_milliseconds(row[self->column])) {
        self->kind = EPOCH;
    }
    self->in_years = self->kind == PLAIN;
}

static bool read_number(span cell, bool decimal_comma, double *value)
{
    return parse_real(cell, value) || (decimal_comma && parse_real_with_comma(cell, value));
}

static bool read_parts(const quantity *self, const span *row, bool decimal_comma, double *value)
{
    double parts[6] = {*value, 1, 1, 0, 0, 0};
    for (size_t i = 0; i < 5; i++) {
        if (self->others[i] != NO_COLUMN &&
            !read_number(trim(row[self->others[i]]), decimal_comma, &parts[i + 1])) {
            return false;
        }
    }
    return time_from_parts(parts, value);
}

/* Turns the number in the quantity's own column into its value. Returns whether that is valid. */
static bool convert_number(const quantity *self, const span *row, bool decimal_comma, double *value)
{
    if (self->in_years) {
        return *value >= FIRST_YEAR && *value <= LAST_YEAR;
    }
    if (self->kind == PLAIN) {
        return fabs(*value) <= LARGEST_NUMBER;
    }
    if (self->kind == EPOCH) {
        return time_from_epoch(*value, value);
    }
    return read_parts(self, row, decimal_comma, value);
}

cell_status quantity_read(const quantity *self, const span *row, bool decimal_comma, double *value)
{
    const span cell = trim(row[self->column]);
    bool valid = false;
    if (self->kind == DATED) {
        valid = parse_time(cell, self->others[0] == NO_COLUMN ? span_of("") : row[self->others[0]],
                           value);
    } else if (read_number(cell, decimal_comma, value)) {
        valid = convert_number(self, row, decimal_comma, value);
    } else if (self->meaning == ROLE_TIME) { /* the first row had no time to go by */
        valid = parse_time(cell, span_of(""), value);
    }
    if (valid) {
        return PRESENT;
    }
    *value = 0;
    return is_missing(cell) ? MISSING : MALFORMED;
}
