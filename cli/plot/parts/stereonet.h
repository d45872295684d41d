/* The poles of the sheets, on the lower hemisphere in Schmidt's equal-area projection. */
#ifndef CLI_PLOT_PARTS_STEREONET_H
#define CLI_PLOT_PARTS_STEREONET_H

#include "plot/parts/ink.h"

bool has_stereonet(const scene *of);

/* `place` is a square. The title goes above it. */
outcome draw_stereonet(cairo_t *pen, const scene *of, box place);

#endif
