/* What a line in space and time says about movement. */
#ifndef PP_ESTIMATORS_LINES_MOTION_H
#define PP_ESTIMATORS_LINES_MOTION_H

#include "estimators/lines/search.h"

typedef struct {
    const char *kind;        /* "migration", "stationary" or "simultaneous" */
    double speed, bounds[2]; /* in the data's units; all 0 if simultaneous */
} pp_motion;

/* `fit` is pp_strip_fit of the line's `count` members, and `time` one of its plane's axes. */
pp_motion pp_motion_of(const pp_line *line, const pp_strip *fit, size_t count, size_t time,
                       double confidence);

#endif
