/* What each column of --errors says of a row's covariance. */
#ifndef CLI_INPUT_ERROR_COLUMNS_H
#define CLI_INPUT_ERROR_COLUMNS_H

#include "input/loaded.h"

enum { MOST_ERROR_AXES = 3 };

typedef struct {
    size_t column; /* its place in --errors, or NO_COLUMN if the entry is 0 */
    bool squared;  /* whether the column holds the entry itself, and not a standard error */
    bool negated;  /* whether it counts upward where the points count downward, or the reverse */
} error_entry;

/* The upper triangle, in the order of the dataset's coordinates. */
typedef struct {
    error_entry at[MOST_ERROR_AXES][MOST_ERROR_AXES];
} error_layout;

/* Goes by the columns' names if they all name axes, and otherwise by their number and order. Every
 * entry of the diagonal gets a column. */
outcome error_layout_find(const loaded *source, error_layout *out);

#endif
