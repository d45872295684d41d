#include "output/trace.h"

#include "globe.h"
#include "input/units.h"

#include <math.h>
#include <stdlib.h>

/* The longest steps along an edge, in km. Those of rings are short, so that neighbouring rings meet
 * and a hole stays inside its ring. Those of lines are long, so that a fault keeps its own vertices
 * and only a line across a continent bends. The most steps take a ring half way round the Earth. */
enum { RING_STEP = 10, LINE_STEP = 500, MOST_STEPS = 2000 };

/* A ring's step is at most this share of its distance from a pole, or 3 degrees of longitude. */
#define POLAR_STEP 0.05

map_frame map_frame_of(const loaded *source, bool in_space)
{
    map_frame self = {source, in_space, {{INFINITY, INFINITY}, {INFINITY, INFINITY}}};
    for (size_t north = 0; source->projection && north < 2; north++) {
        const double pole[2] = {source->centre[0], north ? 90 : -90};
        (void)pp_projection_forward(source->projection, pole, 1, self.poles[north], NULL);
    }
    return self;
}

int copy_of_map(double longitude)
{
    return (int)lround(longitude / 360);
}

static double distance_to_edge(const double *point, const double *from, const double *to)
{
    const double edge[2] = {to[0] - from[0], to[1] - from[1]};
    const double offset[2] = {point[0] - from[0], point[1] - from[1]};
    const double along =
        (offset[0] * edge[0] + offset[1] * edge[1]) / (edge[0] * edge[0] + edge[1] * edge[1]);
    const double share = fmin(fmax(along, 0), 1);
    return hypot(offset[0] - share * edge[0], offset[1] - share * edge[1]);
}

/* Straight in the plane is not straight in degrees, so an edge is cut into steps. */
static size_t count_steps(const map_frame *frame, bool of_ring, const double *from,
                          const double *to)
{
    const double length = hypot(to[0] - from[0], to[1] - from[1]);
    if (!frame->source->projection || length == 0) {
        return 1;
    }
    double longest = globe_length(frame->source, of_ring ? RING_STEP : LINE_STEP);
    for (size_t north = 0; of_ring && north < 2; north++) {
        longest = fmin(longest, POLAR_STEP * distance_to_edge(frame->poles[north], from, to));
    }
    return 1 + (size_t)fmin(length / longest, MOST_STEPS);
}

/* With `at` NULL this only counts. */
static size_t walk_edges(const map_frame *frame, const shape *found, double (*at)[3])
{
    size_t count = 0;
    const size_t axes = frame->in_space ? 3 : 2;
    const size_t total = found->count + found->closed;
    for (size_t i = 0; i < total; i++) {
        const double *from = found->points + i % found->count * found->dim;
        const double *to =
            i + 1 < total ? found->points + (i + 1) % found->count * found->dim : from;
        const size_t steps = count_steps(frame, found->closed, from, to);
        for (size_t step = 0; at && step < steps; step++) {
            for (size_t j = 0; j < axes; j++) {
                at[count + step][j] = from[j] + (double)step / (double)steps * (to[j] - from[j]);
            }
        }
        count += steps;
    }
    return count;
}

/* Section 4 of RFC 7946 makes the third number a height in metres. Points that are not on the Earth
 * keep their own unit. */
static double height_of(const loaded *source, double third)
{
    const double upward = source->vertical.is_depth ? -third : third;
    return source->projection && !globe_is_sky(source) ? upward * UNIT_KM : upward;
}

static void put_on_globe(const pp_projection *projection, const trace *path)
{
    for (size_t i = 0; i < path->count; i++) {
        (void)pp_projection_inverse(projection, path->at[i], 1, path->at[i], NULL);
    }
    for (size_t i = 1; i < path->count; i++) {
        path->at[i][0] -= 360 * copy_of_map(path->at[i][0] - path->at[i - 1][0]);
    }
}

trace trace_shape(const map_frame *frame, const shape *found)
{
    const size_t count = walk_edges(frame, found, NULL);
    const trace path = {calloc(count + 1, sizeof *path.at), count};
    if (!path.at) {
        return (trace){0};
    }
    (void)walk_edges(frame, found, path.at);
    for (size_t i = 0; i < count; i++) {
        path.at[i][2] = height_of(frame->source, path.at[i][2]);
    }
    if (frame->source->projection) {
        put_on_globe(frame->source->projection, &path);
    }
    return path;
}
