#include "geometry/windows/resolution.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/projection.h"
#include "geometry/shapes/extent.h"
#include "runtime/error.h"
#include "runtime/scalar.h"

#include <string.h>

/* A place's random numbers are keyed by its position in the bounding box, counted in this many
 * parts. That tells places apart, yet is far too coarse to be changed by a change of units. */
#define KEY_PARTS 0x1p24

enum {
    /* A point whose cell is mostly outside the window stays where it is after this many tries. */
    DITHER_ATTEMPTS = 32,
    /* Outermost rows with no more points than this are too sparse to be judged full. */
    SPARSE_EDGES = 8,
    POINTS_PER_TASK = 1 << 15,
};

/* Points are moved in the units in which they were recorded, and then projected. */
typedef struct {
    const pp_rounding *rounding;
    const pp_window *window;       /* they stay in it; NULL if `limits` is enough */
    double *coords;                /* recorded at first, and in the dataset's units once moved */
    double bounds[2 * PP_MAX_DIM]; /* of the recorded points */
    double limits[2 * PP_MAX_DIM]; /* within which they move */
    double stretches[PP_MAX_DIM];  /* of the cells; see centre_in_cells */
    double least_moved;            /* no step that is this long or shorter is undone */
    bool widened;                  /* whether the limits reach past the bounds */
} dither;

/* Rounding to the nearest leaves the outermost rows of a grid half full, and their cells end at the
 * bounding box. Truncation, or counting in pixels, leaves them full, and their cells reach past it.
 * The test is whether they hold three quarters as many points as the next rows, which is midway
 * between the two cases. */
static bool has_full_edges(pp_points points, size_t axis, const double *bounds, double step)
{
    size_t rows[2] = {0, 0}; /* the outermost, and the next */
    for (size_t i = 0; i < points.n; i++) {
        const double x = pp_point(points, i)[axis];
        const double depth = pp_min(x - bounds[0], bounds[1] - x) / step;
        rows[0] += depth < 0.5;
        rows[1] += depth >= 0.5 && depth < 1.5;
    }
    return rows[0] > SPARSE_EDGES && 4 * rows[0] > 3 * rows[1];
}

/* If the outermost rows of the grid are full and within a step of a known box's faces, then the
 * grid's cells fill that box. This moves each point to the middle of its cell, and sets the cells'
 * side. The step is an estimate, so it is allowed an error of 1 %. */
static void centre_in_cells(const pp_window *box, size_t axis, double *coords, size_t n,
                            double *step)
{
    const pp_points points = {coords, n, box->dim};
    const double *faces = box->bounds + 2 * axis;
    double bounds[2 * PP_MAX_DIM];
    pp_bounding_box(points, bounds);
    const double *rows = bounds + 2 * axis;
    if (rows[0] - faces[0] > 1.01 * *step || faces[1] - rows[1] > 1.01 * *step ||
        !has_full_edges(points, axis, rows, *step)) {
        return;
    }
    const double scale = (faces[1] - faces[0]) / (rows[1] - rows[0] + *step);
    for (double *x = coords + axis; x < coords + n * box->dim; x += box->dim) {
        *x = faces[0] + (*x - rows[0] + *step / 2) * scale;
    }
    *step *= scale;
}

static pp_points points_of(const dither *self)
{
    return (pp_points){self->coords, self->rounding->recorded.n, self->rounding->recorded.dim};
}

static bool is_rounded(const dither *self, size_t axis)
{
    const pp_resolution *resolution = &self->rounding->resolution;
    return resolution->steps[axis] > pp_max(resolution->floor, self->least_moved);
}

/* With no window, the limits are the bounding box of the recorded points. */
static void limit_to_points(dither *self)
{
    const pp_points points = points_of(self);
    memcpy(self->limits, self->bounds, 2 * points.dim * sizeof *self->limits);
    for (size_t j = 0; j < points.dim; j++) {
        const double step = self->rounding->steps[j];
        if (is_rounded(self, j) && has_full_edges(points, j, self->bounds + 2 * j, step)) {
            self->limits[2 * j] = pp_max(self->bounds[2 * j] - step / 2, -PP_MAX_COORDINATE);
            self->limits[2 * j + 1] = pp_min(self->bounds[2 * j + 1] + step / 2, PP_MAX_COORDINATE);
            self->widened = true;
        }
    }
}

