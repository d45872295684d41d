/* A result as JSON. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <pointproc/pointproc.h>

#include <stdio.h>

/* One object: the method's name, then every field but the bulk ones, nested by shape. */
void json_write(FILE *out, const pp_result *result);

#endif
