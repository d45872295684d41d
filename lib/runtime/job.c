#include "runtime/job.h"

#include "runtime/scalar.h"

#include <pointproc/control.h>

#include <stdatomic.h>
#include <stdlib.h>

struct pp_control {
    atomic_bool cancelled, finishing;
    pp_progress_callback callback;
    void *user_data;
    size_t threads; /* or 0 */
    const char *stage;
    double stage_from, stage_to, reported;
};

pp_status pp_control_create(pp_control **out, pp_error *err)
{
    pp_error_clear(err);
    if (!out) {
        return PP_FAIL_NULL(err, "out");
    }
    pp_control *control = calloc(1, sizeof *control);
    if (!control) {
        return PP_FAIL_MEMORY(err);
    }
    *out = control;
    return PP_OK;
}

void pp_control_destroy(pp_control *control)
{
    free(control);
}

void pp_control_set_progress(pp_control *control, pp_progress_callback callback, void *user_data)
{
    if (control) {
        control->callback = callback;
        control->user_data = user_data;
    }
}

void pp_control_set_threads(pp_control *control, size_t threads)
{
    if (control) {
        control->threads = pp_min_size(threads, PP_MOST_THREADS);
    }
}

size_t pp_control_threads_or(const pp_control *control, size_t otherwise)
{
    return control && control->threads > 0 ? control->threads : otherwise;
}

void pp_control_cancel(pp_control *control)
{
    if (control) {
        atomic_store(&control->cancelled, true);
    }
}

void pp_control_finish_early(pp_control *control)
{
    if (control) {
        atomic_store(&control->finishing, true);
    }
}

bool pp_job_is_cancelled(const pp_job *job)
{
    return job->control && atomic_load(&job->control->cancelled);
}

bool pp_job_should_wrap_up(const pp_job *job)
{
    return job->control && (atomic_load(&job->control->finishing) || pp_job_is_cancelled(job));
}

pp_status pp_job_check(const pp_job *job)
{
    return pp_job_is_cancelled(job) ? PP_FAIL(job->err, PP_CANCELLED, "cancelled on request")
                                    : PP_OK;
}

void pp_job_begin_stage(const pp_job *job, const char *stage, double from, double to)
{
    if (job->control) {
        job->control->stage = stage;
        job->control->stage_from = from;
        job->control->stage_to = to;
        pp_job_progress(job, 0);
    }
}

void pp_job_progress(const pp_job *job, double share)
{
    pp_control *control = job->control;
    if (!control || job->quiet || !control->callback || !control->stage) {
        return;
    }
    const double span = control->stage_to - control->stage_from;
    const double fraction = control->stage_from + pp_clamp(share, 0, 1) * span;
    control->reported = pp_clamp(fraction, control->reported, 1);
    control->callback(control->stage, control->reported, control->user_data);
}

typedef struct {
    const pp_job *job;
    size_t count, grain;
    pp_range_task task;
    void *context;
} range_loop;

static void run_range(void *context, size_t index, size_t worker)
{
    const range_loop *loop = context;
    if (pp_job_is_cancelled(loop->job)) {
        return;
    }
    const size_t begin = index * loop->grain;
    const size_t end = pp_min_size(begin + loop->grain, loop->count);
    loop->task(loop->context, begin, end, worker);
    if (worker == 0) {
        pp_job_progress(loop->job, (double)end / (double)loop->count);
    }
}

pp_status pp_job_for(const pp_job *job, size_t count, size_t grain, pp_range_task task,
                     void *context)
{
    range_loop loop = {job, count, grain, task, context};
    pp_pool_run(job->pool, pp_groups_for(count, grain), run_range, &loop);
    return pp_job_check(job);
}
