/* What a long computation needs from the call that it serves. */
#ifndef PP_RUNTIME_JOB_H
#define PP_RUNTIME_JOB_H

#include "runtime/error.h"
#include "runtime/pool.h"

#include <stdbool.h>

/* {0} is a valid job: one thread, no control, no messages. */
typedef struct {
    pp_control *control;
    pp_pool *pool;
    pp_error *err; /* only the calling thread writes it */
    uint64_t seed;
    bool quiet; /* reports no progress */
} pp_job;

#define PP_MOST_THREADS 1024

/* The threads that the control asks for, if there is one and it does. */
size_t pp_control_threads_or(const pp_control *control, size_t otherwise);

/* These two may be asked from any thread. A cancelled job is also to wrap up. */
bool pp_job_is_cancelled(const pp_job *job);
bool pp_job_should_wrap_up(const pp_job *job);

/* PP_CANCELLED, with its message, or PP_OK. Only on the calling thread, as is all below. */
pp_status pp_job_check(const pp_job *job);

/* The same for step `index` of a loop of very short steps, most of which it skips. */
static inline pp_status pp_job_check_at(const pp_job *job, size_t index)
{
    return index % 4096 == 0 ? pp_job_check(job) : PP_OK;
}

/* Names the stage that now begins, and the part [from, to] of the whole call that it takes. */
void pp_job_begin_stage(const pp_job *job, const char *stage, double from, double to);

/* Reports that this share of the current stage is done. */
void pp_job_progress(const pp_job *job, double share);

/* A piece of a loop over items: those from `begin` up to `end`. */
typedef void (*pp_range_task)(void *context, size_t begin, size_t end, size_t worker);

/* Runs the task over `count` items in fixed ranges of `grain`, across the job's threads, reporting
 * progress through the current stage. Leaves ranges undone and fails if the job is cancelled. */
pp_status pp_job_for(const pp_job *job, size_t count, size_t grain, pp_range_task task,
                     void *context);

#endif
