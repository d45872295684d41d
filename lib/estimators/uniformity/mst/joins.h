/* The count of Friedman and Rafsky (1979): edges of a spanning tree between two samples. */
#ifndef PP_ESTIMATORS_UNIFORMITY_MST_JOINS_H
#define PP_ESTIMATORS_UNIFORMITY_MST_JOINS_H

#include "geometry/neighbours/spanning_tree.h"

/* This is the spanning tree of two samples. The rows of the first come before the second's. */
typedef struct {
    pp_points pooled;
    size_t first_count;
    pp_kdtree tree;
    pp_edge *edges;
    double joins;           /* edges between the samples */
    double mean, deviation; /* of that count, if the points were split at random */
} pp_joins;

/* Builds the tree and counts its joins. `periods` is as for pp_spanning_tree. */
pp_status pp_count_joins(const pp_job *job, pp_arena *memory, pp_points first, pp_points second,
                         const double *periods, pp_joins *out);

static inline double pp_joins_score(const pp_joins *joins)
{
    return joins->deviation > 0 ? (joins->joins - joins->mean) / joins->deviation : 0;
}

#endif
