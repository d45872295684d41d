/* Classification EM (Celeux and Govaert 1992), with proportions from neighbours' votes. */
#ifndef PP_ESTIMATORS_DCM_CEM_H
#define PP_ESTIMATORS_DCM_CEM_H

#include "engines/gaussian/gaussian.h"
#include "estimators/dcm/votes.h"

typedef enum { PP_CEM_CONVERGED, PP_CEM_CYCLE, PP_CEM_ITERATIONS, PP_CEM_INTERRUPTED } pp_cem_stop;

typedef struct {
    const pp_job *job;
    const pp_em_data *em_data;
    pp_problem problem;
    double log_clutter_density; /* log alpha */
    bool by_votes;              /* proportions come from votes, not from the overall shares */
    bool soft; /* the M step weighs each point by its probability of not being clutter */

    pp_fit fit;           /* the moments of the classes, the heaviest first */
    double *next_moments; /* scratch for the M step */
    pp_em *em;
    pp_label_counts label_counts;
    uint8_t *labels, *next_labels; /* for each position; 0 is clutter */
    uint8_t *likeliest;            /* for each position, its likeliest feature */
    double *shares;                /* and its weight there in the M step */
    float *neighbours;             /* for each position, how many vote there */
    double *task_sums;
    size_t emptied, cycle_length;
    pp_cem_stop stop;
} pp_cem;

/* Takes the fields up to `soft` as set, and labels the points by a start. `given` is NULL, or the
 * label of each point that the start was made from. */
pp_status pp_cem_begin(pp_arena *memory, const pp_fit *start, const uint8_t *given, pp_cem *cem);

/* Iterates with the votes within `radius`. */
pp_status pp_cem_run(pp_cem *cem, double radius);

/* Writes for each point its probability of a feature and its likeliest feature, and gives the mean
 * negative completed log-likelihood of equation 24. */
pp_status pp_cem_finish(pp_cem *cem, double *probabilities, int64_t *features, double *mncl);

#endif
