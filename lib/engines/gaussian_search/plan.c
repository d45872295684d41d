#include "engines/gaussian_search/plan.h"

#include "engines/gaussian_search/user_start.h"
#include "geometry/shapes/extent.h"
#include "geometry/windows/remote.h"
#include "geometry/windows/resolution.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>

/* Any `dim` points lie in a plane, and among many uniform points a few more nearly do. */
enum { SUPPORT_ABOVE_DIM = 6 };

/* A coarse coordinate among fine ones earns a warning if it is rounded by more than one decimal
 * place beyond the finest, and its step is a large enough share of the spread to hide a thin
 * feature. */
#define UNEVEN_STEPS 10.0
#define NOTABLE_STEP 0.002

static pp_status plan_counts(const pp_model *model, pp_search_plan *plan, pp_error *err)
{
    plan->fewest = pp_model_size(model, "min_features");
    plan->most =
        pp_model_size_or(model, "max_features", pp_max_size(PP_AUTOMATIC_CAP, plan->fewest));
    plan->open_ended = !pp_model_is_given(model, "max_features");
    if (plan->fewest > plan->most) {
        return PP_FAIL(
            err, PP_OUT_OF_RANGE,
            "min_features is %zu, above max_features of %zu: lower the one or raise the other",
            plan->fewest, plan->most);
    }
    const size_t started = plan->start.count;
    if (started > 0 && (started < plan->fewest || (started > plan->most && !plan->open_ended))) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "the start has %zu features: leave min_features and max_features unset",
                       started);
    }
    if (started > 0) {
        plan->fewest = plan->most = started;
        plan->open_ended = false;
    }
    plan->fewest = pp_max_size(plan->fewest, !pp_model_size(model, "clutter"));
    if (plan->fewest > plan->most) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "with no clutter there must be a feature: raise max_features");
    }
    return PP_OK;
}

/* Makes `weighed` the points of positive weight, or all the points if fewer than two have one.
 * Warns if over a tenth weigh 2 or more, which is the share at which copies of points draw a
 * warning too. */
static void take_weighed(pp_arena *memory, const pp_dataset *data, pp_result *result,
                         pp_dataset *weighed)
{
    *weighed = *data;
    uint8_t *weightless = data->weights ? PP_NEW(memory, uint8_t, data->points.n) : NULL;
    size_t count = 0;
    size_t heavy = 0;
    for (size_t i = 0; weightless && i < data->points.n; i++) {
        weightless[i] = data->weights[pp_dataset_row(data, i)] == 0;
        count += !weightless[i];
        heavy += data->weights[pp_dataset_row(data, i)] >= 2;
    }
    if (10 * heavy > count) {
        pp_result_warn(result,
                       "%zu points weigh 2 or more. Each counts as that many events on one spot, "
                       "which is evidence of a feature.",
                       heavy);
    }
    if (count > 1 && count < data->points.n) {
        pp_dataset_view_without(memory, data, weightless, weighed);
    }
}

/* Sets the floor on variances from the usual steps, and leaves in `rounding` what says how to
 * spread any coarser rows. */
static pp_status plan_floor(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                            pp_result *result, pp_rounding *rounding, double *step)
{
    const double given = pp_model_real_or(&result->model, "resolution", -1);
    pp_dataset weighed;
    take_weighed(memory, data, result, &weighed);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_require_spread(weighed.points, job->err));
    PP_TRY(pp_find_rounding(job, memory, &weighed, given, rounding));
    *step = pp_coarsest_usual_step(rounding);
    if (*step > pp_max(UNEVEN_STEPS * rounding->resolution.finest,
                       NOTABLE_STEP * pp_spread(weighed.points))) {
        pp_result_warn(result,
                       "One coordinate is rounded to %g and another far more finely. No feature "
                       "can be narrower than the coarser step, in any direction: leave that column "
                       "out, or set resolution.",
                       *step);
    }
    if (rounding->resolution.coarsest > *step && weighed.points.n < data->points.n) {
        return pp_find_rounding(job, memory, data, given, rounding);
    }
    return PP_OK;
}

static pp_status plan_problem(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                              pp_result *result, pp_search_plan *plan)
{
    const pp_model *model = &result->model;
    pp_problem *problem = &plan->problem;
    pp_rounding rounding;
    double step = 0;
    PP_TRY(plan_floor(job, memory, data, result, &rounding, &step));
    /* At half the step, a row of a lattice is no denser under a Gaussian than it really is. */
    problem->constraints.least_variance = step * step / 4;
    problem->least_support =
        (double)pp_model_size_or(model, "min_support", data->points.dim + SUPPORT_ABOVE_DIM);
    problem->constraints.no_clutter = !pp_model_size(model, "clutter");
    pp_dithered dithered;
    const pp_status status =
        pp_undo_rounding(job, memory, data, &rounding, step, &dithered, &result->window);
    plan->points = dithered.points;
    plan->representatives = dithered.representatives;
    if (pp_model_is_given(model, "volume") && status != PP_OUT_OF_MEMORY &&
        status != PP_CANCELLED) {
        pp_error_clear(job->err); /* with a volume, the fit can do without a window */
        problem->constraints.log_volume = log(pp_model_real(model, "volume"));
        return PP_OK;
    }
    PP_TRY(status);
    problem->constraints.log_volume = result->window->log_volume;
    return PP_OK;
}

pp_status pp_plan_search(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                         pp_result *result, pp_search_plan *plan)
{
    /* These are the defaults of mixture's options of the same meaning. */
    *plan = (pp_search_plan){
        .sweeps = 2, .problem = {.tolerance = PP_SEARCH_TOLERANCE, .most_iterations = 2000}};
    PP_TRY(pp_linalg_prepare(data->points.dim, job->err));
    PP_TRY(
        pp_read_start(memory, &result->model, data, &plan->start, &plan->start_labels, job->err));
    PP_TRY(plan_counts(&result->model, plan, job->err));
    return plan_problem(job, memory, data, result, plan);
}

pp_status pp_plan_em_data(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                          const pp_search_plan *plan, pp_em_data *em_data)
{
    pp_dataset fitted = *data;
    fitted.points = plan->points;
    return pp_em_data_build(job, memory, &fitted, em_data);
}
