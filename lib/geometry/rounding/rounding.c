#include "geometry/rounding/rounding.h"

#include "geometry/projection.h"
#include "geometry/shapes/extent.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* Mixed precisions are estimated from at most this many points. A precision takes ten of them, so
 * one row in a thousand is enough to show it. */
enum { SAMPLE = 16384 };

static bool is_stated(const pp_dataset *data, size_t axis)
{
    return data->rounding && data->rounding[axis] >= 0;
}

/* A degree of longitude is longest at the latitude that is nearest the equator. */
static pp_status restore_degrees(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                                 pp_rounding *self)
{
    const pp_points points = data->points;
    const pp_places *places = self->places = data->places;
    double *coords = pp_arena_copy(memory, points.coords, points.n * points.dim, sizeof *coords);
    if (!coords) {
        return PP_FAIL_MEMORY(job->err);
    }
    double least_latitude = 90;
    for (size_t i = 0; i < points.n; i++) {
        const double *place = places->degrees + 2 * pp_dataset_row(data, i);
        coords[i * points.dim + places->east] = place[0];
        coords[i * points.dim + places->north] = place[1];
        least_latitude = pp_min(least_latitude, fabs(place[1]));
    }
    self->recorded.coords = coords;
    self->scales[places->north] = pp_projection_degree(places->projection);
    self->scales[places->east] = self->scales[places->north] * cos(least_latitude * PP_PI / 180);
    return PP_OK;
}

static pp_points take_sample(pp_arena *memory, pp_points points)
{
    if (points.n <= SAMPLE) {
        return points;
    }
    double *coords = PP_NEW(memory, double, SAMPLE *points.dim);
    for (size_t i = 0; coords && i < SAMPLE; i++) {
        memcpy(coords + i * points.dim, pp_scattered_point(points, i), points.dim * sizeof *coords);
    }
    return (pp_points){coords, SAMPLE, points.dim};
}

/* The two coordinates of a map are rounded together. Any other, such as a depth, has its own
 * steps. */
static pp_status find_mixed(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                            pp_rounding *self)
{
    const size_t dim = self->recorded.dim;
    const pp_points sample = take_sample(memory, self->recorded);
    self->mixed = PP_NEW(memory, pp_precisions, dim);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    const size_t east = self->places ? self->places->east : 0;
    const size_t north = self->places ? self->places->north : 1;
    const bool paired = dim > 1 && !is_stated(data, east) && !is_stated(data, north);
    for (size_t j = 0; j < dim; j++) {
        if (is_stated(data, j) || (paired && j == north)) {
            continue;
        }
        pp_precisions *found = &self->mixed[self->mixed_count];
        found->axes[0] = j;
        found->axes[1] = north;
        found->axis_count = paired && j == east ? 2 : 1;
        PP_TRY(pp_find_precisions(job, sample, found));
        self->mixed_count += found->count > 0;
    }
    return PP_OK;
}

static bool is_mixed_on(const pp_precisions *precisions, size_t which)
{
    bool mixed = false;
    for (size_t k = 0; k < precisions->count; k++) {
        mixed |= precisions->coarse[k].rounds[which];
    }
    return mixed;
}

static void take_usual_steps(pp_rounding *self)
{
    for (size_t m = 0; m < self->mixed_count; m++) {
        pp_precisions *precisions = &self->mixed[m];
        for (size_t a = 0; a < precisions->axis_count; a++) {
            if (is_mixed_on(precisions, a)) {
                self->steps[precisions->axes[a]] = pp_usual_step(precisions, a);
            } else {
                precisions->grains[a] = self->steps[precisions->axes[a]];
            }
        }
    }
}

static void summarise(pp_rounding *self, double floor)
{
    pp_resolution *resolution = &self->resolution;
    *resolution = (pp_resolution){.finest = INFINITY, .floor = floor};
    for (size_t j = 0; j < self->recorded.dim; j++) {
        resolution->steps[j] = pp_max(self->steps[j] * self->scales[j], floor);
        resolution->finest = pp_min(resolution->finest, resolution->steps[j]);
    }
    resolution->coarsest = pp_coarsest_usual_step(self);
    for (size_t m = 0; m < self->mixed_count; m++) {
        const pp_precisions *precisions = &self->mixed[m];
        for (size_t k = 0; k < precisions->count; k++) {
            for (size_t a = 0; a < precisions->axis_count; a++) {
                const double step = precisions->coarse[k].step * self->scales[precisions->axes[a]];
                if (precisions->coarse[k].rounds[a]) {
                    resolution->coarsest = pp_max(resolution->coarsest, step);
                }
            }
        }
    }
}

pp_status pp_find_rounding(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           double given, pp_rounding *self)
{
    *self = (pp_rounding){.recorded = data->points};
    for (size_t j = 0; j < data->points.dim; j++) {
        self->steps[j] = given;
        self->scales[j] = 1;
    }
    if (given < 0) {
        if (data->places) {
            PP_TRY(restore_degrees(job, memory, data, self));
        }
        PP_TRY(pp_find_grid_steps(self->recorded, self->steps, job->err));
        for (size_t j = 0; j < data->points.dim; j++) {
            if (is_stated(data, j)) {
                self->steps[j] = data->rounding[j];
            }
        }
        PP_TRY(find_mixed(job, memory, data, self));
        take_usual_steps(self);
    }
    summarise(self, pp_least_step(data->points));
    return PP_OK;
}

void pp_steps_of_point(const pp_rounding *self, size_t point, double *steps)
{
    memcpy(steps, self->steps, self->recorded.dim * sizeof *steps);
    for (size_t m = 0; m < self->mixed_count; m++) {
        pp_precisions_of_point(&self->mixed[m], pp_point(self->recorded, point), steps);
    }
}

double pp_coarsest_usual_step(const pp_rounding *self)
{
    double coarsest = 0;
    for (size_t j = 0; j < self->recorded.dim; j++) {
        coarsest = pp_max(coarsest, self->resolution.steps[j]);
    }
    return coarsest;
}
