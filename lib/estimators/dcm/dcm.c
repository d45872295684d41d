/* The method `dcm`: its descriptor, and the choice of what the paper leaves to an expert. */
#include "estimators/dcm/dcm.h"

#include "engines/gaussian_search/gaussian_search.h"
#include "estimators/caveats.h"
#include "estimators/dcm/cem.h"
#include "estimators/uneven.h"
#include "numeric/order.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

enum { FROM_NEIGHBOURS, OVERALL };
enum { AUTOMATIC, FROM_LABELS, FROM_PROBABILITIES };
enum {
    VOTERS = 3,         /* see choose_radius */
    MOST_PROBES = 2048, /* points enough to fix a median distance to about 1 % */
};

static const char *const stop_names[] = {[PP_CEM_CONVERGED] = "converged",
                                         [PP_CEM_CYCLE] = "cycle",
                                         [PP_CEM_ITERATIONS] = "iteration limit",
                                         [PP_CEM_INTERRUPTED] = "interrupted"};

/* Begins from the user's start if it is complete, and otherwise from an unconstrained mixture, from
 * the user's means or by BIC. Votes hold labels in place, so a start that is far off would not
 * recover. */
static pp_status begin(pp_arena *memory, const pp_model *model, pp_search_plan plan, pp_cem *cem)
{
    if (pp_model_is_given(model, "start_labels") || pp_model_is_given(model, "start_covariances")) {
        return pp_cem_begin(memory, &plan.start, plan.start_labels, cem);
    }
    plan.problem.constraints.log_volume = -cem->log_clutter_density;
    plan.problem.least_support = plan.start.count > 0 ? 0 : plan.problem.least_support;
    pp_selection selection;
    pp_status status = pp_select_fit(cem->job, cem->em_data, &plan, &selection);
    if (status == PP_OK) {
        status = pp_cem_begin(memory, pp_selected(&selection), NULL, cem);
    }
    pp_arena_release(&selection.memory);
    return status;
}

/* The median distance from a clustered point to its VOTERSth neighbour. On the paper's simulation
 * that distance is near 3, and the paper found radii of 2 to 4 best. */
static double choose_radius(const pp_cem *cem)
{
    const pp_kdtree *tree = &cem->em_data->tree;
    const size_t k = pp_min_size(VOTERS + 1, tree->n);
    size_t clustered = 0;
    for (size_t i = 0; i < tree->n; i++) {
        clustered += cem->labels[i] > 0;
    }
    const size_t stride = pp_groups_for(clustered, MOST_PROBES);
    double squares[MOST_PROBES];
    size_t count = 0;
    for (size_t i = 0, seen = 0; i < tree->n && stride > 0; i++) {
        if (cem->labels[i] > 0 && seen++ % stride == 0) {
            double point[PP_MAX_DIM];
            pp_neighbour nearest[VOTERS + 1];
            pp_kdtree_point(tree, i, point);
            pp_kdtree_nearest(tree, point, k, nearest);
            squares[count] = nearest[k - 1].squared_distance;
            count += squares[count] > 0; /* a pile says nothing of the spacing */
        }
    }
    /* The radius is a little more, so that rounding does not decide whether that neighbour votes.
     */
    return count > 0 ? sqrt(pp_select(squares, count, count / 2).value) * (1 + 1e-4) : 0;
}

/* The log of the factor by which alpha is multiplied when clusters are estimated from
 * probabilities. The votes of a few neighbours carry only part of the odds between the clutter and
 * an average cluster, so the square root of those odds goes into alpha. With next to no clutter the
 * factor would be near 0, and alpha is left alone. */
static double log_odds_in_alpha(const pp_cem *cem)
{
    const double clutter =
        pp_clutter_share(cem->em_data->tree.dim, cem->fit.count, cem->fit.moments);
    if (cem->fit.count == 0 || clutter <= 1e-3) {
        return 0;
    }
    return log(clutter * (double)cem->fit.count / (1 - clutter)) / 2;
}

