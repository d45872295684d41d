/* Simple sequential inhibition, as in Smith (1982), section A.6. */
#include "simulate/processes.h"

#include "numeric/special.h"
#include "runtime/scalar.h"

/* Each new point is compared with 3^axes cells, so the grid covers only the first few axes. */
enum { GRID_AXES = 3 };

/* The points placed so far are kept in a grid, whose cells are no narrower than the least distance
 * between points. */
typedef struct {
    const pp_window *window;
    bool wraps;
    double distance;
    const double *coords;
    size_t axes, cells[GRID_AXES];
    /* Each cell has a linked list of its points. A link is an index plus 1, and 0 ends the list. */
    uint32_t *newest; /* for each cell */
    uint32_t *older;  /* for each point */
} grid;

static void lay_grid(pp_arena *memory, size_t n, grid *self)
{
    self->axes = pp_min_size(self->window->dim, GRID_AXES);
    size_t total = 1;
    for (size_t j = 0; j < self->axes; j++) {
        const double side = self->window->bounds[2 * j + 1] - self->window->bounds[2 * j];
        const double most = pow((double)n, 1 / (double)self->axes);
        self->cells[j] =
            (size_t)pp_max(side < most * self->distance ? side / self->distance : most, 1);
        total *= self->cells[j];
    }
    self->newest = PP_NEW(memory, uint32_t, total);
    self->older = PP_NEW(memory, uint32_t, n);
}

/* Returns one of the 3^axes cells about a point. With `which` 0 it is the point's own. The indices
 * wrap round even if distances do not. */
static size_t cell_near(const grid *self, const double *point, size_t which)
{
    size_t cell = 0;
    for (size_t j = 0; j < self->axes; j++, which /= 3) {
        const double *bounds = self->window->bounds + 2 * j;
        const size_t count = self->cells[j];
        const size_t own = (size_t)pp_clamp(
            (point[j] - bounds[0]) / (bounds[1] - bounds[0]) * (double)count, 0, (double)count - 1);
        cell = cell * count + (own + (which % 3 == 2 ? count - 1 : which % 3)) % count;
    }
    return cell;
}

static bool is_too_close(const grid *self, const double *a, const double *b)
{
    double sum = 0;
    for (size_t j = 0; j < self->window->dim; j++) {
        const double gap = fabs(a[j] - b[j]);
        const double round = self->window->bounds[2 * j + 1] - self->window->bounds[2 * j] - gap;
        sum += self->wraps && round < gap ? round * round : gap * gap;
    }
    return sum < self->distance * self->distance;
}

static bool has_room(const grid *self, const double *point)
{
    static const size_t around[] = {1, 3, 9, 27};
    for (size_t which = 0; which < around[self->axes]; which++) {
        for (uint32_t other = self->newest[cell_near(self, point, which)]; other;
             other = self->older[other - 1]) {
            if (is_too_close(self, point, self->coords + (other - 1) * self->window->dim)) {
                return false;
            }
        }
    }
    return true;
}

static pp_status fill(const pp_job *job, grid *self, size_t patience, const pp_draws *draws)
{
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_SIMULATION, 0);
    for (size_t i = 0, failures = 0; i < draws->n;) {
        double *point = draws->coords + i * self->window->dim;
        PP_TRY(pp_job_check(job));
        self->window->shape->sample(self->window, &random, point);
        if (has_room(self, point)) {
            uint32_t *newest = &self->newest[cell_near(self, point, 0)];
            self->older[i++] = *newest;
            *newest = (uint32_t)i;
            failures = 0;
        } else if (++failures == patience) {
            return PP_FAIL(job->err, PP_FAILED,
                           "only %zu of %zu points could be packed %g apart, as %zu places in a "
                           "row had no room: lower packing, distance or n",
                           i, draws->n, self->distance, patience);
        }
    }
    return PP_OK;
}

static pp_status simulate(const pp_job *job, pp_arena *memory, const pp_window *window,
                          pp_result *result)
{
    const pp_model *model = &result->model;
    if (pp_model_is_given(model, "packing") && pp_model_is_given(model, "distance")) {
        return PP_FAIL(job->err, PP_OUT_OF_RANGE,
                       "both packing and distance are set: set only one");
    }
    pp_draws draws;
    PP_TRY(pp_process_prepare(job, window, result, &draws));
    grid self = {.window = result->window, .coords = draws.coords};
    PP_TRY(pp_process_wraps(result, &self.wraps, job->err));
    /* packing = n times the volume of a ball of diameter `distance`, over the window's volume */
    const double log_ball =
        log(pp_model_real(model, "packing") / pp_max((double)draws.n, 1)) + self.window->log_volume;
    self.distance = pp_model_real_or(
        model, "distance",
        2 * exp((log_ball - pp_log_unit_ball_volume(result->dim)) / (double)result->dim));
    *pp_result_reals(result, "distance") = self.distance;
    lay_grid(memory, draws.n, &self);
    return memory->failed ? PP_FAIL_MEMORY(job->err)
                          : fill(job, &self, pp_model_size(model, "max_attempts"), &draws);
}

static const pp_option options[] = {
    PP_COUNT_OPTION,
    PP_REAL_OPTION("packing", 0.1, 0, 1,
                   "Share of the window that balls of that diameter would cover"),
    PP_AUTOMATIC_OPTION("distance", PP_TYPE_REAL, 0, 1e60,
                        "Least distance between points, in place of packing"),
    PP_INT_OPTION("max_attempts", 10000, 1, 1e9, "Places tried for one point before giving up"),
    PP_WRAP_OPTION,
    PP_PROCESS_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_PROCESS_FIELDS("Always 0"),
    {"distance", PP_TYPE_REAL, "", "The least distance that was kept", .role = PP_ROLE_LENGTH},
    {0},
};

const pp_method pp_process_inhibition = {
    .name = "inhibition",
    .help = "Points placed in turn, each at least a given distance from the others",
    .options = options,
    .fields = fields,
    .simulate = simulate,
};
