/* The points that belong to some pieces, and robust measures of them. */
#ifndef PP_ESTIMATORS_DETECT_SHAPES_MEMBERS_H
#define PP_ESTIMATORS_DETECT_SHAPES_MEMBERS_H

#include "estimators/detect/model/fit.h"
#include "numeric/order.h"

/* A point further than this many standard deviations from a curve or a surface is not fitted. That
 * lowers the variance of Gaussian scatter by under 1 %. */
#define PP_OUTLYING 3.5

typedef struct {
    double point[PP_SPACE];
    double weight; /* its own, times the probability that it belongs */
    double probability;
    const double *error; /* the covariance of its location, or NULL */
    /* What a fit makes of it. */
    double along;     /* its distance along a curve */
    double squared;   /* its squared distance from the curve or surface, over the codimension */
    double blur;      /* the variance that its location error adds to that */
    double precision; /* weight / (scatter^2 + blur), or 0 if it is outlying */
} pp_member;

typedef struct {
    size_t dim, count;
    pp_member *items;
    pp_ranked *slots; /* one for each, as scratch */
    pp_pool *pool;    /* whose threads may share a fit to them, or NULL */
} pp_members;

typedef struct {
    double value, error;
} pp_estimate;

/* The points that the pieces of a change account for, or an even sample of about `most` of them.
 * They compete with the `background` at each point. If that is NULL, the fit holds the pieces and
 * they compete with the rest of it. Test memory->failed afterwards. */
pp_members pp_members_of(pp_arena *memory, const pp_change *pieces, const double *background,
                         size_t most);

/* The variance that a member's location error has along a unit vector. */
double pp_member_blur(const pp_member *member, size_t dim, const double *direction);

/* Improves the estimate of the scatter, net of location errors, from the members' `squared` and
 * `blur`, and sets their `precision`. The scatter has `codimension` directions. */
pp_estimate pp_members_scatter(const pp_members *members, size_t codimension, double scatter);

/* The ends of an even spread that has the same outer quantiles as the scores in the members' slots,
 * and the distance between those ends. The quantiles leave at most `most_beyond` members at each
 * end. Outlying members are left out. Spoils the slots. */
pp_estimate pp_members_extent(const pp_members *members, double most_beyond, double ends[2]);

/* The same for the members' offsets from `origin` along a unit vector. */
pp_estimate pp_members_extent_along(const pp_members *members, const double *origin,
                                    const double *direction, double ends[2]);

/* Sets the mean, the axes and the standard deviations of `shape` from the members, weighted by
 * their precision, net of location errors. False if they have no weight. */
bool pp_members_principal_axes(const pp_members *members, pp_piece *shape);

/* The standard error of the slope of the members' offsets along `across` against those along
 * `along`, both from `origin`. It is the sandwich estimate, so it needs no model of the scatter. */
double pp_members_slope_error(const pp_members *members, const double *origin, const double *along,
                              const double *across);

/* The number of points that the members stand for. */
double pp_members_weight(const pp_members *members);

#endif
