/* The projection of a table whose coordinates are angles. */
#ifndef CLI_GLOBE_H
#define CLI_GLOBE_H

#include "input/loaded.h"

/* Does so if there are any. `asked` is the value of --projection, or NULL. If `self` has a unit
 * already, it came with a centre from a saved result, and that projection is used. */
outcome globe_project(const char *asked, loaded *self);

/* A point on an edge of a window in degrees may fall just outside its projection. This moves any
 * such point in, by half a metre. */
void globe_admit_edges(const pp_window *window, loaded *self);

/* The bounds in degrees of a box in the plane. The eastern one may be past 180. */
void globe_bounds(const loaded *source, const double *box, double *bounds);

/* Whether they are right ascension and declination. */
bool globe_is_sky(const loaded *self);

/* In the projection's unit, the arc that is so long on the Earth. */
double globe_length(const loaded *self, double km);

const char *globe_angle_name(const loaded *self, bool north);

#endif
