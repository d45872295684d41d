/* The count of Friedman and Rafsky (1979): edges of a spanning tree between two samples. */
#ifndef PP_ESTIMATORS_UNIFORMITY_JOINS_H
#define PP_ESTIMATORS_UNIFORMITY_JOINS_H

#include "geometry/neighbours/spanning_tree.h"

/* The tree of two samples, whose rows follow one another. */
typedef struct {
    pp_points pooled;
    size_t first_count;
    pp_kdtree tree;
    pp_edge *edges;
    double joins, mean, deviation; /* the last two under a random split of this tree */
} pp_joins;

/* `periods` is as for pp_spanning_tree. */
pp_status pp_count_joins(const pp_job *job, pp_arena *memory, pp_points first, pp_points second,
                         const double *periods, pp_joins *out);

static inline double pp_joins_score(const pp_joins *joins)
{
    return joins->deviation > 0 ? (joins->joins - joins->mean) / joins->deviation : 0;
}

#endif
