/* The columns that together give a row's time. */
#ifndef CLI_INPUT_TIME_COLUMNS_H
#define CLI_INPUT_TIME_COLUMNS_H

#include "input/columns.h"
#include "input/values/sample.h"
#include "input/values/times.h"

typedef enum { PRESENT, MISSING, MALFORMED } cell_status;

/* Any that the file lacks is NO_COLUMN. The parts serve where a row has no date or no clock. */
typedef struct {
    size_t date, clock, parts[TIME_PARTS];
    size_t clock_width; /* of a clock without colons: 4 or 6, or 0 if that cannot be told */
    bool ordinal;       /* whether the day counts from the start of the year */
    bool decimal_years; /* whether the year has decimals, which the other parts repeat */
    bool short_years;   /* whether the year lacks its century */
} time_columns;

/* Finds the file's date, clock and parts. `samples` has one for each column. */
time_columns time_columns_find(const columns *input, const column_sample *samples);

/* For a column that holds whole times by itself. */
time_columns time_columns_of(size_t date);

/* Whether a column holds dates, and not plain numbers. */
bool holds_dates(const column_sample *sample, role meaning);

/* Whether a column that has no role by its name could still be found as part of a time. */
bool may_be_part_of_time(span name);

/* Sets `faulty` to the column that is to blame if the time is malformed. */
cell_status time_columns_read(const time_columns *self, const span *row, double *years,
                              size_t *faulty);

#endif
