/* Choosing among the counts of features, and among the families. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_SELECT_H
#define PP_ENGINES_GAUSSIAN_SEARCH_SELECT_H

#include "engines/gaussian_search/marks.h"
#include "engines/gaussian_search/search.h"

/* The chosen fit, with all that is needed to go on from it. */
typedef struct {
    pp_search_plan plan; /* its problem has the points, and the family that was chosen */
    pp_candidates candidates;
    pp_marks marks;
    double family_scores[PP_FAMILIES]; /* of those that were tried */
    bool family_fitted[PP_FAMILIES];
    pp_arena memory; /* holds the candidates; the caller releases it, whatever the status */
} pp_selection;

/* A family of PP_FAMILIES tries them all. */
pp_status pp_select_fit(const pp_job *job, const pp_em_data *em_data, const pp_search_plan *plan,
                        pp_selection *selection);

static inline const pp_fit *pp_selected(const pp_selection *selection)
{
    return &selection->candidates.fits[selection->candidates.chosen];
}

size_t pp_selection_parameters(const pp_selection *selection, size_t count);

#endif
