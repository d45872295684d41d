#include "simulate/processes.h"

const pp_method *const pp_processes[] = {
    &pp_process_uniform, &pp_process_poisson,   &pp_process_neyman_scott, &pp_process_inhibition,
    &pp_process_bilevel, &pp_process_minefield, &pp_process_line,         NULL,
};

pp_status pp_process_begin(const pp_job *job, const pp_window *window, pp_result *result)
{
    result->dim = pp_model_size_or(&result->model, "dim", window ? window->dim : 2);
    pp_job_begin_stage(job, "drawing", 0, 1);
    if (!window) {
        double bounds[2 * PP_MAX_DIM] = {0};
        for (size_t j = 0; j < result->dim; j++) {
            bounds[2 * j + 1] = 1;
        }
        return pp_window_create_box(bounds, result->dim, &result->window, job->err);
    }
    if (window->dim != result->dim) {
        return PP_FAIL(job->err, PP_OUT_OF_RANGE,
                       "dim is %zu, but the window has %zu dimensions: leave dim unset",
                       result->dim, window->dim);
    }
    result->window = pp_window_share(window);
    return PP_OK;
}

pp_status pp_process_allocate(const pp_job *job, size_t n, pp_result *result, pp_draws *draws)
{
    result->rows = n;
    PP_TRY(pp_result_allocate(result, (pp_extent[]){{0}}, job->err));
    *draws = (pp_draws){n, pp_result_reals(result, "points"), pp_result_ints(result, "truth")};
    return PP_OK;
}

pp_status pp_process_prepare(const pp_job *job, const pp_window *window, pp_result *result,
                             pp_draws *draws)
{
    PP_TRY(pp_process_begin(job, window, result));
    return pp_process_allocate(job, pp_model_size(&result->model, "n"), result, draws);
}

pp_status pp_process_wraps(const pp_result *result, bool *wraps, pp_error *err)
{
    *wraps = pp_model_size(&result->model, "wrap");
    if (*wraps && !pp_window_is_box(result->window)) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "only a box can be wrapped into a torus: use a box, or do not wrap");
    }
    return PP_OK;
}

double pp_window_scale(const pp_window *window)
{
    return exp(window->log_volume / (double)window->dim);
}
