#include "estimators/uniformity/domain.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/shapes/extent.h"
#include "geometry/shapes/hull.h"
#include "geometry/windows/resolution.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <string.h>

/* A point at less than this depth in the frame is on the edge, but for rounding error. */
#define ON_THE_EDGE 1e-9

/* A step of rounding that is this share of the range leaves only about ten distinct values. The
 * user is then warned, and the window is not shrunk by more than this. */
#define COARSE_ROUNDING 0.1

/* A column this many times narrower than another has 1/2,500 of its weight in squared distances. */
#define UNLIKE_RANGES 50.0

enum {
    FEWEST_POINTS = 5, /* the statistics need a few neighbours for each point */

    /* The facets of a hull grow as n^(d/2). Above this dimension the hull is slow, and most of the
     * points are its vertices. */
    MOST_AUTOMATIC_HULL_DIM = 5,

    /* A hull that holds under one point in this many wastes too much of the data. */
    MOST_POINTS_PER_INNER = 8
};

typedef struct {
    const pp_job *job;
    pp_arena *memory;
    pp_result *result;
    pp_domain *domain;
    double *coords; /* of the domain's points */
    size_t scale;
    uint32_t *rows; /* of the dataset, for the points that were taken */
} domain_builder;

/* These limits keep the number of facets, and so the time and the memory, within bounds. */
static size_t most_hull_points(size_t dim)
{
    static const size_t limits[] = {[4] = 100000, [5] = 5000, [6] = 1500, [7] = 400, [8] = 150};
    if (dim < PP_COUNT_OF(limits) && limits[dim] > 0) {
        return limits[dim];
    }
    return SIZE_MAX;
}

/* Scaling a box or a ball to the data changes its kind. */
pp_window_source pp_choose_window(const pp_model *model, const pp_dataset *data, const char **kind)
{
    const size_t scale = pp_model_size(model, "scale");
    const size_t sampler = pp_model_size(model, "sampler");
    const size_t dim = data->points.dim;
    const char *asked = data->estimate;
    if (data->window && !asked) {
        *kind = "known";
        return PP_WINDOW_KNOWN;
    }
    if (sampler == PP_SAMPLER_HEURISTIC ||
        (!asked && sampler == PP_SAMPLER_AUTOMATIC && dim > MOST_AUTOMATIC_HULL_DIM)) {
        *kind = "none";
        return PP_WINDOW_NONE;
    }
    if (dim > 1 && (!asked || strstr(asked, "hull"))) {
        *kind = "hull";
        return PP_WINDOW_HULL;
    }
    if (dim == 1 || !asked ||
        (strstr(asked, "box") && scale != PP_SCALE_WHITEN && !strstr(asked, "principal"))) {
        *kind = "box";
        return PP_WINDOW_BOX;
    }
    if (strstr(asked, "box")) {
        *kind = "principal-box";
    } else if (scale == PP_SCALE_NONE) {
        *kind = asked;
    } else {
        *kind = "ellipsoid";
    }
    return PP_WINDOW_REFITTED;
}

static pp_status check_size(pp_points points, bool known, pp_error *err)
{
    /* Up to 2d points lie on the faces of a bounding box, and are not tested. */
    const size_t needed = FEWEST_POINTS + (known ? 0 : 2 * points.dim);
    if (points.n < needed) {
        return PP_FAIL(
            err, PP_BAD_DATA,
            "%zu points are too few: in %zu dimensions and %s window the test needs %zu. "
            "Give more points%s",
            points.n, points.dim, known ? "a known" : "an unknown", needed,
            known ? "" : ", fewer columns, or the window");
    }
    return PP_OK;
}

