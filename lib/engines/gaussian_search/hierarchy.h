/* Starts for EM from model-based hierarchical clustering (Banfield and Raftery 1993). */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_HIERARCHY_H
#define PP_ENGINES_GAUSSIAN_SEARCH_HIERARCHY_H

#include "engines/gaussian/gaussian.h"

typedef struct {
    size_t levels;           /* the largest count of features that has a start */
    pp_fit *starts;          /* by count, from 0 */
    double *log_likelihoods; /* by count: the classification log-likelihood */
    double points;           /* how many points those stand for, clutter included */
} pp_hierarchy;

/* Sets clutter aside by kth-neighbour distances, and merges up to a few hundred of the other points
 * by the criterion S*. Keeps the partitions into at most `capacity` groups. */
pp_status pp_hierarchy_build(const pp_job *job, pp_arena *memory, const pp_kdtree *tree,
                             const pp_constraints *constraints, size_t capacity,
                             pp_hierarchy *hierarchy);

#endif
