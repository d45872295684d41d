/* A mixture of two Poisson rates, fitted to kth-neighbour volumes.
 *
 * In a Poisson process of rate r the volume v of the ball out to the kth neighbour is Gamma(k, r),
 * with log density k log r - r v + terms free of r. Volumes and rates are kept in logs, since in
 * many dimensions they leave the range of a double. */
#ifndef PP_ENGINES_NEIGHBOUR_RATES_RATES_H
#define PP_ENGINES_NEIGHBOUR_RATES_RATES_H

#include <pointproc/base.h>

#include <stdbool.h>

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

#endif
