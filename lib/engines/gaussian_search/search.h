/* The search for the best fit at each count of features. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_SEARCH_H
#define PP_ENGINES_GAUSSIAN_SEARCH_SEARCH_H

#include "engines/gaussian/em.h"
#include "engines/gaussian/em_data.h"

#define PP_SEARCH_TOLERANCE 1e-6 /* per point; the chosen fit is then taken to the user's */

typedef struct {
    size_t fewest, most;         /* features */
    bool open_ended;             /* stop below `most` once BIC no longer improves */
    bool first_maximum;          /* choose the first local maximum of the score, not the highest */
    bool by_icl;                 /* the score is ICL, not BIC */
    size_t sweeps;               /* 0: only the hierarchical starts */
    pp_problem problem;          /* with no points */
    pp_fit start;                /* the user's, in place of a search; or of no features */
    const uint8_t *start_labels; /* for each point, if the start was given so */
} pp_search_plan;

typedef struct {
    size_t top;   /* the largest count that was tried */
    pp_fit *fits; /* by count, from 0 */
    double *awe;
    double awe_points;
    pp_em *em; /* with room for all of them, and for the job's threads */

    /* pp_select_fit sets these. One that is unfitted then has the log-likelihood of the count
     * below. */
    size_t chosen;
    double *bic, *icl; /* ICL only of the chosen, unless it is the score */
    bool interrupted;
} pp_candidates;

pp_status pp_search(const pp_job *job, pp_arena *memory, const pp_em_data *em_data,
                    const pp_search_plan *plan, pp_candidates *candidates);

/* The best of the counts up to `top`, a sound fit if there is one; or SIZE_MAX. */
size_t pp_choose_count(const pp_search_plan *plan, const pp_fit *fits, const double *scores,
                       size_t top);

#endif
