/* Running a method's fit. */
#include "core/dataset.h"
#include "core/result.h"

static pp_status fill_result(const pp_job *job, const pp_model *model, const pp_dataset *data,
                             pp_result *result)
{
    pp_job_begin_stage(job, "preparing", 0, 0);
    PP_TRY(pp_job_check(job));
    pp_arena scratch = {0};
    const pp_status status = model->method->fit(job, &scratch, model, data, result);
    pp_arena_release(&scratch);
    PP_TRY(status);
    PP_TRY(pp_job_check(job));
    PP_TRY(pp_result_seal(result, data->points.n, job->err));
    pp_job_begin_stage(job, "done", 1, 1);
    return PP_OK;
}

pp_status pp_model_fit(const pp_model *model, const pp_dataset *data, pp_control *control,
                       pp_result **out, pp_error *err)
{
    pp_error_clear(err);
    if (!model || !data || !out) {
        return PP_FAIL_NULL(err, "model, data or out");
    }
    pp_result *result = pp_result_create(model, data->points.n, data->points.dim);
    if (!result) {
        return PP_FAIL_MEMORY(err);
    }
    const pp_job job = pp_model_start_job(model, control, err);
    const pp_status status = fill_result(&job, model, data, result);
    pp_pool_destroy(job.pool);
    if (status == PP_OK) {
        *out = result;
    } else {
        pp_result_destroy(result);
    }
    return status;
}
