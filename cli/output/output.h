/* Files that appear whole or not at all. */
#ifndef CLI_OUTPUT_OUTPUT_H
#define CLI_OUTPUT_OUTPUT_H

#include "complain.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name;
    char *target, *temporary; /* owned; NULL when writing straight to a pipe or a device */
} output;

/* Says, before any work is done, whether `path` can be written without harm to `input`. */
outcome output_check(const char *path, const char *input);

/* Opens `path`, or standard output for "-". On success, output_finish must follow before another
 * output begins. */
outcome output_begin(const char *path, output *self);

/* Puts the file in place if every write worked. Otherwise what was there before stays. */
outcome output_finish(output *self);

/* In place of output_finish: what was there before stays. */
void output_abandon(output *self);

#endif
