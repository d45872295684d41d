/* Probabilities whose edges are learnt from the marks. */
#ifndef PP_ESTIMATORS_MIXTURE_SHARPEN_H
#define PP_ESTIMATORS_MIXTURE_SHARPEN_H

#include "engines/gaussian_search/gaussian_search.h"

/* As pp_load_marked_fit, for the selected fit or a replicate of it. If the marks are informative
 * the offsets also sharpen the features' edges. */
const double *pp_load_sharpened_fit(const pp_job *job, const pp_selection *selection,
                                    const pp_problem *problem, const pp_fit *fit);

#endif