static void limit_to_window(dither *self)
{
    const pp_points points = points_of(self);
    const pp_places *places = self->rounding->places;
    for (size_t j = 0; j < points.dim; j++) {
        const bool projected = places && (j == places->east || j == places->north);
        self->limits[2 * j] = projected ? -INFINITY : self->window->bounds[2 * j];
        self->limits[2 * j + 1] = projected ? INFINITY : self->window->bounds[2 * j + 1];
        if (!projected && is_rounded(self, j) && pp_window_is_box(self->window)) {
            double step = self->rounding->steps[j];
            centre_in_cells(self->window, j, self->coords, points.n, &step);
            self->stretches[j] = step / self->rounding->steps[j];
        }
    }
}

static void set_limits(dither *self)
{
    const pp_points points = points_of(self);
    const pp_places *places = self->rounding->places;
    for (size_t i = 0; places && i < points.n; i++) {
        double *longitude = self->coords + i * points.dim + places->east;
        *longitude = pp_projection_unwrap(places->projection, *longitude);
    }
    for (size_t j = 0; j < points.dim; j++) {
        self->stretches[j] = 1;
    }
    pp_bounding_box(points, self->bounds);
    if (self->window) {
        limit_to_window(self);
    } else {
        limit_to_points(self);
    }
    if (places) {
        double *latitudes = self->limits + 2 * places->north;
        latitudes[0] = pp_max(latitudes[0], -90);
        latitudes[1] = pp_min(latitudes[1], 90);
    }
}

static void project(const pp_places *places, double *point)
{
    double place[2] = {point[places->east], point[places->north]};
    pp_project_place(places->projection, place, place);
    point[places->east] = place[0];
    point[places->north] = place[1];
}

/* Writes the sides of a point's cell, and returns whether it is to be moved at all. */
static bool find_cell(const dither *self, size_t index, double *sides)
{
    const pp_rounding *rounding = self->rounding;
    bool moves = false;
    pp_steps_of_point(rounding, index, sides);
    for (size_t j = 0; j < rounding->recorded.dim; j++) {
        const double length = pp_max(sides[j] * rounding->scales[j], rounding->resolution.floor);
        sides[j] = 0;
        if (length > self->least_moved) {
            sides[j] = length / rounding->scales[j] * self->stretches[j];
            moves = true;
        }
    }
    return moves;
}

/* `original` is the point in the dataset's units. */
static void move_point(const dither *self, size_t index, const double *original, pp_random *random)
{
    const size_t dim = self->rounding->recorded.dim;
    double *point = self->coords + index * dim;
    double sides[PP_MAX_DIM];
    const bool moves = find_cell(self, index, sides);
    for (size_t attempt = 0; moves && attempt < DITHER_ATTEMPTS; attempt++) {
        double moved[PP_MAX_DIM];
        for (size_t j = 0; j < dim; j++) {
            const double from = pp_max(point[j] - sides[j] / 2, self->limits[2 * j]);
            const double to = pp_min(point[j] + sides[j] / 2, self->limits[2 * j + 1]);
            moved[j] = from + pp_random_uniform(random) * (to - from);
        }
        if (self->rounding->places) {
            project(self->rounding->places, moved);
        }
        if (!self->window || self->window->shape->contains(self->window, moved)) {
            memcpy(point, moved, dim * sizeof *point);
            return;
        }
    }
    memcpy(point, original, dim * sizeof *point);
}

static uint64_t key_of(const dither *self, size_t index)
{
    const pp_points points = points_of(self);
    double parts[PP_MAX_DIM];
    for (size_t j = 0; j < points.dim; j++) {
        const double range = self->bounds[2 * j + 1] - self->bounds[2 * j];
        const double offset = pp_point(points, index)[j] - self->bounds[2 * j];
        parts[j] = range > 0 ? rint(offset / range * KEY_PARTS) : 0;
    }
    return pp_hash_point(parts, points.dim);
}

typedef struct {
    const dither *dither;
    pp_points originals;
    uint64_t seed;
    const uint32_t *ranks; /* of each point among its copies, or NULL if there are none */
} movement;

/* Where there are copies, each place has its own random streams, one for each copy. The moved
 * points are then the same set in any order of the rows. */
