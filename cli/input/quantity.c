#include "input/quantity.h"

#include "input/values/angles.h"
#include "input/values/scan.h"
#include "number.h"

#include <math.h>
#include <string.h>

/* A year has three or four digits. A smaller number is more likely a day or a shortened year. */
#define FIRST_YEAR 100
#define LAST_YEAR 9999

/* Whether the cell looks like milliseconds since 1970. The time must be between 1200 BC and 2103,
 * and about four months or more from 1970, so that a count of seconds is not mistaken for one. */
static bool is_milliseconds(span cell)
{
    double value = 0;
    return parse_real(cell, &value) && fabs(value) > 1e10 && value < 4.2e12 && value > -1e14;
}

static bool is_geographic(role meaning)
{
    return meaning == ROLE_LONGITUDE || meaning == ROLE_LATITUDE;
}

static role role_of_compass(char letter)
{
    return letter == 'N' || letter == 'S' ? ROLE_LATITUDE : ROLE_LONGITUDE;
}

role quantity_meaning(const columns *input, size_t column, const column_sample *samples)
{
    const span name = span_of(input->names[column]);
    const span first = sample_first(&samples[column]);
    const role meaning = role_of(name);
    angle found;
    if (meaning <= ROLE_Y && is_plainly_angle(first) && parse_angle(first, &found) &&
        found.compass) {
        return role_of_compass(found.compass);
    }
    if (meaning != NO_ROLE) {
        return meaning;
    }
    const role likely = likely_role_of(name);
    if (is_geographic(likely) && samples[column].largest > (likely == ROLE_LATITUDE ? 90 : 360)) {
        return NO_ROLE;
    }
    return likely;
}

static bool is_next_named(const columns *input, const quantity *self, const char *words)
{
    const size_t next = self->column + self->subdivisions + 1;
    return next < input->count && has_word(span_of(input->names[next]), words);
}

/* Beside lat_max, lat_min is a bound, and not minutes. */
static bool has_upper_bound(const columns *input)
{
    for (size_t i = 0; i < input->count; i++) {
        const span name = span_of(input->names[i]);
        if (has_word(name, "max") && has_word(name, "lat latitude lon long longitude")) {
            return true;
        }
    }
    return false;
}

/* As in lat_deg, lat_min, lat_sec, lat_hemisphere. */
static void find_parts_of_angle(const columns *input, const column_sample *samples, quantity *self)
{
    const column_sample *degrees = &samples[self->column];
    if (degrees->fractions == 0 && is_next_named(input, self, "min mins minutes") &&
        is_next_named(input, self, "lat latitude lon long longitude") && !has_upper_bound(input)) {
        self->subdivisions++;
        self->subdivisions += is_next_named(input, self, "sec secs seconds");
    }
    if (is_next_named(input, self, "ns ew n e hem hemi hemisphere dir direction ref")) {
        const span letter = sample_first(&samples[self->column + self->subdivisions + 1]);
        self->has_compass = is_among(letter, self->meaning == ROLE_LATITUDE ? "n s" : "e w") &&
                            is_next_named(input, self,
                                          "ns ew n e hem hemi hemisphere lat latitude "
                                          "lon long longitude");
    }
}

static quantity whole_time(time_columns time)
{
    const size_t column = time.date == NO_COLUMN ? time.parts[YEAR] : time.date;
    return (quantity){DATED, column, time, .meaning = ROLE_TIME, .name = "time"};
}

/* Whether the clock is written with colons, in a column that is named as the time. */
static bool has_plain_clock(const columns *input, const column_sample *samples,
                            const time_columns *time)
{
    return time->clock != NO_COLUMN && role_of(span_of(input->names[time->clock])) == ROLE_TIME &&
           is_clock(sample_first(&samples[time->clock]));
}

quantity quantity_at(const columns *input, size_t column, const column_sample *samples)
{
    quantity self = {PLAIN, column, time_columns_of(column),
                     .meaning = quantity_meaning(input, column, samples),
                     .name = input->names[column]};
    if (is_geographic(self.meaning)) {
        find_parts_of_angle(input, samples, &self);
        return self;
    }
    if (self.meaning == ROLE_TIME || self.meaning == ROLE_DATE) {
        const time_columns time = time_columns_find(input, samples);
        if (column == time.clock ||
            (column == time.date && has_plain_clock(input, samples, &time))) {
            return whole_time(time);
        }
    }
    if (holds_dates(&samples[column], self.meaning)) {
        self.kind = DATED;
    } else if (self.meaning == ROLE_TIME && is_milliseconds(sample_first(&samples[column]))) {
        self.kind = EPOCH;
    }
    return self;
}

