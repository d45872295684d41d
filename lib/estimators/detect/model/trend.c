#include "estimators/detect/model/trend.h"

#include <math.h>
#include <string.h>

#define CORNERS ((size_t)8)

/* Each node gets this many points beyond its share, so that no place has an intensity of 0. */
#define PRIOR_POINTS 0.3
/* What a node must add to the log-likelihood. Akaike's criterion asks for 1; a little more keeps
 * even clutter constant in nearly every pattern. */
#define NODE_COST 1.3

/* Of points in a level of the grid, which may miss the window. */
#define LEAST_EXPECTED 0.1

enum { REFIT_STEPS = 3, SELECT_STEPS = 12 };

size_t pp_trend_nodes(const pp_trend *trend)
{
    return trend->sizes[0] * trend->sizes[1] * trend->sizes[2];
}

/* The nodes around a point, and the weight of each in its value. */
typedef struct {
    size_t count;
    uint32_t nodes[CORNERS];
    double weights[CORNERS];
} stencil;

PP_ALWAYS_INLINE void find_stencil(const pp_trend *trend, const double *point, stencil *around)
{
    around->count = 1;
    around->nodes[0] = 0;
    around->weights[0] = 1;
    for (size_t j = 0, step = 1; j < trend->dim; step *= trend->sizes[j++]) {
        if (trend->sizes[j] == 1) {
            continue;
        }
        const double last = (double)(trend->sizes[j] - 1);
        const double place = pp_clamp(point[j] / trend->sides[j], 0, 1) * last;
        const uint32_t below = (uint32_t)pp_min(place, last - 1);
        const double beyond = place - below;
        for (size_t c = 0; c < around->count; c++) {
            around->nodes[c] += below * (uint32_t)step;
            around->nodes[around->count + c] = around->nodes[c] + (uint32_t)step;
            around->weights[around->count + c] = around->weights[c] * beyond;
            around->weights[c] *= 1 - beyond;
        }
        around->count *= 2;
    }
}

static double interpolate(const pp_trend *trend, const stencil *around)
{
    double sum = 0;
    for (size_t c = 0; c < around->count; c++) {
        sum += around->weights[c] * trend->values[around->nodes[c]];
    }
    return sum;
}

double pp_trend_at(const pp_trend *trend, const double *point)
{
    stencil around;
    find_stencil(trend, point, &around);
    return interpolate(trend, &around) * pp_trend_depth_factor(trend, point);
}

static size_t most_nodes_along(const pp_grid *grid, size_t axis)
{
    if (axis == 2 && grid->frame.has_depth) {
        return 1;
    }
    const double intervals = round(grid->frame.sides[axis] / grid->scale);
    return 1 + (size_t)pp_min(intervals, floor((double)grid->sizes[axis] / 2));
}

pp_trend pp_trend_create(pp_arena *memory, const pp_grid *grid, double intensity)
{
    pp_trend trend = {.dim = grid->frame.dim, .sizes = {1, 1, 1}, .stiff = true};
    size_t most = 1;
    for (size_t j = 0; j < trend.dim; j++) {
        trend.sides[j] = grid->frame.sides[j];
        most *= most_nodes_along(grid, j);
    }
    trend.values = PP_NEW(memory, double, most);
    if (trend.values) {
        trend.values[0] = intensity;
    }
    trend.layers = grid->frame.has_depth ? PP_NEW(memory, double, PP_LAYERS) : NULL;
    for (size_t layer = 0; layer < PP_LAYERS && trend.layers; layer++) {
        trend.layers[layer] = 1;
    }
    return trend;
}

void pp_trend_copy(const pp_trend *trend, double factor, pp_trend *copy)
{
    copy->stiff = trend->stiff;
    memcpy(copy->sizes, trend->sizes, sizeof copy->sizes);
    for (size_t node = 0; node < pp_trend_nodes(trend); node++) {
        copy->values[node] = factor * trend->values[node];
    }
    if (trend->layers) {
        memcpy(copy->layers, trend->layers, PP_LAYERS * sizeof *copy->layers);
    }
}

void pp_trend_refit_layers(const pp_grid *grid, const double *counts, pp_trend *trend)
{
    const size_t cells_per_level = grid->sizes[0] * grid->sizes[1];
    double expected[PP_LAYERS] = {0};
    size_t level = SIZE_MAX;
    double sum = 0;
    for (size_t layer = 0; layer < PP_LAYERS; layer++) {
        if (level != layer * grid->sizes[2] / PP_LAYERS) {
            level = layer * grid->sizes[2] / PP_LAYERS;
            sum = LEAST_EXPECTED;
            for (size_t i = 0; i < cells_per_level; i++) {
                const size_t cell = level * cells_per_level + i;
                stencil around;
                find_stencil(trend, grid->centres + cell * trend->dim, &around);
                sum += interpolate(trend, &around) * grid->volumes[cell];
            }
        }
        expected[layer] = sum;
    }
    pp_fit_layers(counts, expected, trend->layers);
}

/* The counts of the cells, and room to fit a trend to them. */
typedef struct {
    const pp_grid *grid;
    const double *counts;
    stencil *stencils;        /* for each cell */
    double *exposures;        /* each cell's volume times its mean factor for depth */
    double *volumes, *shares; /* for each node */
} binned;

