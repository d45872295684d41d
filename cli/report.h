/* A result as a short report for people. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "columns.h"

void report_write(FILE *out, const columns *input, const pp_result *result);

/* The names of the coordinates, joined by commas. */
void report_columns(FILE *out, const columns *input);

#endif
