/* A result as a short report for people. */
#ifndef CLI_REPORTS_REPORT_H
#define CLI_REPORTS_REPORT_H

#include "field.h"
#include "input/load.h"

void report_write(FILE *out, const loaded *source, const view *result);

#endif
