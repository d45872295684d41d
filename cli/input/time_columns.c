#include "input/time_columns.h"

#include "input/values/scan.h"
#include "number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* A year with one decimal is within 0.05 of the time that it stands for. */
#define YEAR_ROUNDING 0.051

#define SECONDS_PER_DAY 86400

time_columns time_columns_of(size_t date)
{
    time_columns self = {.date = date, .clock = NO_COLUMN};
    for (size_t part = 0; part < TIME_PARTS; part++) {
        self.parts[part] = NO_COLUMN;
    }
    return self;
}

bool holds_dates(const column_sample *sample, role meaning)
{
    double years = 0;
    if (parse_time(sample_first(sample), &years)) {
        return true;
    }
    if (meaning != ROLE_TIME && meaning != ROLE_DATE) {
        return false;
    }
    if (sample->numbers < sample->values && parse_any_time(sample->first, &years)) {
        return true;
    }
    /* Under the name of a date, six digits are YYMMDD or YYYYMM, and eight may be DDMMYYYY. Those
     * must be refused. Seven are YYYYDDD, or else a Julian day. */
    if (meaning == ROLE_DATE && sample->most_digits >= 6 && sample->most_digits <= 8) {
        return sample->most_digits != 7 || parse_any_time(sample->first, &years);
    }
    return sample->most_digits == strlen("YYYYMMDDhhmmss") ||
           sample_is_mostly(sample, sample->compact_dates);
}

/* The one column that has this meaning and is not empty. */
static size_t filled_column(const columns *input, const column_sample *samples, role meaning)
{
    size_t column = NO_COLUMN;
    size_t count = 0;
    for (size_t i = 0; i < input->count; i++) {
        if (samples[i].values > 0 && role_of(span_of(input->names[i])) == meaning) {
            column = i;
            count++;
        }
    }
    return count == 1 ? column : NO_COLUMN;
}

/* The column after the part before, if it has a short name for this part and values that fit. Such
 * names are known only by their place: mm is the month or the minute, and h may be a depth. */
static size_t find_short_part(const columns *input, const column_sample *samples, size_t before,
                              size_t part)
{
    static const char *const names[TIME_PARTS] = {"",     "mm m mn", "dd d da",
                                                  "hh h", "mm m mn", "ss s ss.s ss.ss ss.sss"};
    static const double greatest[TIME_PARTS] = {0, 12, 31, 24, 60, 62};
    if (before == NO_COLUMN || before + 1 == input->count) {
        return NO_COLUMN;
    }
    const span name = span_of(input->names[before + 1]);
    const column_sample *sample = &samples[before + 1];
    const bool fits =
        sample->largest <= greatest[part] && (sample->fractions == 0 || part == SECOND_OF_MINUTE);
    return is_among(name, names[part]) && (fits || name.length > 1) ? before + 1 : NO_COLUMN;
}

/* An m for the month needs a day after it, and an h needs a minute. */
static void drop_lone_letter(const columns *input, size_t part, time_columns *self)
{
    const size_t column = self->parts[part];
    if (column != NO_COLUMN && strlen(input->names[column]) == 1 &&
        self->parts[part + 1] == NO_COLUMN) {
        self->parts[part] = NO_COLUMN;
    }
}

static void find_parts(const columns *input, const column_sample *samples, time_columns *self)
{
    for (size_t part = 0; part < TIME_PARTS; part++) {
        size_t *column = &self->parts[part];
        if (columns_meaning(input, (role)(ROLE_YEAR + part), column) != 1) {
            *column = NO_COLUMN;
        }
        if (*column == NO_COLUMN && part > YEAR) {
            *column = find_short_part(input, samples, self->parts[part - 1], part);
        }
    }
    drop_lone_letter(input, MONTH, self);
    drop_lone_letter(input, HOUR, self);
    const size_t ordinal = filled_column(input, samples, ROLE_DAY_OF_YEAR);
    if (self->parts[MONTH] == NO_COLUMN) {
        self->parts[DAY] = ordinal;
        self->ordinal = ordinal != NO_COLUMN;
    }
    if (self->parts[YEAR] != NO_COLUMN) {
        const column_sample *years = &samples[self->parts[YEAR]];
        self->decimal_years = years->fractions > 0;
        self->short_years = years->numbers > 0 && years->largest < 100;
    }
}

static bool contains_any(const char *name, const char *one, const char *other)
{
    return contains(span_of(name), one) || contains(span_of(name), other);
}

