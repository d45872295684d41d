/* Help, from the library's descriptions of its methods. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <pointproc/pointproc.h>

#include <stdio.h>

void help_for_program(FILE *out);
void help_for_method(FILE *out, const pp_method *method);
void help_for_predict(FILE *out);

#endif
