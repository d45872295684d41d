#include "input/values/times.h"

#include "input/values/scan.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SECONDS_PER_DAY 86400.0
#define DAYS_PER_YEAR 365.2425 /* the mean in the Gregorian calendar */
#define LAST_YEAR 9999         /* the last that ISO 8601 writes with four digits */
#define MOST_MILLISECONDS 2e14 /* about 6,300 years, which from 1970 stays within LAST_YEAR */

/* Digits without separators are taken for a date only in the years that catalogues cover. */
enum { FIRST_COMPACT_YEAR = 1000, LAST_COMPACT_YEAR = 2200 };

enum { MOST_DECIMALS = 15 }; /* a double holds no more */

/* Counts the days from the start of year 0 to that of this one, in the Gregorian calendar. */
static double days_before(double year)
{
    return 365 * year + ceil(year / 4) - ceil(year / 100) + ceil(year / 400);
}

/* Converts seconds after the start of a year. They may reach into earlier or later years. */
static double decimal_year(double year, double seconds)
{
    const double guess = year + floor(seconds / (DAYS_PER_YEAR * SECONDS_PER_DAY));
    double found = guess + 1;
    while (found > guess - 2 &&
           seconds < (days_before(found) - days_before(year)) * SECONDS_PER_DAY) {
        found--;
    }
    return found + (seconds - (days_before(found) - days_before(year)) * SECONDS_PER_DAY) /
                       ((days_before(found + 1) - days_before(found)) * SECONDS_PER_DAY);
}

/* Catalogues write hour 24 and minute 60, and relocation moves seconds out of their minute. */
static bool has_valid_clock(const double *parts)
{
    return parts[HOUR] >= 0 && parts[HOUR] <= 24 && parts[MINUTE] >= 0 && parts[MINUTE] <= 60 &&
           parts[SECOND_OF_MINUTE] > -60 && parts[SECOND_OF_MINUTE] < 100;
}

