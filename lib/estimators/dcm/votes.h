/* Counting the labels within a radius, in memory that does not depend on the radius. */
#ifndef PP_ESTIMATORS_DCM_VOTES_H
#define PP_ESTIMATORS_DCM_VOTES_H

#include "geometry/neighbours/kdtree.h"

typedef struct {
    const pp_kdtree *tree;
    double radius;
    size_t classes;
    const uint8_t *labels; /* for each position */
    uint32_t *tallies;     /* for each node, each class */
} pp_ballot;

/* Brings the tallies up to date with the labels. */
void pp_ballot_tally(const pp_ballot *ballot);

enum { PP_MOST_WARDS = 24 };

/* The nodes that can hold the voters of one leaf's points. Starts as {0}, for one radius. */
typedef struct {
    size_t leaf, count;
    uint32_t nodes[PP_MOST_WARDS];
} pp_wards;

/* Adds to votes[c] the points of class c within the radius of the one at `position`, itself
 * included. A node that is wholly within the radius is not opened. `wards` saves going down from
 * the root for each point of a leaf. */
void pp_ballot_count(const pp_ballot *ballot, pp_wards *wards, size_t position, double *votes);

#endif