static void move_range(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const movement *self = context;
    pp_random random =
        pp_random_stream(self->seed, PP_RANDOM_DITHER, 1 + (uint32_t)(begin / POINTS_PER_TASK));
    for (size_t i = begin; i < end; i++) {
        if (self->ranks) {
            random = pp_random_stream(self->seed ^ key_of(self->dither, i), PP_RANDOM_DITHER,
                                      self->ranks[i]);
        }
        move_point(self->dither, i, pp_point(self->originals, i), &random);
    }
}

/* `first` is NULL if there are no copies. */
static pp_status move_points(const pp_job *job, pp_arena *memory, const dither *self,
                             pp_points originals, const uint32_t *first)
{
    uint32_t *copies = PP_NEW(memory, uint32_t, first ? originals.n : 0);
    uint32_t *ranks = PP_NEW(memory, uint32_t, first ? originals.n : 0);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; first && i < originals.n; i++) {
        ranks[i] = copies[first[i]]++;
    }
    pp_job quiet = *job;
    quiet.quiet = true;
    return pp_job_for(&quiet, originals.n, POINTS_PER_TASK, move_range,
                      &(movement){self, originals, job->seed, first ? ranks : NULL});
}

/* Turns the first copy of each place into the one that was moved the least. */
static void choose_representatives(pp_points originals, pp_points moved, uint32_t *copies)
{
    /* A first copy comes before the others, so its slot is free to hold the best so far. */
    for (size_t i = 0; i < originals.n; i++) {
        const double *place = pp_point(originals, i);
        uint32_t *best = &copies[copies[i]];
        if (pp_squared_distance(place, pp_point(moved, i), moved.dim) <
            pp_squared_distance(place, pp_point(moved, *best), moved.dim)) {
            *best = (uint32_t)i;
        }
    }
    for (size_t i = 0; i < originals.n; i++) {
        if (copies[i] < i) {
            copies[i] = copies[copies[i]];
        }
    }
}

/* The dataset's window, or else a box that holds the points both as they were and as they are. */
static pp_status make_window(const pp_dataset *data, const dither *self, pp_window **window,
                             pp_error *err)
{
    const size_t dim = data->points.dim;
    if (self->window || !(self->widened || self->rounding->places)) {
        return pp_dataset_get_window(data, window, err);
    }
    if (!self->rounding->places) {
        return pp_window_create_box(self->limits, dim, window, err);
    }
    double bounds[2 * PP_MAX_DIM];
    double moved[2 * PP_MAX_DIM];
    pp_bounding_box(data->points, bounds);
    pp_bounding_box(points_of(self), moved);
    for (size_t j = 0; j < dim; j++) {
        bounds[2 * j] = pp_min(bounds[2 * j], moved[2 * j]);
        bounds[2 * j + 1] = pp_max(bounds[2 * j + 1], moved[2 * j + 1]);
    }
    return pp_window_create_box(bounds, dim, window, err);
}

pp_status pp_undo_rounding(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           const pp_rounding *rounding, double least_moved, pp_dithered *out,
                           pp_window **window)
{
    const pp_points points = data->points;
    *out = (pp_dithered){.points = points, .resolution = rounding->resolution};
    /* This refuses points that have no bounding box. */
    PP_TRY(pp_dataset_get_window(data, window, job->err));
    if (out->resolution.coarsest <= pp_max(out->resolution.floor, least_moved)) {
        return PP_OK;
    }
    dither self = {.rounding = rounding, .window = data->window, .least_moved = least_moved};
    self.coords =
        pp_arena_copy(memory, rounding->recorded.coords, points.n * points.dim, sizeof(double));
    uint32_t *copies = PP_NEW(memory, uint32_t, points.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(points, copies, &distinct, job->err));
    PP_TRY(pp_job_check(job));
    set_limits(&self);
    PP_TRY(move_points(job, memory, &self, points, distinct < points.n ? copies : NULL));
    out->points = points_of(&self);
    if (distinct < points.n) {
        choose_representatives(points, out->points, copies);
        out->representatives = copies;
    }
    pp_window_destroy(*window);
    *window = NULL;
    return make_window(data, &self, window, job->err);
}

pp_status pp_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data, double given,
                    pp_dithered *out, pp_window **window)
{
    pp_rounding rounding;
    PP_TRY(pp_find_rounding(job, memory, data, given, &rounding));
    PP_TRY(pp_job_check(job));
    return pp_undo_rounding(job, memory, data, &rounding, 0, out, window);
}
