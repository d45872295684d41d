#include "estimators/uniformity/heuristic.h"

#include "geometry/windows/window.h"
#include "runtime/scalar.h"

#include <string.h>

#define USUAL_WORK 1e9 /* coordinates compared, after which no further sample is begun */
#define MOST_WORK 2e10

enum { BATCH = 2048, GRAIN = 64 };

typedef struct {
    pp_points data;
    const pp_window *around;
    uint64_t seed;
    size_t batch;
    double *proposals;
    bool *kept;
    double *squares; /* for each thread, a distance for each point */
} rejection;

static double whole_power(double x, size_t power)
{
    double result = 1;
    for (; power > 0; power /= 2) {
        result *= power % 2 ? x : 1;
        x *= x;
    }
    return result;
}

/* Whether all the data lie on one side of the plane through `place` whose normal is the sum of
 * (x - place) / |x - place|^(d + 1). */
static bool is_outside(pp_points data, const double *place, double *squares)
{
    double least = INFINITY;
    for (size_t i = 0; i < data.n; i++) {
        squares[i] = pp_max(pp_squared_distance(pp_point(data, i), place, data.dim), DBL_MIN);
        least = pp_min(least, squares[i]);
    }
    double normal[PP_MAX_DIM];
    memset(normal, 0, data.dim * sizeof *normal);
    for (size_t i = 0; i < data.n; i++) {
        const double weight = whole_power(sqrt(least / squares[i]), data.dim + 1);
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
    const rejection *self = context;
    pp_random random = pp_random_stream(self->seed, PP_RANDOM_SIMULATION,
                                        (uint32_t)(self->batch * (BATCH / GRAIN) + task));
    for (size_t i = task * GRAIN; i < (task + 1) * GRAIN; i++) {
        double *place = self->proposals + i * self->data.dim;
        self->around->shape->sample(self->around, &random, place);
        self->kept[i] = !is_outside(self->data, place, self->squares + worker * self->data.n);
    }
}

static pp_status draw(const pp_job *job, rejection *self, size_t most, double *coords,
                      size_t *count)
{
    const size_t n = self->data.n;
    const size_t dim = self->data.dim;
    const double batch_work = (double)BATCH * (double)n * (double)(dim + 4);
    for (; *count < n * most; self->batch++) {
        const double work = batch_work * (double)self->batch;
        const double hopeful = (double)*count + 3 * sqrt((double)*count) + 3;
        if (*count >= n && work > USUAL_WORK) {
            break;
        }
        if (work * (double)n > MOST_WORK * hopeful) {
            return PP_FAIL(
                job->err, PP_LIMIT_EXCEEDED,
                "only %zu of %zu points drawn around the data fell near their hull, so "
                "sampling it would not finish: set scale to whiten, use fewer columns, or "
                "use the combined test",
                *count, self->batch * BATCH);
        }
        pp_pool_run(job->pool, BATCH / GRAIN, propose, self);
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
    rejection self = {data, .seed = job->seed, .proposals = PP_NEW(memory, double, BATCH *data.dim),
                      .kept = PP_NEW(memory, bool, BATCH),
                      .squares = PP_NEW(memory, double, pp_pool_size(job->pool) * data.n)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_window *box = NULL;
    pp_window *ball = NULL;
    size_t count = 0;
    pp_status status = pp_window_estimate(data, "unbiased-box", &box, job->err);
    status = status == PP_OK ? pp_window_estimate(data, "ball", &ball, job->err) : status;
    if (status == PP_OK) {
        self.around = box->log_volume < ball->log_volume ? box : ball;
        status = draw(job, &self, most, coords, &count);
    }
    pp_window_destroy(box);
    pp_window_destroy(ball);
    *samples = (pp_points){coords, count - count % data.n, data.dim};
    return status;
}