/* Puts the points in a random order, and takes the first `most` of them. */
static pp_status take_points(domain_builder *self, const pp_dataset *data, size_t most)
{
    const pp_points points = data->points;
    const size_t n = pp_min_size(points.n, most);
    uint32_t *order = PP_NEW(self->memory, uint32_t, points.n);
    double *marks = data->marks ? PP_NEW(self->memory, double, n) : NULL;
    self->coords = PP_NEW(self->memory, double, n *points.dim);
    if (self->memory->failed) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    pp_random random = pp_random_stream(self->job->seed, PP_RANDOM_SUBSAMPLE, 0);
    for (uint32_t i = 0; i < points.n; i++) {
        PP_TRY(pp_job_check_at(self->job, i));
        const size_t place = pp_random_below(&random, (size_t)i + 1);
        order[i] = order[place];
        order[place] = i;
    }
    for (size_t i = 0; i < n; i++) {
        memcpy(self->coords + i * points.dim, pp_point(points, order[i]),
               points.dim * sizeof(double));
        order[i] = (uint32_t)pp_dataset_row(data, order[i]);
        if (marks) {
            marks[i] = data->marks[order[i]];
        }
    }
    if (n < points.n) {
        pp_result_warn(self->result,
                       "To save time, a random %zu of the %zu points were tested. Raise max_points "
                       "to test more.",
                       n, points.n);
    }
    self->domain->points = (pp_points){self->coords, n, points.dim};
    self->rows = order;
    self->domain->marks = marks;
    self->domain->full_count = n;
    return PP_OK;
}

static pp_status warn_of_copies(const domain_builder *self)
{
    const pp_points points = self->domain->points;
    uint32_t *first = PP_NEW(self->memory, uint32_t, points.n);
    size_t distinct = 0;
    if (!first) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    PP_TRY(pp_find_coincident(points, first, &distinct, self->job->err));
    if (distinct < points.n) {
        pp_result_warn(self->result,
                       "%zu of the %zu points lie exactly on another, which counts as clustering. "
                       "Remove them if they are the same event listed again.",
                       points.n - distinct, points.n);
    }
    return PP_OK;
}

static pp_status undo_rounding(domain_builder *self, const pp_dataset *data, bool known)
{
    const pp_points points = self->domain->points;
    pp_dataset taken = *data;
    taken.points = points;
    taken.row_of = self->rows;
    taken.window = known ? data->window : NULL;
    pp_dithered dithered;
    pp_window *window = NULL;
    const pp_status status =
        pp_dither(self->job, self->memory, &taken,
                  pp_model_real_or(&self->result->model, "resolution", -1), &dithered, &window);
    for (size_t j = 0; status == PP_OK && j < points.dim; j++) {
        const double step = dithered.resolution.steps[j];
        const double range = window->bounds[2 * j + 1] - window->bounds[2 * j];
        if (step > dithered.resolution.floor) {
            self->domain->rounding = pp_max(self->domain->rounding, step / range);
        }
    }
    pp_window_destroy(window);
    PP_TRY(status);
    if (dithered.resolution.coarsest > dithered.resolution.floor) {
        memcpy(self->coords, dithered.points.coords, points.n * points.dim * sizeof(double));
        pp_result_warn(
            self->result,
            "The coordinates have ties from rounding, to as much as %.3g, so each point was "
            "moved at random within its cell.%s",
            dithered.resolution.coarsest,
            self->domain->rounding >= COARSE_ROUNDING
                ? " So few values may hide any structure: if they are exact, set resolution to 0."
                : "");
    }
    PP_TRY(pp_job_check(self->job));
    return warn_of_copies(self);
}

/* Keeps the points that do not define the estimate, moved from its frame to the window's. Those
 * within `edge_margin` of its edge are dropped too, and the rest spread out to fill the window. */
static size_t keep_inner(const pp_window *estimate, const pp_window *window, double edge_margin,
                         double *coords, size_t n)
{
    const size_t dim = window->dim;
    const double edge = pp_window_is_box(estimate) ? 0 : pp_max(edge_margin, ON_THE_EDGE);
    size_t kept = 0;
    for (size_t i = 0; i < n; i++) {
        double *point = memmove(coords + kept * dim, coords + i * dim, dim * sizeof *coords);
        kept += estimate->shape->depth(estimate, point) > edge;
        if (estimate != window || edge_margin > 0) {
            estimate->shape->to_frame(estimate, point);
            for (size_t j = 0; j < dim; j++) {
                point[j] /= 1 - edge_margin;
            }
            window->shape->from_frame(window, point);
        }
    }
    return kept;
}

