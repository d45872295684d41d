/* Degrees that are written with minutes, seconds or a compass letter. */
#ifndef CLI_INPUT_VALUES_ANGLES_H
#define CLI_INPUT_VALUES_ANGLES_H

#include "span.h"

typedef struct {
    double degrees; /* negative to the south and the west */
    char compass;   /* N, S, E, W, or 0 if there is no letter */
} angle;

/* Reads such as 33.9S, W 119 25.97, -119:25:58.2, 33°53'55"N or 33d53m55s. */
bool parse_angle(span text, angle *out);

/* Whether the text is an angle, and could not as well be a name such as N1, or a clock. */
bool is_plainly_angle(span text);

#endif
