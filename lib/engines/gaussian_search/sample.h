/* Drawing points from a fitted mixture. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_SAMPLE_H
#define PP_ENGINES_GAUSSIAN_SEARCH_SAMPLE_H

#include "handles/result.h"

pp_status pp_mixture_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_draws *draws);
bool pp_mixture_is_usable(const pp_result *result);

#endif