/* For a file that has no column of times, or an empty one. */
static bool find_time(const columns *input, const column_sample *samples, quantity *out)
{
    const time_columns time = time_columns_find(input, samples);
    if (time.date != NO_COLUMN && !holds_dates(&samples[time.date], ROLE_DATE)) {
        *out = quantity_at(input, time.date, samples);
        return true;
    }
    *out = whole_time(time);
    if (time.date == NO_COLUMN && time.parts[MONTH] == NO_COLUMN && !time.ordinal) {
        out->kind = PLAIN;
    }
    return out->column != NO_COLUMN;
}

bool quantity_find(const columns *input, span name, const column_sample *samples, quantity *out)
{
    size_t column = NO_COLUMN;
    const bool found = columns_find(input, name, &column);
    if (role_of(name) == ROLE_TIME) {
        const bool absent =
            found ? samples[column].values == 0 : columns_meaning(input, ROLE_TIME, &column) == 0;
        if (absent && find_time(input, samples, out)) {
            return true;
        }
        if (absent && !found && columns_meaning(input, ROLE_DATE, &column) == 1) {
            *out = quantity_at(input, column, samples);
            return true;
        }
    }
    if (!found) {
        return false;
    }
    *out = quantity_at(input, column, samples);
    /* Numbers beside a date are left as they are if their column is asked for by its number. */
    if (column == out->time.clock && role_of(name) == NO_ROLE && samples[column].numbers > 0) {
        *out = (quantity){PLAIN, column, .meaning = ROLE_TIME, .name = input->names[column]};
    }
    return true;
}

void quantity_take_as_time(quantity *self, const column_sample *samples)
{
    const column_sample *sample = &samples[self->column];
    if (self->kind == PLAIN && holds_dates(sample, ROLE_TIME)) {
        self->kind = DATED;
    } else if (self->kind == PLAIN && is_milliseconds(sample_first(sample))) {
        self->kind = EPOCH;
    }
    self->in_years = self->kind == PLAIN;
}

static bool read_number(span cell, bool decimal_comma, double *value)
{
    return parse_real(cell, value) || (decimal_comma && parse_real_with_comma(cell, value));
}

/* Adds what the columns after a number of degrees say. */
static bool complete_angle(const quantity *self, const span *row, double *value)
{
    for (size_t i = 1; i <= self->subdivisions; i++) {
        double part = 0;
        if (!read_number(trim(row[self->column + i]), true, &part) || fabs(part) > 60) {
            return false;
        }
        const double size = fabs(*value) + fabs(part) / pow(60, (double)i);
        *value = signbit(*value) || part < 0 ? -size : size;
    }
    if (!self->has_compass) {
        return true;
    }
    const span letter = trim(row[self->column + self->subdivisions + 1]);
    if (is_among(letter, "s w")) {
        *value = -fabs(*value);
    }
    return is_among(letter, self->meaning == ROLE_LATITUDE ? "n s" : "e w");
}

/* Turns the number in the quantity's own column into its value. Returns whether that is valid. */
static bool convert_number(const quantity *self, const span *row, double *value)
{
    if (self->in_years) {
        return *value >= FIRST_YEAR && *value <= LAST_YEAR;
    }
    if (self->kind == EPOCH) {
        return time_from_epoch(*value, value);
    }
    return fabs(*value) <= LARGEST_NUMBER && complete_angle(self, row, value);
}

/* For a cell that is not a number. */
static bool convert_text(const quantity *self, span cell, double *value)
{
    if (self->meaning == ROLE_TIME || self->meaning == ROLE_DATE) {
        return parse_any_time(cell, value);
    }
    /* A comma in a bare number may stand between thousands. */
    angle found;
    if (!is_geographic(self->meaning) || parse_real_with_comma(cell, value) ||
        !parse_angle(cell, &found)) {
        return false;
    }
    *value = found.degrees;
    return !found.compass || role_of_compass(found.compass) == self->meaning;
}

cell_status quantity_read(const quantity *self, const span *row, bool decimal_comma, double *value)
{
    const span cell = trim(row[self->column]);
    cell_status found = MALFORMED;
    if (self->kind == DATED) {
        size_t faulty = 0;
        found = time_columns_read(&self->time, row, value, &faulty);
    } else if (read_number(cell, decimal_comma, value)) {
        found = convert_number(self, row, value) ? PRESENT : MALFORMED;
    } else if (lacks_number(cell)) {
        found = MISSING;
    } else if (convert_text(self, cell, value)) {
        found = PRESENT;
    }
    if (found != PRESENT) {
        *value = 0;
    }
    return found;
}

size_t quantity_faulty_column(const quantity *self, const span *row)
{
    size_t faulty = self->column;
    if (self->kind == DATED) {
        double years = 0;
        (void)time_columns_read(&self->time, row, &years, &faulty);
    }
    return faulty;
}
