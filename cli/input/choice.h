/* Which quantities are taken from each row, and which rows are kept. */
#ifndef CLI_INPUT_CHOICE_H
#define CLI_INPUT_CHOICE_H

#include "input/quantity.h"

enum { MOST_COORDINATES = 256, MOST_FILTERS = 32 };

enum { MOST_ERROR_COLUMNS = 6 }; /* the distinct entries of a covariance in space */

/* Numbers besides the coordinates. */
enum { EXTRA_MARKS, EXTRA_WEIGHTS, EXTRA_START, EXTRA_COUNT };

/* What the flags ask for. Each is NULL if it was not given. */
typedef struct {
    const char *coordinates; /* joined by commas */
    const char *extras[EXTRA_COUNT];
    const char *filters[MOST_FILTERS + 1];
    const char *errors; /* joined by commas */
    bool depth; /* whether the third coordinate is a depth, to be found if only two are named */
} column_request;

enum { IF_BELOW, IF_EQUAL, IF_ABOVE };

typedef struct {
    quantity subject;
    bool passes[3]; /* by how the value compares with the operand */
    bool by_text;
    span text;
    double operand;
} filter;

typedef struct {
    quantity coordinates[MOST_COORDINATES];
    size_t dim;
    bool has_extra[EXTRA_COUNT];
    quantity extras[EXTRA_COUNT];
    quantity errors[MOST_ERROR_COLUMNS];
    size_t error_count;
    filter filters[MOST_FILTERS];
    size_t filter_count;
} choice;

/* `samples` is as for quantity_find, and `file` is for messages. It borrows from `input` and
 * `asked`.
 */
outcome choice_make(const char *file, const columns *input, const column_sample *samples,
                    const column_request *asked, choice *out);

/* Sets `passes`. A row that lacks the value does not pass. */
cell_status filter_apply(const filter *self, const span *row, bool decimal_comma, bool *passes);

#endif