/* Whether the name can only be that of a time of day. */
static bool is_named_as_clock(span name)
{
    return contains(name, "hh") || has_word(name, "hrmn clock utc gmt hora heure ora uhrzeit zeit");
}

bool may_be_part_of_time(span name)
{
    return name.length <= 2 || contains(name, "date") || contains(name, "time") ||
           contains(name, "yy") || is_named_as_clock(name) || contains(name, "ss.");
}

/* A date in another year than the row's own is that of something else, such as its entry. */
static bool is_in_year(const column_sample *dates, const column_sample *samples, size_t years)
{
    double year = 0;
    calendar_time date;
    if (years == NO_COLUMN || !parse_real(sample_first(&samples[years]), &year)) {
        return true;
    }
    return read_any_date(sample_first(dates), &date) && date.parts[YEAR] == floor(year);
}

/* The one column of dates under another name, such as event_date or YYYY/MM/DD. */
static size_t find_other_date(const columns *input, const column_sample *samples, size_t years)
{
    size_t column = NO_COLUMN;
    size_t count = 0;
    for (size_t i = 0; i < input->count; i++) {
        const char *name = input->names[i];
        const bool fits = contains_any(name, "date", "yy") || contains_any(name, "time", "column_");
        if (fits && !contains_any(name, "update", "modif") && holds_dates(&samples[i], ROLE_TIME) &&
            is_in_year(&samples[i], samples, years)) {
            column = i;
            count++;
        }
    }
    return count == 1 ? column : NO_COLUMN;
}

/* Whether a column of numbers under the name of a time counts only within the day. One that is
 * called t, or holds decimal years, is a time by itself. */
static bool is_time_of_day(const char *name, const column_sample *sample)
{
    if (sample->numbers == 0 || span_is(span_of(name), "t")) {
        return false;
    }
    if (sample->most_digits == 4 && sample->fractions > 0) {
        return false;
    }
    return sample->largest <= SECONDS_PER_DAY || sample_is_mostly(sample, sample->long_clocks);
}

/* Whether the names are a pair, as acq_date and acq_time are. */
static bool differ_as_date_and_time(const char *date_name, const char *name)
{
    span after_date = span_of(date_name);
    span after_time = span_of(name);
    if (!skip_past(&after_date, "date") || !skip_past(&after_time, "time")) {
        return false;
    }
    const size_t before = (size_t)(after_date.start - date_name) - strlen("date");
    return strlen(date_name) == strlen(name) && strncasecmp(date_name, name, before) == 0 &&
           span_is(after_date, after_time.start);
}

/* How surely a column under another name than `time` holds the time of day. */
typedef enum { NO_CLOCK, POSSIBLE_CLOCK, ADJACENT_CLOCK, PAIRED_CLOCK } clock_rating;

static clock_rating rate_clock(const columns *input, const column_sample *sample, size_t column,
                               size_t date)
{
    const span name = span_of(input->names[column]);
    const bool has_colons = is_clock(sample_first(sample));
    if (column == date || (!has_colons && !is_time_of_day(name.start, sample)) ||
        has_word(name, "err error unc uncertainty offset zone duration elapsed travel updated")) {
        return NO_CLOCK;
    }
    if (date != NO_COLUMN && differ_as_date_and_time(input->names[date], name.start)) {
        return PAIRED_CLOCK;
    }
    const bool adjacent = date != NO_COLUMN && column == date + 1;
    const bool timed = contains(name, "time");
    bool fits = contains(name, "hhmm") || has_word(name, "hrmn");
    if (has_colons) {
        fits |= is_named_as_clock(name) || (adjacent && (timed || contains(name, "column_")));
    }
    fits |= timed && has_word(name, "origin event local utc gmt day");
    if (!fits) {
        return NO_CLOCK;
    }
    return adjacent ? ADJACENT_CLOCK : POSSIBLE_CLOCK;
}

static size_t find_other_clock(const columns *input, const column_sample *samples, size_t date)
{
    size_t column = NO_COLUMN;
    clock_rating best = NO_CLOCK;
    for (size_t i = 0; i < input->count; i++) {
        const clock_rating rating = rate_clock(input, &samples[i], i, date);
        if (rating > best) {
            best = rating;
            column = i;
        }
    }
    return column;
}

