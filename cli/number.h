/* Numbers to and from decimal text, exactly. */
#ifndef CLI_NUMBER_H
#define CLI_NUMBER_H

#include "span.h"

#include <stdio.h>

/* Reads a whole decimal number such as -1.5e3, correctly rounded. One too large becomes infinite.
 * False for anything else, hexadecimal and "nan" included. */
bool parse_real(span text, double *value);

/* The same for one that has a decimal comma, such as -1,5e3. */
bool parse_real_with_comma(span text, double *value);

/* Writes a finite number so that it reads back as the same double. */
void write_real(FILE *out, double value);

#endif
