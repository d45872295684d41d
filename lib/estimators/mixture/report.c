#include "estimators/mixture/report.h"

#include "runtime/scalar.h"

#include <math.h>

const char *const pp_family_names[] = {
    "common-shape",       "equal-spherical", "spherical",     "diagonal", "equal",
    "equal-shape-volume", "common-ratios",   "unconstrained", "auto",     NULL};

static const char *const stop_names[] = {
    [PP_STOP_UNFITTED] = "not fitted",     [PP_STOP_COLLAPSED] = "collapsed",
    [PP_STOP_INTERRUPTED] = "interrupted", [PP_STOP_ITERATIONS] = "iteration limit",
    [PP_STOP_CONVERGED] = "converged",
};

/* Against the clutter alone, a feature's log odds are peak - q / 2 at squared Mahalanobis distance
 * q. The boundary is where they equal those of the threshold. With no clutter, a uniform density
 * takes its place. */
static void report_ellipse(double peak, size_t place, pp_result *result)
{
    /* A threshold of 0 or 1 would have infinite log odds. */
    const double threshold = pp_clamp(pp_model_real(&result->model, "threshold"), 1e-12, 1 - 1e-12);
    const double squared_radius = 2 * pp_max(peak - log(threshold / (1 - threshold)), 0);
    for (size_t i = place * result->dim; i < (place + 1) * result->dim; i++) {
        pp_result_reals(result, "ellipses")[i] =
            sqrt(squared_radius * pp_result_reals(result, "variances")[i]);
    }
}

/* The variance along an axis over that along the first. */
static double shape_along(const pp_constraints *constraints, const pp_fit *fit, const pp_em *em,
                          size_t axis)
{
    if (axis == 0 || fit->count == 0) {
        return 1;
    }
    if (constraints->family == PP_COMMON_SHAPE) {
        return pp_em_gaussians(em).alpha;
    }
    return pp_em_mean_ratio(em, fit, axis);
}

void pp_mixture_report_fit(const pp_constraints *constraints, const pp_fit *fit, const pp_em *em,
                           const size_t *order, pp_result *result)
{
    pp_report_gaussians(constraints, fit, em, order, result);
    for (size_t place = 0; place < fit->count; place++) {
        report_ellipse(pp_em_peak(em, order ? order[place] : place), place, result);
    }
    for (size_t j = 0; j < result->dim; j++) {
        pp_result_reals(result, "shape")[j] = shape_along(constraints, fit, em, j);
    }
    *pp_result_reals(result, "mark_slope") = fit->mark_slope;
}

static void report_candidates(const pp_search_plan *plan, const pp_candidates *candidates,
                              pp_result *result)
{
    const double *bic = candidates->bic;
    for (size_t count = plan->fewest, i = 0; count <= candidates->top; count++, i++) {
        const pp_fit *fit = &candidates->fits[count];
        pp_result_ints(result, "candidate_features")[i] = (int64_t)count;
        pp_result_reals(result, "candidate_log_likelihood")[i] = fit->log_likelihood;
        pp_result_reals(result, "candidate_bic")[i] = bic[count];
        pp_result_reals(result, "candidate_bic_difference")[i] =
            count > 0 && (plan->start.count == 0 || count == 1) ? bic[count] - bic[count - 1] : 0;
        if (plan->by_icl) {
            pp_result_reals(result, "candidate_icl")[i] = candidates->icl[count];
        }
        pp_result_reals(result, "candidate_awe")[i] = candidates->awe[count];
        pp_result_ints(result, "candidate_iterations")[i] = (int64_t)fit->iterations;
        pp_result_texts(result, "candidate_status")[i] = stop_names[fit->stop];
    }
    *pp_result_ints(result, "awe_points") = llround(candidates->awe_points);
}

