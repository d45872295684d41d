/* A smooth polyline through points: a principal curve (Hastie and Stuetzle 1989). */
#ifndef PP_ESTIMATORS_DETECT_SHAPES_CURVE_H
#define PP_ESTIMATORS_DETECT_SHAPES_CURVE_H

#include "estimators/detect/shapes/members.h"

#define PP_CURVE_NODES ((size_t)96)

typedef struct {
    size_t dim, count;
    bool closed; /* the last node is joined to the first */
    double nodes[PP_CURVE_NODES][PP_SPACE];
    pp_estimate scatter, length;
    double wiggle_cost; /* the Occam factor of its departures from a steady bend; see prior.h */
} pp_curve;

static inline size_t pp_curve_edges(const pp_curve *curve)
{
    return curve->closed ? curve->count : curve->count - 1;
}

double pp_curve_length(const pp_curve *curve);

/* The point at a distance along the curve. An open curve goes straight on past its ends. */
void pp_curve_at(const pp_curve *curve, double along, double *point);

/* The sum of the angles by which it turns from one edge to the next, anticlockwise. Only in the
 * plane. */
double pp_curve_turn(const pp_curve *curve);

/* Where a point is nearest to a curve. */
typedef struct {
    double along, squared_distance;
    double tangent[PP_SPACE];
    double overshoot; /* how far it lies past an end: negative before the first node */
} pp_foot;

pp_foot pp_curve_foot(const pp_curve *curve, const double *point);

/* Takes steps from a rough curve and its scatter towards the members' principal curve. The members'
 * `along` and `squared` then hold for it, and it goes straight on past its ends. `work` has
 * pp_curve_work_size() doubles. False if they define no curve. */
bool pp_curve_fit(const pp_members *members, size_t steps, double *work, pp_curve *curve);

size_t pp_curve_work_size(void);

#endif
