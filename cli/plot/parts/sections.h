/* Vertical sections along and across the strike of the main part. */
#ifndef CLI_PLOT_PARTS_SECTIONS_H
#define CLI_PLOT_PARTS_SECTIONS_H

#include "plot/parts/slice.h"

enum { MOST_SECTIONS = 4 };

typedef struct {
    slice plane;
    panel frame; /* with no pen */
} section;

/* The first runs along the strike, and the others across it. */
typedef struct {
    const scene *of;
    const part *main;
    section at[MOST_SECTIONS];
    size_t count; /* 0 in two dimensions */
} section_set;

/* Chooses them, and the bounds of their frames. */
section_set sections_of(const scene *of);

/* How many times as wide as high they would all be in one row. */
double sections_aspect(const section_set *self);

/* Sets their frames within `room`, whose height is that allowed to each row. Returns the box that
 * the frames take. */
box sections_arrange(section_set *self, box room);

outcome sections_draw(cairo_t *pen, const section_set *self);

/* Draws and names their lines on the map. */
void sections_mark(const section_set *self, ink_record *map);

/* Says what they show, in whole sentences. */
void sections_describe(const section_set *self, char *text, size_t size);

#endif