/* Whoever sets one of the paper's own parameters gets the paper's algorithm. */
static bool is_soft(const pp_model *model)
{
    const size_t update = pp_model_size(model, "update");
    if (update != AUTOMATIC) {
        return update == FROM_PROBABILITIES;
    }
    return !pp_model_is_given(model, "radius") && !pp_model_is_given(model, "clutter_density") &&
           pp_model_size(model, "proportions") == FROM_NEIGHBOURS;
}

static pp_status report(pp_cem *cem, const pp_search_plan *plan, pp_result *result)
{
    PP_TRY(pp_result_allocate(result, (pp_extent[]){{"features", cem->fit.count}, {0}},
                              cem->job->err));
    double *probabilities = pp_result_reals(result, "probability");
    int64_t *labels = pp_result_ints(result, "label");
    PP_TRY(pp_cem_finish(cem, probabilities, labels, pp_result_reals(result, "mncl")));
    int64_t *classes = pp_result_ints(result, "class");
    const double threshold = pp_model_real(&result->model, "threshold");
    for (size_t i = 0; i < cem->em_data->tree.n; i++) {
        classes[cem->em_data->tree.rows[i]] = cem->next_labels[i];
        labels[i] = pp_is_detected(probabilities[i], threshold) ? labels[i] : 0;
    }
    for (size_t i = 0; plan->representatives && i < plan->points.n; i++) {
        const size_t copy = plan->representatives[i];
        probabilities[i] = probabilities[copy];
        labels[i] = labels[copy];
        classes[i] = classes[copy];
    }
    pp_report_gaussians(&cem->problem.constraints, &cem->fit, cem->em, NULL, result);
    *pp_result_reals(result, "radius") = cem->label_counts.radius;
    *pp_result_reals(result, "clutter_density") =
        cem->problem.constraints.no_clutter ? 0 : pp_exp_finite(cem->log_clutter_density);
    *pp_result_texts(result, "update") = cem->soft ? "probabilities" : "labels";
    *pp_result_texts(result, "status") = stop_names[cem->stop];
    *pp_result_ints(result, "converged") = cem->stop == PP_CEM_CONVERGED;
    *pp_result_ints(result, "n_iterations") = (int64_t)cem->fit.iterations;
    *pp_result_ints(result, "n_emptied") = (int64_t)cem->emptied;
    pp_warn_of_floor(&cem->problem.constraints, result);
    if (cem->emptied > 0) {
        pp_result_warn(result, "%zu of the clusters fell below %g points and were dropped.",
                       cem->emptied, cem->problem.least_support);
    }
    if (plan->open_ended && cem->fit.count + cem->emptied == plan->most) {
        pp_result_warn(result,
                       "The start reached the cap of %zu clusters. Set max_features to try more, "
                       "or use the method detect.",
                       plan->most);
    }
    if (cem->stop == PP_CEM_CYCLE) {
        pp_result_warn(result,
                       "The labels repeat every %zu iterations. This is one state of that cycle.",
                       cem->cycle_length);
    } else if (cem->stop != PP_CEM_CONVERGED) {
        pp_result_warn(result,
                       "The labels were still changing. Raise max_iterations or tolerance.");
    }
    return PP_OK;
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    if (pp_model_is_given(model, "radius") && pp_model_size(model, "proportions") == OVERALL) {
        return PP_FAIL(job->err, PP_OUT_OF_RANGE,
                       "overall proportions use no radius: leave one of the two unset");
    }
    pp_search_plan plan;
    pp_em_data em_data;
    PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    PP_TRY(pp_plan_search(job, memory, data, result, &plan));
    plan.problem.constraints.family = PP_UNCONSTRAINED;
    pp_cem cem = {job,
                  &em_data,
                  plan.problem,
                  -plan.problem.constraints.log_volume,
                  .by_votes = pp_model_size(model, "proportions") == FROM_NEIGHBOURS,
                  .soft = is_soft(model)};
    cem.problem.tolerance = pp_model_real(model, "tolerance");
    cem.problem.most_iterations = pp_model_size(model, "max_iterations");
    if (pp_model_is_given(model, "clutter_density")) {
        cem.log_clutter_density = log(pp_model_real(model, "clutter_density"));
    }
    PP_TRY(pp_plan_em_data(job, memory, data, &plan, &em_data));
    PP_TRY(begin(memory, model, plan, &cem));
    if (cem.soft && cem.by_votes && !pp_model_is_given(model, "clutter_density")) {
        cem.log_clutter_density += log_odds_in_alpha(&cem);
    }
    pp_job_begin_stage(job, "classifying", 0.9, 1);
    const double radius = cem.by_votes ? pp_model_real_or(model, "radius", choose_radius(&cem)) : 0;
    PP_TRY(pp_cem_run(&cem, radius));
    PP_TRY(report(&cem, &plan, result));
    if (pp_model_size(model, "clutter")) {
        PP_TRY(pp_warn_of_uneven_clutter(job, memory, data, result));
    }
    return pp_warn_of_caveats(memory, data->points, result, job->err);
}

