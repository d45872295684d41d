/* Measures of a closed shape, in the coordinates of the fit. */
#ifndef CLI_OUTPUT_RINGS_H
#define CLI_OUTPUT_RINGS_H

#include "output/shapes.h"

/* As seen from above; positive if the ring runs anticlockwise. */
double ring_area(const shape *ring);

/* As seen from above. */
bool ring_encloses(const shape *ring, const double *point);

/* Moves each vertex of a ring in space to the ring's mean plane. `out` has room for them all. */
void ring_flatten(const shape *ring, double *out);

#endif
