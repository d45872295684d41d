/* Balls and ellipsoids (Smith 1982, sections 4.4, 4.5 and A.4). */
#include "geometry/shapes/enclosing.h"
#include "geometry/shapes/extent.h"
#include "geometry/shapes/overlap.h"
#include "geometry/windows/shapes.h"
#include "numeric/linalg.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <string.h>

/* A Cholesky pivot below this share of its diagonal entry is mostly rounding, and the ellipsoid is
 * then taken to be flat. */
#define LEAST_PIVOT 1e-13

/* A polygon with this many sides exceeds the area of its ellipse by 3 parts in a million. */
enum { OUTLINE_SIZE = 1024 };

/* The window is centre + radius L u for |u| <= 1. */
typedef struct {
    double radius;
    const double *lower;    /* L, lower-triangular; NULL for a ball */
    const double *rays;     /* the images L^-1 r / radius of the rays; NULL for a ball */
    double least_semi_axis; /* a lower bound */
    double slack;
} ellipsoid;

/* Turns an offset from the centre into u. */
static void to_unit_ball(const pp_window *window, double *offset)
{
    const ellipsoid *self = window->detail;
    if (self->lower) {
        pp_solve_triangular(window->dim, self->lower, false, offset);
    }
    for (size_t j = 0; j < window->dim; j++) {
        offset[j] /= self->radius;
    }
}

static void from_unit_ball(const pp_window *window, double *u)
{
    const ellipsoid *self = window->detail;
    for (size_t j = window->dim; j-- > 0;) {
        u[j] =
            self->radius * (self->lower ? pp_dot(self->lower + j * window->dim, u, j + 1) : u[j]);
    }
}

/* Writes the u of point + offset, and returns |u|. The offset may be NULL. */
static double locate(const pp_window *window, const double *point, const double *offset, double *u)
{
    for (size_t j = 0; j < window->dim; j++) {
        u[j] = point[j] - window->centre[j] + (offset ? offset[j] : 0);
    }
    to_unit_ball(window, u);
    return sqrt(pp_dot(u, u, window->dim));
}

static bool contains(const pp_window *window, const double *point)
{
    const ellipsoid *self = window->detail;
    double u[PP_MAX_DIM];
    return locate(window, point, NULL, u) <= 1 + self->slack / self->least_semi_axis;
}

static void sample(const pp_window *window, pp_random *random, double *point)
{
    const double length = pow(pp_random_uniform(random), 1 / (double)window->dim);
    pp_random_direction(random, window->dim, point);
    from_unit_ball(window, point);
    for (size_t j = 0; j < window->dim; j++) {
        point[j] = window->centre[j] + length * point[j];
    }
}

static double ball_share(const pp_window *window, const double *centre, double radius)
{
    const ellipsoid *self = window->detail;
    double u[PP_MAX_DIM];
    const double distance = pp_min(locate(window, centre, NULL, u), 1);
    if (distance + radius / self->least_semi_axis <= 1) {
        return 1;
    }
    if (!self->lower) {
        return pp_max(pp_ball_share_in_ball(window->dim, radius / self->radius, 1, distance),
                      DBL_MIN);
    }
    if (window->outline) {
        return pp_max(pp_polygon_disc_share(window->outline, centre, radius), DBL_MIN);
    }
    double reaches[PP_RAYS];
    for (size_t ray = 0; ray < PP_RAYS; ray++) { /* the positive root of |u + t r| = 1 */
        const double *r = self->rays + ray * window->dim;
        const double a = pp_dot(r, r, window->dim);
        const double b = pp_dot(u, r, window->dim);
        reaches[ray] = (sqrt(b * b + a * (1 - distance * distance)) - b) / (a * radius);
    }
    return pp_share_from_rays(window->dim, reaches);
}

typedef struct {
    const pp_window *window;
    const double *site;
    double volume; /* in the unit ball */
} overlap;

static void add_tetrahedron(void *context, const double *const *corners, uint32_t plane)
{
    (void)plane;
    overlap *sum = context;
    double u[4][3];
    for (size_t i = 0; i < 4; i++) {
        locate(sum->window, sum->site, corners[i], u[i]);
    }
    sum->volume += pp_tetrahedron_volume_in_ball((const double *[]){u[0], u[1], u[2], u[3]});
}

