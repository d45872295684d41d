/* The volumes of the balls that reach from points to their kth neighbours. */
#ifndef PP_ENGINES_NEIGHBOUR_RATES_BALLS_H
#define PP_ENGINES_NEIGHBOUR_RATES_BALLS_H

#include "geometry/neighbours/kdtree.h"
#include "geometry/windows/window.h"

typedef struct {
    const pp_kdtree *tree;
    const pp_window *window; /* only the part of a ball inside it counts; NULL for all of it */
    double resolution;       /* no ball is narrower, so that duplicates have a finite density */
    size_t probes;           /* how many points to measure from, spread evenly through the tree */
    const size_t *orders;    /* values of k, rising, each below the number of points */
    size_t order_count;
} pp_balls;

static inline size_t pp_balls_position(const pp_balls *balls, size_t probe)
{
    return (size_t)((uint64_t)probe * balls->tree->n / balls->probes);
}

/* Writes the log volume for order o and probe i at o * probes + i. `tied`, unless NULL, gets the
 * number of probes whose largest ball was narrower than the resolution. */
pp_status pp_balls_measure(const pp_job *job, const pp_balls *balls, double *log_volumes,
                           size_t *tied);

#endif
