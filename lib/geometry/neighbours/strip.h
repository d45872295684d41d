/* Strips: rectangles at any angle in the plane. */
#ifndef PP_GEOMETRY_NEIGHBOURS_STRIP_H
#define PP_GEOMETRY_NEIGHBOURS_STRIP_H

#include "geometry/neighbours/kdtree.h"
#include "geometry/shapes/polygon.h"

typedef struct {
    double centre[2];
    double direction[2]; /* a unit vector */
    double half_length, half_width;
} pp_strip;

/* A point as seen from a strip's centre. `across` is positive on the left. */
typedef struct {
    double along, across;
    uint32_t position; /* in the tree */
} pp_offset;

static inline pp_offset pp_strip_offset(const pp_strip *strip, double x, double y)
{
    x -= strip->centre[0];
    y -= strip->centre[1];
    return (pp_offset){x * strip->direction[0] + y * strip->direction[1],
                       y * strip->direction[0] - x * strip->direction[1], 0};
}

static inline void pp_strip_point(const pp_strip *strip, double along, double across, double *point)
{
    point[0] = strip->centre[0] + along * strip->direction[0] - across * strip->direction[1];
    point[1] = strip->centre[1] + along * strip->direction[1] + across * strip->direction[0];
}

/* The strip of no width between two different points. */
pp_strip pp_strip_between(const double *from, const double *to);

/* Writes the points of a planar tree that lie in the strip, and returns how many. `found` has a
 * slot for each point of the tree. */
size_t pp_strip_gather(const pp_strip *strip, const pp_kdtree *tree, pp_offset *found);

/* Returns the area of the part of the polygon that lies within the strip's length, and between the
 * offsets `right` and `left` across it. */
double pp_strip_area_in(const pp_strip *strip, double right, double left,
                        const pp_polygon *polygon);

/* Weighted sums of offsets, for a fit by total least squares. Starts as {0}. */
typedef struct {
    double weight, along, across, along_along, along_across, across_across;
} pp_offset_sums;

static inline void pp_offset_sums_add(pp_offset_sums *sums, pp_offset offset, double weight)
{
    sums->weight += weight;
    sums->along += weight * offset.along;
    sums->across += weight * offset.across;
    sums->along_along += weight * offset.along * offset.along;
    sums->along_across += weight * offset.along * offset.across;
    sums->across_across += weight * offset.across * offset.across;
}

/* Fits the line that is nearest to the summed points. It passes through their mean. The result's
 * half length and half width hold their standard deviations along and across it. The total weight
 * must be positive. */
pp_strip pp_strip_fit(const pp_strip *seen_from, const pp_offset_sums *sums);

#endif
