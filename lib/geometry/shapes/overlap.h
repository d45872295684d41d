/* The volumes in which shapes overlap. */
#ifndef PP_GEOMETRY_SHAPES_OVERLAP_H
#define PP_GEOMETRY_SHAPES_OVERLAP_H

#include <stddef.h>

/* The share of a ball that lies in another, whose centre is `distance` away. */
double pp_ball_share_in_ball(size_t dim, double radius, double other_radius, double distance);

/* The share of a box that lies in another. Each is a minimum and a maximum for every axis. */
double pp_box_share_in_box(size_t dim, const double *bounds, const double *other_bounds);

/* The area of the triangle (0, a, b) inside the unit disc; negative if it turns clockwise. Summed
 * over the edges of a polygon, it gives the polygon's area in the disc. */
double pp_triangle_area_in_disc(const double *a, const double *b);

/* The angle that a stretch of a line subtends at the origin. `gap` is the signed distance to the
 * line, and gives the angle its sign. `from` and `to` are measured along the line from its point
 * nearest to the origin. The angle is 0 if the stretch is empty or the line passes through the
 * origin. */
double pp_angle_between(double gap, double from, double to);

/* The volume of a tetrahedron inside the unit ball; negative if it is left-handed. */
double pp_tetrahedron_volume_in_ball(const double *const *corners);

#endif
