/* The inside of the workspace for EM. */
#ifndef PP_ENGINES_GAUSSIAN_EM_H
#define PP_ENGINES_GAUSSIAN_EM_H

#include "engines/gaussian/pass.h"

struct pp_em {
    pp_pass pass;
    pp_density density;
    double *steps[4]; /* the moments of three iterates, and of the extrapolation from them */
    double *work;
};

#endif
