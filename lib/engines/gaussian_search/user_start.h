/* A start given by the user. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_USER_START_H
#define PP_ENGINES_GAUSSIAN_SEARCH_USER_START_H

#include "engines/gaussian/gaussian.h"
#include "handles/model.h"

/* Makes a start from the option start_labels, or from start_means and those that go with it. The
 * start has no features if neither was given. Only start_labels sets *start_labels, to each point's
 * label. */
pp_status pp_read_start(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                        pp_fit *start, const uint8_t **start_labels, pp_error *err);

#endif
