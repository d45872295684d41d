/* Showing the result of a projected fit on the globe. */
#ifndef CLI_DEGREES_H
#define CLI_DEGREES_H

#include "field.h"
#include "input/load.h"

/* Gives positions in degrees and strikes from true north, if there was a projection. Call
 * view_release whatever the outcome. */
outcome view_in_degrees(const loaded *source, const pp_result *result, view *out);
void view_release(view *self);

#endif