bool time_in_years(const calendar_time *time, double *years)
{
    static const double starts[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const double *parts = time->parts;
    if (!(fabs(parts[YEAR]) <= LAST_YEAR && parts[MONTH] >= 0 && parts[MONTH] <= 12)) {
        return false;
    }
    const double year = floor(parts[YEAR]);
    const size_t month = (size_t)fmax(parts[MONTH], 1);
    const double day = parts[DAY] == 0 ? 1 : parts[DAY];
    const double leap = days_before(year + 1) - days_before(year) - 365;
    double length = starts[month] - starts[month - 1] + (month == 2 ? leap : 0);
    if (time->ordinal) {
        length = 365 + leap;
    }
    if (!(day >= 1 && day < length + 1 && has_valid_clock(parts))) {
        return false;
    }
    const double days = starts[month - 1] + (month > 2 ? leap : 0) + day - 1;
    *years = decimal_year(year, days * SECONDS_PER_DAY + parts[HOUR] * 3600 + parts[MINUTE] * 60 -
                                    time->zone + parts[SECOND_OF_MINUTE]);
    return true;
}

bool time_from_epoch(double milliseconds, double *years)
{
    const bool valid = fabs(milliseconds) < MOST_MILLISECONDS;
    *years = valid ? decimal_year(1970, milliseconds / 1000) : 0;
    return valid;
}

static void take_decimals(span *text, double *value)
{
    if (take_one_of(text, ".,")) {
        double digits = 0;
        const size_t count = take_digits(text, MOST_DECIMALS, &digits);
        *value += digits / pow(10, (double)count);
    }
}

static bool read_zone(span text, calendar_time *time)
{
    text = trim(text);
    (void)(take_prefix(&text, "UTC") || take_prefix(&text, "GMT") || take_prefix(&text, "Z"));
    if (text.length == 0) {
        return true;
    }
    const double sign = *text.start == '-' ? -60 : 60;
    double hours = 0;
    double minutes = 0;
    if (!take_one_of(&text, "+-") || take_digits(&text, 2, &hours) != 2) {
        return false;
    }
    (void)take_one_of(&text, ":");
    const size_t count = take_digits(&text, 2, &minutes);
    time->zone = sign * (60 * hours + minutes);
    return count != 1 && text.length == 0 && hours < 24 && minutes < 60;
}

/* Reads what may follow the digits of a clock. */
static bool read_half_day_and_zone(span text, calendar_time *time)
{
    text = trim(text);
    const bool afternoon = take_prefix(&text, "PM");
    if (afternoon || take_prefix(&text, "AM")) {
        if (time->parts[HOUR] > 12) {
            return false;
        }
        time->parts[HOUR] = fmod(time->parts[HOUR], 12) + (afternoon ? 12 : 0);
    }
    return read_zone(text, time);
}

/* 12:34.5 is not read: it is how a spreadsheet shows minutes and seconds without the hour. */
bool read_clock(span text, calendar_time *time)
{
    double *parts = time->parts;
    if (!take_digits(&text, 2, &parts[HOUR]) || !take_one_of(&text, ":") ||
        !take_digits(&text, 2, &parts[MINUTE])) {
        return false;
    }
    if (take_one_of(&text, ":")) {
        if (!take_digits(&text, 2, &parts[SECOND_OF_MINUTE])) {
            return false;
        }
        take_decimals(&text, &parts[SECOND_OF_MINUTE]);
    }
    return parts[SECOND_OF_MINUTE] < 62 && read_half_day_and_zone(text, time); /* leap seconds */
}

bool read_bare_clock(span text, size_t width, calendar_time *time)
{
    double digits = 0;
    if ((width != 2 && width != 4 && width != 6) || !take_digits(&text, width, &digits)) {
        return false;
    }
    digits *= pow(10, (double)(6 - width));
    time->parts[HOUR] = floor(digits / 10000);
    time->parts[MINUTE] = fmod(floor(digits / 100), 100);
    time->parts[SECOND_OF_MINUTE] = fmod(digits, 100);
    if (width == 6) {
        take_decimals(&text, &time->parts[SECOND_OF_MINUTE]);
    } else if (take_one_of(&text, ".")) { /* a whole number that was saved as 930.0 */
        (void)take_run_of(&text, "0");
    }
    return time->parts[HOUR] <= 24 && time->parts[MINUTE] <= 60 &&
           time->parts[SECOND_OF_MINUTE] < 62 && read_zone(text, time);
}

static bool read_clock_after_date(span text, calendar_time *time)
{
    if (text.length == 0 || is_among(text, "z t")) {
        return true;
    }
    if (take_run_of(&text, "Tt _,").length == 0) {
        return false;
    }
    const size_t width = count_digits(text);
    if (width < text.length && text.start[width] == ':') {
        return read_clock(text, time);
    }
    return read_bare_clock(text, width, time);
}

int month_named(span text)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    for (int month = 0; month < 12 && text.length >= 3; month++) {
        if (strncasecmp(text.start, names[month], text.length) == 0) {
            return month + 1;
        }
    }
    return 0;
}

static bool take_month_name(span *text, calendar_time *time)
{
    time->parts[MONTH] = month_named(take_letters(text));
    (void)take_run_of(text, "-/., ");
    return time->parts[MONTH] > 0;
}

/* Takes 15 Apr 2014 or April 15, 2014. */
static bool take_date_in_words(span *text, calendar_time *time)
{
    const bool day_first = take_digits(text, 2, &time->parts[DAY]);
    (void)take_one_of(text, "-/ ");
    if (!take_month_name(text, time) || (!day_first && count_digits(*text) > 2)) {
        return false;
    }
    if (!day_first) {
        (void)take_digits(text, 2, &time->parts[DAY]);
        (void)take_run_of(text, "-/, ");
    }
    return take_digits(text, 4, &time->parts[YEAR]) == 4;
}

/* A year has three digits or four, since a shorter one could be a day, or lack its century. */
static bool take_year(span *text, calendar_time *time)
{
    const bool negative = take_one_of(text, "-");
    const size_t count = take_digits(text, 4, &time->parts[YEAR]);
    if (negative) {
        time->parts[YEAR] = -time->parts[YEAR];
    }
    return count >= 3;
}

