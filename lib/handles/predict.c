/* Using a result: predicting at points and on a raster, and drawing new points. */
#include "handles/dataset.h"
#include "handles/result.h"
#include "runtime/names.h"
#include "runtime/scalar.h"

#include <math.h>

/* A raster is predicted in slabs of this many coordinates, which bounds the memory it takes. */
enum { SLAB_COORDINATES = 1 << 19 };

static pp_status check_dim(const pp_result *result, size_t dim, pp_error *err)
{
    if (dim != result->dim) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "the fit had %zu dimensions, not %zu: give the same coordinates",
                       result->dim, dim);
    }
    return PP_OK;
}

static pp_status find_quantity(const pp_result *result, const char *quantity, size_t dim,
                               size_t *index, pp_error *err)
{
    pp_error_clear(err);
    if (!result || !quantity) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the result or the quantity");
    }
    const pp_method *method = result->model.method;
    if (!method->predict) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "%s does not predict at new points: read its per-point fields, or use "
                       "another method",
                       method->name);
    }
    PP_TRY(check_dim(result, dim, err));
    return pp_names_find(PP_NAMES(method->predictions), quantity, method->name, "prediction", index,
                         err);
}

static pp_status answer(const pp_job *job, const pp_result *result, const pp_query *query)
{
    pp_arena scratch = {0};
    const pp_status status = result->model.method->predict(job, &scratch, result, query);
    pp_arena_release(&scratch);
    PP_TRY(pp_mistakes_check(result->model.mistakes, status, job->err));
    for (size_t i = 0; i < query->n; i++) {
        if (!isfinite(query->values[i])) {
            return PP_FAIL(
                job->err, PP_FAILED,
                "a prediction is too large for a double: rescale the coordinates, and fit again");
        }
    }
    return PP_OK;
}

pp_status pp_result_predict(const pp_result *result, const char *quantity, const double *coords,
                            size_t n, size_t dim, pp_control *control, double *values,
                            pp_error *err)
{
    pp_query query = {.coords = coords, .n = n};
    query.values = values;
    PP_TRY(find_quantity(result, quantity, dim, &query.quantity, err));
    PP_TRY(pp_points_check((pp_points){coords, n, dim}, err));
    if (n == 0) {
        return PP_OK;
    }
    if (!values) {
        return PP_FAIL_NULL(err, "values");
    }
    const pp_job job = pp_model_start_job(&result->model, control, err);
    pp_job_begin_stage(&job, "predicting", 0, 1);
    const pp_status status = answer(&job, result, &query);
    pp_pool_destroy(job.pool);
    return status;
}

typedef struct {
    const double *bounds;
    const size_t *cells;
    size_t dim, total;
} raster;

static pp_status count_cells(raster *grid, pp_error *err)
{
    grid->total = 1;
    for (size_t j = 0; j < grid->dim; j++) {
        const double low = grid->bounds[2 * j];
        const double high = grid->bounds[2 * j + 1];
        const bool in_range = fabs(low) <= PP_MAX_COORDINATE && fabs(high) <= PP_MAX_COORDINATE;
        if (!in_range || low > high || grid->cells[j] == 0) {
            return PP_FAIL(err, PP_INVALID_ARGUMENT,
                           "axis %zu of the raster has %zu cells from %g to %g: give at least one "
                           "cell and finite bounds, the minimum first",
                           j, grid->cells[j], low, high);
        }
        if (grid->cells[j] > PP_MAX_ROWS / grid->total) {
            return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                           "the raster is past the limit of %d cells: use fewer", PP_MAX_ROWS);
        }
        grid->total *= grid->cells[j];
    }
    return PP_OK;
}

static void find_cell_centre(const raster *grid, size_t cell, double *centre)
{
    for (size_t j = 0; j < grid->dim; j++) {
        const double along = ((double)(cell % grid->cells[j]) + 0.5) / (double)grid->cells[j];
        centre[j] = grid->bounds[2 * j] + along * (grid->bounds[2 * j + 1] - grid->bounds[2 * j]);
        cell /= grid->cells[j];
    }
}

static pp_status predict_slabs(const pp_job *job, pp_arena *memory, const pp_result *result,
                               const raster *grid, pp_query query)
{
    const size_t slab = pp_min_size(grid->total, SLAB_COORDINATES / grid->dim);
    double *centres = PP_NEW(memory, double, slab * grid->dim);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    query.coords = centres;
    for (size_t first = 0; first < grid->total; first += query.n, query.values += query.n) {
        query.n = pp_min_size(slab, grid->total - first);
        for (size_t i = 0; i < query.n; i++) {
            find_cell_centre(grid, first + i, centres + i * grid->dim);
        }
        pp_job_begin_stage(job, "predicting", (double)first / (double)grid->total,
                           (double)(first + query.n) / (double)grid->total);
        PP_TRY(answer(job, result, &query));
    }
    return PP_OK;
}

pp_status pp_result_predict_raster(const pp_result *result, const char *quantity,
                                   const double *bounds, const size_t *cells, size_t dim,
                                   pp_control *control, double *values, pp_error *err)
{
    pp_query query = {0};
    query.values = values;
    PP_TRY(find_quantity(result, quantity, dim, &query.quantity, err));
    if (!bounds || !cells || !values) {
        return PP_FAIL_NULL(err, "bounds, cells or values");
    }
    raster grid = {bounds, cells, dim, 0};
    PP_TRY(count_cells(&grid, err));
    pp_arena memory = {0};
    const pp_job job = pp_model_start_job(&result->model, control, err);
    const pp_status status = predict_slabs(&job, &memory, result, &grid, query);
    pp_pool_destroy(job.pool);
    pp_arena_release(&memory);
    return status;
}

pp_status pp_result_sample(const pp_result *result, size_t n, size_t dim, uint64_t seed,
                           pp_control *control, double *coords, int64_t *labels, pp_error *err)
{
    pp_error_clear(err);
    if (!result || (n > 0 && !coords)) {
        return PP_FAIL_NULL(err, "result or coords");
    }
    const pp_method *method = result->model.method;
    if (!method->sample) {
        return PP_FAIL(err, PP_UNSUPPORTED, "%s fits no intensity to draw from: use another method",
                       method->name);
    }
    PP_TRY(check_dim(result, dim, err));
    if (n > PP_MAX_ROWS) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED, "%zu points are past the limit of %d: draw fewer", n,
                       PP_MAX_ROWS);
    }
    pp_draws draws = {.n = n};
    draws.coords = coords;
    draws.labels = labels;
    pp_arena scratch = {0};
    pp_job job = pp_model_start_job(&result->model, control, err);
    job.seed = seed;
    pp_job_begin_stage(&job, "drawing", 0, 1);
    const pp_status status = method->sample(&job, &scratch, result, &draws);
    pp_pool_destroy(job.pool);
    pp_arena_release(&scratch);
    return pp_mistakes_check(result->model.mistakes, status, err);
}