static void find_clock(const columns *input, const column_sample *samples, time_columns *self)
{
    size_t column = filled_column(input, samples, ROLE_TIME);
    if (column == NO_COLUMN && self->parts[HOUR] == NO_COLUMN) {
        column = find_other_clock(input, samples, self->date);
    }
    if (column == NO_COLUMN || column == self->date) {
        return;
    }
    const column_sample *sample = &samples[column];
    if (is_clock(sample_first(sample)) || is_time_of_day(input->names[column], sample)) {
        self->clock = column;
    }
    if (sample->most_digits > 4 && sample_is_mostly(sample, sample->long_clocks)) {
        self->clock_width = 6;
    } else if (sample->most_digits > 2 && sample_is_mostly(sample, sample->short_clocks)) {
        self->clock_width = 4;
    }
}

time_columns time_columns_find(const columns *input, const column_sample *samples)
{
    time_columns self = time_columns_of(filled_column(input, samples, ROLE_DATE));
    find_parts(input, samples, &self);
    const bool has_parts = self.parts[YEAR] != NO_COLUMN && self.parts[DAY] != NO_COLUMN;
    if (self.date != NO_COLUMN && has_parts && !holds_dates(&samples[self.date], ROLE_DATE)) {
        self.date = NO_COLUMN;
    }
    if (self.date == NO_COLUMN && !has_parts) {
        self.date = find_other_date(input, samples, self.parts[YEAR]);
    }
    if (self.date != NO_COLUMN || has_parts) {
        find_clock(input, samples, &self);
    }
    return self;
}

static span cell_at(const span *row, size_t column)
{
    return column == NO_COLUMN ? span_of("") : trim(row[column]);
}

/* Reads the parts from `first` to before `end`. Those after one that is unknown are left at 0. */
static bool read_parts(const time_columns *self, const span *row, size_t first, size_t end,
                       calendar_time *time, size_t *faulty)
{
    for (size_t part = first; part < end; part++) {
        const span cell = cell_at(row, self->parts[part]);
        double *value = &time->parts[part];
        if (part == MONTH && self->ordinal) {
            continue;
        }
        if (!parse_real(cell, value) && !parse_real_with_comma(cell, value)) {
            if (lacks_number(cell) || span_is(cell, "-")) {
                return true;
            }
            *value = part == MONTH ? month_named(cell) : 0;
            if (*value == 0) {
                *faulty = self->parts[part];
                return false;
            }
        }
    }
    return true;
}

static bool read_time_of_day(const time_columns *self, const span *row, calendar_time *time,
                             size_t *faulty)
{
    const double *parts = time->parts;
    if (parts[HOUR] != 0 || parts[MINUTE] != 0 || parts[SECOND_OF_MINUTE] != 0) {
        return true;
    }
    const span clock = cell_at(row, self->clock);
    if (lacks_number(clock)) {
        return read_parts(self, row, HOUR, TIME_PARTS, time, faulty);
    }
    if (!read_clock(clock, time) && !read_bare_clock(clock, self->clock_width, time)) {
        *faulty = self->clock;
        return false;
    }
    /* The seconds may have a column of their own. */
    return parts[SECOND_OF_MINUTE] != 0 || self->parts[SECOND_OF_MINUTE] != self->clock + 1 ||
           read_parts(self, row, SECOND_OF_MINUTE, TIME_PARTS, time, faulty);
}

/* Rounding can carry a decimal year over New Year, so that 31 December 2009 has 2010.000. */
static bool convert_near_new_year(calendar_time time, double *years)
{
    const double written = time.parts[YEAR];
    if (!time_in_years(&time, years)) {
        return false;
    }
    const double excess = round(*years - written);
    if (excess == 0 || fabs(*years - excess - written) > YEAR_ROUNDING) {
        return true;
    }
    time.parts[YEAR] -= excess;
    return time_in_years(&time, years);
}

cell_status time_columns_read(const time_columns *self, const span *row, double *years,
                              size_t *faulty)
{
    calendar_time time = {.ordinal = self->ordinal};
    const span date = cell_at(row, self->date);
    const bool dated = !lacks_number(date);
    *faulty = dated ? self->date : self->parts[YEAR];
    if (!dated && lacks_number(cell_at(row, self->parts[YEAR]))) {
        return MISSING;
    }
    bool valid = dated ? read_any_date(date, &time)
                       : !self->short_years && read_parts(self, row, YEAR, HOUR, &time, faulty);
    valid = valid && read_time_of_day(self, row, &time, faulty);
    if (!dated && self->decimal_years) {
        valid = valid && convert_near_new_year(time, years);
    } else {
        valid = valid && time_in_years(&time, years);
    }
    return valid ? PRESENT : MALFORMED;
}
