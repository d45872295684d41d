/* Clusters, as in Smith (1982), section A.5: each parent is a point of the pattern. */
#include "simulate/processes.h"

#include "runtime/scalar.h"

static double wrap_into(double x, const double *bounds)
{
    const double side = bounds[1] - bounds[0];
    const double turns = (x - bounds[0]) / side;
    return pp_min(bounds[0] + (turns - floor(turns)) * side, bounds[1]);
}

/* A daughter that falls outside is wrapped, or else drawn again. Returns false after too many
 * tries. */
static bool place_daughter(const pp_window *window, const double *parent, double spread, bool wraps,
                           pp_random *random, double *point)
{
    /* The axes of a box are independent, so only the coordinate that is outside is drawn again. */
    const bool by_axis = pp_window_is_box(window);
    for (size_t attempt = 0, j = 0; attempt < PP_MOST_REJECTIONS; attempt++) {
        for (; j < window->dim; j++) {
            const double *bounds = window->bounds + 2 * j;
            point[j] = parent[j] + spread * pp_random_normal(random);
            if (wraps) {
                point[j] = wrap_into(point[j], bounds);
            }
            if (point[j] < bounds[0] || point[j] > bounds[1]) {
                break;
            }
        }
        if (j == window->dim && window->shape->contains(window, point)) {
            return true;
        }
        if (!by_axis) {
            j = 0;
        }
    }
    return false;
}

static pp_status simulate(const pp_job *job, pp_arena *memory, const pp_window *given,
                          pp_result *result)
{
    (void)memory;
    pp_draws draws;
    bool wraps = false;
    PP_TRY(pp_process_prepare(job, given, result, &draws));
    PP_TRY(pp_process_wraps(result, &wraps, job->err));
    const pp_window *window = result->window;
    const double spread =
        pp_model_real_or(&result->model, "spread", 0.05 * pp_window_scale(window));
    const double mean = pp_model_real(&result->model, "daughters");
    pp_random random = pp_random_stream(job->seed, PP_RANDOM_SIMULATION, 0);
    const double *parent = NULL;
    int64_t cluster = 0;
    for (size_t i = 0, daughters = 0; i < draws.n; i++) {
        double *point = draws.coords + i * window->dim;
        PP_TRY(pp_job_check(job));
        if (daughters == 0) {
            window->shape->sample(window, &random, point);
            parent = point;
            daughters = 1 + pp_random_poisson(&random, mean);
            cluster++;
        } else if (!place_daughter(window, parent, spread, wraps, &random, point)) {
            return pp_fail_rejected(job->err);
        }
        daughters--;
        draws.labels[i] = cluster;
    }
    return PP_OK;
}

static const pp_option options[] = {
    PP_COUNT_OPTION,
    PP_REAL_OPTION("daughters", 16, 0, 1e6, "Points expected in a cluster, besides its parent"),
    PP_AUTOMATIC_OPTION("spread", PP_TYPE_REAL, 0, 1e60,
                        "Standard deviation about the parent; if unset, 0.05 of the window's size"),
    PP_WRAP_OPTION,
    PP_PROCESS_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_PROCESS_FIELDS("The point's cluster, from 1; its parent comes first"), {0}};

const pp_method pp_process_neyman_scott = {
    .name = "neyman-scott",
    .help = "Round Gaussian clusters about uniform parents",
    .options = options,
    .fields = fields,
    .simulate = simulate,
};
