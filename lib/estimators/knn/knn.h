/* kth-neighbour clutter removal (Byers and Raftery 1998). */
#ifndef PP_ESTIMATORS_KNN_KNN_H
#define PP_ESTIMATORS_KNN_KNN_H

#include "geometry/neighbours/kdtree.h"
#include "handles/method.h"

extern const pp_method pp_method_knn;

/* Picks out points that lie in the denser class, as a start for other estimators: up to *count of
 * them, spread evenly through the tree. It makes no test that the class is real. Writes their
 * positions in the tree, and sets *count and the class's *share. The tree has at least two points.
 */
pp_status pp_knn_pick_dense(const pp_job *job, const pp_kdtree *tree, double resolution,
                            uint32_t *positions, size_t *count, double *share);

#endif
