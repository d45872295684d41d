/* The statistics that the combined test joins. */
#ifndef PP_ESTIMATORS_UNIFORMITY_PARTS_H
#define PP_ESTIMATORS_UNIFORMITY_PARTS_H

#include "estimators/uniformity/null.h"
#include "estimators/uniformity/sequence.h"

/* Four radii span the counts from one neighbour to hundreds, in steps of about five or less. */
enum { PP_PAIR_SCALES = 4 };

/* These are the columns of a row of statistics. */
enum {
    PP_PART_CENTRE, /* the volume test about the centre */
    PP_PART_TREND,  /* the squared distance of the mean from the centroid */
    PP_PART_PAIRS,  /* the first of PP_PAIR_SCALES smooth counts of close pairs */
    PP_PART_FIRST = PP_PART_PAIRS + PP_PAIR_SCALES, /* mean log distance to the nearest neighbour */
    PP_PART_EIGHTH,                                 /* and to the eighth */
    PP_PART_LEAST,                                  /* the least distance to a neighbour */
    PP_PART_SPREAD, /* mean squared distance from the centroid, used to adjust the others */
    PP_PARTS
};

typedef struct {
    pp_sequence centre;
    pp_rescaling whitening;     /* of the window */
    double periods[PP_MAX_DIM]; /* of a box; otherwise infinite */
    double inverse_squared_radii[PP_PAIR_SCALES];
    size_t most_queries; /* the most points whose neighbours are measured */
} pp_parts;

pp_status pp_parts_plan(const pp_test_request *request, pp_parts *parts);

/* This is a pp_measure, for a plan from pp_parts_plan. */
pp_status pp_parts_measure(const void *plan, const pp_pattern *pattern, double *values);

#endif
