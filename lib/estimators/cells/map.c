#include "estimators/cells/map.h"

#include "geometry/shapes/polygon.h"
#include "geometry/shapes/sweep.h"
#include "numeric/order.h"
#include "simulate/draw.h"

enum { POINTS_PER_TASK = 1024 }; /* enough to be worth handing to a thread */

typedef struct {
    const pp_result *result;
    pp_polygon region;
    const pp_query *query;
    double clutter_rate, feature_rate;
    /* For drawing: the clutter, then each feature. */
    size_t count;
    double *running_counts;
    pp_triangles *triangles;
} map;

static const double no_shift[2] = {0, 0};

static pp_status read_map(const pp_job *job, pp_arena *memory, const pp_result *result, map *self)
{
    if (result->dim != 2) {
        return PP_FAIL(job->err, PP_UNSUPPORTED,
                       "cells maps its region only in the plane: read the per-point fields, or fit "
                       "two columns");
    }
    *self = (map){.result = result,
                  .clutter_rate = *pp_result_reals(result, "clutter_rate"),
                  .feature_rate = *pp_result_reals(result, "feature_rate")};
    const size_t count = pp_result_array(result, "ring_sizes")->count;
    size_t *sizes = PP_NEW(memory, size_t, count);
    if (!sizes) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t ring = 0; ring < count; ring++) {
        sizes[ring] = (size_t)pp_result_ints(result, "ring_sizes")[ring];
    }
    pp_polygon_build(memory, (pp_rings){pp_result_reals(result, "ring_points"), sizes, count},
                     no_shift, &self->region);
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

static void predict_range(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const map *self = context;
    const pp_window *window = self->result->window;
    const double slack = pp_window_slack(window);
    for (size_t i = begin; i < end; i++) {
        const bool inside =
            pp_polygon_contains(&self->region, self->query->coords + 2 * i, no_shift, slack);
        if (self->query->quantity == PP_CELLS_PROBABILITY) {
            self->query->values[i] = inside;
        } else {
            self->query->values[i] = inside ? self->feature_rate : self->clutter_rate;
        }
    }
}

pp_status pp_cells_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_query *query)
{
    map self;
    PP_TRY(read_map(job, memory, result, &self));
    self.query = query;
    return pp_job_for(job, query->n, POINTS_PER_TASK, predict_range, &self);
}

/* Clutter is proposed over the whole window, and rejected in the region. */
static int64_t propose(const void *context, pp_random *random, double *point)
{
    const map *self = context;
    const size_t label = pp_draw_by_weight(random, self->running_counts, self->count + 1);
    const pp_window *window = self->result->window;
    if (label > 0) {
        pp_triangles_sample(&self->triangles[label], no_shift, random, point);
        return window->shape->contains(window, point) ? (int64_t)label : PP_REJECTED;
    }
    window->shape->sample(window, random, point);
    return pp_polygon_contains(&self->region, point, no_shift, 0) ? PP_REJECTED : 0;
}

/* Cuts each feature into triangles. A feature's rings come one after another. */
static pp_status divide_features(const pp_job *job, pp_arena *memory, map *self)
{
    const int64_t *labels = pp_result_ints(self->result, "ring_labels");
    pp_rings rest = self->region.rings;
    self->running_counts[0] = self->clutter_rate * self->result->window->volume;
    for (size_t label = 1; label <= self->count; label++) {
        pp_rings own = {rest.coords, rest.sizes, 0};
        for (; rest.count > 0 && *labels == (int64_t)label; labels++, own.count++, rest.count--) {
            rest.coords += 2 * *rest.sizes++;
        }
        self->triangles[label] = pp_triangles_in(memory);
        PP_TRY(pp_sweep_rings(own, NULL, &self->triangles[label], job->err));
        self->running_counts[label] =
            self->running_counts[label - 1] + self->feature_rate * self->triangles[label].area;
    }
    return PP_OK;
}

pp_status pp_cells_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                          const pp_draws *draws)
{
    map self;
    PP_TRY(read_map(job, memory, result, &self));
    self.count = (size_t)*pp_result_ints(result, "n_features");
    self.running_counts = PP_NEW(memory, double, self.count + 1);
    self.triangles = PP_NEW(memory, pp_triangles, self.count + 1);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(divide_features(job, memory, &self));
    return pp_draw_independent(job, 2, propose, &self, draws);
}

bool pp_cells_is_usable(const pp_result *result)
{
    return result->window &&
           pp_result_divides(result, "ring_sizes", 1, PP_MAX_ROWS, "ring_points") &&
           *pp_result_ints(result, "n_features") ==
               (int64_t)pp_result_array(result, "counts")->count;
}
