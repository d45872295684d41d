/* A short line of points, placed at random among uniform clutter. */
#include "simulate/processes.h"

/* A line can leave a window that is not convex between its ends, so it is checked at this many
 * places. A member that still falls outside is drawn again. */
enum { CHECKS_ALONG = 16 };

typedef struct {
    const pp_window *window;
    const double *ends;
    double jitter;
} segment;

static void point_along(const segment *self, double share, double *point)
{
    const size_t dim = self->window->dim;
    for (size_t j = 0; j < dim; j++) {
        point[j] = self->ends[j] + share * (self->ends[dim + j] - self->ends[j]);
    }
}

static bool try_place(const segment *self, double length, pp_random *random, double *ends)
{
    const pp_window *window = self->window;
    window->shape->sample(window, random, ends);
    pp_random_direction(random, window->dim, ends + window->dim);
    for (size_t j = 0; j < window->dim; j++) {
        ends[window->dim + j] = ends[j] + length * ends[window->dim + j];
    }
    bool inside = true;
    for (size_t check = CHECKS_ALONG; check > 0 && inside; check--) {
        double point[PP_MAX_DIM];
        point_along(self, (double)check / CHECKS_ALONG, point);
        inside = window->shape->contains(window, point);
    }
    return inside;
}

static int64_t propose_member(const void *context, pp_random *random, double *point)
{
    const segment *self = context;
    point_along(self, pp_random_uniform(random), point);
    for (size_t j = 0; j < self->window->dim; j++) {
        point[j] += self->jitter * (2 * pp_random_uniform(random) - 1);
    }
    return self->window->shape->contains(self->window, point) ? 1 : PP_REJECTED;
}

static pp_status simulate(const pp_job *job, pp_arena *memory, const pp_window *window,
                          pp_result *result)
{
    (void)memory;
    const pp_model *model = &result->model;
    const size_t members = pp_model_size(model, "members");
    if (members > pp_model_size(model, "n")) {
        return PP_FAIL(job->err, PP_OUT_OF_RANGE,
                       "members is %zu, above n of %zu: lower the one or raise the other", members,
                       pp_model_size(model, "n"));
    }
    pp_draws draws;
    PP_TRY(pp_process_prepare(job, window, result, &draws));
    const double scale = pp_window_scale(result->window);
    const double length = pp_model_real_or(model, "length", 0.2 * scale);
    double *ends = pp_result_reals(result, "segment");
    const segment self = {result->window, ends, pp_model_real_or(model, "jitter", length / 500)};
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_LAYOUT, 0);
    for (size_t attempt = 1; !try_place(&self, length, &random, ends); attempt++) {
        if (attempt >= PP_MOST_REJECTIONS) {
            return pp_fail_rejected(job->err);
        }
        PP_TRY(pp_job_check(job));
    }
    pp_job for_members = *job;
    for_members.seed = pp_random_bits(&random);
    PP_TRY(pp_draw_independent(&for_members, result->dim, propose_member, &self,
                               &(pp_draws){members, draws.coords, draws.labels}));
    return pp_draw_uniform(
        job, result->window,
        &(pp_draws){draws.n - members, draws.coords + members * result->dim, NULL});
}

static const pp_option options[] = {
    PP_COUNT_OPTION,
    PP_INT_OPTION("members", 25, 0, PP_MAX_ROWS, "How many of the points lie on the line"),
    PP_AUTOMATIC_OPTION("length", PP_TYPE_REAL, 0, 1e60,
                        "Length of the line; if unset, 0.2 of the window's size"),
    PP_AUTOMATIC_OPTION(
        "jitter", PP_TYPE_REAL, 0, 1e60,
        "Greatest error in each coordinate of a member; if unset, 0.002 of the length"),
    PP_PROCESS_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_PROCESS_FIELDS("1 for the line's members, which come first, and 0 for clutter"),
    {"segment", PP_TYPE_REAL, "2,dim", "The two ends of the line", .role = PP_ROLE_SEGMENT},
    {0},
};

const pp_method pp_process_line = {
    .name = "line",
    .help = "A short line of points, placed at random among uniform clutter",
    .options = options,
    .fields = fields,
    .simulate = simulate,
};
