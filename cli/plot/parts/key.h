/* The title of the figure, and the table of its largest parts with the meanings of its symbols. */
#ifndef CLI_PLOT_PARTS_KEY_H
#define CLI_PLOT_PARTS_KEY_H

#include "plot/canvas.h"
#include "plot/parts/scene.h"

enum { KEY_WIDTH = 300 }; /* in points */

void draw_title(cairo_t *pen, const scene *of, double left, double y);

/* Returns its height. With no pen it draws nothing. */
double draw_key(cairo_t *pen, const scene *of, double left, double top);

#endif
