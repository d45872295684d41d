/* Replacing rows of pieces with bands, and finding bands too faint for any piece. */
#ifndef PP_ESTIMATORS_DETECT_BANDS_TRACE_H
#define PP_ESTIMATORS_DETECT_BANDS_TRACE_H

#include "estimators/detect/search/moves.h"

/* Only in the plane. In space a curve has so little clutter beside it that pieces do as well. A
 * band's tiles follow each other in the list of pieces. A band needs `least_points`. Stops early if
 * the job is to wrap up. */
pp_status pp_trace_bands(pp_mover *mover, pp_arena *memory, double least_points);

#endif
