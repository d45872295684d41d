/* The panels that a picture is made of. */
#ifndef CLI_PLOT_PANELS_H
#define CLI_PLOT_PANELS_H

#include "field.h"
#include "input/load.h"
#include "plot/canvas.h"

/* Meridians and parallels, named inside the frame. */
void draw_graticule(const panel *frame, const loaded *source);

/* The same, named along the bottom and the left of the frame, in place of axes. */
void draw_graticule_as_axes(const panel *frame, const loaded *source);

/* A map of two of the coordinates, over a prediction if `prediction` is not NULL. */
outcome draw_map(cairo_t *pen, size_t place, const loaded *source, const view *result,
                 const size_t *axes, const pp_field *prediction, bool with_points);

/* The chart that goes with a result. With no pen it only says whether there is one. */
bool draw_chart(cairo_t *pen, size_t place, const view *result);

/* The p-value of a combined test, and that of each statistic in it. */
void draw_evidence(cairo_t *pen, size_t place, const view *result);

#endif