static const char *const proportions[] = {
    [FROM_NEIGHBOURS] = "neighbours", [OVERALL] = "overall", NULL};

static const char *const updates[] = {
    [AUTOMATIC] = "auto", [FROM_LABELS] = "labels", [FROM_PROBABILITIES] = "probabilities", NULL};

static const pp_option options[] = {
    PP_GAUSSIAN_OPTIONS,
    PP_AUTOMATIC_OPTION("radius", PP_TYPE_REAL, 0, 1e60,
                        "r, within which neighbours vote; if unset, what takes in 3 in a cluster"),
    PP_AUTOMATIC_OPTION("clutter_density", PP_TYPE_REAL, 1e-300, 1e300,
                        "The paper's alpha; if unset, from the volume"),
    PP_TEXT_OPTION("proportions", proportions,
                   "Where the mixing proportions come from; overall is plain classification EM"),
    PP_TEXT_OPTION("update", updates,
                   "What clusters are estimated from; auto is the paper's labels if any of the "
                   "three above is set"),
    PP_REAL_OPTION("tolerance", 1e-4, 0, 1,
                   "Share of the labels that may still change at convergence"),
    PP_INT_OPTION("max_iterations", 100, 1, 1e9, "Iterations after which it stops"),
    PP_DETECTOR_OPTIONS,
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    PP_DETECTOR_FIELDS,
    {"class", PP_TYPE_INT, "rows", "The paper's label: the likeliest of clutter and the clusters",
     .role = PP_ROLE_LABEL, .subject = "weights"},
    PP_GAUSSIAN_FIELDS,
    {"radius", PP_TYPE_REAL, "", "The r that was used", .role = PP_ROLE_LENGTH},
    {"clutter_density", PP_TYPE_REAL, "", "The alpha that was used", .role = PP_ROLE_INTENSITY},
    {"update", PP_TYPE_TEXT, "", "labels or probabilities", .role = PP_ROLE_PLAIN},
    {"mncl", PP_TYPE_REAL, "",
     "Mean negative completed log-likelihood, twice over, without the clutter's terms",
     .role = PP_ROLE_PLAIN},
    {"converged", PP_TYPE_FLAG, "", "Whether the labels settled", .role = PP_ROLE_PLAIN},
    {"status", PP_TYPE_TEXT, "", "converged, cycle, iteration limit or interrupted",
     .role = PP_ROLE_PLAIN},
    {"n_iterations", PP_TYPE_INT, "", "Iterations that it took", .role = PP_ROLE_PLAIN},
    {"n_emptied", PP_TYPE_INT, "", "Clusters that fell below min_support and were dropped",
     .role = PP_ROLE_PLAIN},
    {0},
};

const pp_method pp_method_dcm = {
    .name = "dcm",
    .help = "Find Gaussian clusters in clutter, with each point's neighbours voting on its label",
    .options = options,
    .fields = fields,
    .fit = fit,
    .sample = pp_mixture_sample,
    .is_usable = pp_mixture_is_usable,
};
