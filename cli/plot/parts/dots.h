/* The points of one panel. Very many become an image, so that an SVG or a PDF stays small. */
#ifndef CLI_PLOT_PARTS_DOTS_H
#define CLI_PLOT_PARTS_DOTS_H

#include "plot/canvas.h"

typedef struct {
    const panel *frame;
    double radius, opacity; /* that suit so many points in this frame */
    cairo_surface_t *image; /* owned, or NULL */
} dots;

/* dots_finish must follow. A lack of memory becomes the status of the frame's pen. */
dots dots_begin(const panel *frame, size_t count);

/* `size` multiplies the radius. */
void dots_add(const dots *self, double x, double y, colour ink, double size);

void dots_finish(dots *self);

#endif
