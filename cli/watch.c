#include "watch.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DRAW 0.3 /* seconds: a quick fit shows no bar */
#define NEXT_DRAW 0.1  /* often enough to look smooth */

/* A signal handler has no other way to reach these. */
static _Atomic(pp_control *) watched;
static atomic_int interruptions;

static void interrupt(int number)
{
    if (atomic_fetch_add(&interruptions, 1) == 0) {
        static const char note[] = "\npointproc: finishing early; press Ctrl-C again to cancel\n";
        pp_control_finish_early(atomic_load(&watched));
        const ssize_t ignored = write(STDERR_FILENO, note, sizeof note - 1);
        (void)ignored;
    } else {
        pp_control_cancel(atomic_load(&watched));
        (void)signal(number, SIG_DFL);
    }
}

static double seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
    double due;
    bool drawn;
} bar;

static void draw(const char *stage, double fraction, void *user_data)
{
    static const char full[] = "##############################";
    const int width = sizeof full - 1;
    bar *self = user_data;
    if (seconds() >= self->due) {
        (void)fprintf(stderr, "\r[%-*.*s] %3.0f %% %s\033[K", width, (int)(fraction * width), full,
                      100 * fraction, stage);
        *self = (bar){seconds() + NEXT_DRAW, true};
    }
}

outcome watch_run(const pp_model *model, const pp_dataset *data, const pp_window *window,
                  pp_result **result)
{
    pp_error err;
    pp_control *control = NULL;
    TRY(from_library(pp_control_create(&control, &err), &err));
    bar progress = {seconds() + FIRST_DRAW, false};
    if (isatty(STDERR_FILENO)) {
        pp_control_set_progress(control, draw, &progress);
    }
    const struct sigaction handler = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    struct sigaction before;
    atomic_store(&watched, control);
    (void)sigaction(SIGINT, &handler, &before);
    const pp_status status = data ? pp_model_fit(model, data, control, result, &err)
                                  : pp_simulate(model, window, control, result, &err);
    (void)sigaction(SIGINT, &before, NULL);
    atomic_store(&watched, NULL);
    pp_control_destroy(control);
    if (progress.drawn) {
        (void)fputs("\r\033[K", stderr);
    }
    return from_library(status, &err);
}
