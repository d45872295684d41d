/* Running a method's fit, or a process's simulation. */
#include "handles/dataset.h"
#include "handles/result.h"

#include <pointproc/simulate.h>

/* A fit has `data`. A simulation does not, and may have `window`. */
static pp_status fill_result(const pp_job *job, const pp_dataset *data, const pp_window *window,
                             pp_result *result)
{
    const pp_model *model = &result->model;
    pp_job_begin_stage(job, "preparing", 0, 0);
    PP_TRY(pp_job_check(job));
    pp_arena scratch = {0};
    const pp_status status = data ? model->method->fit(job, &scratch, model, data, result)
                                  : model->method->simulate(job, &scratch, window, result);
    pp_arena_release(&scratch);
    PP_TRY(pp_mistakes_check(model->mistakes, status, job->err));
    PP_TRY(pp_job_check(job));
    PP_TRY(pp_mistakes_check(model->mistakes, pp_result_seal(result, data, job->err), job->err));
    pp_job_begin_stage(job, "done", 1, 1);
    return PP_OK;
}

static pp_status run(const pp_model *model, const pp_dataset *data, const pp_window *window,
                     pp_control *control, pp_result **out, pp_error *err)
{
    pp_result *result = pp_result_create(model, pp_dataset_rows(data), pp_dataset_dim(data));
    if (!result) {
        return PP_FAIL_MEMORY(err);
    }
    const pp_job job = pp_model_start_job(&result->model, control, err);
    const pp_status status = fill_result(&job, data, window, result);
    pp_pool_destroy(job.pool);
    if (status == PP_OK) {
        *out = result;
    } else {
        pp_result_destroy(result);
    }
    return status;
}

/* What the rows carry that the method cannot use, or NULL. */
static const char *unwanted_attribute(const pp_method *method, const pp_dataset *data)
{
    if (data->marks && !method->takes_marks) {
        return "marks";
    }
    if (data->weights && !method->takes_weights) {
        return "weights";
    }
    return data->errors && !method->takes_errors ? "location errors" : NULL;
}

pp_status pp_model_fit(const pp_model *model, const pp_dataset *data, pp_control *control,
                       pp_result **out, pp_error *err)
{
    pp_error_clear(err);
    if (!model || !data || !out) {
        return PP_FAIL_NULL(err, "model, data or out");
    }
    if (!model->method->fit) {
        return PP_FAIL(err, PP_UNSUPPORTED, "%s is a process, not a method: pass it to pp_simulate",
                       model->method->name);
    }
    const char *unwanted = unwanted_attribute(model->method, data);
    if (unwanted) {
        return PP_FAIL(err, PP_UNSUPPORTED, "%s cannot use %s: remove them, or use another method",
                       model->method->name, unwanted);
    }
    return run(model, data, NULL, control, out, err);
}

pp_status pp_simulate(const pp_model *process, const pp_window *window, pp_control *control,
                      pp_result **out, pp_error *err)
{
    pp_error_clear(err);
    if (!process || !out) {
        return PP_FAIL_NULL(err, "process or out");
    }
    if (!process->method->simulate) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "%s is a method, not a process: fit it, and call pp_result_sample",
                       process->method->name);
    }
    return run(process, NULL, window, control, out, err);
}
