/* Boxes, along the coordinate axes or the principal axes (Smith 1982, section 4.3). */
#include "geometry/shapes/extent.h"
#include "geometry/windows/shapes.h"
#include "numeric/linalg.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <string.h>

/* The `detail` of a window that is a tilted box. A box along the coordinate axes has NULL there. */
typedef struct {
    double *axes;   /* as rows */
    double *bounds; /* along them, from the window's centre */
    double slack;
} tilt;

static const double *sides_of(const pp_window *window)
{
    const tilt *self = window->detail;
    return self ? self->bounds : window->bounds;
}

static double along_axis(const pp_window *window, const double *point, size_t axis)
{
    const tilt *self = window->detail;
    if (!self) {
        return point[axis];
    }
    double sum = 0;
    for (size_t j = 0; j < window->dim; j++) {
        sum += self->axes[axis * window->dim + j] * (point[j] - window->centre[j]);
    }
    return sum;
}

static bool contains(const pp_window *window, const double *point)
{
    const tilt *self = window->detail;
    const double slack = self ? self->slack : 0;
    const double *sides = sides_of(window);
    bool inside = true;
    for (size_t j = 0; j < window->dim && inside; j++) {
        const double x = along_axis(window, point, j);
        inside = x >= sides[2 * j] - slack && x <= sides[2 * j + 1] + slack;
    }
    return inside;
}

/* Turns coordinates along the box's axes into an offset from the centre. */
static void untilt(const tilt *self, size_t dim, const double *along, double *offset)
{
    for (size_t j = 0; j < dim; j++) {
        offset[j] = 0;
        for (size_t axis = 0; axis < dim; axis++) {
            offset[j] += along[axis] * self->axes[axis * dim + j];
        }
    }
}

/* Multiplies the shares that lie between each pair of opposite faces. That is exact if the ball
 * crosses only one pair. */
static double ball_share(const pp_window *window, const double *centre, double radius)
{
    const double *sides = sides_of(window);
    double share = 1;
    for (size_t j = 0; j < window->dim; j++) {
        const double x = along_axis(window, centre, j);
        share *= 1 - pp_ball_cap_share(window->dim, (x - sides[2 * j]) / radius) -
                 pp_ball_cap_share(window->dim, (sides[2 * j + 1] - x) / radius);
    }
    return pp_max(share, DBL_MIN);
}

static double clip(const pp_window *window, const double *site, pp_cell *cell)
{
    const tilt *self = window->detail;
    for (size_t side = 0; side < 2 * window->dim; side++) {
        const size_t axis = side / 2;
        const double sign = side % 2 == 1 ? 1 : -1;
        double normal[3];
        for (size_t j = 0; j < window->dim; j++) {
            normal[j] = sign * (self ? self->axes[axis * window->dim + j] : j == axis);
        }
        pp_cell_cut(cell, normal, sign * (sides_of(window)[side] - along_axis(window, site, axis)),
                    PP_NO_TAG);
    }
    return pp_cell_volume(cell);
}

static void to_frame(const pp_window *window, double *point)
{
    const double *sides = sides_of(window);
    double framed[PP_MAX_DIM];
    for (size_t j = 0; j < window->dim; j++) {
        framed[j] =
            2 * (along_axis(window, point, j) - sides[2 * j]) / (sides[2 * j + 1] - sides[2 * j]) -
            1;
    }
    memcpy(point, framed, window->dim * sizeof *point);
}

static void from_frame(const pp_window *window, double *point)
{
    const double *sides = sides_of(window);
    for (size_t j = 0; j < window->dim; j++) {
        point[j] = pp_min(sides[2 * j] + (point[j] + 1) / 2 * (sides[2 * j + 1] - sides[2 * j]),
                          sides[2 * j + 1]);
    }
    if (window->detail) {
        double offset[PP_MAX_DIM];
        untilt(window->detail, window->dim, point, offset);
        for (size_t j = 0; j < window->dim; j++) {
            point[j] = window->centre[j] + offset[j];
        }
    }
}

