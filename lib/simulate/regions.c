/* Patterns with one density inside a region and another outside it, made by thinning. */
#include "simulate/processes.h"

#include "runtime/scalar.h"

enum { BAND, PARALLEL, CHEVRON, SINE, RING };
/* This many trials nearly always notice if 1 % of the core is outside the window. */
enum { CORE_TRIALS = 1000 };

typedef struct region {
    const pp_window *window;
    bool (*holds)(const struct region *self, const double *point);
    double inside, outside; /* the densities, in any unit */
    double magnification;   /* of a bilevel's inner region, to make the window */
    size_t layout;          /* the rest describe a minefield */
    double angle, length, width;
} region;

static int64_t propose(const void *context, pp_random *random, double *point)
{
    const region *self = context;
    self->window->shape->sample(self->window, random, point);
    const bool inside = self->holds(self, point);
    const double chance =
        (inside ? self->inside : self->outside) / pp_max(self->inside, self->outside);
    return pp_random_uniform(random) < chance ? inside : PP_REJECTED;
}

static bool is_in_core(const region *self, const double *point)
{
    const pp_window *window = self->window;
    double magnified[PP_MAX_DIM];
    for (size_t j = 0; j < window->dim; j++) {
        magnified[j] = window->centre[j] + self->magnification * (point[j] - window->centre[j]);
    }
    return window->shape->contains(window, magnified);
}

/* The core must lie in the window, which only a polygon that is not convex can prevent. It is tried
 * at points drawn from it. */
static pp_status check_core(const region *self, pp_error *err)
{
    const pp_window *window = self->window;
    pp_random random = pp_random_stream(0, PP_RANDOM_LAYOUT, 0);
    for (size_t trial = 0; window->outline && trial < CORE_TRIALS; trial++) {
        double point[2];
        window->shape->sample(window, &random, point);
        for (size_t j = 0; j < 2; j++) {
            point[j] = window->centre[j] + (point[j] - window->centre[j]) / self->magnification;
        }
        if (!window->shape->contains(window, point)) {
            return PP_FAIL(err, PP_UNSUPPORTED,
                           "this window, shrunk about its centre, does not lie within itself, so "
                           "it has no core: use a convex window, or a minefield");
        }
    }
    return PP_OK;
}

/* Smith (1982), section 5.2.2, for a cube. */
static pp_status simulate_bilevel(const pp_job *job, pp_arena *memory, const pp_window *window,
                                  pp_result *result)
{
    (void)memory;
    const double level = pp_model_real(&result->model, "level");
    const double share = pp_model_real(&result->model, "share");
    /* The margin lets a product of exactly 1, such as 9 times 1 / 9, pass after rounding. */
    if (level * share > 1 + 1e-9) {
        return PP_FAIL(
            job->err, PP_OUT_OF_RANGE,
            "a level of %g on a share of %g is more than all the points: lower one of them", level,
            share);
    }
    pp_draws draws;
    PP_TRY(pp_process_prepare(job, window, result, &draws));
    const region self = {.window = result->window,
                         .holds = is_in_core,
                         .inside = level,
                         .outside = pp_max(1 - level * share, 0) / (1 - share),
                         .magnification = pow(share, -1 / (double)result->dim)};
    PP_TRY(check_core(&self, job->err));
    return pp_draw_independent(job, result->dim, propose, &self, &draws);
}

static bool is_in_band(double along, double across, double length, double width)
{
    return fabs(along) < length / 2 && fabs(across) < width / 2;
}

/* The layouts are defined in coordinates that make the first two axes of the bounding box a unit
 * square about the origin. */
static bool is_mined(const region *self, const double *point)
{
    const double *bounds = self->window->bounds;
    const double x = (point[0] - bounds[0]) / (bounds[1] - bounds[0]) - 0.5;
    const double y = (point[1] - bounds[2]) / (bounds[3] - bounds[2]) - 0.5;
    const double along = x * cos(self->angle) + y * sin(self->angle);
    const double across = y * cos(self->angle) - x * sin(self->angle);
    switch (self->layout) {
    case PARALLEL:
        return is_in_band(along, fabs(across) - 2 * self->width, self->length, self->width);
    case CHEVRON:
        return is_in_band(along, (across + fabs(along) - self->length / 4) / sqrt(2), self->length,
                          self->width);
    case SINE:
        return is_in_band(along, across + self->length / 5 * sin(2 * PP_PI * along / self->length),
                          self->length, self->width);
    case RING:
        return fabs(hypot(x, y) - self->length / 2) < self->width / 2;
    default:
        return is_in_band(along, across, self->length, self->width);
    }
}

static pp_status simulate_minefield(const pp_job *job, pp_arena *memory, const pp_window *window,
                                    pp_result *result)
{
    (void)memory;
    const pp_model *model = &result->model;
    pp_draws draws;
    PP_TRY(pp_process_prepare(job, window, result, &draws));
    if (result->dim < 2) {
        return PP_FAIL(job->err, PP_UNSUPPORTED,
                       "a minefield needs at least 2 dimensions: use bilevel on a line");
    }
    const region self = {.window = result->window,
                         .holds = is_mined,
                         .inside = pp_model_real(model, "contrast"),
                         .outside = 1,
                         .layout = pp_model_size(model, "layout"),
                         .angle = pp_model_real(model, "angle") * PP_PI / 180,
                         .length = pp_model_real(model, "length"),
                         .width = pp_model_real(model, "width")};
    return pp_draw_independent(job, result->dim, propose, &self, &draws);
}

static const pp_option bilevel_options[] = {
    PP_COUNT_OPTION,
    PP_REAL_OPTION("level", 5, 0, 1000, "Density in the core, over the mean density"),
    PP_REAL_OPTION("share", 1.0 / 9, 0.001, 0.999, "Volume of the core, over the window's"),
    PP_PROCESS_OPTIONS,
    {0},
};

static const char *const layouts[] = {
    [BAND] = "band", [PARALLEL] = "parallel", [CHEVRON] = "chevron",
    [SINE] = "sine", [RING] = "ring",         NULL};

static const pp_option minefield_options[] = {
    PP_COUNT_OPTION,
    PP_TEXT_OPTION("layout", layouts, "Shape of the mined region"),
    PP_REAL_OPTION("contrast", 5, 0.001, 1000,
                   "Density in the region, over the density outside it"),
    PP_REAL_OPTION("angle", 30, -360, 360, "Degrees anticlockwise from the first axis"),
    PP_REAL_OPTION("length", 0.8, 1e-6, 10,
                   "Length, or a ring's diameter, as a share of the bounding box"),
    PP_REAL_OPTION("width", 0.1, 1e-6, 10, "Width, as a share of the bounding box"),
    PP_PROCESS_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_PROCESS_FIELDS("1 for any point inside the region, 0 outside it"), {0}};

const pp_method pp_process_bilevel = {
    .name = "bilevel",
    .help = "A denser or sparser core: the window shrunk about its centre",
    .options = bilevel_options,
    .fields = fields,
    .simulate = simulate_bilevel,
};

const pp_method pp_process_minefield = {
    .name = "minefield",
    .help = "A mined region among uniform clutter",
    .options = minefield_options,
    .fields = fields,
    .simulate = simulate_minefield,
};
