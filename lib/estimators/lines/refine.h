/* Turns a rough candidate into a line with a p-value. */
#ifndef PP_ESTIMATORS_LINES_REFINE_H
#define PP_ESTIMATORS_LINES_REFINE_H

#include "estimators/lines/strip_test.h"

/* Fits the strip to the points that no line has taken. Its log_p is that of the best strip found
 * between two of them, or 0 if none can be below `needed`. */
pp_tested_strip pp_refine_line(const pp_strip_finder *finder, pp_tested_strip candidate,
                               double needed);

/* Returns the least strip that holds `count` points, along their total-least-squares line. */
pp_strip pp_enclose(const pp_strip *seen_from, const pp_offset *points, size_t count);

#endif
