/* Calibrating statistics by simulating the null hypothesis (Barnard 1963). */
#ifndef PP_ESTIMATORS_UNIFORMITY_NULL_H
#define PP_ESTIMATORS_UNIFORMITY_NULL_H

#include "estimators/uniformity/trial.h"

enum { PP_FIRST_SIMULATIONS = 199, PP_MOST_SIMULATIONS = 999 };

/* One pattern to measure, with all that a thread may use for it. */
typedef struct {
    pp_points points;
    const pp_job *job;
    pp_arena *memory;
    pp_random *random;
} pp_pattern;

/* Writes the statistics of a pattern. Called from any thread. */
typedef pp_status (*pp_measure)(const void *plan, const pp_pattern *pattern, double *values);

/* Row 0 is the data's, and the rest are simulated. Starts as {measure, plan, width}. */
typedef struct {
    pp_measure measure;
    const void *plan;
    size_t width;
    size_t size; /* of each pattern, if not the data's; row 0 is then simulated too */
    double *values;
    size_t rows;
} pp_null;

/* Measures rows until there are so many. */
pp_status pp_null_fill(const pp_trial *trial, pp_null *null, size_t rows);

/* The rows to have next, given the p-value so far, or 0 if there are enough. The first
 * PP_FIRST_SIMULATIONS settle the matter if p is large, unless the user chose a number. */
size_t pp_null_wanted(const pp_trial *trial, const pp_null *null, double p_value);

/* The share of rows at least as high as the data's, and the share at least as low, among values
 * `stride` apart. Ties are broken at random. */
void pp_null_tails(const pp_trial *trial, const double *values, size_t rows, size_t stride,
                   double *high, double *low);

/* A whole test on one statistic. */
pp_status pp_rank_test(const pp_trial *trial, pp_measure measure, const void *plan,
                       bool high_is_clustered, pp_outcome *outcome);

#endif
