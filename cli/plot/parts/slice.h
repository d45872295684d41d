/* The scene as it is seen on one plane: from above, or in a vertical section. */
#ifndef CLI_PLOT_PARTS_SLICE_H
#define CLI_PLOT_PARTS_SLICE_H

#include "plot/parts/ink.h"

typedef struct {
    double origin[3];
    double axes[3]
               [3]; /* unit vectors: to the right, along the vertical of the page, and out of it */
    double reach;   /* points further from the plane are not shown; may be infinite */
    bool is_map;
} slice;

slice slice_from_above(void);

/* Through a point, with `bearing` to the right. That is in radians clockwise from the second axis.
 */
slice slice_vertical(const double *through, double bearing, double reach);

/* The three coordinates of a point of the scene along the slice's axes. */
void slice_project(const slice *self, const scene *of, const double *point, double *out);

/* The clutter, then the parts from the largest down, then their curves and sheets. A section
 * has those of the listed parts only. */
void slice_draw(const slice *self, const scene *of, ink_record *ink);

#endif
