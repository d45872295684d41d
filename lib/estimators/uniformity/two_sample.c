/* The test of Friedman and Rafsky (1979), on two groups of the user's points. */
#include "estimators/uniformity/holes.h"

#include "numeric/tails.h"

enum { MOST_FOR_PERMUTATION = 2000, PERMUTATIONS = 9999 };

/* Flags the points that have the first point's mark, and counts them. */
static pp_status flag_groups(const pp_trial *trial, uint8_t *flags, size_t *count)
{
    const size_t n = trial->domain->points.n;
    const double *marks = trial->domain->marks;
    double other = marks[0];
    bool third = false;
    for (size_t i = 0; i < n; i++) {
        flags[i] = marks[i] == marks[0];
        third |= !flags[i] && other != marks[0] && marks[i] != other;
        other = flags[i] ? other : marks[i];
        *count += flags[i];
    }
    if (third || *count == n) {
        return PP_FAIL(trial->job->err, PP_BAD_DATA,
                       "the marks have %s: give each point one of two values, for its group",
                       third ? "more than two values" : "only one value");
    }
    return PP_OK;
}

static double count_between(const pp_joins *joins, const uint8_t *flags)
{
    double count = 0;
    for (size_t i = 0; i + 1 < joins->pooled.n; i++) {
        count += flags[joins->edges[i].from] != flags[joins->edges[i].to];
    }
    return count;
}

static pp_status permute_groups(const pp_trial *trial, const pp_joins *joins, uint8_t *flags,
                                pp_outcome *outcome)
{
    const size_t rows = pp_model_size_or(trial->model, "simulations",
                                         pp_max_size(PERMUTATIONS, trial->simulations)) +
                        1;
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_NULL_PATTERNS, 0);
    double tails[2] = {0, 0};
    for (size_t row = 0; row < rows; row++) {
        const double count = count_between(joins, flags);
        tails[0] += count <= joins->joins;
        tails[1] += count >= joins->joins;
        pp_shuffle_flags(&random, flags, joins->pooled.n);
        PP_TRY(pp_job_check(trial->job));
    }
    outcome->calibration = "simulated";
    outcome->simulations = rows - 1;
    pp_conclude(trial, tails[0] / (double)rows, tails[1] / (double)rows, outcome);
    return PP_OK;
}

/* Groups that differ keep apart, which is the clustered side. The tree is built with the points in
 * their random order, so that its ties know nothing of the groups. */
pp_status pp_test_two_sample(const pp_trial *trial, pp_outcome *outcome)
{
    const pp_points points = trial->domain->points;
    uint8_t *flags = PP_NEW(trial->memory, uint8_t, points.n);
    size_t count = 0;
    pp_joins joins;
    PP_TRY(flags ? flag_groups(trial, flags, &count) : PP_FAIL_MEMORY(trial->job->err));
    PP_TRY(pp_count_joins(trial->job, trial->memory, (pp_points){points.coords, count, points.dim},
                          (pp_points){pp_point(points, count), points.n - count, points.dim}, NULL,
                          &joins));
    joins.joins = count_between(&joins, flags);
    const double z = pp_joins_score(&joins);
    *outcome = (pp_outcome){z, .calibration = "asymptotic"};
    pp_trial one_sided = *trial;
    one_sided.alternative = trial->alternative == PP_REGULAR ? PP_REGULAR : PP_CLUSTERED;
    pp_conclude(&one_sided, pp_normal_tail(-z), pp_normal_tail(z), outcome);
    return joins.pooled.n <= MOST_FOR_PERMUTATION || pp_model_is_given(trial->model, "simulations")
               ? permute_groups(&one_sided, &joins, flags, outcome)
               : PP_OK;
}
