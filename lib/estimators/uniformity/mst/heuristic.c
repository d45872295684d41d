#include "estimators/uniformity/mst/heuristic.h"

#include "geometry/windows/window.h"
#include "runtime/scalar.h"

#include <string.h>

/* Work is counted in coordinates compared, and a core does roughly 1e9 in a second. No further
 * sample is begun after USUAL_WORK, and the first is given up if it would need over MOST_WORK. */
#define USUAL_WORK 1e9
#define MOST_WORK 2e10

enum {
    BATCH = 2048,   /* proposals between checks of the work and of cancellation */
    TASK_SIZE = 64, /* proposals from one random stream, so that a batch can use 32 threads */
    WEIGHT_WORK = 4 /* allows for the root and the power in each point's weight */
};

typedef struct {
    pp_points data;
    const pp_window *proposal_window;
    uint64_t seed;
    size_t batch;
    double *proposals;
    bool *kept;
    double *squared_distances; /* scratch, with n values for each thread */
} rejection_sampler;

static double integer_power(double x, size_t power)
{
    double result = 1;
    for (; power > 0; power /= 2) {
        if (power % 2) {
            result *= x;
        }
        x *= x;
    }
    return result;
}

/* Returns whether all the data lie on one side of a plane through `place`. The plane's normal is
 * the sum of (x - place) / |x - place|^(d + 1), scaled so that it cannot overflow. */
static bool is_outside(pp_points data, const double *place, double *squared_distances)
{
    double least = INFINITY;
    for (size_t i = 0; i < data.n; i++) {
        squared_distances[i] =
            pp_max(pp_squared_distance(pp_point(data, i), place, data.dim), DBL_MIN);
        least = pp_min(least, squared_distances[i]);
    }
    double normal[PP_MAX_DIM];
    memset(normal, 0, data.dim * sizeof *normal);
    for (size_t i = 0; i < data.n; i++) {
        const double weight = integer_power(sqrt(least / squared_distances[i]), data.dim + 1);
        for (size_t j = 0; j < data.dim; j++) {
            normal[j] += weight * (pp_point(data, i)[j] - place[j]);
        }
    }
    const double offset = pp_dot(normal, place, data.dim);
    size_t ahead = 0;
    while (ahead < data.n && pp_dot(normal, pp_point(data, ahead), data.dim) > offset) {
        ahead++;
    }
    return ahead == data.n;
}

static void propose(void *context, size_t task, size_t worker)
{
    const rejection_sampler *self = context;
    pp_random random = pp_random_stream(self->seed, PP_RANDOM_SIMULATION,
                                        (uint32_t)(self->batch * (BATCH / TASK_SIZE) + task));
    for (size_t i = task * TASK_SIZE; i < (task + 1) * TASK_SIZE; i++) {
        double *place = self->proposals + i * self->data.dim;
        self->proposal_window->shape->sample(self->proposal_window, &random, place);
        self->kept[i] =
            !is_outside(self->data, place, self->squared_distances + worker * self->data.n);
    }
}

static pp_status draw(const pp_job *job, rejection_sampler *self, size_t most, double *coords,
                      size_t *count)
{
    const size_t n = self->data.n;
    const size_t dim = self->data.dim;
    const double batch_work = (double)BATCH * (double)n * (double)(dim + WEIGHT_WORK);
    for (; *count < n * most; self->batch++) {
        const double work = batch_work * (double)self->batch;
        /* The count is about Poisson, and this is three standard deviations above it. */
        const double optimistic_count = (double)*count + 3 * sqrt((double)*count) + 3;
        if (*count >= n && work > USUAL_WORK) {
            break;
        }
        if (work * (double)n > MOST_WORK * optimistic_count) {
            return PP_FAIL(
                job->err, PP_LIMIT_EXCEEDED,
                "only %zu of %zu points drawn around the data fell near their hull, so "
                "sampling it would not finish: set scale to whiten, use fewer columns, or "
                "use the combined test",
                *count, self->batch * BATCH);
        }
        pp_pool_run(job->pool, BATCH / TASK_SIZE, propose, self);
        for (size_t i = 0; i < BATCH && *count < n * most; i++) {
            memcpy(coords + *count * dim, self->proposals + i * dim, dim * sizeof *coords);
            *count += self->kept[i];
        }
        PP_TRY(pp_job_check(job));
    }
    return PP_OK;
}

/* Proposals come from the unbiased box or the smallest ball, whichever is smaller. */
pp_status pp_sample_near_hull(const pp_job *job, pp_arena *memory, pp_points data, size_t most,
                              pp_points *samples)
{
    double *coords = PP_NEW(memory, double, most *data.n *data.dim);
    rejection_sampler self = {
        data, .seed = job->seed, .proposals = PP_NEW(memory, double, BATCH *data.dim),
        .kept = PP_NEW(memory, bool, BATCH),
        .squared_distances = PP_NEW(memory, double, pp_pool_size(job->pool) * data.n)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_window *box = NULL;
    pp_window *ball = NULL;
    size_t count = 0;
    pp_status status = pp_window_estimate(data, "unbiased-box", &box, job->err);
    if (status == PP_OK) {
        status = pp_window_estimate(data, "ball", &ball, job->err);
    }
    if (status == PP_OK) {
        self.proposal_window = box->log_volume < ball->log_volume ? box : ball;
        status = draw(job, &self, most, coords, &count);
    }
    pp_window_destroy(box);
    pp_window_destroy(ball);
    *samples = (pp_points){coords, count - count % data.n, data.dim};
    return status;
}
