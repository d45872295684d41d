/* A result as a short report for people. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "field.h"
#include "load.h"

void report_write(FILE *out, const loaded *source, const view *result);

#endif
