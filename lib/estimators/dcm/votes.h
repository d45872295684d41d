/* Counting the labels within a radius, in memory that does not depend on the radius. */
#ifndef PP_ESTIMATORS_DCM_VOTES_H
#define PP_ESTIMATORS_DCM_VOTES_H

#include "geometry/neighbours/kdtree.h"

typedef struct {
    const pp_kdtree *tree;
    double radius;
    size_t classes;
    const uint8_t *labels; /* for each position */
    uint32_t *by_node;     /* for each node, each class */
} pp_label_counts;

/* Brings the counts in the nodes up to date with the labels. */
void pp_label_counts_update(const pp_label_counts *label_counts);

/* In the plane a small radius reaches about nine leaves. Where it reaches many more, going down
 * from the root is better, since whole subtrees are then counted at once. */
enum { PP_MOST_CANDIDATE_NODES = 24 };

/* The nodes that can hold the voters of one leaf's points. Starts as {0}, for one radius. */
typedef struct {
    size_t leaf, count;
    uint32_t nodes[PP_MOST_CANDIDATE_NODES];
} pp_candidate_nodes;

/* Adds to votes[c] the points of class c within the radius of the one at `position`, itself
 * included. A node that is wholly within the radius is not opened. `candidates` saves going down
 * from the root for each point of a leaf. */
void pp_label_counts_near(const pp_label_counts *label_counts, pp_candidate_nodes *candidates,
                          size_t position, double *votes);

#endif
