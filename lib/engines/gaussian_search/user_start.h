/* A start given by the user. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_USER_START_H
#define PP_ENGINES_GAUSSIAN_SEARCH_USER_START_H

#include "engines/gaussian_search/plan.h"
#include "handles/model.h"

/* Sets the plan's start from the options start_labels, or start_means and those that go with it. It
 * has no features if neither was given. */
pp_status pp_read_start(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                        pp_search_plan *plan, pp_error *err);

#endif