static void find_exposures(const pp_grid *grid, const double *layers, double *exposures)
{
    const size_t cells_per_level = grid->sizes[0] * grid->sizes[1];
    for (size_t level = 0; level < grid->sizes[2]; level++) {
        const size_t first = level * PP_LAYERS / grid->sizes[2];
        const size_t count = pp_max_size((level + 1) * PP_LAYERS / grid->sizes[2] - first, 1);
        double factor = layers ? 0 : 1;
        for (size_t i = 0; i < count && layers; i++) {
            factor += layers[first + i] / (double)count;
        }
        for (size_t cell = level * cells_per_level; cell < (level + 1) * cells_per_level; cell++) {
            exposures[cell] = factor * grid->volumes[cell];
        }
    }
}

static binned prepare(pp_arena *memory, const pp_grid *grid, const double *counts,
                      const pp_trend *trend)
{
    /* There are never more nodes than cells. */
    const binned data = {grid,
                         counts,
                         PP_NEW(memory, stencil, grid->count),
                         PP_NEW(memory, double, grid->count),
                         PP_NEW(memory, double, grid->count),
                         PP_NEW(memory, double, grid->count)};
    if (!memory->failed) {
        find_exposures(grid, trend->layers, data.exposures);
    }
    return data;
}

static void spread(const stencil *around, double amount, double *sums)
{
    for (size_t c = 0; c < around->count; c++) {
        sums[around->nodes[c]] += amount * around->weights[c];
    }
}

/* Steps of EM for a Poisson intensity that is a sum of fixed positive functions. */
static void improve(const binned *data, size_t steps, pp_trend *trend)
{
    const pp_grid *grid = data->grid;
    const size_t nodes = pp_trend_nodes(trend);
    memset(data->volumes, 0, nodes * sizeof *data->volumes);
    for (size_t cell = 0; cell < grid->count; cell++) {
        find_stencil(trend, grid->centres + cell * trend->dim, &data->stencils[cell]);
        spread(&data->stencils[cell], data->exposures[cell], data->volumes);
    }
    for (size_t step = 0; step < steps; step++) {
        memset(data->shares, 0, nodes * sizeof *data->shares);
        for (size_t cell = 0; cell < grid->count; cell++) {
            const stencil *around = &data->stencils[cell];
            if (data->counts[cell] > 0) {
                spread(around, data->counts[cell] / interpolate(trend, around), data->shares);
            }
        }
        for (size_t node = 0; node < nodes; node++) {
            /* A node that hardly touches the window is not let grow without bound. */
            const double volume = pp_max(data->volumes[node], 0.02 / (double)nodes);
            trend->values[node] =
                (trend->values[node] * data->shares[node] + PRIOR_POINTS) / volume;
        }
    }
}

void pp_trend_refit(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend)
{
    const binned data = prepare(memory, grid, counts, trend);
    if (!memory->failed) {
        improve(&data, REFIT_STEPS, trend);
    }
}

/* Fits the trend from a constant start, and returns its log-likelihood less its nodes' cost. */
static double fit_afresh(const binned *data, pp_trend *trend)
{
    const size_t nodes = pp_trend_nodes(trend);
    for (size_t node = 0; node < nodes; node++) {
        trend->values[node] = 1;
    }
    improve(data, nodes == 1 ? 1 : SELECT_STEPS, trend);
    double score = 0;
    for (size_t cell = 0; cell < data->grid->count; cell++) {
        const double intensity = interpolate(trend, &data->stencils[cell]);
        score += data->counts[cell] * log(intensity) - intensity * data->exposures[cell];
    }
    for (size_t node = 0; node < nodes; node++) {
        score -= data->volumes[node] > 0 ? NODE_COST : 0;
    }
    return score;
}

/* Fits the trend with these numbers of nodes, and keeps them in `best` if they score higher. */
static void try_sizes(const binned *data, const size_t *sizes, pp_trend *trend, size_t *best,
                      double *best_score)
{
    memcpy(trend->sizes, sizes, sizeof trend->sizes);
    const double score = fit_afresh(data, trend);
    if (score > *best_score) {
        *best_score = score;
        memcpy(best, sizes, sizeof trend->sizes);
    }
}

/* Tries the finest nodes, then half as many intervals along every axis, and so on down to a
 * constant. Then it tries the best of those with each axis in turn made constant. */
void pp_trend_select(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend)
{
    const binned data = prepare(memory, grid, counts, trend);
    if (memory->failed) {
        return;
    }
    size_t best[PP_SPACE] = {1, 1, 1};
    double best_score = -INFINITY;
    size_t sizes[PP_SPACE] = {1, 1, 1};
    const size_t first = trend->stiff ? 2 : 0;
    for (size_t halvings = first; halvings == first || pp_trend_nodes(trend) > 1; halvings++) {
        for (size_t j = 0; j < trend->dim; j++) {
            const size_t intervals = (most_nodes_along(grid, j) - 1) >> halvings;
            sizes[j] = 1 + intervals;
        }
        try_sizes(&data, sizes, trend, best, &best_score);
    }
    for (size_t j = 0; j < PP_SPACE; j++) {
        if (best[j] > 1) {
            memcpy(sizes, best, sizeof sizes);
            sizes[j] = 1;
            try_sizes(&data, sizes, trend, best, &best_score);
        }
    }
    memcpy(trend->sizes, best, sizeof best);
    fit_afresh(&data, trend);
}
