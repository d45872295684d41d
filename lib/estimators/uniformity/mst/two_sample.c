/* The test of Friedman and Rafsky (1979), on two groups of the user's points. */
#include "estimators/uniformity/mst/holes.h"

#include "numeric/tails.h"

/* A permutation costs only one pass over the edges, so many are affordable. Above 2,000 points the
 * normal approximation serves instead. */
enum { MOST_FOR_PERMUTATION = 2000, PERMUTATIONS = 9999 };

/* Flags the points that have the first point's mark, and counts them. */
static pp_status flag_groups(const pp_test_request *request, uint8_t *flags, size_t *count)
{
    const size_t n = request->domain->points.n;
    const double *marks = request->domain->marks;
    double other_mark = marks[0];
    bool has_third_value = false;
    for (size_t i = 0; i < n; i++) {
        flags[i] = marks[i] == marks[0];
        if (!flags[i]) {
            has_third_value |= other_mark != marks[0] && marks[i] != other_mark;
            other_mark = marks[i];
        }
        *count += flags[i];
    }
    if (has_third_value || *count == n) {
        return PP_FAIL(request->job->err, PP_BAD_DATA,
                       "the marks have %s: give each point one of two values, for its group",
                       has_third_value ? "more than two values" : "only one value");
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

static pp_status permute_groups(const pp_test_request *request, const pp_joins *joins,
                                uint8_t *flags, pp_outcome *outcome)
{
    const size_t rows = pp_model_size_or(request->model, "simulations",
                                         pp_max_size(PERMUTATIONS, request->simulations)) +
                        1;
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_NULL_PATTERNS, 0);
    double as_few = 0;
    double as_many = 0;
    for (size_t row = 0; row < rows; row++) {
        const double count = count_between(joins, flags);
        as_few += count <= joins->joins;
        as_many += count >= joins->joins;
        pp_shuffle_flags(&random, flags, joins->pooled.n);
        PP_TRY(pp_job_check(request->job));
    }
    outcome->calibration = "simulated";
    outcome->simulations = rows - 1;
    pp_conclude(request, as_few / (double)rows, as_many / (double)rows, outcome);
    return PP_OK;
}

/* Groups that differ keep apart, which is the clustered side. The tree is built with the points in
 * their random order, so that its ties know nothing of the groups. */
pp_status pp_test_two_sample(const pp_test_request *request, pp_outcome *outcome)
{
    const pp_points points = request->domain->points;
    uint8_t *flags = PP_NEW(request->memory, uint8_t, points.n);
    size_t count = 0;
    pp_joins joins;
    if (!flags) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    PP_TRY(flag_groups(request, flags, &count));
    PP_TRY(pp_count_joins(
        request->job, request->memory, (pp_points){points.coords, count, points.dim},
        (pp_points){pp_point(points, count), points.n - count, points.dim}, NULL, &joins));
    joins.joins = count_between(&joins, flags);
    const double z = pp_joins_score(&joins);
    *outcome = (pp_outcome){z, .calibration = "asymptotic"};
    pp_test_request one_sided = *request;
    one_sided.alternative = request->alternative == PP_REGULAR ? PP_REGULAR : PP_CLUSTERED;
    pp_conclude(&one_sided, pp_normal_tail(-z), pp_normal_tail(z), outcome);
    if (points.n <= MOST_FOR_PERMUTATION || pp_model_is_given(request->model, "simulations")) {
        return permute_groups(&one_sided, &joins, flags, outcome);
    }
    return PP_OK;
}
