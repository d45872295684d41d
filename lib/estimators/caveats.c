#include "estimators/caveats.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/shapes/extent.h"
#include "geometry/windows/remote.h"

#include <stdio.h>

/* Rounding makes a few copies in most catalogues, so only a larger share than this draws a warning.
 */
#define NOTABLE_COPIES 0.1

static pp_status warn_of_copies(pp_arena *memory, pp_points points, pp_result *result,
                                pp_error *err)
{
    uint32_t *first = PP_NEW(memory, uint32_t, points.n);
    if (!first) {
        return PP_FAIL_MEMORY(err);
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(points, first, &distinct, err));
    if ((double)(points.n - distinct) > NOTABLE_COPIES * (double)points.n) {
        pp_result_warn(result,
                       "%zu of the %zu points lie exactly on another. Each counts as evidence of a "
                       "feature, so remove them if they are the same event listed again.",
                       points.n - distinct, points.n);
    }
    return PP_OK;
}

pp_status pp_warn_of_caveats(pp_arena *memory, pp_points points, pp_result *result, pp_error *err)
{
    if (*pp_result_ints(result, "n_features") > 0) {
        PP_TRY(warn_of_copies(memory, points, result, err));
    }
    return pp_warn_of_flatness(memory, points, result, err);
}

pp_status pp_warn_of_flatness(pp_arena *memory, pp_points points, pp_result *result, pp_error *err)
{
    size_t rank = 0;
    PP_TRY(pp_affine_rank(memory, points, &rank, err));
    if (rank < points.dim && rank + 1 < points.n) {
        pp_result_warn(
            result,
            "The points span only %zu of the %zu dimensions, so the window is mostly "
            "empty and anything looks dense. Leave out the columns that depend on others.",
            rank, points.dim);
    }
    return PP_OK;
}

/* So many rows are named, each in at most 10 digits and a separator. */
enum { NAMED_ROWS = 5, ROW_LIST_SIZE = 12 * NAMED_ROWS + 1 };

static void list_rows(const pp_dataset *data, const uint8_t *marked, char list[ROW_LIST_SIZE])
{
    size_t named = 0;
    size_t length = 0;
    for (size_t i = 0; i < data->points.n && named < NAMED_ROWS; i++) {
        if (marked[i]) {
            length += (size_t)snprintf(list + length, ROW_LIST_SIZE - length, "%s%zu",
                                       named > 0 ? ", " : "", pp_dataset_row(data, i) + 1);
            named++;
        }
    }
}

void pp_warn_of_omitted_remote_rows(const pp_dataset *data, const uint8_t *remote, size_t count,
                                    pp_result *result)
{
    char rows[ROW_LIST_SIZE] = "";
    list_rows(data, remote, rows);
    if (count > 0) {
        pp_result_warn(result,
                       "Points remote from all the others were left out of the window and labelled "
                       "clutter: row%s %s%s (counting from 1). Check their coordinates, or give "
                       "the window that was observed.",
                       count > 1 ? "s" : "", rows, count > NAMED_ROWS ? " and more" : "");
    }
}

pp_status pp_warn_of_remote_rows(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                 pp_result *result)
{
    if (data->window && !data->estimate) {
        return PP_OK;
    }
    uint8_t *remote = PP_NEW(memory, uint8_t, data->points.n);
    if (!remote) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t count = 0;
    PP_TRY(pp_find_remote(job, data->points, remote, &count));
    char rows[ROW_LIST_SIZE] = "";
    list_rows(data, remote, rows);
    if (count == 1) {
        pp_result_warn(result,
                       "The point in row %s (counting from 1) is remote from all the others. It "
                       "stretches the estimated window, so the rest look like one dense feature. "
                       "Correct that row, leave it out, or give the window that was observed.",
                       rows);
    } else if (count > 1) {
        pp_result_warn(
            result,
            "%zu points are remote from all the others, in rows %s%s (counting from 1). "
            "They stretch the estimated window, so the rest look like one dense feature. "
            "Correct those rows, leave them out, or give the window that was observed.",
            count, rows, count > NAMED_ROWS ? " and more" : "");
    }
    return PP_OK;
}

void pp_warn_if_finished_early(const pp_job *job, const char *consequence, pp_result *result)
{
    if (pp_job_should_wrap_up(job)) {
        pp_result_warn(result, "The run was finished early, so %s.", consequence);
    }
}
