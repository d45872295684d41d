/* Clutter removal as the first step of another estimator. */
#include "engines/neighbour_rates/neighbour_rates.h"

#include "runtime/scalar.h"

enum {
    /* A start needs no tuned k. At 10 the volumes scatter by a third, which separates rates that
     * differ a few times over. */
    ORDER = 10,
    /* This finds enough points to pick if a quarter of all are dense. */
    PROBES_PER_PICK = 4,
};

/* Keeps `wanted` of the `found` positions, evenly spaced. */
static size_t thin(const uint32_t *dense, size_t found, uint32_t *positions, size_t wanted)
{
    const size_t kept = pp_min_size(found, wanted);
    for (size_t i = 0; i < kept; i++) {
        positions[i] = dense[i * found / kept];
    }
    return kept;
}

static pp_status pick(const pp_job *job, pp_arena *memory, const pp_balls *balls,
                      uint32_t *positions, size_t *count, double *share)
{
    double *log_volumes = PP_NEW(memory, double, balls->probes);
    uint32_t *dense = PP_NEW(memory, uint32_t, balls->probes);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_rates rates;
    PP_TRY(pp_balls_measure(job, balls, log_volumes, NULL));
    PP_TRY(pp_rates_fit(log_volumes, balls->probes, balls->orders[0], &rates, job->err));
    /* Where the classes are not distinct, every probability is near the share. The margin keeps
     * rounding from dropping all those points. */
    const double least = pp_min(rates.share, 0.5) - 1e-6;
    size_t found = 0;
    for (size_t i = 0; i < balls->probes; i++) {
        if (pp_rates_probability(&rates, log_volumes[i]) >= least) {
            dense[found++] = (uint32_t)pp_balls_position(balls, i);
        }
    }
    *share = rates.share;
    *count = thin(dense, found, positions, *count);
    return PP_OK;
}

pp_status pp_pick_dense(const pp_job *job, const pp_kdtree *tree, double resolution,
                        uint32_t *positions, size_t *count, double *share)
{
    const size_t order = pp_min_size(ORDER, pp_groups_for(tree->n, 4));
    const pp_balls balls = {.tree = tree,
                            .resolution = resolution,
                            .probes = pp_min_size(tree->n, PROBES_PER_PICK * *count),
                            .orders = &order,
                            .order_count = 1};
    pp_arena memory = {0};
    const pp_status status = pick(job, &memory, &balls, positions, count, share);
    pp_arena_release(&memory);
    return status;
}