static bool take_month_and_day(span *text, calendar_time *time)
{
    if (!take_one_of(text, "-/.")) {
        return false;
    }
    if (take_digits(text, 2, &time->parts[MONTH])) {
        return take_one_of(text, "-/.") && take_digits(text, 2, &time->parts[DAY]);
    }
    return take_month_name(text, time) && take_digits(text, 2, &time->parts[DAY]);
}

bool read_date(span text, calendar_time *time)
{
    text = trim(text);
    span rest = text;
    *time = (calendar_time){0};
    if (take_year(&rest, time)) {
        return take_month_and_day(&rest, time) && read_clock_after_date(rest, time);
    }
    return take_date_in_words(&text, time) && read_clock_after_date(text, time);
}

/* Reads YYYYDDD, or YYYYMMDD with any of hh, mm and ss. */
static bool read_compact(span text, calendar_time *time)
{
    const size_t count = count_digits(text);
    *time = (calendar_time){.ordinal = count == 7};
    (void)take_digits(&text, 4, &time->parts[YEAR]);
    if (count < 7 || time->parts[YEAR] < FIRST_COMPACT_YEAR ||
        time->parts[YEAR] > LAST_COMPACT_YEAR) {
        return false;
    }
    (void)take_digits(&text, time->ordinal ? 0 : 2, &time->parts[MONTH]);
    (void)take_digits(&text, time->ordinal ? 3 : 2, &time->parts[DAY]);
    if (count == strlen("YYYYMMDDhhmmssfff")) {
        const bool valid = read_bare_clock(take_bytes(&text, 6), 6, time);
        double milliseconds = 0;
        (void)take_digits(&text, 3, &milliseconds);
        time->parts[SECOND_OF_MINUTE] += milliseconds / 1000;
        return valid && read_zone(text, time);
    }
    if (count > 8) {
        return read_bare_clock(text, count - 8, time);
    }
    return span_is(text, ".0") || read_clock_after_date(text, time);
}

/* Reads October 1356. */
static bool read_month_in_words(span text, calendar_time *time)
{
    *time = (calendar_time){0};
    return take_month_name(&text, time) && count_digits(text) == 4 && take_year(&text, time) &&
           text.length == 0;
}

/* Reads YYYY, YYYY-MM or YYYY-DDD. A whole part that is unknown may be written as in 1356-??-??. */
static bool read_partial(span text, calendar_time *time)
{
    *time = (calendar_time){0};
    if (!take_year(&text, time)) {
        return false;
    }
    if (text.length > 1 && is_digit(text.start[1]) && take_one_of(&text, "-/")) {
        time->ordinal = count_digits(text) == 3;
        (void)take_digits(&text, 3, &time->parts[time->ordinal ? DAY : MONTH]);
    }
    if (time->ordinal) {
        return read_clock_after_date(text, time);
    }
    if (take_one_of(&text, "-/")) {
        (void)take_run_of(&text, "-/?Xx");
    }
    return text.length == 0;
}

bool read_any_date(span text, calendar_time *time)
{
    text = trim(text);
    return read_date(text, time) || read_compact(text, time) || read_partial(text, time) ||
           read_month_in_words(text, time);
}

bool parse_time(span text, double *years)
{
    calendar_time time;
    return read_date(text, &time) && time_in_years(&time, years);
}

bool parse_any_time(span text, double *years)
{
    calendar_time time;
    return read_any_date(text, &time) && time_in_years(&time, years);
}

bool is_clock(span text)
{
    calendar_time time = {0};
    return read_clock(trim(text), &time);
}

/* Round numbers are no sign of a date, so the month and the day must be known. */
static bool is_whole_compact_date(span text)
{
    calendar_time time;
    double years = 0;
    return read_compact(text, &time) && time.parts[MONTH] > 0 && time.parts[DAY] > 0 &&
           time_in_years(&time, &years);
}

bool is_compact_date(span text)
{
    char with_century[32];
    if (count_digits(text) < strlen("YYMMDDhh") || text.length + 2 >= sizeof with_century) {
        return false;
    }
    (void)snprintf(with_century, sizeof with_century, "20%.*s", (int)text.length, text.start);
    return is_whole_compact_date(text) ||
           (count_digits(text) > 8 && is_whole_compact_date(span_of(with_century)));
}
