/* A model's settings, as estimators read them. A name that is not in the method's table is noted
 * as a mistake. */
#ifndef PP_HANDLES_MODEL_H
#define PP_HANDLES_MODEL_H

#include "handles/method.h"
#include "handles/mistakes.h"

#include <pointproc/model.h>

typedef struct {
    bool given;
    int64_t integer; /* also a flag, or the index of a choice */
    double real;
    double *reals; /* of a list; a model owns them, and so does a result's copy */
    size_t count;
} pp_setting;

struct pp_model {
    const pp_method *method;
    pp_setting settings[PP_MAX_OPTIONS]; /* in the order of the method's options */
    pp_mistakes *mistakes; /* set in a result's copy, which is the model that a method sees */
};

bool pp_model_is_given(const pp_model *model, const char *option);

/* The value of an integer option or a flag, or the index of a text option's choice. */
size_t pp_model_size(const pp_model *model, const char *option);
double pp_model_real(const pp_model *model, const char *option);

/* Borrows the values of a list, or gives NULL and a count of 0 if it was not given. */
const double *pp_model_reals(const pp_model *model, const char *option, size_t *count);

/* The value of an automatic option, or `otherwise` if it was not given. */
size_t pp_model_size_or(const pp_model *model, const char *option, size_t otherwise);
double pp_model_real_or(const pp_model *model, const char *option, double otherwise);

/* Starts the threads of a call with this model's settings; pp_pool_destroy(job.pool) ends them. */
pp_job pp_model_start_job(const pp_model *model, pp_control *control, pp_error *err);

#endif
