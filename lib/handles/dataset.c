#include "handles/dataset.h"

#include "runtime/error.h"

#include <pointproc/window.h>

#include <float.h>
#include <math.h>
#include <string.h>

pp_status pp_dataset_create(const double *coords, size_t n, size_t dim, pp_dataset **out,
                            pp_error *err)
{
    pp_error_clear(err);
    if (!out) {
        return PP_FAIL_NULL(err, "out");
    }
    if (n == 0) {
        return PP_FAIL(err, PP_BAD_DATA, "there are no points: give at least one row");
    }
    PP_TRY(pp_points_check((pp_points){coords, n, dim}, err));
    pp_arena memory = {0};
    pp_dataset *data = PP_NEW(&memory, pp_dataset, 1);
    double *copy = pp_arena_copy(&memory, coords, n * dim, sizeof *coords);
    if (memory.failed) {
        pp_arena_release(&memory);
        return PP_FAIL_MEMORY(err);
    }
    *data = (pp_dataset){.points = {copy, n, dim}, .storage = copy, .rows = n, .memory = memory};
    *out = data;
    return PP_OK;
}

void pp_dataset_destroy(pp_dataset *data)
{
    if (data) {
        pp_arena memory = data->memory;
        pp_window_destroy(data->window);
        pp_arena_release(&data->marks_memory);
        pp_arena_release(&data->weights_memory);
        pp_arena_release(&data->errors_memory);
        pp_arena_release(&data->places_memory);
        pp_arena_release(&data->rounding_memory);
        pp_arena_release(&memory);
    }
}

size_t pp_dataset_rows(const pp_dataset *data)
{
    return data ? data->rows : 0;
}

size_t pp_dataset_dim(const pp_dataset *data)
{
    return data ? data->points.dim : 0;
}

pp_status pp_dataset_leave_out(pp_dataset *data, const uint8_t *mask, size_t rows, pp_error *err)
{
    pp_error_clear(err);
    if (!data || !mask) {
        return PP_FAIL_NULL(err, "data or mask");
    }
    if (rows != data->rows) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "the mask has %zu entries: give one for each of the %zu rows", rows,
                       data->rows);
    }
    size_t kept = 0;
    for (size_t i = 0; i < data->points.n; i++) {
        kept += !mask[pp_dataset_row(data, i)];
    }
    if (kept == 0) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "every row is left out, so there are no points: keep at least one");
    }
    if (kept == data->points.n) {
        return PP_OK;
    }
    uint32_t *row_of = data->row_of ? data->row_of : PP_NEW(&data->memory, uint32_t, kept);
    if (!row_of) {
        return PP_FAIL_MEMORY(err);
    }
    const size_t dim = data->points.dim;
    for (size_t i = 0, place = 0; i < data->points.n; i++) {
        const size_t row = pp_dataset_row(data, i);
        if (!mask[row]) {
            memmove(data->storage + place * dim, data->storage + i * dim, dim * sizeof(double));
            row_of[place++] = (uint32_t)row;
        }
    }
    data->row_of = row_of;
    data->points.n = kept;
    return PP_OK;
}

int32_t pp_dataset_uses_row(const pp_dataset *data, size_t row)
{
    if (!data || !data->row_of) {
        return data && row < data->rows;
    }
    size_t low = 0;
    for (size_t high = data->points.n; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        if (data->row_of[middle] <= row) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return data->row_of[low] == row;
}

/* Puts a copy of the values, or NULL, in the place of the copy that `owner` holds. */
static pp_status replace_copy(const double *values, size_t count, const double **held,
                              pp_arena *owner, pp_error *err)
{
    pp_arena memory = {0};
    const double *copy = values ? pp_arena_copy(&memory, values, count, sizeof *values) : NULL;
    if (memory.failed) {
        return PP_FAIL_MEMORY(err);
    }
    pp_arena_release(owner);
    *owner = memory;
    *held = copy;
    return PP_OK;
}

/* A number for each row. */
typedef struct {
    const char *name, *valid;
    double least, greatest;
    const double **values;
    pp_arena *memory;
} attribute;

static pp_status set_attribute(const pp_dataset *data, attribute target, const double *values,
                               size_t rows, pp_error *err)
{
    if (values && rows != data->rows) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "there are %zu %ss: give one for each of the %zu rows", rows, target.name,
                       data->rows);
    }
    for (size_t i = 0; values && i < data->points.n; i++) {
        const size_t row = pp_dataset_row(data, i);
        if (!(values[row] >= target.least && values[row] <= target.greatest)) {
            return PP_FAIL_AT(
                err, PP_BAD_DATA, row,
                "the %s of row %zu (counting from 0) is not %s: correct it, or leave the row out",
                target.name, row, target.valid);
        }
    }
    return replace_copy(values, rows, target.values, target.memory, err);
}

pp_status pp_dataset_set_marks(pp_dataset *data, const double *marks, size_t rows, pp_error *err)
{
    pp_error_clear(err);
    if (!data) {
        return PP_FAIL_NULL(err, "data");
    }
    const attribute target = {"mark",  "finite",     -DBL_MAX,
                              DBL_MAX, &data->marks, &data->marks_memory};
    return set_attribute(data, target, marks, rows, err);
}

pp_status pp_dataset_set_weights(pp_dataset *data, const double *weights, size_t rows,
                                 pp_error *err)
{
    pp_error_clear(err);
    if (!data) {
        return PP_FAIL_NULL(err, "data");
    }
    const attribute target = {"weight", "from 0 to 1e15", 0,
                              1e15,     &data->weights,   &data->weights_memory};
    return set_attribute(data, target, weights, rows, err);
}

pp_status pp_dataset_set_rounding(pp_dataset *data, const double *steps, size_t dim, pp_error *err)
{
    pp_error_clear(err);
    if (!data) {
        return PP_FAIL_NULL(err, "data");
    }
    if (steps && dim != data->points.dim) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "there are %zu steps: give one for each of the %zu coordinates", dim,
                       data->points.dim);
    }
    for (size_t j = 0; steps && j < dim; j++) {
        if (steps[j] != PP_ROUNDING_UNKNOWN && !(steps[j] >= 0 && steps[j] <= PP_MAX_COORDINATE)) {
            return PP_FAIL(err, PP_INVALID_ARGUMENT,
                           "%g is not a step of rounding: give one from 0 to 1e60", steps[j]);
        }
    }
    return replace_copy(steps, dim, &data->rounding, &data->rounding_memory, err);
}
