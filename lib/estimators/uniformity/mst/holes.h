/* Holes in the data: large subtrees of added points (Smith 1982, section 7.3). */
#ifndef PP_ESTIMATORS_UNIFORMITY_MST_HOLES_H
#define PP_ESTIMATORS_UNIFORMITY_MST_HOLES_H

#include "estimators/uniformity/mst/joins.h"
#include "estimators/uniformity/request.h"

/* Reports the subtrees of the second sample that a random split would seldom match. */
pp_status pp_report_holes(const pp_test_request *request, const pp_joins *joins);

/* Puts `count` flags in a random order. */
void pp_shuffle_flags(pp_random *random, uint8_t *flags, size_t count);

#endif
