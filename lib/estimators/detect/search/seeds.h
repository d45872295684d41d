/* Places where there are more points than the fit explains, from which pieces are grown. */
#ifndef PP_ESTIMATORS_DETECT_SEARCH_SEEDS_H
#define PP_ESTIMATORS_DETECT_SEARCH_SEEDS_H

#include "estimators/detect/model/fit.h"

#define PP_SMALL_BALLS ((size_t)2)

typedef struct {
    const pp_intensity_fit *fit;
    float *radii; /* for each point, those of the small balls around it */
    /* For each point and then each node of the tree, the score at which it was last a seed. */
    float *tried;
} pp_seeder;

/* Finds the points' neighbours. */
pp_status pp_seeder_start(pp_arena *memory, const pp_intensity_fit *fit, pp_seeder *seeder);

/* Appends a round pp_piece for each crowded ball, of any size, that has not been tried as it is. */
pp_status pp_find_ball_seeds(const pp_seeder *seeder, pp_list *seeds);

/* Appends a thin pp_piece for each crowded strip through one of a sample of the points. Each `turn`
 * takes another sample. */
pp_status pp_find_strip_seeds(const pp_intensity_fit *fit, size_t turn, pp_list *seeds);

/* The log-likelihood ratio of a Poisson count against its expectation, or 0 if it is lower. */
double pp_excess_score(double count, double expected);

/* A score that a few dozen places of clutter alone exceed. It falls as more pieces are found. */
double pp_least_seed_score(const pp_intensity_fit *fit);

#endif
