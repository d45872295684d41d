/* Messages on standard error, and the program's exit statuses. */
#ifndef CLI_COMPLAIN_H
#define CLI_COMPLAIN_H

#include <pointproc/pointproc.h>

typedef enum { DONE = 0, BAD_DATA = 1, BAD_USAGE = 2 } outcome;

/* Prints "pointproc: " and the message. Control characters, which a file or an argument could use
 * to drive the terminal, are shown as '?'. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Complains, and has `status` as its value. */
#define FAIL(status, ...) (complain(__VA_ARGS__), (outcome)(status))
#define OUT_OF_MEMORY "out of memory: use a smaller file, or free some memory"
#define FAIL_MEMORY() FAIL(BAD_DATA, OUT_OF_MEMORY)

/* Returns from the calling function if the step failed. Only for functions with nothing to free. */
#define TRY(step)                            \
    do {                                     \
        const outcome step_outcome = (step); \
        if (step_outcome != DONE) {          \
            return step_outcome;             \
        }                                    \
    } while (0)

/* The outcome of a call to the library, with its message printed if it failed. */
outcome from_library(pp_status status, const pp_error *err);

#endif
