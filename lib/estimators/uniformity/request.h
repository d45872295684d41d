/* What every test of uniformity is given, and what it gives back. */
#ifndef PP_ESTIMATORS_UNIFORMITY_REQUEST_H
#define PP_ESTIMATORS_UNIFORMITY_REQUEST_H

#include "estimators/uniformity/domain.h"
#include "runtime/scalar.h"

/* These are the values of the option `alternative`. */
enum { PP_EITHER, PP_CLUSTERED, PP_REGULAR };

typedef struct {
    const pp_job *job;
    pp_arena *memory;
    const pp_model *model;
    const pp_domain *domain;
    size_t alternative;
    size_t simulations; /* the most to run */
    pp_result *result;  /* already allocated; a test extends and fills its own fields */
} pp_test_request;

typedef struct {
    double statistic, p_value;
    bool regular;            /* which way the points lean */
    const char *calibration; /* "exact", "simulated", "asymptotic" or "conservative" */
    size_t simulations;
    bool doubled; /* the p-value is twice that of one side */
} pp_outcome;

typedef pp_status pp_test(const pp_test_request *request, pp_outcome *outcome);

pp_test pp_test_combined, pp_test_volume, pp_test_mst, pp_test_two_sample, pp_test_hopkins,
    pp_test_cox_lewis, pp_test_clark_evans, pp_test_quadrat, pp_test_small_distance, pp_test_ripley;

/* Sets the p-value and the direction from the two one-sided p-values. */
static inline void pp_conclude(const pp_test_request *request, double clustered, double regular,
                               pp_outcome *outcome)
{
    outcome->regular = regular < clustered;
    outcome->doubled = request->alternative == PP_EITHER;
    if (request->alternative == PP_CLUSTERED) {
        outcome->p_value = clustered;
    } else if (request->alternative == PP_REGULAR) {
        outcome->p_value = regular;
    } else {
        outcome->p_value = pp_min(2 * pp_min(clustered, regular), 1);
    }
}

/* Draws uniform points that stand for the window itself. Their coordinates are NULL if memory runs
 * out. */
static inline pp_points pp_reference_points(const pp_test_request *request, size_t n)
{
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_REFERENCE, 0);
    return (pp_points){pp_domain_sample(request->domain, request->memory, n, &random), n,
                       request->domain->points.dim};
}

/* Returns about how many points can each find a neighbour in the time allowed for one simulation.
 * The first term is for a k-d tree, whose cost for a point is taken to grow by a factor of 1.6 with
 * each dimension above two. The second is for comparing all pairs, at a cost of n^2 d. The two
 * numerators are budgets of time, which keep the first simulations to a few seconds in all. */
static inline double pp_affordable_points(size_t dim)
{
    return pp_max(80000 / pow(1.6, pp_max((double)dim - 2, 0)), 9000 / sqrt((double)dim));
}

#endif
