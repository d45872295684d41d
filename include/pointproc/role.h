/* What the values of a field mean. With roles, a program can draw the result of any method, or give
 * it units, without knowing the names of its fields. */
#ifndef POINTPROC_ROLE_H
#define POINTPROC_ROLE_H

#include <pointproc/base.h>

/* pp_field_role gives a field's role. Some roles refer to another field of the same table, which is
 * called the subject; pp_field_subject names it. A later release may add roles: treat one that you
 * do not know as PP_ROLE_PLAIN. */
typedef int32_t pp_role;

#define PP_ROLE_PLAIN 1 /* none of the roles below */

/* These three hold points. The last extent runs over the coordinates of a point. */
#define PP_ROLE_POSITION 2
#define PP_ROLE_SEGMENT 3     /* the two ends of each straight line */
#define PP_ROLE_HULL_VERTEX 4 /* the vertices of one convex hull */

/* These join the points of their subject into shapes. A size is the number of points in one shape,
 * and may be 0; the subject holds the points shape after shape. */
#define PP_ROLE_PATH_SIZE 5 /* of an open polyline */
#define PP_ROLE_RING_SIZE 6 /* of a closed ring: anticlockwise outside, clockwise round a hole */
#define PP_ROLE_TRIANGLE 7  /* three indices into the subject, from 0 */

/* These are measured in the units of the coordinates. */
#define PP_ROLE_LENGTH 8
#define PP_ROLE_SCATTER 9     /* the root mean square distance of points from a shape */
#define PP_ROLE_VOLUME 10     /* in the plane, an area */
#define PP_ROLE_INTENSITY 11  /* points per unit volume */
#define PP_ROLE_COVARIANCE 12 /* a matrix about each position of the subject */
#define PP_ROLE_VARIANCE 13   /* along each direction of the subject */
#define PP_ROLE_SEMI_AXIS 14  /* of an ellipse, along each direction of the subject */

/* Unit vectors. If there is a subject, they are the axes at each of its positions. */
#define PP_ROLE_DIRECTION 15

/* Degrees from the second coordinate axis towards the first, at each position of the subject. A
 * strike runs from 0 to 180. If it is the subject of a dip and the points have three coordinates,
 * it follows the right-hand rule and runs from 0 to 360. */
#define PP_ROLE_STRIKE 16
#define PP_ROLE_DIP 17 /* degrees below the horizontal, to the right of the subject's strike */

#define PP_ROLE_PROBABILITY 18
#define PP_ROLE_P_VALUE 19 /* or a q-value: the least error rate at which a finding is reported */
#define PP_ROLE_SHARE 20   /* a fraction of a whole */
#define PP_ROLE_COUNT 21   /* the points that belong to a feature, or to a part of one */

/* A label numbers a feature from 1, and is 0 for clutter. If there is a subject, the label numbers
 * the subject's entries, which may be other things than features. */
#define PP_ROLE_LABEL 22
#define PP_ROLE_ROW 23       /* a row of the dataset, from 0 */
#define PP_ROLE_PLANE 24     /* the two coordinates, from 1, in which the subject's entry lies */
#define PP_ROLE_TIME_AXIS 25 /* the coordinate that is time, from 1, or 0 if none is */

/* The uncertainty of the subject. These fields are empty if it was not estimated. */
#define PP_ROLE_STANDARD_ERROR 26 /* or a posterior standard deviation */
#define PP_ROLE_BOUNDS 27         /* a lower and an upper bound for each of the subject's values */

#define PP_ROLE_CLUTTER_INTENSITY 28 /* the clutter's points per unit volume, without features' */

#endif
