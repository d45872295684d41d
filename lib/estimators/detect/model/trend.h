/* The trend: the smooth term of the clutter's intensity. It is interpolated linearly between nodes
 * that are evenly spaced over the window's bounding box, about one scale apart or more.
 * With depths, the nodes cover only the map, and a factor for the depth multiplies their value. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_TREND_H
#define PP_ESTIMATORS_DETECT_MODEL_TREND_H

#include "estimators/detect/model/grid.h"
#include "estimators/detect/model/layers.h"

typedef struct {
    size_t dim;
    double sides[PP_SPACE]; /* of the box */
    size_t sizes[PP_SPACE]; /* nodes along each axis; with 1 the trend is constant along it */
    bool stiff;             /* whether pp_trend_select keeps the nodes at least four scales apart */
    double *values;         /* at the nodes, the first axis running fastest; all positive */
    double *layers;         /* the factor of each of PP_LAYERS; NULL without depths */
} pp_trend;

size_t pp_trend_nodes(const pp_trend *trend);

/* The factor for the point's depth, or 1. */
static inline double pp_trend_depth_factor(const pp_trend *trend, const double *point)
{
    return trend->layers ? trend->layers[pp_layer_at(point[2] / trend->sides[2])] : 1;
}

/* Outside the box it keeps the value at the nearest face. */
double pp_trend_at(const pp_trend *trend, const double *point);

/* A constant trend, with room for the most nodes that the grid's scale allows. Test memory->failed
 * afterwards. */
pp_trend pp_trend_create(pp_arena *memory, const pp_grid *grid, double intensity);

/* Makes `copy`, which was created on the same grid, `factor` times the trend. */
void pp_trend_copy(const pp_trend *trend, double factor, pp_trend *copy);

/* Improves the values, given the clutter's points in each cell of the grid. `memory` is for
 * scratch, and the trend is left as it was if that fails. */
void pp_trend_refit(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend);

/* Fits the factors for depth, given the clutter's points in each layer. */
void pp_trend_refit_layers(const pp_grid *grid, const double *counts, pp_trend *trend);

/* As pp_trend_refit, but also chooses the number of nodes along each axis. */
void pp_trend_select(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend);

#endif
