/* time_cancellation NAME DIM WINDOW [OPTION VALUE]...
 *
 * Fits a method to a million points, predicts and draws as many; or simulates a million. Prints the
 * seconds that took, and the longest wait that a cancellation could have met, with its stage. A
 * wait is the gap between two looks at the control, plus the time from a look to the return, which
 * is taken by cancelling in a forked copy. All times are the thread's own. Forking
 * adds page faults, so they err on the long side. */
#include "runtime/job.h"
#include "runtime/random.h"

#include <pointproc/pointproc.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { POINTS = 1000000 };

#define FINISH_AFTER 6.0 /* seconds, for searches and samplers that would go on for minutes */

static struct {
    pp_control *control;
    const char *stage, *worst_stage;
    double began, last_look, last_wall, next_trial, longest_gap, worst;
    int pipe_ends[2];
    bool is_copy;
} watch;

static double seconds_on(clockid_t clock)
{
    struct timespec now = {0, 0};
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* In the copy this cancels and returns 0. */
static double time_to_return(void)
{
    double taken = 0;
    const pid_t copy = fork();
    if (copy == 0) {
        watch.is_copy = true;
        watch.last_look = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        pp_control_cancel(watch.control);
        return 0;
    }
    int status = 1;
    if (copy < 0 || waitpid(copy, &status, 0) < 0 || status != 0 ||
        read(watch.pipe_ends[0], &taken, sizeof taken) != sizeof taken) {
        exit(1);
    }
    return taken;
}

static void note_wait(double wait)
{
    if (wait > watch.worst) {
        watch.worst = wait;
        watch.worst_stage = watch.stage;
    }
}

/* The thread's clock is a system call, so it is read once a millisecond at most. */
static void note_look(const pp_job *job)
{
    if (!job->control || watch.is_copy || seconds_on(CLOCK_MONOTONIC) < watch.last_wall + 1e-3) {
        return;
    }
    const double now = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    double wait = now - watch.last_look;
    if (wait > watch.longest_gap || now > watch.next_trial) {
        watch.longest_gap = fmax(watch.longest_gap, wait);
        wait += time_to_return();
        if (watch.is_copy) {
            return;
        }
        watch.next_trial = now + 0.05 + (now - watch.began) / 4;
    }
    note_wait(wait);
    if (now > watch.began + FINISH_AFTER) {
        pp_control_finish_early(watch.control);
    }
    watch.last_look = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    watch.last_wall = seconds_on(CLOCK_MONOTONIC);
}

static void end_call(pp_status status, const pp_error *err)
{
    const double taken = seconds_on(CLOCK_THREAD_CPUTIME_ID) - watch.last_look;
    if (watch.is_copy) {
        _exit(write(watch.pipe_ends[1], &taken, sizeof taken) != sizeof taken);
    }
    if (status != PP_OK && status != PP_UNSUPPORTED) {
        (void)fprintf(stderr, "%s\n", err->message);
        exit(1);
    }
    note_wait(taken);
    watch.last_look = watch.next_trial = seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

typedef struct {
    const pp_job *job;
    pp_range_task task;
    void *context;
} watched_loop;

static void run_watched_range(void *context, size_t begin, size_t end, size_t worker)
{
    const watched_loop *loop = context;
    loop->task(loop->context, begin, end, worker);
    note_look(loop->job);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
#define WATCH(type, function)                 \
    __typeof__(function) __real_##function;   \
    type __wrap_##function(const pp_job *job) \
    {                                         \
        note_look(job);                       \
        return __real_##function(job);        \
    }
WATCH(pp_status, pp_job_check)
WATCH(bool, pp_job_is_cancelled)
WATCH(bool, pp_job_should_wrap_up)

__typeof__(pp_job_for) __real_pp_job_for;
pp_status __wrap_pp_job_for(const pp_job *job, size_t count, size_t grain, pp_range_task task,
                            void *context)
{
    watched_loop loop = {job, task, context};
    note_look(job);
    return __real_pp_job_for(job, count, grain, run_watched_range, &loop);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void note_stage(const char *stage, double fraction, void *user_data)
{
    (void)fraction;
    (void)user_data;
    watch.stage = stage; /* the library's are constants */
}

/* A fifth of the points lie along the diagonal of the unit cube. */
static void draw_points(size_t dim, double step, double *coords)
{
    pp_random random = pp_random_stream(1, PP_RANDOM_TESTS, 0);
    for (size_t i = 0; i < POINTS; i++) {
        const double along = 0.5 + 0.06 * pp_random_normal(&random);
        for (size_t j = 0; j < dim; j++) {
            const double x =
                i % 5 == 0 ? along + 0.005 * pp_random_normal(&random) : pp_random_uniform(&random);
            coords[i * dim + j] = step > 0 ? round(x / step) * step : x;
        }
    }
}

/* Besides a kind of estimate, the window may be "none"; or "rounded" or "marked", which set none
 * but change the points. */
static pp_status make_dataset(size_t dim, const char *window, double *coords, pp_dataset **data,
                              pp_error *err)
{
    draw_points(dim, strcmp(window, "rounded") == 0 ? 1e-3 : 0, coords);
    PP_TRY(pp_dataset_create(coords, POINTS, dim, data, err));
    if (strcmp(window, "marked") == 0) {
        return pp_dataset_set_marks(*data, coords, POINTS, err);
    }
    return strstr("none rounded", window) ? PP_OK : pp_dataset_estimate_window(*data, window, err);
}

static pp_status make_model(const char *name, char **settings, pp_model **model, pp_error *err)
{
    PP_TRY(pp_model_create(name, model, err));
    for (; settings[0] && settings[1]; settings += 2) {
        char *end = NULL;
        const double number = strtod(settings[1], &end);
        PP_TRY(*end ? pp_model_set_text(*model, settings[0], settings[1], err)
                    : pp_model_set_real(*model, settings[0], number, err));
    }
    return PP_OK;
}

/* `coords` has room for the predictions after the points. */
static void watch_calls(const pp_model *model, const pp_dataset *data, size_t dim, double *coords)
{
    pp_error err;
    pp_result *result = NULL;
    pp_control_set_progress(watch.control, note_stage, NULL);
    watch.began = watch.last_look = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    end_call(data ? pp_model_fit(model, data, watch.control, &result, &err)
                  : pp_simulate(model, NULL, watch.control, &result, &err),
             &err);
    const pp_field *quantity = pp_method_prediction_at(pp_result_method(result), 0);
    if (quantity) {
        end_call(pp_result_predict(result, pp_field_name(quantity), coords, POINTS, dim,
                                   watch.control, coords + POINTS * dim, &err),
                 &err);
    }
    end_call(pp_result_sample(result, POINTS, dim, 1, watch.control, coords, NULL, &err), &err);
    printf("%.1f %.0f %s\n", watch.last_look - watch.began, 1e3 * watch.worst, watch.worst_stage);
    pp_result_destroy(result);
}

int main(int count, char **words)
{
    const size_t dim = count > 3 ? strtoul(words[2], NULL, 10) : 0;
    if (dim == 0 || pipe(watch.pipe_ends) != 0) {
        (void)fprintf(stderr, "Usage: time_cancellation NAME DIM WINDOW [OPTION VALUE]...\n");
        return 2;
    }
    pp_error err;
    pp_model *model = NULL;
    pp_dataset *data = NULL;
    const pp_method *method = NULL;
    double *coords = calloc(POINTS * (dim + 1), sizeof *coords);
    pp_status status = coords ? pp_control_create(&watch.control, &err) : PP_FAIL_MEMORY(&err);
    status = status == PP_OK ? make_model(words[1], words + 4, &model, &err) : status;
    if (status == PP_OK && pp_method_find(words[1], &method, NULL) == PP_OK) {
        status = make_dataset(dim, words[3], coords, &data, &err);
    }
    if (status == PP_OK) {
        watch_calls(model, data, dim, coords);
    } else {
        (void)fprintf(stderr, "%s\n", err.message);
    }
    pp_dataset_destroy(data);
    pp_model_destroy(model);
    pp_control_destroy(watch.control);
    free(coords);
    return status != PP_OK;
}
