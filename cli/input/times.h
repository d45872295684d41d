/* Times, all as decimal years in UTC: the year, plus the share of it that has passed. */
#ifndef CLI_INPUT_TIMES_H
#define CLI_INPUT_TIMES_H

#include "span.h"

/* The parts are the year, month, day, hour, minute and second. Returns false if they are not a
 * time. */
bool time_from_parts(const double *parts, double *years);

bool time_from_epoch(double milliseconds, double *years);

/* A date is YYYY-MM-DD, also with slashes or full stops, and a clock may follow after a T or a
 * space. `clock` is another cell that holds the clock, or is empty. A clock is hh:mm[:ss[.s]] with
 * any zone. */
bool parse_time(span date, span clock, double *years);

bool is_clock(span text);

#endif
