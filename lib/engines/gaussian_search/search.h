/* The search for the best fit at each count of features. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_SEARCH_H
#define PP_ENGINES_GAUSSIAN_SEARCH_SEARCH_H

#include "engines/gaussian_search/gaussian_search.h"

/* Fills the candidates up to `em`. The choice and the scores are left to pp_select_fit. */
pp_status pp_search(const pp_job *job, pp_arena *memory, const pp_em_data *em_data,
                    const pp_search_plan *plan, pp_candidates *candidates);

#endif
