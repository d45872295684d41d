/* The trend: the smooth term of the clutter's intensity. It is interpolated linearly between nodes
 * that are evenly spaced over the window's bounding box, about one scale apart or more. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_TREND_H
#define PP_ESTIMATORS_DETECT_MODEL_TREND_H

#include "estimators/detect/model/grid.h"

typedef struct {
    size_t dim;
    double sides[PP_SPACE]; /* of the box */
    size_t sizes[PP_SPACE]; /* nodes along each axis; with 1 the trend is constant along it */
    bool stiff;             /* whether pp_trend_select keeps the nodes at least four scales apart */
    double *values;         /* at the nodes, the first axis running fastest; all positive */
} pp_trend;

size_t pp_trend_nodes(const pp_trend *trend);

/* Outside the box it keeps the value at the nearest face. */
double pp_trend_at(const pp_trend *trend, const double *point);

/* A constant trend, with room for the most nodes that the grid's scale allows. Test memory->failed
 * afterwards. */
pp_trend pp_trend_create(pp_arena *memory, const pp_grid *grid, double intensity);

/* Improves the values, given the clutter's points in each cell of the grid. `memory` is for
 * scratch, and the trend is left as it was if that fails. */
void pp_trend_refit(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend);

/* The same, but also chooses the number of nodes along each axis. */
void pp_trend_select(pp_arena *memory, const pp_grid *grid, const double *counts, pp_trend *trend);

#endif