static void sample(const pp_window *window, pp_random *random, double *point)
{
    for (size_t j = 0; j < window->dim; j++) {
        point[j] = 2 * pp_random_uniform(random) - 1;
    }
    from_frame(window, point);
}

static double depth(const pp_window *window, const double *point)
{
    double framed[PP_MAX_DIM];
    memcpy(framed, point, window->dim * sizeof *point);
    to_frame(window, framed);
    double least = 1;
    for (size_t j = 0; j < window->dim; j++) {
        least = pp_min(least, 1 - fabs(framed[j]));
    }
    return least;
}

static const pp_shape box = {PP_BOX, contains, sample,     ball_share,
                             clip,   to_frame, from_frame, depth};

bool pp_window_is_box(const pp_window *window)
{
    return window->shape == &box && !window->detail;
}

/* Returns the first axis whose side is not above `least`, or the dimension if there is none. */
static size_t find_flat_axis(const pp_window *window, double least)
{
    size_t j = 0;
    while (j < window->dim && sides_of(window)[2 * j + 1] - sides_of(window)[2 * j] > least) {
        j++;
    }
    return j;
}

static pp_status complete(pp_window *window, pp_error *err)
{
    const double *sides = sides_of(window);
    window->shape = &box;
    window->volume = 1;
    for (size_t j = 0; j < window->dim; j++) {
        window->log_volume += log(sides[2 * j + 1] - sides[2 * j]);
        window->volume *= sides[2 * j + 1] - sides[2 * j];
    }
    if (!isnormal(window->volume)) {
        window->volume = pp_exp_finite(window->log_volume);
    }
    if (!window->detail) {
        pp_box_centre(window->dim, sides, window->centre);
    }
    if (window->dim != 2) {
        return PP_OK;
    }
    double ring[8];
    for (size_t i = 0; i < 4; i++) {
        const double corner[2] = {sides[i == 1 || i == 2], sides[2 + i / 2]};
        ring[2 * i] = corner[0] - window->centre[0];
        ring[2 * i + 1] = corner[1] - window->centre[1];
        if (window->detail) {
            untilt(window->detail, 2, corner, ring + 2 * i);
        }
    }
    return pp_set_outline(window, ring, 4, err);
}

static pp_status fill_known(pp_window *window, const double *bounds, pp_error *err)
{
    PP_TRY(pp_check_numbers(bounds, 2 * window->dim, "bounds", err));
    memcpy(window->bounds, bounds, 2 * window->dim * sizeof *bounds);
    const size_t flat = find_flat_axis(window, PP_LEAST_SPREAD);
    if (flat < window->dim) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "the box has no volume, as axis %zu of %zu runs from %g to %g: give each "
                       "axis its minimum, then a larger maximum",
                       flat + 1, window->dim, bounds[2 * flat], bounds[2 * flat + 1]);
    }
    return complete(window, err);
}

pp_status pp_window_create_box(const double *bounds, size_t dim, pp_window **out, pp_error *err)
{
    pp_window *window = NULL;
    PP_TRY(pp_window_begin(dim, out, &window, err));
    return pp_window_finish(window, fill_known(window, bounds, err), out);
}

static pp_status fill_around(pp_window *window, pp_points points, double margin, pp_error *err)
{
    double *bounds = window->bounds;
    pp_bounding_box(points, bounds);
    const size_t flat = find_flat_axis(window, 0);
    if (flat < points.dim) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "coordinate %zu of %zu is constant (always %g), so the bounding box has no "
                       "volume: leave that column out, or give a window",
                       flat + 1, points.dim, bounds[2 * flat]);
    }
    pp_pad_box(points.dim, bounds, margin, bounds);
    return complete(window, err);
}

pp_status pp_fill_bounding_box(pp_window *window, pp_points points, pp_error *err)
{
    return fill_around(window, points, 0, err);
}

