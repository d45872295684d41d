#include "estimators/mixture/report.h"

#include "core/scalar.h"
#include "estimators/mixture/limits.h"
#include "estimators/mixture/moments.h"
#include "numeric/linalg.h"
#include "numeric/order.h"

#include <pointproc/window.h>

#include <math.h>
#include <string.h>

static const char *const stop_names[] = {
    [PP_STOP_UNFITTED] = "not fitted",     [PP_STOP_COLLAPSED] = "collapsed",
    [PP_STOP_INTERRUPTED] = "interrupted", [PP_STOP_ITERATIONS] = "iteration limit",
    [PP_STOP_CONVERGED] = "converged",
};

/* An axis has no sign of its own. Its largest coordinate is made positive. */
static void copy_axis(size_t dim, const double *axis, double *copy)
{
    size_t largest = 0;
    for (size_t j = 1; j < dim; j++) {
        largest = fabs(axis[j]) > 1.001 * fabs(axis[largest]) ? j : largest;
    }
    for (size_t j = 0; j < dim; j++) {
        copy[j] = 0 + (axis[largest] < 0 ? -axis[j] : axis[j]);
    }
}

static void report_gaussian(const pp_density *density, size_t k, const double *record, size_t place,
                            pp_result *result)
{
    const size_t dim = density->dim;
    pp_result_reals(result, "weights")[place] = record[0];
    memcpy(pp_result_reals(result, "means") + place * dim, PP_MEAN(record), dim * sizeof *record);
    for (size_t i = 0; i < dim; i++) {
        const double variance = density->variances[k * dim + i];
        double *axis = pp_result_reals(result, "axes") + (place * dim + i) * dim;
        copy_axis(dim, density->axes + (k * dim + i) * dim, axis);
        pp_result_reals(result, "variances")[place * dim + i] = variance;
        pp_add_outer_product(dim, variance, axis,
                             pp_result_reals(result, "covariances") + place * dim * dim);
    }
}

/* A uniform bar of length sqrt(12) sigma has standard deviation sigma. */
static void report_segment(size_t place, pp_result *result)
{
    const size_t dim = result->dim;
    const double *mean = pp_result_reals(result, "means") + place * dim;
    const double *axis = pp_result_reals(result, "axes") + place * dim * dim;
    const double *variances = pp_result_reals(result, "variances") + place * dim;
    const double length = sqrt(12 * variances[0]);
    pp_result_reals(result, "lengths")[place] = length;
    double *ends = pp_result_reals(result, "segments") + place * 2 * dim;
    for (size_t j = 0; j < dim; j++) {
        ends[j] = mean[j] - axis[j] * length / 2;
        ends[dim + j] = mean[j] + axis[j] * length / 2;
    }
    if (dim > 1) {
        pp_result_reals(result, "widths")[place] = sqrt(12 * variances[1]);
        pp_result_reals(result, "strikes")[place] =
            fmod(atan2(axis[0], axis[1]) * 180 / PP_PI + 180, 180);
    }
}

/* Against the clutter alone, a feature's log odds are peak - q / 2 at squared Mahalanobis distance
 * q. The boundary is where they equal those of the threshold. */
static void report_ellipse(double peak, size_t place, pp_result *result)
{
    const double threshold = pp_clamp(pp_model_real(&result->model, "threshold"), 1e-12, 1 - 1e-12);
    const double squared_radius = 2 * pp_max(peak - log(threshold / (1 - threshold)), 0);
    for (size_t i = place * result->dim; i < (place + 1) * result->dim; i++) {
        pp_result_reals(result, "ellipses")[i] =
            sqrt(squared_radius * pp_result_reals(result, "variances")[i]);
    }
}

static void report_features(const pp_fit *fit, const pp_density *density, pp_result *result)
{
    const size_t size = pp_record_size(result->dim);
    pp_ranked heaviest[PP_MOST_FEATURES];
    for (size_t k = 0; k < fit->count; k++) {
        /* Rounded, so that features of equal weight keep their order in other units. */
        heaviest[k] = (pp_ranked){round(fit->moments[k * size] * 1e7), k};
    }
    pp_sort_ranked(heaviest, fit->count);
    for (size_t place = 0; place < fit->count; place++) {
        const size_t k = heaviest[place].index;
        report_gaussian(density, k, fit->moments + k * size, place, result);
        report_segment(place, result);
        report_ellipse(density->terms[k * size], place, result);
    }
    for (size_t j = 0; j < result->dim; j++) {
        pp_result_reals(result, "shape")[j] = j == 0 ? 1 : density->alpha;
    }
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
            count > 0 ? bic[count] - bic[count - 1] : 0;
        pp_result_reals(result, "candidate_awe")[i] = candidates->awe[count];
        pp_result_ints(result, "candidate_iterations")[i] = (int64_t)fit->iterations;
        pp_result_texts(result, "candidate_status")[i] = stop_names[fit->stop];
    }
    *pp_result_ints(result, "awe_points") = llround(candidates->awe_points);
}

