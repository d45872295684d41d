/* The method `mixture`: its descriptor, and the plan that its options make. */
#include "estimators/mixture/mixture.h"

#include "core/scalar.h"
#include "estimators/caveats.h"
#include "estimators/mixture/limits.h"
#include "estimators/mixture/predict.h"
#include "estimators/mixture/report.h"
#include "estimators/mixture/sample.h"
#include "geometry/extent.h"
#include "geometry/resolution.h"

#include <math.h>

enum { HIGHEST_BIC, FIRST_MAXIMUM };
enum { PROBABILITY, INTENSITY, LABEL };

/* Any `dim` points lie in a plane, and among many uniform points a few more nearly do. */
enum { SUPPORT_ABOVE_DIM = 6 };

/* One coarse coordinate among fine ones earns a warning from these sizes on. */
#define UNEVEN_STEPS 10.0
#define NOTABLE_STEP 0.002 /* of the spread */

static pp_status plan_counts(const pp_model *model, pp_search_plan *plan, pp_error *err)
{
    plan->fewest = pp_model_size(model, "min_features");
    plan->most =
        pp_model_size_or(model, "max_features", pp_max_size(PP_AUTOMATIC_CAP, plan->fewest));
    plan->open_ended = !pp_model_is_given(model, "max_features");
    plan->first_maximum = pp_model_size(model, "selection") == FIRST_MAXIMUM;
    plan->sweeps = pp_model_size(model, "sweeps");
    if (plan->fewest > plan->most) {
        return PP_FAIL(
            err, PP_OUT_OF_RANGE,
            "min_features is %zu, above max_features of %zu: lower the one or raise the other",
            plan->fewest, plan->most);
    }
    return PP_OK;
}

static pp_status plan_problem(const pp_dataset *data, pp_result *result, pp_problem *problem,
                              pp_error *err)
{
    const pp_model *model = &result->model;
    pp_resolution resolution;
    PP_TRY(pp_require_spread(data->points, err));
    PP_TRY(pp_find_resolution(data->points, pp_model_real_or(model, "resolution", -1), &resolution,
                              err));
    /* At half the step, a row of a lattice is no denser under a Gaussian than it really is. */
    problem->constraints.least_variance = resolution.coarsest * resolution.coarsest / 4;
    if (resolution.coarsest >
        pp_max(UNEVEN_STEPS * resolution.finest, NOTABLE_STEP * pp_spread(data->points))) {
        pp_result_warn(result,
                       "One coordinate is rounded to %g and another far more finely. No feature "
                       "can be narrower than the coarser step, in any direction: leave that column "
                       "out, or set resolution.",
                       resolution.coarsest);
    }
    problem->constraints.alpha = pp_model_real_or(model, "alpha", 0);
    problem->least_support =
        (double)pp_model_size_or(model, "min_support", data->points.dim + SUPPORT_ABOVE_DIM);
    problem->tolerance = pp_model_real(model, "tolerance");
    problem->most_iterations = pp_model_size(model, "max_iterations");
    const pp_status status = pp_dataset_get_window(data, &result->window, err);
    if (pp_model_is_given(model, "volume") && status != PP_OUT_OF_MEMORY) {
        pp_error_clear(err); /* with a volume, the fit can do without a window */
        problem->constraints.log_volume = log(pp_model_real(model, "volume"));
        return PP_OK;
    }
    PP_TRY(status);
    problem->constraints.log_volume = result->window->log_volume;
    return PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    pp_search_plan plan = {0};
    pp_candidates candidates;
    PP_TRY(plan_counts(model, &plan, job->err));
    PP_TRY(plan_problem(data, result, &plan.problem, job->err));
    PP_TRY(pp_search(job, memory, data->points, &plan, &candidates));
    PP_TRY(pp_mixture_report(memory, &plan, &candidates, result, job->err));
    pp_arena_release(memory);
    PP_TRY(pp_warn_of_caveats(memory, data->points, result, job->err));
    const pp_mixture_outputs outputs = {
        .probability = pp_result_reals(result, "probability"),
        .label = pp_result_ints(result, "label"),
        .memberships =
            pp_model_size(model, "memberships") ? pp_result_reals(result, "memberships") : NULL,
    };
    pp_job_begin_stage(job, "labelling", 0.95, 1);
    return pp_mixture_evaluate(job, memory, result, data->points, &outputs);
}

static pp_status predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                         const pp_query *query)
{
    const pp_mixture_outputs outputs = {
        .probability = query->quantity == PROBABILITY ? query->values : NULL,
        .intensity = query->quantity == INTENSITY ? query->values : NULL,
        .real_label = query->quantity == LABEL ? query->values : NULL,
    };
    return pp_mixture_evaluate(job, memory, result,
                               (pp_points){query->coords, query->n, result->dim}, &outputs);
}

static const char *const covariances[] = {"common-shape", NULL};
static const char *const selections[] = {
    [HIGHEST_BIC] = "maximum", [FIRST_MAXIMUM] = "first-maximum", NULL};

