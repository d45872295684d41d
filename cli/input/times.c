#include "input/times.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define SECONDS_PER_DAY 86400.0
#define DAYS_PER_YEAR 365.2425 /* the mean in the Gregorian calendar */
#define LAST_YEAR 9999         /* the last that ISO 8601 writes with four digits */
#define MOST_MILLISECONDS 2e14 /* about 6,300 years, which from 1970 stays within LAST_YEAR */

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

static bool from_parts(const double *parts, double zone, double *years)
{
    static const double starts[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    if (!(fabs(parts[0]) <= LAST_YEAR && parts[1] >= 1 && parts[1] <= 12)) {
        return false;
    }
    const double year = floor(parts[0]);
    const size_t month = (size_t)parts[1];
    const double leap = days_before(year + 1) - days_before(year) - 365;
    const double length = starts[month] - starts[month - 1] + (month == 2 ? leap : 0);
    /* Catalogues write hour 24, minute 60 and leap seconds, so those are allowed. */
    if (!(parts[2] >= 1 && parts[2] < length + 1 && parts[3] >= 0 && parts[3] <= 24 &&
          parts[4] >= 0 && parts[4] <= 60 && parts[5] >= 0 && parts[5] < 62)) {
        return false;
    }
    const double days = starts[month - 1] + (month > 2 ? leap : 0) + parts[2] - 1;
    *years = decimal_year(year, days * SECONDS_PER_DAY + parts[3] * 3600 + parts[4] * 60 - zone +
                                    parts[5]);
    return true;
}

bool time_from_parts(const double *parts, double *years)
{
    return from_parts(parts, 0, years);
}

bool time_from_epoch(double milliseconds, double *years)
{
    const bool valid = fabs(milliseconds) < MOST_MILLISECONDS;
    *years = valid ? decimal_year(1970, milliseconds / 1000) : 0;
    return valid;
}

static bool take_one_of(span *text, const char *characters)
{
    const bool found = text->length > 0 && *text->start && strchr(characters, *text->start);
    *text = (span){text->start + found, text->length - found};
    return found;
}

/* Reads up to `most` digits as a number, and returns how many there were. */
static size_t take_digits(span *text, size_t most, double *value)
{
    size_t count = 0;
    for (*value = 0;
         count < most && count < text->length && isdigit((unsigned char)text->start[count]);
         count++) {
        *value = 10 * *value + (text->start[count] - '0');
    }
    *text = (span){text->start + count, text->length - count};
    return count;
}

/* Reads the hour, minute and second into `parts`, and the zone as seconds east of UTC. */
static bool read_clock(span text, double *parts, double *zone)
{
    if (!take_digits(&text, 2, &parts[0]) || !take_one_of(&text, ":") ||
        take_digits(&text, 2, &parts[1]) != 2 ||
        (take_one_of(&text, ":") && take_digits(&text, 2, &parts[2]) != 2)) {
        return false;
    }
    if (take_one_of(&text, ".,")) {
        double digits = 0;
        const size_t count = take_digits(&text, 15, &digits);
        parts[2] += digits / pow(10, (double)count);
    }
    text = trim(text);
    if (text.length == 0 || span_is(text, "Z") || span_is(text, "UTC") || span_is(text, "GMT")) {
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
    *zone = sign * (60 * hours + minutes);
    return count != 1 && text.length == 0;
}

bool is_clock(span text)
{
    double parts[4] = {0};
    return read_clock(trim(text), parts, &parts[3]);
}

bool parse_time(span date, span clock, double *years)
{
    double parts[6] = {0};
    double zone = 0;
    date = trim(date);
    if (take_digits(&date, 4, &parts[0]) != 4 || !take_one_of(&date, "-/.") ||
        !take_digits(&date, 2, &parts[1]) || !take_one_of(&date, "-/.") ||
        !take_digits(&date, 2, &parts[2]) || (date.length > 0 && !take_one_of(&date, "T "))) {
        return false;
    }
    clock = trim(date.length > 0 ? date : clock);
    return (clock.length == 0 || read_clock(clock, parts + 3, &zone)) &&
           from_parts(parts, zone, years);
}
