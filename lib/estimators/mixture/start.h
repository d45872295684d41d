/* A start given by the user. */
#ifndef PP_ESTIMATORS_MIXTURE_START_H
#define PP_ESTIMATORS_MIXTURE_START_H

#include "core/model.h"
#include "estimators/mixture/em.h"

/* From the options start_labels, or start_means and those that go with it. It has no features if
 * neither was given. */
pp_status pp_read_start(pp_arena *memory, const pp_model *model, const pp_dataset *data,
                        pp_fit *start, pp_error *err);

#endif