static double clip(const pp_window *window, const double *site, pp_cell *cell)
{
    const size_t count = pp_cell_vertex_count(cell);
    double vertex[3];
    double u[2][3];
    bool inside = true;
    for (size_t i = 0; i < count && inside; i++) {
        pp_cell_vertex(cell, i, vertex);
        inside = locate(window, site, vertex, u[0]) <= 1;
    }
    if (inside) {
        return pp_cell_volume(cell);
    }
    overlap sum = {window, site, 0};
    if (cell->dim == 3) {
        pp_polytope_triangulate(&cell->solid, add_tetrahedron, &sum);
    }
    for (size_t i = 0; cell->dim == 2 && i <= count; i++) {
        pp_cell_vertex(cell, i < count ? i : 0, vertex);
        locate(window, site, vertex, u[i % 2]);
        sum.volume += i > 0 ? pp_triangle_area_in_disc(u[1 - i % 2], u[i % 2]) : 0;
    }
    return pp_max(sum.volume, 0) * exp(window->log_volume - pp_log_unit_ball_volume(cell->dim));
}

static void to_frame(const pp_window *window, double *point)
{
    locate(window, point, NULL, point);
}

static void from_frame(const pp_window *window, double *point)
{
    from_unit_ball(window, point);
    for (size_t j = 0; j < window->dim; j++) {
        point[j] += window->centre[j];
    }
}

static double depth(const pp_window *window, const double *point)
{
    double u[PP_MAX_DIM];
    return 1 - locate(window, point, NULL, u);
}

static const pp_shape round_shape = {PP_ROUND, contains, sample,     ball_share,
                                     clip,     to_frame, from_frame, depth};

/* The outline is drawn around the ellipse, so that it holds every point that the window does. */
static pp_status draw_outline(pp_window *window, pp_error *err)
{
    double ring[2 * OUTLINE_SIZE] = {0};
    for (size_t i = 0; i < OUTLINE_SIZE; i++) {
        ring[2 * i] = cos(2 * PP_PI * (double)i / OUTLINE_SIZE) / cos(PP_PI / OUTLINE_SIZE);
        ring[2 * i + 1] = sin(2 * PP_PI * (double)i / OUTLINE_SIZE) / cos(PP_PI / OUTLINE_SIZE);
        from_unit_ball(window, ring + 2 * i);
    }
    return pp_set_outline(window, ring, OUTLINE_SIZE, err);
}

/* The least semi-axis is 1 over the norm of the map to u, which its Frobenius norm bounds. */
static void prepare_rays(pp_window *window, ellipsoid *self, double *rays)
{
    const size_t dim = window->dim;
    double squared_norm = 0;
    for (size_t j = 0; j < dim; j++) {
        double axis[PP_MAX_DIM] = {0};
        axis[j] = 1;
        to_unit_ball(window, axis);
        squared_norm += pp_dot(axis, axis, dim);
    }
    self->least_semi_axis = 1 / sqrt(squared_norm);
    for (size_t ray = 0; ray < PP_RAYS; ray++) {
        to_unit_ball(window, rays + ray * dim);
    }
    self->rays = rays;
}

/* The centre has been set. `lower` is in the window's memory. */
static pp_status complete(pp_window *window, double radius, const double *lower, pp_error *err)
{
    const size_t dim = window->dim;
    ellipsoid *self = PP_NEW(&window->memory, ellipsoid, 1);
    double *rays = lower ? pp_spread_rays(window) : NULL;
    if (window->memory.failed) {
        return PP_FAIL_MEMORY(err);
    }
    *self = (ellipsoid){.radius = radius, .lower = lower, .least_semi_axis = radius};
    window->shape = &round_shape;
    window->detail = self;
    window->log_volume = pp_log_unit_ball_volume(dim);
    for (size_t j = 0; j < dim; j++) {
        const double reach =
            radius * (lower ? sqrt(pp_dot(lower + j * dim, lower + j * dim, dim)) : 1);
        window->bounds[2 * j] = window->centre[j] - reach;
        window->bounds[2 * j + 1] = window->centre[j] + reach;
        window->log_volume += log(radius * (lower ? lower[j * dim + j] : 1));
    }
    window->volume = pp_exp_finite(window->log_volume);
    self->slack = pp_window_slack(window);
    if (lower) {
        prepare_rays(window, self, rays);
    }
    if (!(self->least_semi_axis > pp_max(self->slack, PP_LEAST_SPREAD))) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "the window has no volume, as it is only %g across: give a larger one",
                       2 * self->least_semi_axis);
    }
    return dim == 2 ? draw_outline(window, err) : PP_OK;
}

static pp_status fill_ball(pp_window *window, const double *centre, double radius, pp_error *err)
{
    PP_TRY(pp_check_numbers(centre, window->dim, "centre", err));
    PP_TRY(pp_check_numbers(&radius, 1, "radius", err));
    memcpy(window->centre, centre, window->dim * sizeof *centre);
    return complete(window, radius, NULL, err);
}

pp_status pp_window_create_ball(const double *centre, double radius, size_t dim, pp_window **out,
                                pp_error *err)
{
    pp_window *window = NULL;
    PP_TRY(pp_window_begin(dim, out, &window, err));
    return pp_window_finish(window, fill_ball(window, centre, radius, err), out);
}