static void report_choice(const pp_search_plan *plan, const pp_candidates *candidates,
                          pp_result *result)
{
    const pp_fit *fit = &candidates->fits[candidates->chosen];
    const pp_constraints *constraints = &plan->problem.constraints;
    const pp_stop stop = candidates->interrupted ? PP_STOP_INTERRUPTED : fit->stop;
    *pp_result_ints(result, "n_features") = (int64_t)fit->count;
    *pp_result_ints(result, "n_parameters") =
        (int64_t)pp_count_parameters(fit->count, result->dim, constraints->alpha > 0);
    *pp_result_ints(result, "converged") = stop == PP_STOP_CONVERGED;
    *pp_result_texts(result, "status") = stop_names[stop];
    *pp_result_ints(result, "reached_cap") =
        plan->open_ended && fit->count == plan->most && pp_fit_is_sound(fit) &&
        candidates->bic[fit->count] > candidates->bic[fit->count - 1];
    *pp_result_reals(result, "log_likelihood") = fit->log_likelihood;
    *pp_result_reals(result, "bic") = candidates->bic[fit->count];
    *pp_result_reals(result, "clutter_share") =
        pp_clutter_share(result->dim, fit->count, fit->moments);
    *pp_result_reals(result, "log_volume") = constraints->log_volume;
    *pp_result_reals(result, "volume") =
        pp_model_real_or(&result->model, "volume", pp_window_volume(result->window));
    *pp_result_reals(result, "resolution") = 2 * sqrt(constraints->least_variance);
}

static void warn(const pp_search_plan *plan, const pp_candidates *candidates, pp_result *result)
{
    const pp_fit *fit = &candidates->fits[candidates->chosen];
    size_t floored = 0;
    for (size_t k = 1; k <= fit->count; k++) {
        floored += pp_result_reals(result, "variances")[k * result->dim - 1] <=
                   plan->problem.constraints.least_variance;
    }
    if (floored > 0) {
        pp_result_warn(
            result,
            "%zu of the features are no wider than the resolution of %g: their points lie "
            "on one spot, line or plane. The likelihood then depends on that resolution.",
            floored, *pp_result_reals(result, "resolution"));
    }
    if (*pp_result_ints(result, "reached_cap")) {
        pp_result_warn(
            result,
            "BIC was still improving at the cap of %zu features. Set max_features to try more.",
            plan->most);
    }
    if (candidates->interrupted) {
        pp_result_warn(result, "The search was finished early, so this may not be the best fit.");
    } else if (fit->stop == PP_STOP_ITERATIONS) {
        pp_result_warn(result, "The fit had not converged. Raise max_iterations or tolerance.");
    } else if (fit->stop == PP_STOP_COLLAPSED) {
        pp_result_warn(result, "Every candidate had a feature that was shrinking below "
                               "min_support. The data do not bear min_features: lower it.");
    }
}

pp_status pp_mixture_report(pp_arena *memory, const pp_search_plan *plan,
                            const pp_candidates *candidates, pp_result *result, pp_error *err)
{
    const pp_fit *fit = &candidates->fits[candidates->chosen];
    const pp_extent extents[] = {
        {"features", fit->count},
        {"candidates", candidates->top + 1 - plan->fewest},
        {"classes", pp_model_size(&result->model, "memberships") ? fit->count + 1 : 0},
        {0},
    };
    PP_TRY(pp_result_allocate(result, extents, err));
    pp_density density;
    pp_density_reserve(memory, fit->count, result->dim, &density);
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    if (!pp_density_maximise(&density, &plan->problem.constraints, fit->count, fit->moments)) {
        return PP_FAIL(err, PP_FAILED, "the chosen fit could not be rebuilt: try another seed");
    }
    report_choice(plan, candidates, result);
    report_features(fit, &density, result);
    report_candidates(plan, candidates, result);
    warn(plan, candidates, result);
    return PP_OK;
}
