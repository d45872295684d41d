/* The M step. */
#ifndef PP_ENGINES_GAUSSIAN_MAXIMISE_H
#define PP_ENGINES_GAUSSIAN_MAXIMISE_H

#include "engines/gaussian/density.h"

/* The most likely density under the constraints, given `count` records whose weights are shares of
 * the points. Returns false if they are not the moments of any points. Calls pp_eigen. */
bool pp_density_maximise(pp_density *density, const pp_constraints *constraints, size_t count,
                         const double *moments);

#endif