/* Makes the hull the window, and keeps the points strictly inside it. Rounding makes the edge
 * uneven, so the hull of rounded points is shrunk by one step on each side. */
static pp_status keep_inside_hull(domain_builder *self, const pp_hull *hull)
{
    pp_domain *domain = self->domain;
    const size_t dim = domain->points.dim;
    double *coords = PP_NEW(self->memory, double, hull->vertex_count *dim);
    const pp_points vertices = {coords, hull->vertex_count, dim};
    if (!coords) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    size_t inner = 0;
    for (size_t i = 0, vertex = 0; i < domain->points.n; i++) {
        const bool is_vertex = vertex < hull->vertex_count && hull->vertices[vertex] == i;
        if (is_vertex) {
            memcpy(coords + vertex++ * dim, self->coords + i * dim, dim * sizeof *coords);
        } else {
            memmove(self->coords + inner++ * dim, self->coords + i * dim, dim * sizeof *coords);
        }
    }
    double mean[PP_MAX_HULL_DIM];
    pp_mean(vertices, mean);
    for (size_t i = 0; i < vertices.n * dim; i++) {
        coords[i] -=
            2 * pp_min(self->domain->rounding, COARSE_ROUNDING) * (coords[i] - mean[i % dim]);
    }
    PP_TRY(pp_window_create_hull(coords, vertices.n, dim, &domain->window, self->job->err));
    domain->points.n = 0;
    for (size_t i = 0; i < inner; i++) {
        const double *point = memmove(self->coords + domain->points.n * dim, self->coords + i * dim,
                                      dim * sizeof *coords);
        domain->points.n +=
            self->domain->rounding == 0 || domain->window->shape->contains(domain->window, point);
    }
    return PP_OK;
}

/* Unless it was asked for, a hull with hardly any point inside is given up. */
static pp_status find_hull(domain_builder *self, bool asked)
{
    pp_domain *domain = self->domain;
    const pp_points points = domain->points;
    const double *all_coords = pp_arena_copy(self->memory, points.coords,
                                             asked ? 0 : points.n * points.dim, sizeof(double));
    if (!all_coords) {
        return PP_FAIL_MEMORY(self->job->err);
    }
    pp_hull hull;
    PP_TRY(pp_hull_build(self->memory, points, &hull, self->job->err));
    PP_TRY(keep_inside_hull(self, &hull));
    if (!asked && domain->points.n < pp_max_size(FEWEST_POINTS, points.n / MOST_POINTS_PER_INNER)) {
        pp_window_destroy(domain->window);
        domain->window = NULL;
        domain->name = "none";
        domain->points = (pp_points){all_coords, points.n, points.dim};
    }
    return PP_OK;
}

/* Makes a box a cube, and an ellipsoid a ball. */
static pp_status move_to_frame(domain_builder *self)
{
    pp_domain *domain = self->domain;
    const size_t dim = domain->points.dim;
    if (!domain->window->shape->to_frame) {
        return PP_FAIL(
            self->job->err, PP_UNSUPPORTED,
            "a known polygon or hull cannot be scaled: scale it and the points yourself");
    }
    domain->frame = domain->window;
    domain->window = NULL;
    double numbers[2 * PP_MAX_DIM] = {0};
    for (size_t i = 0; i < domain->points.n; i++) {
        domain->frame->shape->to_frame(domain->frame, self->coords + i * dim);
    }
    if (domain->frame->shape->form == PP_ROUND) {
        return pp_window_create_ball(numbers, 1, dim, &domain->window, self->job->err);
    }
    for (size_t i = 0; i < 2 * dim; i++) {
        numbers[i] = i % 2 ? 1 : -1;
    }
    return pp_window_create_box(numbers, dim, &domain->window, self->job->err);
}

