#include "geometry/windows/remote.h"

#include "geometry/shapes/extent.h"
#include "numeric/order.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* A value this many times as far from the median as the rest makes the box 2.5 times as long. The
 * rest then fill well under half of it, and pass for a feature. */
#define LEAST_DISTANCE_RATIO 4.0

/* In a tail that falls as a power, the log ratio of the kth and the next greatest distance is
 * exponential, with a mean of 1 / k times the tail's index (Renyi's representation). A gap must be
 * this many times that mean. Allowing for the error in the index, about one such tail in 200 has
 * one. */
#define LEAST_GAP_IN_TAIL_UNITS 8.0

/* More rows than this share are part of the pattern, even if they all have one value. */
#define GREATEST_SHARE 0.2

enum {
    /* The median need only lie among the bulk of the points, so a sample gives it. */
    SAMPLE = 1024,
    /* Remote values may number three, and one more for each thousand points, up to a limit. More
     * than that are sparse clutter around a dense feature. */
    FEW_VALUES = 3,
    POINTS_PER_FURTHER_VALUE = 1000,
    MOST_VALUES = 32,
    /* The index of the tail is estimated from so many points, to within a fifth. */
    TAIL_POINTS = 24,
    /* Fewer points than this say nothing of how far a further one may lie. */
    FEWEST_POINTS = 10,
    KEPT = MOST_VALUES + TAIL_POINTS + 1,
};

typedef struct {
    double distance;
    size_t points;
} extreme;

/* The greatest distinct distances from the median along one axis, falling. */
typedef struct {
    extreme extremes[KEPT];
    size_t count;
} tail;

static double sample_median(pp_points points, size_t axis)
{
    double sample[SAMPLE];
    const size_t count = pp_min_size(points.n, SAMPLE);
    for (size_t i = 0; i < count; i++) {
        sample[i] = pp_scattered_point(points, i)[axis];
    }
    return pp_select(sample, count, count / 2).value;
}

static void add_to_tail(tail *self, double distance)
{
    if (self->count == KEPT && distance < self->extremes[KEPT - 1].distance) {
        return;
    }
    size_t place = 0;
    while (place < self->count && self->extremes[place].distance > distance) {
        place++;
    }
    if (place < self->count && self->extremes[place].distance == distance) {
        self->extremes[place].points++;
        return;
    }
    self->count = pp_min_size(self->count + 1, KEPT);
    memmove(self->extremes + place + 1, self->extremes + place,
            (self->count - 1 - place) * sizeof(extreme));
    self->extremes[place] = (extreme){distance, 1};
}

/* Hill's estimate of the index, from `wanted` points that begin at extreme `first`: the mean log
 * ratio of their distances to the next. It is infinite if the next is at the median. */
static double tail_index(const tail *self, size_t first, size_t wanted)
{
    double sum = 0;
    size_t taken = 0;
    size_t next = first;
    while (next + 1 < self->count && taken + self->extremes[next].points <= wanted) {
        sum += (double)self->extremes[next].points * log(self->extremes[next].distance);
        taken += self->extremes[next++].points;
    }
    if (self->extremes[next].distance == 0) {
        return INFINITY;
    }
    return (sum - (double)taken * log(self->extremes[next].distance)) / (double)wanted;
}

/* The distance beyond which values are remote; infinite if none is. */
static double remote_limit(const tail *self, size_t n)
{
    const size_t most = pp_min_size(FEW_VALUES + n / POINTS_PER_FURTHER_VALUE, MOST_VALUES);
    double limit = INFINITY;
    size_t beyond = 0;
    for (size_t k = 1; k <= most && k < self->count; k++) {
        beyond += self->extremes[k - 1].points;
        const double outer = self->extremes[k - 1].distance;
        const double inner = self->extremes[k].distance;
        if ((double)beyond > GREATEST_SHARE * (double)n || inner == 0) {
            break;
        }
        /* In a small pattern, only the outer third counts as the tail. */
        const double index = tail_index(self, k, pp_min_size(TAIL_POINTS, (n - beyond) / 3));
        if (outer > LEAST_DISTANCE_RATIO * inner &&
            (double)k * (log(outer) - log(inner)) > LEAST_GAP_IN_TAIL_UNITS * index) {
            limit = inner;
        }
    }
    return limit;
}

pp_status pp_find_remote(const pp_job *job, pp_points points, uint8_t *remote, size_t *count)
{
    memset(remote, 0, points.n);
    *count = 0;
    for (size_t j = 0; j < points.dim && points.n >= FEWEST_POINTS; j++) {
        PP_TRY(pp_job_check(job));
        const double median = sample_median(points, j);
        tail furthest = {0};
        for (size_t i = 0; i < points.n; i++) {
            add_to_tail(&furthest, fabs(pp_point(points, i)[j] - median));
        }
        const double limit = remote_limit(&furthest, points.n);
        for (size_t i = 0; i < points.n && isfinite(limit); i++) {
            if (!remote[i] && fabs(pp_point(points, i)[j] - median) > limit) {
                remote[i] = 1;
                ++*count;
            }
        }
    }
    return PP_OK;
}

void pp_dataset_view_without(pp_arena *memory, const pp_dataset *data, const uint8_t *omitted,
                             pp_dataset *rest)
{
    const size_t dim = data->points.dim;
    double *coords = PP_NEW(memory, double, data->points.n *dim);
    uint32_t *rows = PP_NEW(memory, uint32_t, data->points.n);
    size_t kept = 0;
    for (size_t i = 0; i < data->points.n && !memory->failed; i++) {
        if (!omitted[i]) {
            memcpy(coords + kept * dim, pp_point(data->points, i), dim * sizeof *coords);
            rows[kept++] = (uint32_t)pp_dataset_row(data, i);
        }
    }
    *rest = *data;
    rest->points = (pp_points){coords, kept, dim};
    rest->row_of = rows;
    rest->window = NULL;
    rest->estimate = NULL;
}