static void report_choice(const pp_selection *selection, pp_result *result)
{
    const pp_search_plan *plan = &selection->plan;
    const pp_candidates *candidates = &selection->candidates;
    const pp_fit *fit = pp_selected(selection);
    const pp_stop stop = candidates->interrupted ? PP_STOP_INTERRUPTED : fit->stop;
    *pp_result_ints(result, "n_parameters") =
        (int64_t)pp_selection_parameters(selection, fit->count);
    *pp_result_ints(result, "converged") = stop == PP_STOP_CONVERGED;
    *pp_result_texts(result, "status") = stop_names[stop];
    *pp_result_ints(result, "reached_cap") =
        plan->open_ended && fit->count == plan->most && pp_fit_is_sound(fit) &&
        candidates->bic[fit->count] > candidates->bic[fit->count - 1];
    *pp_result_reals(result, "log_likelihood") = fit->log_likelihood;
    *pp_result_reals(result, "bic") = candidates->bic[fit->count];
    *pp_result_reals(result, "icl") = candidates->icl[fit->count];
    *pp_result_reals(result, "total_weight") = plan->problem.points->total;
    *pp_result_texts(result, "covariance") = pp_family_names[plan->problem.constraints.family];
    for (size_t family = 0, i = 0; family < PP_FAMILIES; family++) {
        if (selection->family_fitted[family]) {
            pp_result_texts(result, "family_names")[i] = pp_family_names[family];
            pp_result_reals(result, "family_scores")[i++] = selection->family_scores[family];
        }
    }
}

static void warn(const pp_search_plan *plan, const pp_candidates *candidates, pp_result *result)
{
    const pp_fit *fit = &candidates->fits[candidates->chosen];
    pp_warn_of_floor(&plan->problem.constraints, result);
    if (plan->by_icl && fit->count == 0 &&
        pp_choose_count(plan, candidates->fits, candidates->bic, candidates->top) > 0) {
        pp_result_warn(result,
                       "BIC would find features, but ICL does not, as they overlap the clutter.");
    }
    if (*pp_result_ints(result, "reached_cap")) {
        pp_result_warn(result,
                       "BIC was still improving at the cap of %zu features. Set max_features to "
                       "try more, or use the method detect.",
                       plan->most);
    }
    if (candidates->shapes_differ) {
        pp_result_warn(result,
                       "A further feature would raise BIC, but it is far from the shape that the "
                       "others share. Set covariance to unconstrained, or use the method detect.");
    }
    if (candidates->interrupted) {
        pp_result_warn(result, "The search was finished early, so this may not be the best fit.");
    } else if (fit->stop == PP_STOP_ITERATIONS) {
        pp_result_warn(result, "The fit had not converged. Raise max_iterations or tolerance.");
    } else if (fit->stop == PP_STOP_COLLAPSED) {
        pp_result_warn(result,
                       "Every candidate had a feature that was shrinking below min_support. %s",
                       plan->start.count > 0 ? "Give another start."
                                             : "The data do not bear min_features: lower it.");
    }
}

pp_status pp_mixture_report(const pp_selection *selection, pp_result *result, pp_error *err)
{
    const pp_search_plan *plan = &selection->plan;
    const pp_candidates *candidates = &selection->candidates;
    pp_fit *fit = &candidates->fits[candidates->chosen];
    const size_t tried = candidates->top + 1 - plan->fewest;
    const size_t asked = pp_model_size(&result->model, "bootstrap") > 0;
    size_t families = 0;
    for (size_t family = 0; family < PP_FAMILIES; family++) {
        families += selection->family_fitted[family];
    }
    const pp_extent extents[] = {
        {"features", fit->count},
        {"candidates", tried},
        {"icl_candidates", plan->by_icl ? tried : 0},
        {"classes", pp_model_size(&result->model, "memberships") ? fit->count + 1 : 0},
        {"families", families},
        {"asked", asked},
        {"resampled", asked * fit->count},
        {"resampled_dim", asked * result->dim},
        {0},
    };
    PP_TRY(pp_result_allocate(result, extents, err));
    pp_sort_features(result->dim, fit);
    if (!pp_em_maximise(candidates->em, &plan->problem.constraints, fit)) {
        return PP_FAIL(err, PP_FAILED, "the chosen fit could not be rebuilt: try another seed");
    }
    report_choice(selection, result);
    pp_mixture_report_fit(&plan->problem.constraints, fit, candidates->em, NULL, result);
    report_candidates(plan, candidates, result);
    warn(plan, candidates, result);
    return PP_OK;
}
