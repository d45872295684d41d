/* Depths that a catalogue gave to events because it could not find their true ones. */
#ifndef PP_ESTIMATORS_DETECT_FIXED_DEPTHS_H
#define PP_ESTIMATORS_DETECT_FIXED_DEPTHS_H

#include "runtime/list.h"
#include "runtime/points.h"

/* Appends those depths to a list of doubles, rising, and sets their points' weights to 0. Returns
 * the number of such points. `dithered` are the points with their rounding undone. Test `scratch`
 * and the list's memory afterwards. */
size_t pp_find_fixed_depths(pp_arena *scratch, pp_points points, pp_points dithered,
                            double *weights, pp_list *depths);

#endif
