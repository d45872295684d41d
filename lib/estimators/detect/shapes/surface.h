/* A plane through points, or a gently bent surface over that plane. Only in three dimensions. */
#ifndef PP_ESTIMATORS_DETECT_SHAPES_SURFACE_H
#define PP_ESTIMATORS_DETECT_SHAPES_SURFACE_H

#include "estimators/detect/shapes/members.h"

#define PP_SURFACE_TERMS ((size_t)6)

typedef struct {
    pp_piece plane; /* the members' principal axes, of which the last is the normal */
    /* The height above the plane is the sum of these times 1, u, v, u^2, u v and v^2, where u and v
     * are a point's scores along the first two axes. */
    double heights[PP_SURFACE_TERMS];
    bool bent; /* some height is not 0 */
    pp_estimate scatter;
} pp_surface;

/* The height of the surface over the foot of a point on the plane. */
double pp_surface_height(const pp_surface *surface, const double *point);

/* How far a point lies above the surface. */
double pp_surface_residual(const pp_surface *surface, const double *point);

/* Fits the heights by least squares, over a plane that has been set. Members count by their
 * precision. Returns the fall in the sum of precision times squared residual. */
double pp_surface_bend(const pp_members *members, pp_surface *surface);

/* Fits a plane robustly, and bends it if the points demand that. `in_layer` says that they are cut
 * off above and below by level bounds, as a fault zone is by the seismic layer. The principal axes
 * of a thick zone would then dip too gently, so it is fitted against depth. False if they define no
 * plane. */
bool pp_surface_fit(const pp_members *members, bool in_layer, pp_surface *surface);

#endif
