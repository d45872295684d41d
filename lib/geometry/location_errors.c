/* The covariances of a dataset's errors of location. */
#include "handles/dataset.h"
#include "numeric/linalg.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* Entries printed to two digits are out by up to 5 %, and move an eigenvalue by up to that share of
 * the trace. */
#define MOST_RIDGE 0.05
/* The ridge doubles from here, so it is at most twice what is needed, or is too small to matter. */
#define LEAST_RIDGE (MOST_RIDGE / 1024)
/* As a share of the trace, this lets a singular matrix through the rounding of its factorisation.
 */
#define SLACK 1e-12
/* Mirrored entries that were computed apart and printed to three digits differ by less. */
#define MOST_ASYMMETRY 0.01

static bool is_unknown(size_t dim, const double *matrix)
{
    bool all_zero = true;
    for (size_t k = 0; k < dim * dim; k++) {
        if (isnan(matrix[k])) {
            return true;
        }
        all_zero &= matrix[k] == 0;
    }
    return all_zero;
}

/* Whether the matrix is positive semi-definite once `ridge` times its trace is on its diagonal. */
static bool is_definite_with(size_t dim, const double *matrix, double ridge, double *work)
{
    const double trace = pp_trace(dim, matrix);
    for (size_t k = 0; k < dim * dim; k++) {
        work[k] = matrix[k] / trace;
    }
    for (size_t j = 0; j < dim; j++) {
        work[j * dim + j] += ridge + SLACK;
    }
    return pp_cholesky(dim, work, 0);
}

/* Makes the matrix symmetric and positive semi-definite, if only rounding keeps it from that.
 * Returns what else is wrong with it, or NULL. */
static const char *mend(size_t dim, double *matrix, double *work)
{
    for (size_t k = 0; k < dim * dim; k++) {
        if (fabs(matrix[k]) > PP_MAX_COORDINATE * PP_MAX_COORDINATE) {
            return "is infinite, or above 1e120";
        }
    }
    const double trace = pp_trace(dim, matrix);
    for (size_t j = 0; j < dim; j++) {
        if (matrix[j * dim + j] < 0) {
            return "has a negative variance";
        }
        for (size_t k = 0; k < j; k++) {
            const double lower = matrix[j * dim + k];
            const double upper = matrix[k * dim + j];
            if (fabs(lower - upper) > MOST_ASYMMETRY * fabs(trace)) {
                return "is not symmetric";
            }
            matrix[j * dim + k] = matrix[k * dim + j] = (lower + upper) / 2;
        }
    }
    double ridge = 0;
    while (trace == 0 || !is_definite_with(dim, matrix, ridge, work)) {
        ridge = pp_max(2 * ridge, LEAST_RIDGE);
        if (ridge > MOST_RIDGE) {
            return "is not positive semi-definite";
        }
    }
    for (size_t j = 0; j < dim; j++) {
        matrix[j * dim + j] += ridge * trace;
    }
    return NULL;
}

static pp_status copy_errors(pp_arena *memory, const pp_dataset *data, const double *covariances,
                             const double **out, pp_error *err)
{
    const size_t dim = data->points.dim;
    const size_t size = dim * dim;
    double *copy = PP_NEW(memory, double, data->rows *size);
    double *work = PP_NEW(memory, double, size);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t i = 0; i < data->points.n; i++) {
        const size_t row = pp_dataset_row(data, i);
        if (is_unknown(dim, covariances + row * size)) {
            continue;
        }
        memcpy(copy + row * size, covariances + row * size, size * sizeof *copy);
        const char *fault = mend(dim, copy + row * size, work);
        if (fault) {
            return PP_FAIL_AT(err, PP_BAD_DATA, row,
                              "the covariance of row %zu (counting from 0) %s: correct it, or "
                              "make it zero if it is unknown",
                              row, fault);
        }
    }
    *out = copy;
    return PP_OK;
}

pp_status pp_dataset_set_errors(pp_dataset *data, const double *covariances, size_t rows,
                                pp_error *err)
{
    pp_error_clear(err);
    if (!data) {
        return PP_FAIL_NULL(err, "data");
    }
    if (covariances && rows != data->rows) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "there are %zu covariances: give one for each of the %zu rows", rows,
                       data->rows);
    }
    pp_arena memory = {0};
    const double *copy = NULL;
    const pp_status status =
        covariances ? copy_errors(&memory, data, covariances, &copy, err) : PP_OK;
    if (status != PP_OK) {
        pp_arena_release(&memory);
        return status;
    }
    pp_arena_release(&data->errors_memory);
    data->errors_memory = memory;
    data->errors = copy;
    return PP_OK;
}
