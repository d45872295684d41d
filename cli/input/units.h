/* The units of length that the names of columns state. */
#ifndef CLI_INPUT_UNITS_H
#define CLI_INPUT_UNITS_H

#include "input/columns.h"

/* A unit is given by its length in metres. */
#define UNIT_UNSTATED 0.0
#define UNIT_METRE 1.0
#define UNIT_KM 1000.0

/* A name taken apart. "Cov_XY (km^2)" has the stem "covxy" and the unit km. */
typedef struct {
    char stem[64]; /* its letters and digits in lower case, without the unit */
    double unit;
    bool in_degrees;
} measure_name;

measure_name measure_name_of(const char *name);

/* What the column's name or the file's format says. */
double unit_of_column(const columns *input, size_t column);

/* Such as "km"; NULL if it is unstated. */
const char *unit_symbol(double unit);

#endif
