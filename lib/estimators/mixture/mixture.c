/* The method `mixture`: its descriptor, and the steps of a fit. */
#include "estimators/mixture/mixture.h"

#include "engines/gaussian_search/gaussian_search.h"
#include "estimators/caveats.h"
#include "estimators/mixture/bootstrap.h"
#include "estimators/mixture/chains.h"
#include "estimators/mixture/predict.h"
#include "estimators/mixture/sharpen.h"
#include "estimators/uneven.h"

enum { HIGHEST, FIRST_MAXIMUM };
enum { BY_BIC, BY_ICL };
enum { PROBABILITY, INTENSITY, LABEL };

static pp_status make_plan(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           pp_result *result, pp_search_plan *plan)
{
    pp_error *err = job->err;
    const pp_model *model = &result->model;
    PP_TRY(pp_plan_search(job, memory, data, result, plan));
    plan->first_maximum = pp_model_size(model, "selection") == FIRST_MAXIMUM;
    plan->by_icl = pp_model_size(model, "criterion") == BY_ICL;
    plan->sweeps = pp_model_size(model, "sweeps");
    plan->problem.tolerance = pp_model_real(model, "tolerance");
    plan->problem.most_iterations = pp_model_size(model, "max_iterations");
    pp_constraints *constraints = &plan->problem.constraints;
    constraints->alpha = pp_model_real_or(model, "alpha", 0);
    constraints->family = (pp_family)pp_model_size(model, "covariance");
    if (constraints->alpha > 0 && constraints->family != PP_COMMON_SHAPE) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "alpha belongs to the common shape: leave it or covariance unset");
    }
    if (pp_model_size(model, "bootstrap") == 1) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "one replicate shows no spread: set bootstrap to 0, or to about 200");
    }
    if (data->marks && constraints->no_clutter) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "marks tell features from clutter: remove them, or set clutter to 1");
    }
    return PP_OK;
}

/* The marks' offsets, in the order of the data. NULL if there are no marks, or no memory. */
static const double *offsets_of_points(const pp_job *job, pp_arena *memory,
                                       const pp_em_data *em_data, const pp_selection *selection)
{
    if (!em_data->scores) {
        return NULL;
    }
    const double *by_position =
        pp_load_sharpened_fit(job, selection, &selection->plan.problem, pp_selected(selection));
    double *offsets = PP_NEW(memory, double, em_data->whole.blocks *PP_BLOCK);
    for (size_t i = 0; offsets && i < em_data->whole.n; i++) {
        offsets[em_data->tree.rows[i]] = by_position[i];
    }
    return offsets;
}

/* The search's memory, `scratch`, can be released before the points are labelled. */
static pp_status estimate(const pp_job *job, pp_arena *memory, pp_arena *scratch,
                          const pp_dataset *data, pp_result *result, const double **offsets)
{
    pp_search_plan plan;
    pp_em_data em_data;
    pp_selection selection;
    PP_TRY(make_plan(job, scratch, data, result, &plan));
    PP_TRY(pp_plan_em_data(job, scratch, data, &plan, &em_data));
    pp_status status = pp_select_fit(job, &em_data, &plan, &selection);
    if (status == PP_OK) {
        status = pp_mixture_report(&selection, result, job->err);
    }
    if (status == PP_OK && pp_model_size(&result->model, "bootstrap") > 0) {
        status = pp_bootstrap(job, scratch, &em_data, &selection, result);
    }
    *offsets = status == PP_OK ? offsets_of_points(job, memory, &em_data, &selection) : NULL;
    pp_arena_release(&selection.memory);
    return memory->failed ? PP_FAIL_MEMORY(job->err) : status;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    pp_arena scratch = {0};
    const double *offsets = NULL;
    const pp_status status = estimate(job, memory, &scratch, data, result, &offsets);
    pp_arena_release(&scratch);
    PP_TRY(status);
    PP_TRY(pp_job_check(job));
    if (pp_model_size(model, "clutter")) {
        PP_TRY(pp_warn_of_uneven_clutter(job, memory, data, result));
    }
    PP_TRY(pp_warn_of_caveats(memory, data->points, result, job->err));
    const pp_mixture_outputs outputs = {
        .probability = pp_result_reals(result, "probability"),
        .label = pp_result_ints(result, "label"),
        .memberships =
            pp_model_size(model, "memberships") ? pp_result_reals(result, "memberships") : NULL,
    };
    pp_job_begin_stage(job, "labelling", 0.99, 1);
    PP_TRY(pp_mixture_evaluate(job, memory, result, data->points, offsets, &outputs));
    return pp_report_chains(result, data->points.n, job->err);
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
                               (pp_points){query->coords, query->n, result->dim}, NULL, &outputs);
}

static const char *const selections[] = {
    [HIGHEST] = "maximum", [FIRST_MAXIMUM] = "first-maximum", NULL};
