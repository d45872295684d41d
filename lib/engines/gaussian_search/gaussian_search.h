/* The engine that finds how many Gaussian features a pattern has, and where they are. Code outside
 * this folder includes only this header.
 *
 * An estimator reads its options into a plan (plan.h), calls pp_select_fit, and reports the chosen
 * fit (fields.h). It can go on from that fit with the Gaussian engine, or with marks (marks.h). */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_GAUSSIAN_SEARCH_H
#define PP_ENGINES_GAUSSIAN_SEARCH_GAUSSIAN_SEARCH_H

#include "engines/gaussian/gaussian.h"
#include "engines/gaussian_search/fields.h"
#include "engines/gaussian_search/marks.h"
#include "engines/gaussian_search/plan.h"

/* The best fit that was found for each count of features. */
typedef struct {
    size_t top;   /* the largest count that was tried */
    pp_fit *fits; /* by count, from 0; an unfitted one has the log-likelihood of the count below */
    double *awe;  /* the approximate weight of evidence of each count's hierarchical start */
    double awe_points;
    pp_em *em; /* has room for any of the fits, and for the job's threads */
    size_t chosen;
    double *bic, *icl; /* unless ICL is the score, only the chosen fit has one */
    bool interrupted;
    bool shapes_differ; /* whether a feature was left out because it is far from the common shape */
} pp_candidates;

/* The chosen fit, with all that is needed to go on from it. */
typedef struct {
    pp_search_plan plan; /* its problem has the points, and the family that was chosen */
    pp_candidates candidates;
    pp_marks marks;
    double family_scores[PP_FAMILIES]; /* of those that were tried */
    bool family_fitted[PP_FAMILIES];
    pp_arena memory; /* holds the candidates; the caller releases it, whatever the status */
} pp_selection;

/* Searches every count in the plan, and chooses one. If the plan's family is PP_FAMILIES, it also
 * chooses among the families. */
pp_status pp_select_fit(const pp_job *job, const pp_em_data *em_data, const pp_search_plan *plan,
                        pp_selection *selection);

static inline const pp_fit *pp_selected(const pp_selection *selection)
{
    return &selection->candidates.fits[selection->candidates.chosen];
}

/* The number of free parameters at a count of features, with the slope of any marks. */
size_t pp_selection_parameters(const pp_selection *selection, size_t count);

/* The count up to `top` with the best score, preferring sound fits. SIZE_MAX if none was fitted. */
size_t pp_choose_count(const pp_search_plan *plan, const pp_fit *fits, const double *scores,
                       size_t top);

/* These two go in the descriptor of a method whose result has PP_GAUSSIAN_FIELDS. */
pp_status pp_mixture_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_draws *draws);
bool pp_mixture_is_usable(const pp_result *result);

#endif
