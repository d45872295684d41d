#include "estimators/uniformity/null.h"

#include <string.h>

/* From 199 simulations, a p-value this large is 5 standard errors above 0.05. */
#define CLEARLY_LARGE_P 0.2

/* A test that finishes early still takes the data and 19 simulations, the fewest that can reject at
 * the 5 % level. */
enum { FEWEST_ROWS = 20 };

typedef struct {
    const pp_test_request *request;
    pp_null_table *table;
    pp_status *statuses;
} row_batch;

static pp_status measure_row(const pp_test_request *request, const pp_null_table *table, size_t row)
{
    const pp_domain *domain = request->domain;
    pp_arena memory = {0};
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_NULL_PATTERNS, (uint32_t)row);
    const pp_job serial_job = {0};
    pp_pattern pattern = {domain->points, &serial_job, &memory, &random};
    pp_status status = PP_OK;
    if (row > 0 || table->size > 0) {
        status = pp_domain_simulate(domain, &memory, table->size ? table->size : domain->points.n,
                                    &random, &pattern.points);
    }
    if (status == PP_OK) {
        status = table->measure(table->plan, &pattern, table->values + row * table->width);
    }
    pp_arena_release(&memory);
    return status;
}

static void measure_rows(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const row_batch *self = context;
    for (size_t i = begin; i < end; i++) {
        const size_t row = self->table->rows + i;
        if (row >= FEWEST_ROWS && pp_job_should_wrap_up(self->request->job)) {
            self->statuses[i] = PP_CANCELLED;
        } else {
            self->statuses[i] = measure_row(self->request, self->table, row);
        }
    }
}

/* Adds the new rows to the table, up to the first that was skipped. Which that is does not depend
 * on the values, so the data's rank among them is still an exact p-value. */
static pp_status keep_rows(const row_batch *self, size_t count, pp_error *err)
{
    for (size_t i = 0; i < count && self->statuses[i] != PP_CANCELLED; i++) {
        if (self->statuses[i] == PP_OUT_OF_MEMORY) {
            return PP_FAIL_MEMORY(err);
        }
        if (self->statuses[i] != PP_OK) {
            return PP_FAIL(err, PP_FAILED,
                           "a simulated pattern was too flat to estimate its window: give more "
                           "points, or another window");
        }
        self->table->rows++;
    }
    return PP_OK;
}

pp_status pp_null_fill(const pp_test_request *request, pp_null_table *table, size_t rows)
{
    const size_t count = rows - table->rows;
    row_batch self = {request, table, PP_NEW(request->memory, pp_status, count)};
    double *values = PP_NEW(request->memory, double, rows * table->width);
    if (request->memory->failed) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    if (table->values) {
        memcpy(values, table->values, table->rows * table->width * sizeof *values);
    }
    table->values = values;
    /* Finding principal axes may call LAPACK, which must not happen on our threads. */
    pp_job job = *request->job;
    if (request->domain->refit && request->domain->window->shape->form == PP_BOX) {
        job.pool = NULL;
    }
    if (table->rows == 0) {
        pp_job_begin_stage(&job, "simulating", 0.1, 0.3);
    } else {
        pp_job_begin_stage(&job, "simulating", 0.3, 1);
    }
    PP_TRY(pp_job_for(&job, count, 1, measure_rows, &self));
    PP_TRY(keep_rows(&self, count, job.err));
    /* Each row equals the next exactly when all are the same. */
    if (memcmp(values, values + table->width, (table->rows - 1) * table->width * sizeof *values) ==
        0) {
        return PP_FAIL(job.err, PP_UNSUPPORTED,
                       "the test is not valid here, as the data and every simulation give the same "
                       "statistic: change radius or quadrats, or give more points");
    }
    return PP_OK;
}

size_t pp_null_rows_wanted(const pp_test_request *request, const pp_null_table *table,
                           double p_value)
{
    const size_t most = request->simulations + 1;
    if (table->rows == 0) {
        return pp_model_is_given(request->model, "simulations") ? most : PP_FIRST_SIMULATIONS + 1;
    }
    if (table->rows < most && p_value < CLEARLY_LARGE_P && !pp_job_should_wrap_up(request->job)) {
        return most;
    }
    return 0;
}

void pp_null_tails(const pp_test_request *request, const double *values, size_t rows, size_t stride,
                   double *high, double *low)
{
    size_t above = 0;
    size_t tied = 0;
    for (size_t row = 0; row < rows; row++) {
        above += values[row * stride] > values[0];
        tied += values[row * stride] == values[0];
    }
    pp_random random = pp_random_stream(request->job->seed, PP_RANDOM_REFERENCE, 1);
    above += pp_random_below(&random, tied);
    *high = (double)(above + 1) / (double)rows;
    *low = (double)(rows - above) / (double)rows;
}

pp_status pp_rank_test(const pp_test_request *request, pp_measure measure, const void *plan,
                       bool high_is_clustered, pp_outcome *outcome)
{
    pp_null_table table = {.measure = measure, .plan = plan, .width = 1};
    for (size_t rows = 0; (rows = pp_null_rows_wanted(request, &table, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(request, &table, rows));
        double high = 0;
        double low = 0;
        pp_null_tails(request, table.values, table.rows, 1, &high, &low);
        *outcome = (pp_outcome){table.values[0], .calibration = "simulated",
                                .simulations = table.rows - 1};
        if (high_is_clustered) {
            pp_conclude(request, high, low, outcome);
        } else {
            pp_conclude(request, low, high, outcome);
        }
    }
    return PP_OK;
}
