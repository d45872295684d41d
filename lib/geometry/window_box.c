/* Boxes, along the coordinate axes or the principal axes. */
#include "core/error.h"
#include "core/scalar.h"
#include "geometry/extent.h"
#include "geometry/window.h"
#include "numeric/linalg.h"
#include "numeric/special.h"

#include <float.h>
#include <math.h>

typedef struct {
    pp_window base;
    const double *origin, *axes; /* axes as rows; both NULL for the coordinate axes */
    double *lower, *upper;       /* along those axes */
} box;

static double along_axis(const box *self, const double *point, size_t axis)
{
    if (!self->axes) {
        return point[axis];
    }
    double sum = 0;
    for (size_t j = 0; j < self->base.dim; j++) {
        sum += self->axes[axis * self->base.dim + j] * (point[j] - self->origin[j]);
    }
    return sum;
}

/* The product of the shares between each pair of faces: exact if the ball crosses only one pair. */
static double ball_share(const pp_window *window, const double *centre, double radius)
{
    const box *self = (const box *)window;
    double share = 1;
    for (size_t j = 0; j < window->dim; j++) {
        const double x = along_axis(self, centre, j);
        share *= 1 - pp_ball_cap_share(window->dim, (x - self->lower[j]) / radius) -
                 pp_ball_cap_share(window->dim, (self->upper[j] - x) / radius);
    }
    return pp_max(share, DBL_MIN);
}

static box *new_box(pp_arena *memory, const char *kind, size_t dim)
{
    box *self = PP_NEW(memory, box, 1);
    double *bounds = PP_NEW(memory, double, 2 * dim);
    if (memory->failed) {
        return NULL;
    }
    *self = (box){.base = {kind, dim, 0, ball_share}, .lower = bounds, .upper = bounds + dim};
    return self;
}

/* Sets the volume. Returns the first axis whose side is not above `least`, or else the dimension.
 */
static size_t measure(box *self, double least)
{
    size_t j = 0;
    for (; j < self->base.dim && self->upper[j] - self->lower[j] > least; j++) {
        self->base.log_volume += log(self->upper[j] - self->lower[j]);
    }
    return j;
}

pp_status pp_window_box(pp_arena *memory, pp_points points, const pp_window **out, pp_error *err)
{
    box *self = new_box(memory, "box", points.dim);
    if (!self) {
        return PP_FAIL_MEMORY(err);
    }
    pp_bounding_box(points, self->lower, self->upper);
    const size_t flat = measure(self, 0);
    if (flat < points.dim) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "coordinate %zu of %zu is constant (always %g), so the bounding box has no "
                       "volume: leave that column out",
                       flat + 1, points.dim, self->lower[flat]);
    }
    *out = &self->base;
    return PP_OK;
}

static void enclose(box *self, pp_points points)
{
    for (size_t j = 0; j < points.dim; j++) {
        self->lower[j] = self->upper[j] = along_axis(self, points.coords, j);
        for (size_t i = 1; i < points.n; i++) {
            const double x = along_axis(self, pp_point(points, i), j);
            self->lower[j] = pp_min(self->lower[j], x);
            self->upper[j] = pp_max(self->upper[j], x);
        }
    }
}

pp_status pp_window_principal_box(pp_arena *memory, pp_points points, const pp_window **out,
                                  pp_error *err)
{
    const size_t dim = points.dim;
    double *mean = PP_NEW(memory, double, dim);
    double *covariance = PP_NEW(memory, double, dim *dim);
    double *variances = PP_NEW(memory, double, dim);
    double *axes = PP_NEW(memory, double, dim *dim);
    double *work = PP_NEW(memory, double, pp_eigen_work_size(dim));
    box *self = new_box(memory, "principal-box", dim);
    if (!self) {
        return PP_FAIL_MEMORY(err);
    }
    pp_mean_and_covariance(points, mean, covariance);
    if (!pp_eigen(dim, covariance, variances, axes, work)) {
        return PP_FAIL(err, PP_FAILED, "the principal axes could not be found: use another window");
    }
    self->origin = mean;
    self->axes = axes;
    enclose(self, points);
    /* A side no longer than the rounding of the coordinates is no side. */
    const double size = self->upper[0] - self->lower[0] + sqrt(pp_dot(mean, mean, dim));
    if (measure(self, 64 * DBL_EPSILON * size) < dim) {
        return PP_FAIL(err, PP_BAD_DATA,
                       "the principal-axes box has no volume, because the points lie on a line or "
                       "in a plane: leave out a dependent column, or use another window");
    }
    *out = &self->base;
    return PP_OK;
}
