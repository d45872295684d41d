/* Watching the test's own streams, and running part of it in a child. */
#include "embedding/calls.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_TO_A_HANG = 120 };

static FILE *captured;
static int saved_stdout, saved_stderr;

/* A sanitizer's report has to reach stderr, since the process ends with it. */
int begin_capture(void **state)
{
    (void)state;
    (void)fflush(NULL);
    captured = tmpfile();
    saved_stdout = dup(STDOUT_FILENO);
    saved_stderr = dup(STDERR_FILENO);
    return !captured || dup2(fileno(captured), STDOUT_FILENO) < 0 ||
           (!SANITIZED && dup2(fileno(captured), STDERR_FILENO) < 0);
}

int end_capture(void **state)
{
    (void)state;
    (void)fflush(NULL);
    (void)dup2(saved_stdout, STDOUT_FILENO);
    (void)dup2(saved_stderr, STDERR_FILENO);
    (void)close(saved_stdout);
    (void)close(saved_stderr);
    char text[8192];
    rewind(captured);
    const size_t size = fread(text, 1, sizeof text, captured);
    (void)fclose(captured);
    if (size > 0) {
        (void)fprintf(stderr, "Written to stdout or stderr:\n%.*s\n", (int)size, text);
    }
    return size > 0;
}

int status_of_child(int (*body)(const void *context), const void *context)
{
    (void)fflush(NULL);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        /* Or cmocka would catch a crash, and go on to the next test in the child. */
        (void)signal(SIGSEGV, SIG_DFL);
        alarm(SECONDS_TO_A_HANG);
        const int status = body(context);
        (void)fflush(NULL);
        _exit(status);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
