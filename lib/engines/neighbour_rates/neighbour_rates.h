/* The engine that tells dense points from sparse ones by the distances to their kth neighbours
 * (Byers and Raftery 1998).
 *
 * In a Poisson process of rate r the volume v of the ball out to the kth neighbour is Gamma(k, r),
 * with log density k log r - r v + terms free of r. The engine measures those volumes, and fits a
 * mixture of two rates to them. Volumes and rates are kept in logs, since in many dimensions they
 * leave the range of a double. */
#ifndef PP_ENGINES_NEIGHBOUR_RATES_NEIGHBOUR_RATES_H
#define PP_ENGINES_NEIGHBOUR_RATES_NEIGHBOUR_RATES_H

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

typedef struct {
    size_t k;
    double share; /* of the points in the denser class */
    double log_dense_rate, log_sparse_rate;
    double log_single_rate; /* the fit with one class */
    double gain;            /* in log-likelihood per point, of two rates over one */
    bool converged;
} pp_rates;

/* Maximum likelihood by EM from several starts. O(count), as it works on a fine histogram. */
pp_status pp_rates_fit(const double *log_volumes, size_t count, size_t k, pp_rates *rates,
                       pp_error *err);

/* The posterior probability of the denser class, mixing share included. */
double pp_rates_probability(const pp_rates *rates, double log_volume);

/* Picks up to *count points of the denser class, spread evenly through the tree, as a start for an
 * estimator. It makes no test that the class is real. Writes their positions in the tree, and sets
 * *count and the class's *share. The tree must have at least two points. */
pp_status pp_pick_dense(const pp_job *job, const pp_kdtree *tree, double resolution,
                        uint32_t *positions, size_t *count, double *share);

#endif
