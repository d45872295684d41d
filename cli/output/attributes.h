/* What a map layer, a mesh or a table says about each of the things that a result lists. */
#ifndef CLI_OUTPUT_ATTRIBUTES_H
#define CLI_OUTPUT_ATTRIBUTES_H

#include "field.h"

typedef struct {
    field values; /* one for each thing */
    word name;    /* in the singular, such as "strike_se" */
} attribute;

/* Whether the method divides its features into spots, curves, sheets and regions. */
bool has_parts(const pp_method *method);

/* "lengths" gives "length", and "thicknesses" gives "thickness". */
word singular_of(const char *plural);

/* The attributes of the things that the extent `owners` counts. Parts have every value that the
 * result gives for them, and other things their main measures. `out` has room for every field.
 * Returns how many. */
size_t find_attributes(const view *result, const char *owners, attribute *out);

#endif
