/* Pearson's statistic on the counts in a grid over the window's bounding box (Smith 1982, 2.3). */
#include "estimators/uniformity/null.h"

#include "numeric/tails.h"

#define MOST_CELLS 1e6 /* bounds the memory that each simulation clears */

/* By the usual rule, the chi-squared distribution holds if every cell expects this many points. */
#define LEAST_EXPECTED 5.0

/* A cell with less than this share of the window only touches it, but for rounding error. */
#define LEAST_CELL_SHARE 1e-12

enum {
    USUAL_SIDE = 5, /* as in spatstat's quadrat.test */

    /* Shares that have no formula are counted in a uniform sample. They need only be rough, because
     * the simulations use the same ones. */
    REFERENCE_PER_CELL = 50,
    MOST_REFERENCE = 500000
};

typedef struct {
    const pp_window *window;
    size_t side, cells;
    double *shares; /* of the window in each cell */
} grid;

static size_t cell_of(const grid *self, const double *point)
{
    const double *bounds = self->window->bounds;
    size_t cell = 0;
    for (size_t j = self->window->dim; j-- > 0;) {
        const double place = (point[j] - bounds[2 * j]) / (bounds[2 * j + 1] - bounds[2 * j]);
        cell = cell * self->side +
               (size_t)pp_clamp(place * (double)self->side, 0, (double)self->side - 1);
    }
    return cell;
}

/* The sum of (O - E)^2 / E is the sum of O^2 / E less n, so empty cells need no visit. A point adds
 * 2 O + 1 to the O^2 of its cell. The floor serves for a point in a cell that has no share. */
static pp_status measure(const void *context, const pp_pattern *pattern, double *value)
{
    const grid *self = context;
    const double n = (double)pattern->points.n;
    uint32_t *counts = PP_NEW(pattern->memory, uint32_t, self->cells);
    if (!counts) {
        return PP_OUT_OF_MEMORY;
    }
    double sum = 0;
    for (size_t i = 0; i < pattern->points.n; i++) {
        const size_t cell = cell_of(self, pp_point(pattern->points, i));
        sum += (2 * (double)counts[cell]++ + 1) /
               pp_max(self->shares[cell] * (double)self->cells, 1e-9);
    }
    *value = pp_max(sum * (double)self->cells / n - n, 0);
    return PP_OK;
}

static void clip_cells(pp_arena *memory, const grid *self)
{
    const pp_window *window = self->window;
    pp_cell cell = pp_cell_in(memory, window->dim);
    for (size_t i = 0; i < self->cells; i++) {
        double bounds[6];
        for (size_t j = 0, rest = i; j < window->dim; j++, rest /= self->side) {
            const double step =
                (window->bounds[2 * j + 1] - window->bounds[2 * j]) / (double)self->side;
            bounds[2 * j] = window->bounds[2 * j] + step * (double)(rest % self->side);
            bounds[2 * j + 1] = bounds[2 * j] + step;
        }
        pp_cell_reset(&cell, bounds, window->centre);
        const double share = window->shape->clip(window, window->centre, &cell) / window->volume;
        self->shares[i] = share > LEAST_CELL_SHARE ? share : 0;
    }
}

/* Finds each cell's share of the window, and returns whether the shares are exact. Otherwise they
 * come from a sample, which the simulations allow for. */
static bool find_shares(const pp_test_request *request, const grid *self)
{
    const size_t dim = self->window->dim;
    if (pp_window_is_box(self->window) || dim == 1) {
        for (size_t i = 0; i < self->cells; i++) {
            self->shares[i] = 1 / (double)self->cells;
        }
        return true;
    }
    if (dim <= 3) {
        clip_cells(request->memory, self);
        return true;
    }
    const pp_points reference =
        pp_reference_points(request, pp_min_size(REFERENCE_PER_CELL * self->cells, MOST_REFERENCE));
    const double point_share = 1 / (double)(reference.n + self->cells);
    for (size_t i = 0; i < self->cells; i++) {
        self->shares[i] = point_share;
    }
    for (size_t i = 0; reference.coords && i < reference.n; i++) {
        self->shares[cell_of(self, pp_point(reference, i))] += point_share;
    }
    return false;
}

pp_status pp_test_quadrat(const pp_test_request *request, pp_outcome *outcome)
{
    const pp_points points = request->domain->points;
    const double finest_side =
        pow((double)points.n / LEAST_EXPECTED, 1 / (double)points.dim) + 1e-9;
    grid self = {
        request->domain->window,
        pp_model_size_or(request->model, "quadrats", (size_t)pp_clamp(finest_side, 2, USUAL_SIDE)),
        0, NULL};
    const double cells = pow((double)self.side, (double)points.dim);
    if (cells > MOST_CELLS) {
        return PP_FAIL(request->job->err, PP_LIMIT_EXCEEDED,
                       "%zu quadrats a side in %zu dimensions are over the limit of a million: use "
                       "fewer, or another test",
                       self.side, points.dim);
    }
    self.cells = (size_t)(cells + 0.5);
    self.shares = PP_NEW(request->memory, double, self.cells);
    bool asymptotic = self.shares && find_shares(request, &self) && !request->domain->refit &&
                      !pp_model_is_given(request->model, "simulations");
    if (request->memory->failed) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    double freedom = -1;
    for (size_t i = 0; i < self.cells; i++) {
        freedom += self.shares[i] > 0;
        asymptotic &=
            self.shares[i] == 0 || self.shares[i] * (double)points.n >= LEAST_EXPECTED - 1e-9;
    }
    if (!asymptotic || freedom < 1) {
        return pp_rank_test(request, measure, &self, true, outcome);
    }
    if (measure(&self, &(pp_pattern){.points = points, .memory = request->memory},
                &outcome->statistic)) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    const double tail = pp_chi_squared_tail(outcome->statistic, freedom);
    outcome->calibration = "asymptotic";
    pp_conclude(request, tail, 1 - tail, outcome);
    return PP_OK;
}