static pp_status fill_known_ellipsoid(pp_window *window, const double *centre, const double *matrix,
                                      pp_error *err)
{
    const size_t dim = window->dim;
    PP_TRY(pp_check_numbers(centre, dim, "centre", err));
    PP_TRY(pp_check_numbers(matrix, dim * dim, "matrix", err));
    memcpy(window->centre, centre, dim * sizeof *centre);
    double *lower = pp_arena_copy(&window->memory, matrix, dim * dim, sizeof *matrix);
    if (!lower) {
        return PP_FAIL_MEMORY(err);
    }
    /* The matrix must be symmetric to nine digits, which allows for how the caller computed it. */
    bool valid = pp_cholesky(dim, lower, LEAST_PIVOT);
    for (size_t i = 0; i < dim && valid; i++) {
        for (size_t j = 0; j < i; j++) {
            valid &= fabs(matrix[i * dim + j] - matrix[j * dim + i]) <=
                     1e-9 * sqrt(matrix[i * dim + i] * matrix[j * dim + j]);
        }
    }
    if (!valid) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "the ellipsoid's matrix is not symmetric and positive definite: give one "
                       "like a covariance matrix");
    }
    return complete(window, 1, lower, err);
}

pp_status pp_window_create_ellipsoid(const double *centre, const double *matrix, size_t dim,
                                     pp_window **out, pp_error *err)
{
    pp_window *window = NULL;
    PP_TRY(pp_window_begin(dim, out, &window, err));
    return pp_window_finish(window, fill_known_ellipsoid(window, centre, matrix, err), out);
}

/* Completes the window with the least radius that takes in the points, about the centre as it was
 * rounded. */
static pp_status reach_all(pp_window *window, pp_points points, const double *lower, pp_error *err)
{
    const ellipsoid unit = {.radius = 1, .lower = lower};
    double radius = 0;
    window->detail = &unit;
    for (size_t i = 0; i < points.n; i++) {
        double u[PP_MAX_DIM];
        radius = pp_max(radius, locate(window, pp_point(points, i), NULL, u));
    }
    window->detail = NULL;
    return complete(window, radius, lower, err);
}

pp_status pp_fill_smallest_ball(pp_window *window, pp_points points, pp_error *err)
{
    PP_TRY(pp_enclosing_centre(points, window->centre, err));
    return reach_all(window, points, NULL, err);
}

pp_status pp_fill_mean_ball(pp_window *window, pp_points points, pp_error *err)
{
    pp_mean(points, window->centre);
    return reach_all(window, points, NULL, err);
}

/* The smallest ball around the whitened points, mapped back. */
pp_status pp_fill_ellipsoid(pp_window *window, pp_points points, pp_error *err)
{
    const size_t dim = points.dim;
    double *lower = PP_NEW(&window->memory, double, dim *dim);
    if (!lower) {
        return PP_FAIL_MEMORY(err);
    }
    pp_mean_and_covariance(points, window->centre, lower);
    if (!pp_cholesky(dim, lower, LEAST_PIVOT)) {
        return pp_fail_flat("ellipsoid", err);
    }
    const ellipsoid unit = {.radius = 1, .lower = lower};
    pp_window whitening = {.detail = &unit, .dim = dim, .centre = window->centre};
    pp_arena scratch = {0};
    double *whitened = PP_NEW(&scratch, double, points.n *dim);
    if (!whitened) {
        return PP_FAIL_MEMORY(err);
    }
    for (size_t i = 0; i < points.n; i++) {
        locate(&whitening, pp_point(points, i), NULL, whitened + i * dim);
    }
    double shift[PP_MAX_DIM];
    const pp_status status = pp_enclosing_centre((pp_points){whitened, points.n, dim}, shift, err);
    pp_arena_release(&scratch);
    PP_TRY(status);
    from_unit_ball(&whitening, shift);
    for (size_t j = 0; j < dim; j++) {
        window->centre[j] += shift[j];
    }
    return reach_all(window, points, lower, err);
}

void pp_record_round(const pp_window *window, pp_list *numbers)
{
    const ellipsoid *self = window->detail;
    pp_record_numbers(numbers, &self->radius, 1);
    pp_record_numbers(numbers, self->lower, self->lower ? window->dim * window->dim : 0);
}

pp_status pp_restore_round(pp_window *window, const double *numbers, size_t count, pp_error *err)
{
    if (count != 1 && count != 1 + window->dim * window->dim) {
        return PP_BAD_DATA;
    }
    const double *lower = NULL;
    if (count > 1) {
        lower = pp_arena_copy(&window->memory, numbers + 1, count - 1, sizeof *numbers);
    }
    PP_TRY(complete(window, numbers[0], lower, err));
    return isfinite(window->log_volume) ? PP_OK : PP_BAD_DATA;
}