pp_status pp_fill_unbiased_box(pp_window *window, pp_points points, pp_error *err)
{
    return fill_around(window, points, 1 / (double)(points.n - 1), err);
}

/* Finds the sides, moves the centre to their middle, and finds the bounding box. */
static void enclose(pp_window *window, tilt *self, pp_points points)
{
    const size_t dim = points.dim;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t j = 0; j < dim; j++) {
            self->bounds[2 * j] = self->bounds[2 * j + 1] = along_axis(window, points.coords, j);
            for (size_t i = 1; i < points.n; i++) {
                const double x = along_axis(window, pp_point(points, i), j);
                self->bounds[2 * j] = pp_min(self->bounds[2 * j], x);
                self->bounds[2 * j + 1] = pp_max(self->bounds[2 * j + 1], x);
            }
        }
        double middle[PP_MAX_DIM];
        double shift[PP_MAX_DIM];
        pp_box_centre(dim, self->bounds, middle);
        untilt(self, dim, middle, shift);
        for (size_t j = 0; j < dim && pass == 0; j++) {
            window->centre[j] += shift[j];
        }
    }
    for (size_t j = 0; j < dim; j++) {
        double reach = 0;
        for (size_t axis = 0; axis < dim; axis++) {
            reach += fabs(self->axes[axis * dim + j]) *
                     pp_max(-self->bounds[2 * axis], self->bounds[2 * axis + 1]);
        }
        window->bounds[2 * j] = window->centre[j] - reach;
        window->bounds[2 * j + 1] = window->centre[j] + reach;
    }
    self->slack = pp_window_slack(window);
}

pp_status pp_fill_principal_box(pp_window *window, pp_points points, pp_error *err)
{
    const size_t dim = points.dim;
    pp_arena *memory = &window->memory;
    tilt *self = PP_NEW(memory, tilt, 1);
    const tilt parts = {PP_NEW(memory, double, dim *dim), PP_NEW(memory, double, 2 * dim), 0};
    double *covariance = PP_NEW(memory, double, dim *dim);
    double *work = PP_NEW(memory, double, pp_eigen_work_size(dim));
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    *self = parts;
    window->detail = self;
    PP_TRY(pp_linalg_prepare(dim, err));
    pp_mean_and_covariance(points, window->centre, covariance);
    if (!pp_eigen(dim, covariance, self->bounds, self->axes, work)) {
        return PP_FAIL(err, PP_FAILED, "the principal axes could not be found: use another window");
    }
    if (dim == 2) {
        /* With the second axis to the left of the first, the outline runs anticlockwise. */
        self->axes[2] = -self->axes[1];
        self->axes[3] = self->axes[0];
    }
    enclose(window, self, points);
    /* A side only a few times the slack may be nothing but rounding. */
    if (find_flat_axis(window, 8 * self->slack) < dim) {
        return pp_fail_flat("principal-axes box", err);
    }
    return complete(window, err);
}

void pp_record_box(const pp_window *window, pp_list *numbers)
{
    const tilt *self = window->detail;
    if (self) {
        pp_record_numbers(numbers, self->axes, window->dim * window->dim);
        pp_record_numbers(numbers, self->bounds, 2 * window->dim);
    }
}

pp_status pp_restore_box(pp_window *window, const double *numbers, size_t count, pp_error *err)
{
    const size_t dim = window->dim;
    if (count == dim * (dim + 2)) {
        double *copy = pp_arena_copy(&window->memory, numbers, count, sizeof *numbers);
        const tilt self = {copy, copy ? copy + dim * dim : NULL, pp_window_slack(window)};
        window->detail = pp_arena_copy(&window->memory, &self, 1, sizeof self);
        if (window->memory.failed) {
            return PP_FAIL_MEMORY(err);
        }
    }
    if ((count > 0 && !window->detail) || find_flat_axis(window, 0) < dim) {
        return PP_BAD_DATA;
    }
    return complete(window, err);
}
