/* What every test of uniformity is given, and gives back. */
#ifndef PP_ESTIMATORS_UNIFORMITY_TRIAL_H
#define PP_ESTIMATORS_UNIFORMITY_TRIAL_H

#include "estimators/uniformity/domain.h"
#include "runtime/scalar.h"

enum { PP_EITHER, PP_CLUSTERED, PP_REGULAR };

typedef struct {
    const pp_job *job;
    pp_arena *memory;
    const pp_model *model;
    const pp_domain *domain;
    size_t alternative;
    size_t simulations; /* the most to run */
    pp_result *result;  /* allocated; a test extends and fills the fields that are its own */
} pp_trial;

typedef struct {
    double statistic, p_value;
    bool regular;            /* which way the points lean */
    const char *calibration; /* "exact", "simulated", "asymptotic" or "conservative" */
    size_t simulations;
    bool doubled; /* the p-value is twice that of one side */
} pp_outcome;

typedef pp_status pp_test(const pp_trial *trial, pp_outcome *outcome);

pp_test pp_test_combined, pp_test_volume, pp_test_mst, pp_test_two_sample, pp_test_hopkins,
    pp_test_cox_lewis, pp_test_clark_evans, pp_test_quadrat, pp_test_small_distance, pp_test_ripley;

/* Sets the p-value and the direction from the two one-sided p-values. */
static inline void pp_conclude(const pp_trial *trial, double clustered, double regular,
                               pp_outcome *outcome)
{
    outcome->regular = regular < clustered;
    outcome->doubled = trial->alternative == PP_EITHER;
    outcome->p_value = trial->alternative == PP_CLUSTERED ? clustered
                       : trial->alternative == PP_REGULAR
                           ? regular
                           : pp_min(2 * pp_min(clustered, regular), 1);
}

/* Uniform points that stand for the window itself. Their coordinates are NULL without memory. */
static inline pp_points pp_reference_points(const pp_trial *trial, size_t n)
{
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_REFERENCE, 0);
    return (pp_points){pp_domain_sample(trial->domain, trial->memory, n, &random), n,
                       trial->domain->points.dim};
}

/* About how many points can each find a neighbour in the time allowed for one simulation. The first
 * term is for a k-d tree, and the second for comparing all pairs. */
static inline double pp_affordable_points(size_t dim)
{
    return pp_max(80000 / pow(1.6, pp_max((double)dim - 2, 0)), 9000 / sqrt((double)dim));
}

#endif
