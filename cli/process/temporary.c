#include "process/temporary.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* Those that come from outside, end a process, and can be caught. */
static const int ending_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGALRM,  SIGUSR1,
                                     SIGUSR2, SIGXCPU, SIGABRT, SIGPROF, SIGVTALRM};

/* A signal handler has no other way to reach this. */
static _Atomic(const char *) pending;

void temporary_forget(void)
{
    atomic_store(&pending, NULL);
}

void temporary_remove(void)
{
    const char *name = atomic_load(&pending);
    if (name) {
        (void)unlink(name);
    }
    temporary_forget();
}

static void remove_and_end(int number)
{
    temporary_remove();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* A signal that is ignored, as under nohup, stays so. */
static void catch_ending_signals(void)
{
    const struct sigaction handler = {.sa_handler = remove_and_end};
    for (size_t i = 0; i < sizeof ending_signals / sizeof ending_signals[0]; i++) {
        struct sigaction before;
        if (sigaction(ending_signals[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
            (void)sigaction(ending_signals[i], &handler, NULL);
        }
    }
}

/* Signals wait until the handler knows of the file. */
int temporary_create(char *name)
{
    sigset_t all;
    sigset_t before;
    catch_ending_signals();
    (void)sigfillset(&all);
    (void)sigprocmask(SIG_BLOCK, &all, &before);
    const int descriptor = mkstemp(name);
    if (descriptor >= 0) {
        atomic_store(&pending, name);
    }
    (void)sigprocmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}