static pp_status find_window(domain_builder *self, const pp_dataset *data, pp_window_source source)
{
    pp_domain *domain = self->domain;
    const pp_points points = domain->points;
    if (source == PP_WINDOW_NONE || source == PP_WINDOW_HULL) {
        if (self->scale != PP_SCALE_NONE) {
            PP_TRY(pp_rescale(self->memory, self->coords, points.n, points.dim,
                              self->scale == PP_SCALE_WHITEN, &domain->rescaling, self->job->err));
        }
        const bool asked =
            data->estimate || pp_model_size(&self->result->model, "sampler") == PP_SAMPLER_HULL;
        return source == PP_WINDOW_HULL ? find_hull(self, asked) : PP_OK;
    }
    if (source == PP_WINDOW_KNOWN) {
        domain->window = pp_window_share(data->window);
    } else {
        PP_TRY(pp_window_estimate(points, domain->name, &domain->window, self->job->err));
        domain->refit = source == PP_WINDOW_REFITTED ? domain->name : NULL;
        domain->edge_margin =
            domain->refit ? 2 * pp_min(self->domain->rounding, COARSE_ROUNDING) : 0;
        domain->points.n =
            keep_inner(domain->window, domain->window, domain->edge_margin, self->coords, points.n);
    }
    return self->scale == PP_SCALE_NONE ? PP_OK : move_to_frame(self);
}

static void warn_of_units(const domain_builder *self)
{
    double bounds[2 * PP_MAX_DIM]; /* The loop overwrites the first d with the ranges. */
    size_t widest = 0;
    size_t narrowest = 0;
    pp_bounding_box(self->domain->points, bounds);
    for (size_t j = 0; j < self->domain->points.dim; j++) {
        bounds[j] = bounds[2 * j + 1] - bounds[2 * j];
        if (bounds[j] > bounds[widest]) {
            widest = j;
        }
        if (bounds[narrowest] == 0 || (bounds[j] > 0 && bounds[j] < bounds[narrowest])) {
            narrowest = j;
        }
    }
    if (bounds[widest] > UNLIKE_RANGES * bounds[narrowest]) {
        pp_result_warn(
            self->result,
            "Coordinate %zu spans %.3g and coordinate %zu only %.3g, so distances all but "
            "ignore the second. If their units differ, set scale to standardise or whiten.",
            widest + 1, bounds[widest], narrowest + 1, bounds[narrowest]);
    }
}

pp_status pp_domain_build(const pp_job *job, pp_arena *memory, const pp_dataset *data, size_t most,
                          bool windowless, pp_result *result, pp_domain *domain)
{
    domain_builder self = {job, memory, result, domain,
                           .scale = pp_model_size(&result->model, "scale")};
    *domain = (pp_domain){.name = "none"};
    const pp_window_source source =
        windowless ? PP_WINDOW_NONE : pp_choose_window(&result->model, data, &domain->name);
    const bool known = source == PP_WINDOW_KNOWN;
    if (source == PP_WINDOW_HULL && !pp_model_is_given(&result->model, "max_points")) {
        most = pp_min_size(most, most_hull_points(data->points.dim));
    }
    PP_TRY(take_points(&self, data, most));
    PP_TRY(pp_job_check(job));
    PP_TRY(check_size(domain->points, known || windowless, job->err));
    const bool allows_flat_points = known || (windowless && self.scale == PP_SCALE_NONE);
    if (!allows_flat_points) {
        PP_TRY(pp_check_columns(memory, domain->points, job->err));
    }
    if (!windowless) {
        PP_TRY(undo_rounding(&self, data, known));
    }
    if (self.scale == PP_SCALE_NONE) {
        warn_of_units(&self);
    }
    PP_TRY(pp_job_check(job));
    PP_TRY(find_window(&self, data, source));
    if (domain->points.n < FEWEST_POINTS) {
        return PP_FAIL(
            job->err, PP_BAD_DATA,
            "only %zu of the points lie strictly inside their %s: give more points, fewer "
            "columns or another window",
            domain->points.n, domain->name);
    }
    return PP_OK;
}