static const char *const criteria[] = {[BY_BIC] = "bic", [BY_ICL] = "icl", NULL};

static const pp_option options[] = {
    PP_GAUSSIAN_OPTIONS,
    PP_TEXT_OPTION("covariance", pp_family_names, "What the features' covariances share"),
    PP_AUTOMATIC_OPTION("alpha", PP_TYPE_REAL, 1e-12, 1,
                        "In the common shape, variance across a feature over variance along it"),
    PP_TEXT_OPTION("criterion", criteria, "The score that chooses the count and the family"),
    PP_TEXT_OPTION("selection", selections, "Which maximum of that score gives the count"),
    PP_INT_OPTION("bootstrap", 0, 0, 100000,
                  "Replicates for standard errors and intervals; 200 is usual"),
    PP_REAL_OPTION("confidence", 0.95, 0.01, 0.999999, "Of those intervals"),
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
    {"chain", PP_TYPE_INT, "rows", "The chain of the point's feature; 0 is clutter",
     .role = PP_ROLE_LABEL, .subject = "chain_lengths"},
    {"memberships", PP_TYPE_REAL, "rows,classes",
     "Probability of clutter, then of each feature; empty unless asked for",
     .role = PP_ROLE_PROBABILITY},
    {"log_likelihood", PP_TYPE_REAL, "", "Of the chosen fit", .role = PP_ROLE_PLAIN},
    {"bic", PP_TYPE_REAL, "", "Twice the log-likelihood, less n_parameters times log total_weight",
     .role = PP_ROLE_PLAIN},
    {"icl", PP_TYPE_REAL, "",
     "BIC plus twice the sum of the log of each point's greatest probability",
     .role = PP_ROLE_PLAIN},
    {"total_weight", PP_TYPE_REAL, "",
     "The sum of the points' weights; without weights, their number", .role = PP_ROLE_PLAIN},
    {"covariance", PP_TYPE_TEXT, "", "The family of the chosen fit", .role = PP_ROLE_PLAIN},
    {"n_parameters", PP_TYPE_INT, "", "Free parameters of the chosen fit", .role = PP_ROLE_PLAIN},
    {"converged", PP_TYPE_FLAG, "",
     "Whether the search ran to its end and the chosen fit converged", .role = PP_ROLE_PLAIN},
    {"status", PP_TYPE_TEXT, "", "Why the chosen fit stopped", .role = PP_ROLE_PLAIN},
    {"reached_cap", PP_TYPE_FLAG, "", "Whether BIC was still improving at the cap on features",
     .role = PP_ROLE_PLAIN},
    PP_GAUSSIAN_FIELDS,
    {"shape", PP_TYPE_REAL, "dim",
     "Variances over the first: 1, alpha, ...; their geometric mean where features differ",
     .role = PP_ROLE_PLAIN},
    {"mark_slope", PP_TYPE_REAL, "",
     "Rise in the log odds of a feature for one unit of a mark's normal score",
     .role = PP_ROLE_PLAIN},
    {"ellipses", PP_TYPE_REAL, "features,dim",
     "Semi-axes of the boundary, where the probability against clutter is the threshold",
     .role = PP_ROLE_SEMI_AXIS, .subject = "axes"},
    {"n_chains", PP_TYPE_INT, "", "Features, with those that meet end to end counted as one",
     .role = PP_ROLE_PLAIN},
    {"chains", PP_TYPE_INT, "features", "The chain that each feature is in, from 1",
     .role = PP_ROLE_LABEL, .subject = "chain_lengths"},
    {"chain_lengths", PP_TYPE_REAL, "chains", "Length of each chain's polyline",
     .role = PP_ROLE_LENGTH},
    {"chain_sizes", PP_TYPE_INT, "chains", "Its vertices, one more than its features",
     .role = PP_ROLE_PATH_SIZE, .subject = "chain_points"},
    {"chain_points", PP_TYPE_REAL, "vertices,dim", "Those vertices, chain after chain",
     .role = PP_ROLE_POSITION},
    {"family_names", PP_TYPE_TEXT, "families", "Each family that was fitted",
     .role = PP_ROLE_PLAIN},
    {"family_scores", PP_TYPE_REAL, "families", "Its best score", .role = PP_ROLE_PLAIN},
    {"candidate_features", PP_TYPE_INT, "candidates", "Each count of features that was considered",
     .role = PP_ROLE_PLAIN},
    {"candidate_log_likelihood", PP_TYPE_REAL, "candidates",
     "The best found; if not fitted, that of the count below", .role = PP_ROLE_PLAIN},
    {"candidate_bic", PP_TYPE_REAL, "candidates", "BIC; higher is better", .role = PP_ROLE_PLAIN},
    {"candidate_bic_difference", PP_TYPE_REAL, "candidates",
     "BIC less that of one feature fewer; 0 if that was not fitted", .role = PP_ROLE_PLAIN},
    {"candidate_icl", PP_TYPE_REAL, "icl_candidates", "ICL; empty unless it is the criterion",
     .role = PP_ROLE_PLAIN},
    {"candidate_status", PP_TYPE_TEXT, "candidates",
     "converged, iteration limit, interrupted, collapsed or not fitted", .role = PP_ROLE_PLAIN},
    {"candidate_iterations", PP_TYPE_INT, "candidates", "Passes that the best start took",
     .role = PP_ROLE_PLAIN},
    {"candidate_awe", PP_TYPE_REAL, "candidates",
     "Approximate weight of evidence of the hierarchical start; lower is better",
     .role = PP_ROLE_PLAIN},
    {"awe_points", PP_TYPE_INT, "", "Size of the sample behind candidate_awe; 0 with a start",
     .role = PP_ROLE_PLAIN},
    {"n_replicates", PP_TYPE_INT, "", "Bootstrap: replicates that were kept",
     .role = PP_ROLE_PLAIN},
    {"bootstrap_probability", PP_TYPE_REAL, "rows,asked",
     "Bootstrap: probability averaged over the replicates", .role = PP_ROLE_PROBABILITY},
    {"bootstrap_probability_se", PP_TYPE_REAL, "rows,asked",
     "And its standard deviation among them", .role = PP_ROLE_STANDARD_ERROR,
     .subject = "bootstrap_probability"},
    {"weights_se", PP_TYPE_REAL, "resampled", "Bootstrap: standard error of each share",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "weights"},
    {"weights_bounds", PP_TYPE_REAL, "resampled,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "weights"},
    {"means_se", PP_TYPE_REAL, "resampled,dim", "Bootstrap: standard error of each centre",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "means"},
    {"means_bounds", PP_TYPE_REAL, "resampled,dim,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "means"},
    {"covariances_se", PP_TYPE_REAL, "resampled,dim,dim",
     "Bootstrap: standard error of each covariance", .role = PP_ROLE_STANDARD_ERROR,
     .subject = "covariances"},
    {"covariances_bounds", PP_TYPE_REAL, "resampled,dim,dim,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "covariances"},
    {"strikes_se", PP_TYPE_REAL, "resampled", "Bootstrap: standard error of each strike",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "strikes"},
    {"strikes_bounds", PP_TYPE_REAL, "resampled,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "strikes"},
    {"lengths_se", PP_TYPE_REAL, "resampled", "Bootstrap: standard error of each length",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "lengths"},
    {"lengths_bounds", PP_TYPE_REAL, "resampled,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "lengths"},
    {"widths_se", PP_TYPE_REAL, "resampled", "Bootstrap: standard error of each width",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "widths"},
    {"widths_bounds", PP_TYPE_REAL, "resampled,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "widths"},
    {"shape_se", PP_TYPE_REAL, "resampled_dim", "Bootstrap: standard error of the shape",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "shape"},
    {"shape_bounds", PP_TYPE_REAL, "resampled_dim,2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "shape"},
    {"clutter_share_se", PP_TYPE_REAL, "", "Bootstrap: standard error of the clutter's share",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "clutter_share"},
    {"clutter_share_bounds", PP_TYPE_REAL, "2", "And its percentile interval",
     .role = PP_ROLE_BOUNDS, .subject = "clutter_share"},
    {"mark_slope_se", PP_TYPE_REAL, "", "Bootstrap: standard error of the marks' slope",
     .role = PP_ROLE_STANDARD_ERROR, .subject = "mark_slope"},
    {"mark_slope_bounds", PP_TYPE_REAL, "2", "And its percentile interval", .role = PP_ROLE_BOUNDS,
     .subject = "mark_slope"},
    {0},
};

static const pp_field predictions[] = {
    [PROBABILITY] = {"probability", PP_TYPE_REAL, "rows",
                     "Probability that a point there belongs to a feature",
                     .role = PP_ROLE_PROBABILITY},
    [INTENSITY] = {"intensity", PP_TYPE_REAL, "rows",
                   "Expected points per unit volume; clutter goes on past the window",
                   .role = PP_ROLE_INTENSITY},
    [LABEL] = {"label", PP_TYPE_INT, "rows", "The label that a point there would get",
               .role = PP_ROLE_LABEL},
    {0},
};

const pp_method pp_method_mixture = {
    .name = "mixture",
    .help = "Find elongated Gaussian features in uniform clutter, and how many there are",
    .options = options,
    .fields = fields,
    /* The chains are found last, and a bootstrap replicate has nothing but features. */
    .optional_extents = "chains,vertices,candidates,icl_candidates,classes,families,asked,"
                        "resampled,resampled_dim",
    .predictions = predictions,
    .takes_marks = true,
    .takes_weights = true,
    .fit = fit,
    .predict = predict,
    .sample = pp_mixture_sample,
    .is_usable = pp_mixture_is_usable,
};
