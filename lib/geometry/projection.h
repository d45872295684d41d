/* What the rest of the library needs of a projection. */
#ifndef PP_GEOMETRY_PROJECTION_H
#define PP_GEOMETRY_PROJECTION_H

#include <pointproc/projection.h>

/* The length in the plane of a degree of latitude, at the centre. */
double pp_projection_degree(const pp_projection *projection);

/* The same meridian, within 180 degrees of the centre's. */
double pp_projection_unwrap(const pp_projection *projection, double longitude);

/* Projects one place, whose latitude is from -90 to 90. `point` may be `place`. */
void pp_project_place(const pp_projection *projection, const double *place, double *point);

#endif