pp_status pp_domain_inside_hull(const pp_job *job, pp_arena *memory, const pp_domain *domain,
                                pp_domain *inner)
{
    const size_t dim = domain->points.dim;
    *inner = (pp_domain){.name = "hull", .rounding = domain->rounding};
    if (dim < 2 || dim > MOST_AUTOMATIC_HULL_DIM) {
        return PP_OK;
    }
    const size_t n = pp_min_size(domain->points.n, most_hull_points(dim));
    double *coords = pp_arena_copy(memory, domain->points.coords, n * dim, sizeof *coords);
    if (!coords) {
        return PP_FAIL_MEMORY(job->err);
    }
    inner->points = (pp_points){coords, n, dim};
    domain_builder self = {job, memory, .domain = inner, .coords = coords};
    return find_hull(&self, false);
}

void pp_domain_release(pp_domain *domain)
{
    pp_window_destroy(domain->window);
    pp_window_destroy(domain->frame);
}

void pp_domain_to_user(const pp_domain *domain, double *point)
{
    const size_t dim = domain->points.dim;
    if (domain->frame) {
        domain->frame->shape->from_frame(domain->frame, point);
    }
    for (size_t j = dim; domain->rescaling.mean && j-- > 0;) {
        point[j] =
            domain->rescaling.mean[j] + pp_dot(domain->rescaling.lower + j * dim, point, j + 1);
    }
}

void pp_domain_from_user(const pp_domain *domain, double *point)
{
    if (domain->frame) {
        domain->frame->shape->to_frame(domain->frame, point);
    }
    if (domain->rescaling.mean) {
        for (size_t j = 0; j < domain->points.dim; j++) {
            point[j] -= domain->rescaling.mean[j];
        }
        pp_solve_triangular(domain->points.dim, domain->rescaling.lower, false, point);
    }
}

double *pp_domain_sample(const pp_domain *domain, pp_arena *memory, size_t n, pp_random *random)
{
    const pp_window *window = domain->window;
    double *coords = PP_NEW(memory, double, n * window->dim);
    for (size_t i = 0; coords && i < n; i++) {
        window->shape->sample(window, random, coords + i * window->dim);
    }
    return coords;
}

pp_status pp_domain_simulate(const pp_domain *domain, pp_arena *memory, size_t n, pp_random *random,
                             pp_points *pattern)
{
    if (domain->refit) {
        n = domain->full_count;
    }
    double *coords = pp_domain_sample(domain, memory, n, random);
    *pattern = (pp_points){coords, n, domain->points.dim};
    if (!coords) {
        return PP_OUT_OF_MEMORY;
    }
    if (!domain->refit) {
        return PP_OK;
    }
    /* An estimate that was made before scaling is made so again. */
    for (size_t i = 0; domain->frame && i < n; i++) {
        pp_domain_to_user(domain, coords + i * pattern->dim);
    }
    pp_window *estimate = NULL;
    PP_TRY(pp_window_estimate(*pattern, domain->refit, &estimate, NULL));
    pattern->n = keep_inner(estimate, domain->window, domain->edge_margin, coords, n);
    /* Rounded data lose a different number of points at the edge than a simulated pattern does, so
     * the pattern is cut or filled to the data's size. */
    const size_t wanted =
        domain->edge_margin > 0 ? domain->points.n : pp_max_size(pattern->n, FEWEST_POINTS);
    for (size_t i = pattern->n; i < wanted; i++) {
        domain->window->shape->sample(domain->window, random, coords + i * pattern->dim);
    }
    pattern->n = wanted;
    pp_window_destroy(estimate);
    return PP_OK;
}
