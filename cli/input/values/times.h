/* Times, all as decimal years in UTC: the year, plus the share of it that has passed. */
#ifndef CLI_INPUT_VALUES_TIMES_H
#define CLI_INPUT_VALUES_TIMES_H

#include "span.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND_OF_MINUTE, TIME_PARTS };

/* Starts as {0}. A month or a day of 0 is unknown, and stands for the start of the period. */
typedef struct {
    double parts[TIME_PARTS];
    double zone;  /* seconds east of UTC */
    bool ordinal; /* whether the day counts from the start of the year */
} calendar_time;

/* Returns false if there is no such time. */
bool time_in_years(const calendar_time *time, double *years);

bool time_from_epoch(double milliseconds, double *years);

/* Reads a date that has its year first or its month in letters, and any clock after it. */
bool read_date(span text, calendar_time *time);

/* Also reads what could be something else outside a column of times: 1356, 1356-10, 20191231. */
bool read_any_date(span text, calendar_time *time);

/* Reads hh:mm[:ss[.s]], with any AM, PM or zone. */
bool read_clock(span text, calendar_time *time);

/* Reads hhmm if `width` is 4, or hhmmss[.s] if it is 6. Leading zeros may have been dropped. */
bool read_bare_clock(span text, size_t width, calendar_time *time);

/* From 1, or 0 if the text is not the English name of a month. */
int month_named(span text);

/* These two read a text as read_date and read_any_date do. */
bool parse_time(span text, double *years);
bool parse_any_time(span text, double *years);

bool is_clock(span text);

/* Whether a number could be a date without separators, with four digits for the year or two. */
bool is_compact_date(span text);

#endif
