#include "load.h"

#include <stdlib.h>

static size_t count_used(const pp_dataset *data)
{
    size_t used = 0;
    for (size_t row = 0; row < pp_dataset_rows(data); row++) {
        used += (size_t)pp_dataset_uses_row(data, row);
    }
    return used;
}

/* Points outside are always left out here, so that the refusal can name the flag and the row as the
 * program counts them. */
static outcome set_window(const pp_window *window, bool may_drop, const table *input,
                          pp_dataset *data)
{
    pp_error err;
    const size_t before = count_used(data);
    TRY(from_library(pp_dataset_set_window(data, window, PP_OUTSIDE_LEAVE_OUT, &err), &err));
    const size_t outside = before - count_used(data);
    if (outside > 0 && !may_drop) {
        size_t first = 0;
        while (input->lacking[first] || pp_dataset_uses_row(data, first)) {
            first++;
        }
        return FAIL(BAD_DATA,
                    "%zu of the %zu points lie outside the window, the first in row %zu: enlarge "
                    "the window, or leave them out with --drop-outside",
                    outside, before, first + 1);
    }
    if (outside > 0) {
        complain("%zu of the %zu points lie outside the window and are left out", outside, before);
    }
    return DONE;
}

outcome load_dataset(const request *asked, const pp_window *known, table *input, pp_dataset **data)
{
    pp_error err;
    const wanted_columns wanted = {
        asked->flags[FLAG_COLUMNS],
        {asked->flags[FLAG_MARKS], asked->flags[FLAG_WEIGHTS], asked->flags[FLAG_START]}};
    TRY(table_read(asked->file, &wanted, asked->flags[FLAG_POINTS], input));
    TRY(from_library(pp_dataset_create(input->coords, input->n, input->columns.dim, data, &err),
                     &err));
    free(input->coords);
    input->coords = NULL;
    TRY(from_library(pp_dataset_leave_out(*data, input->lacking, input->n, &err), &err));
    TRY(from_library(pp_dataset_set_marks(*data, input->extras[EXTRA_MARKS], input->n, &err),
                     &err));
    TRY(from_library(pp_dataset_set_weights(*data, input->extras[EXTRA_WEIGHTS], input->n, &err),
                     &err));
    const size_t used = count_used(*data);
    if (used < input->n) {
        complain("%zu of %zu rows lack a coordinate%s and are left out", input->n - used, input->n,
                 wanted.extras[EXTRA_MARKS] || wanted.extras[EXTRA_WEIGHTS] ||
                         wanted.extras[EXTRA_START]
                     ? " or another number"
                     : "");
    }
    if (known) {
        return set_window(known, asked->flags[FLAG_DROP_OUTSIDE], input, *data);
    }
    const char *kind = asked->flags[FLAG_WINDOW];
    return kind ? from_library(pp_dataset_estimate_window(*data, kind, &err), &err) : DONE;
}
