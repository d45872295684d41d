/* The view from above: the map, and a closer look at its most crowded place. */
#ifndef CLI_PLOT_PARTS_PLAN_H
#define CLI_PLOT_PARTS_PLAN_H

#include "plot/parts/sections.h"

/* The largest frame in `room` that fits the scene, at one scale if its axes share a unit. */
panel plan_frame(const scene *of, box room);

/* The frame of the closer look, in the square `place`. It has no width if nothing is crowded. */
panel plan_detail_frame(const scene *of, const panel *map, box place);

/* Draws both, with the lines of the sections on the map. */
outcome plan_draw(cairo_t *pen, const section_set *sections, panel map, panel detail);

#endif
