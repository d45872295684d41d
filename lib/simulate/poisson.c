/* Patterns with no structure: a fixed number of uniform points, or a Poisson number. */
#include "simulate/processes.h"

static pp_status simulate_uniform(const pp_job *job, pp_arena *memory, const pp_window *window,
                                  pp_result *result)
{
    (void)memory;
    pp_draws draws;
    PP_TRY(pp_process_prepare(job, window, result, &draws));
    return pp_draw_uniform(job, result->window, &draws);
}

static pp_status simulate_poisson(const pp_job *job, pp_arena *memory, const pp_window *window,
                                  pp_result *result)
{
    (void)memory;
    const pp_model *model = &result->model;
    PP_TRY(pp_process_begin(job, window, result));
    if (pp_model_is_given(model, "intensity") && pp_model_is_given(model, "n")) {
        return PP_FAIL(job->err, PP_OUT_OF_RANGE, "both n and intensity are set: set only one");
    }
    const double mean =
        pp_model_is_given(model, "intensity")
            ? exp(log(pp_model_real(model, "intensity")) + result->window->log_volume)
            : pp_model_real(model, "n");
    /* The count is random, so its mean is held to half the limit on rows. */
    if (mean > PP_MAX_ROWS / 2.0) {
        return PP_FAIL(job->err, PP_LIMIT_EXCEEDED,
                       "%g points are expected, past the limit of %d: lower the intensity", mean,
                       PP_MAX_ROWS / 2);
    }
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_LAYOUT, 0);
    pp_draws draws;
    PP_TRY(pp_process_allocate(job, pp_random_poisson(&random, mean), result, &draws));
    return pp_draw_uniform(job, result->window, &draws);
}

static const pp_option uniform_options[] = {PP_COUNT_OPTION, PP_PROCESS_OPTIONS, {0}};

static const pp_option poisson_options[] = {
    PP_REAL_OPTION("n", 1000, 0, PP_MAX_ROWS / 2.0, "Points expected"),
    PP_AUTOMATIC_OPTION("intensity", PP_TYPE_REAL, 0, 1e300,
                        "Points expected per unit volume, in place of n"),
    PP_PROCESS_OPTIONS,
    {0},
};

static const pp_field fields[] = {PP_PROCESS_FIELDS("Always 0"), {0}};

const pp_method pp_process_uniform = {
    .name = "uniform",
    .help = "A fixed number of independent uniform points",
    .options = uniform_options,
    .fields = fields,
    .simulate = simulate_uniform,
};

const pp_method pp_process_poisson = {
    .name = "poisson",
    .help = "A Poisson number of independent uniform points",
    .options = poisson_options,
    .fields = fields,
    .simulate = simulate_poisson,
};
