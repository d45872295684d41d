/* The search for the best fit at each count of features, and the choice among them. */
#ifndef PP_ESTIMATORS_MIXTURE_SEARCH_H
#define PP_ESTIMATORS_MIXTURE_SEARCH_H

#include "estimators/mixture/em.h"

typedef struct {
    size_t fewest, most; /* features */
    bool open_ended;     /* stop below `most` once BIC no longer improves */
    bool first_maximum;  /* choose the first local maximum of BIC, not the highest */
    size_t sweeps;       /* 0: only the hierarchical starts */
    pp_problem problem;  /* with no cloud */
} pp_search_plan;

typedef struct {
    size_t top; /* the largest count that was tried */
    size_t chosen;
    /* By count, from 0. One that is unfitted has the log-likelihood of the count below. */
    pp_fit *fits;
    double *bic, *awe;
    double awe_points;
    bool interrupted;
} pp_candidates;

/* The free parameters of a mixture: for each feature a weight, a mean, a size and a direction. */
size_t pp_count_parameters(size_t count, size_t dim, bool alpha_is_fixed);

pp_status pp_search(const pp_job *job, pp_arena *memory, pp_points points,
                    const pp_search_plan *plan, pp_candidates *candidates);

#endif
