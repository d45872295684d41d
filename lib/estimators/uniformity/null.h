/* Calibrating statistics by simulating the null hypothesis (Barnard 1963). */
#ifndef PP_ESTIMATORS_UNIFORMITY_NULL_H
#define PP_ESTIMATORS_UNIFORMITY_NULL_H

#include "estimators/uniformity/request.h"

/* With the data these make 200 and 1,000 patterns, so that the usual levels are exact ranks. */
enum { PP_FIRST_SIMULATIONS = 199, PP_MOST_SIMULATIONS = 999 };

/* This is one pattern to measure, with all that a thread may use for it. */
typedef struct {
    pp_points points;
    const pp_job *job;
    pp_arena *memory;
    pp_random *random;
} pp_pattern;

/* Writes the statistics of a pattern. It may be called from any thread. */
typedef pp_status (*pp_measure)(const void *plan, const pp_pattern *pattern, double *values);

/* The table has a row of `width` statistics for each pattern. Row 0 is the data's, and the rest are
 * simulated. The caller sets `measure`, `plan` and `width`, and zeroes the rest. */
typedef struct {
    pp_measure measure;
    const void *plan;
    size_t width;
    size_t size; /* of each pattern, if not the data's; row 0 is then simulated too */
    double *values;
    size_t rows;
} pp_null_table;

/* Measures further patterns until the table has `rows` rows, or fewer if the job is to finish
 * early. */
pp_status pp_null_fill(const pp_test_request *request, pp_null_table *table, size_t rows);

/* Returns how many rows the table should have next, given the p-value so far, or 0 if it has
 * enough. The first PP_FIRST_SIMULATIONS are enough if p is large, unless the user chose a number.
 */
size_t pp_null_rows_wanted(const pp_test_request *request, const pp_null_table *table,
                           double p_value);

/* Writes the share of rows that are at least as high as the data's, and the share at least as low.
 * The values are `stride` apart. Ties are broken at random. */
void pp_null_tails(const pp_test_request *request, const double *values, size_t rows, size_t stride,
                   double *high, double *low);

/* Runs a whole test on one statistic. Its p-value is the data's rank among the simulations. */
pp_status pp_rank_test(const pp_test_request *request, pp_measure measure, const void *plan,
                       bool high_is_clustered, pp_outcome *outcome);

#endif
