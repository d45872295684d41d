#include "estimators/uniformity/null.h"

#include <string.h>

#define PLAINLY_LARGE 0.2 /* a p-value; from 199 simulations it is 5 standard errors above 0.05 */

typedef struct {
    const pp_trial *trial;
    pp_null *null;
    pp_status *statuses;
} batch;

static pp_status measure_row(const pp_trial *trial, const pp_null *null, size_t row)
{
    const pp_domain *domain = trial->domain;
    pp_arena memory = {0};
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_NULL_PATTERNS, (uint32_t)row);
    const pp_job alone = {0};
    pp_pattern pattern = {domain->points, &alone, &memory, &random};
    pp_status status = PP_OK;
    if (row > 0 || null->size > 0) {
        status = pp_domain_simulate(domain, &memory, null->size ? null->size : domain->points.n,
                                    &random, &pattern.points);
    }
    if (status == PP_OK) {
        status = null->measure(null->plan, &pattern, null->values + row * null->width);
    }
    pp_arena_release(&memory);
    return status;
}

static void measure_rows(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const batch *self = context;
    for (size_t i = begin; i < end; i++) {
        self->statuses[i] = measure_row(self->trial, self->null, self->null->rows + i);
    }
}

pp_status pp_null_fill(const pp_trial *trial, pp_null *null, size_t rows)
{
    const size_t count = rows - null->rows;
    batch self = {trial, null, PP_NEW(trial->memory, pp_status, count)};
    double *values = PP_NEW(trial->memory, double, rows * null->width);
    if (trial->memory->failed) {
        return PP_FAIL_MEMORY(trial->job->err);
    }
    if (null->values) {
        memcpy(values, null->values, null->rows * null->width * sizeof *values);
    }
    null->values = values;
    /* Finding principal axes may call LAPACK, which must not happen on our threads. */
    pp_job job = *trial->job;
    job.pool =
        trial->domain->refit && trial->domain->window->shape->form == PP_BOX ? NULL : job.pool;
    pp_job_begin_stage(&job, "simulating", null->rows > 0 ? 0.3 : 0.1, null->rows > 0 ? 1 : 0.3);
    PP_TRY(pp_job_for(&job, count, 1, measure_rows, &self));
    for (size_t i = 0; i < count; i++) {
        if (self.statuses[i] != PP_OK) {
            return self.statuses[i] == PP_OUT_OF_MEMORY
                       ? PP_FAIL_MEMORY(job.err)
                       : PP_FAIL(job.err, PP_FAILED,
                                 "a simulated pattern was too flat to estimate "
                                 "its window: give more points, or another window");
        }
    }
    null->rows = rows;
    /* Each row equals the next exactly when all are the same. */
    if (memcmp(values, values + null->width, (rows - 1) * null->width * sizeof *values) == 0) {
        return PP_FAIL(job.err, PP_UNSUPPORTED,
                       "the test is not valid here, as the data and every simulation give the same "
                       "statistic: change radius or quadrats, or give more points");
    }
    return PP_OK;
}

size_t pp_null_wanted(const pp_trial *trial, const pp_null *null, double p_value)
{
    const size_t most = trial->simulations + 1;
    if (null->rows == 0) {
        return pp_model_is_given(trial->model, "simulations") ? most : PP_FIRST_SIMULATIONS + 1;
    }
    return null->rows < most && p_value < PLAINLY_LARGE && !pp_job_should_wrap_up(trial->job) ? most
                                                                                              : 0;
}

void pp_null_tails(const pp_trial *trial, const double *values, size_t rows, size_t stride,
                   double *high, double *low)
{
    size_t above = 0;
    size_t tied = 0;
    for (size_t row = 0; row < rows; row++) {
        above += values[row * stride] > values[0];
        tied += values[row * stride] == values[0];
    }
    pp_random random = pp_random_stream(trial->job->seed, PP_RANDOM_REFERENCE, 1);
    above += pp_random_below(&random, tied);
    *high = (double)(above + 1) / (double)rows;
    *low = (double)(rows - above) / (double)rows;
}

pp_status pp_rank_test(const pp_trial *trial, pp_measure measure, const void *plan,
                       bool high_is_clustered, pp_outcome *outcome)
{
    pp_null null = {.measure = measure, .plan = plan, .width = 1};
    for (size_t rows = 0; (rows = pp_null_wanted(trial, &null, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(trial, &null, rows));
        double tails[2];
        pp_null_tails(trial, null.values, rows, 1, &tails[0], &tails[1]);
        *outcome =
            (pp_outcome){null.values[0], .calibration = "simulated", .simulations = rows - 1};
        pp_conclude(trial, tails[!high_is_clustered], tails[high_is_clustered], outcome);
    }
    return PP_OK;
}
