/* The coordinates in which `detect` works, and a grid of cells over the window. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_GRID_H
#define PP_ESTIMATORS_DETECT_MODEL_GRID_H

#include "estimators/detect/model/piece.h"
#include "geometry/windows/window.h"

/* Working coordinates start at the least corner of the window's bounding box, and their unit is
 * the window's side: the length whose square or cube is the window's volume. */
typedef struct {
    const pp_window *window;
    size_t dim;
    double unit;
    double sides[PP_SPACE]; /* of the bounding box */
    bool has_depth;         /* the third coordinate is a depth */
} pp_frame;

pp_frame pp_frame_of(const pp_window *window);

/* Either may be done in place. */
void pp_frame_enter(const pp_frame *frame, const double *point, double *working);
void pp_frame_leave(const pp_frame *frame, const double *working, double *point);

/* Whether the window holds a point given in working coordinates. */
bool pp_frame_contains(const pp_frame *frame, const double *working);

/* Equal cells that fill the bounding box. The first axis runs fastest in their numbering. */
typedef struct {
    pp_frame frame;
    double scale;
    size_t sizes[PP_SPACE]; /* 1 along an axis that is not there */
    size_t count;
    double *centres; /* row by row */
    double *volumes; /* of each cell's part of the window; they sum to 1 */
} pp_grid;

/* The least scale that a grid can serve. */
double pp_least_scale(size_t dim);

/* Makes cells several times smaller than `scale`. Test memory->failed afterwards. */
void pp_grid_build(pp_arena *memory, const pp_frame *frame, double scale, pp_grid *grid);

/* The cell that holds a point, or else the nearest one. */
size_t pp_grid_cell(const pp_grid *grid, const double *point);

/* Sets each cell's entry in `out` to the least or the greatest of the values within `radius`. Cells
 * outside the window are not counted, nor are those at other depths. */
void pp_grid_erode(const pp_grid *grid, const double *values, double radius, double *out);
void pp_grid_dilate(const pp_grid *grid, const double *values, double radius, double *out);

#endif
