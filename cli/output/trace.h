/* The positions of a shape as a map layer gives them: in degrees, if the points were. */
#ifndef CLI_OUTPUT_TRACE_H
#define CLI_OUTPUT_TRACE_H

#include "input/loaded.h"
#include "output/shapes.h"

/* How the plane of the fit lies on the map. */
typedef struct {
    const loaded *source;
    bool in_space;      /* whether positions have a third number */
    double poles[2][2]; /* south and north, in the plane; infinite without a projection */
} map_frame;

/* A ring repeats its first position. Longitudes go on past 180 rather than jump, so a trace lies on
 * one or more copies of the map: copy k is centred on longitude 360 k. */
typedef struct {
    double (*at)[3]; /* owned; NULL without memory. The third is a height, or 0 on a flat map */
    size_t count;
} trace;

map_frame map_frame_of(const loaded *source, bool in_space);

trace trace_shape(const map_frame *frame, const shape *found);

/* The copy of the map on which a longitude lies. */
int copy_of_map(double longitude);

#endif