static const pp_option options[] = {
    PP_INT_OPTION("min_features", 0, 0, PP_MOST_FEATURES, "Fewest features to consider"),
    PP_AUTOMATIC_OPTION("max_features", PP_TYPE_INT, 0, PP_MOST_FEATURES,
                        "Most features to consider; if unset, while BIC improves, up to 30"),
    PP_TEXT_OPTION("selection", selections, "Which maximum of BIC gives the count"),
    PP_TEXT_OPTION("covariance", covariances, "What the features' covariances share"),
    PP_AUTOMATIC_OPTION("alpha", PP_TYPE_REAL, 1e-12, 1,
                        "Variance across a feature over variance along it"),
    PP_AUTOMATIC_OPTION("volume", PP_TYPE_REAL, 1e-300, 1e300,
                        "Volume over which clutter is spread; overrides the window's"),
    PP_AUTOMATIC_OPTION("min_support", PP_TYPE_INT, 2, 1e9,
                        "Fewest points in a feature; if unset, the dimension plus 6"),
    PP_RESOLUTION_OPTION,
    PP_INT_OPTION("sweeps", 2, 0, 100,
                  "Rounds of split and merge moves; 0 uses the hierarchical starts alone"),
    PP_REAL_OPTION("tolerance", 1e-10, 0, 1, "Gain in log-likelihood per point at which EM stops"),
    PP_INT_OPTION("max_iterations", 2000, 1, 1e9, "Passes over the points after which a fit stops"),
    PP_FLAG_OPTION("memberships", 0, "Keep each point's probability for every feature"),
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"memberships", PP_TYPE_REAL, "rows,classes",
     "Probability of clutter, then of each feature; empty unless asked for"},
    {"log_likelihood", PP_TYPE_REAL, "", "Of the chosen fit"},
    {"bic", PP_TYPE_REAL, "", "Twice the log-likelihood, less n_parameters times log n_points"},
    {"n_parameters", PP_TYPE_INT, "", "Free parameters of the chosen fit"},
    {"converged", PP_TYPE_FLAG, "",
     "Whether the search ran to its end and the chosen fit converged"},
    {"status", PP_TYPE_TEXT, "", "Why the chosen fit stopped"},
    {"reached_cap", PP_TYPE_FLAG, "", "Whether BIC was still improving at the cap on features"},
    {"volume", PP_TYPE_REAL, "", "Volume over which clutter is spread"},
    {"log_volume", PP_TYPE_REAL, "",
     "Its logarithm, which is exact where the volume would overflow"},
    {"resolution", PP_TYPE_REAL, "",
     "The resolution used; no standard deviation is below half of it"},
    {"clutter_share", PP_TYPE_REAL, "", "Share of the points that are clutter"},
    {"shape", PP_TYPE_REAL, "dim", "The common shape: 1, alpha, ..."},
    {"weights", PP_TYPE_REAL, "features", "Share of the points in each feature, the largest first"},
    {"means", PP_TYPE_REAL, "features,dim", "Centres"},
    {"covariances", PP_TYPE_REAL, "features,dim,dim", "Covariance matrices"},
    {"axes", PP_TYPE_REAL, "features,dim,dim", "Principal axes as unit rows, the longest first"},
    {"variances", PP_TYPE_REAL, "features,dim", "Variances along the axes"},
    {"strikes", PP_TYPE_REAL, "features",
     "Degrees from the second coordinate axis towards the first, 0 to 180"},
    {"lengths", PP_TYPE_REAL, "features",
     "Length of a uniform bar with the variance of the first axis"},
    {"widths", PP_TYPE_REAL, "features", "The same for the second axis"},
    {"segments", PP_TYPE_REAL, "features,2,dim", "The two ends of that bar"},
    {"ellipses", PP_TYPE_REAL, "features,dim",
     "Semi-axes of the boundary, where the probability against clutter is the threshold"},
    {"candidate_features", PP_TYPE_INT, "candidates", "Each count of features that was considered"},
    {"candidate_log_likelihood", PP_TYPE_REAL, "candidates",
     "The best found; if not fitted, that of the count below"},
    {"candidate_bic", PP_TYPE_REAL, "candidates", "BIC; higher is better"},
    {"candidate_bic_difference", PP_TYPE_REAL, "candidates", "BIC less that of one feature fewer"},
    {"candidate_status", PP_TYPE_TEXT, "candidates",
     "converged, iteration limit, interrupted, collapsed or not fitted"},
    {"candidate_iterations", PP_TYPE_INT, "candidates", "Passes that the best start took"},
    {"candidate_awe", PP_TYPE_REAL, "candidates",
     "Approximate weight of evidence of the hierarchical start; lower is better"},
    {"awe_points", PP_TYPE_INT, "", "Size of the sample behind candidate_awe"},
    {0},
};

static const pp_field predictions[] = {
    [PROBABILITY] = {"probability", PP_TYPE_REAL, "rows",
                     "Probability that a point there belongs to a feature"},
    [INTENSITY] = {"intensity", PP_TYPE_REAL, "rows",
                   "Expected points per unit volume; clutter goes on past the window"},
    [LABEL] = {"label", PP_TYPE_INT, "rows", "The label that a point there would get"},
    {0},
};

const pp_method pp_method_mixture = {
    .name = "mixture",
    .help = "Find elongated Gaussian features in uniform clutter, and how many there are",
    .options = options,
    .fields = fields,
    .predictions = predictions,
    .fit = fit,
    .predict = predict,
    .sample = pp_mixture_sample,
};
