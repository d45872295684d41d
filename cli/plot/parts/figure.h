/* The figure of detect: a map and its key, and in three dimensions sections and a stereonet. */
#ifndef CLI_PLOT_PARTS_FIGURE_H
#define CLI_PLOT_PARTS_FIGURE_H

#include "plot/parts/sections.h"

/* Where each panel goes, in points. One that is left out has no width. */
typedef struct {
    const scene *of;
    double width, height;
    panel map, detail;
    section_set sections;
    box key, stereonet, caption;
} figure;

figure figure_of(const scene *of);
outcome figure_draw(cairo_t *pen, const figure *self);

#endif
