/* Catalogues that are tables without a header: ZMAP, hypoDD and GrowClust. */
#ifndef CLI_INPUT_FORMATS_HEADERLESS_H
#define CLI_INPUT_FORMATS_HEADERLESS_H

#include "input/values/sample.h"

typedef struct {
    const char *name;
    const char *columns;                            /* their names, with spaces between them */
    size_t fewest, most;                            /* columns */
    size_t year;                                    /* the column at which the date begins */
    bool (*confirms)(const column_sample *samples); /* a further test, or NULL */
} headerless_format;

/* Knows one by its number of columns and by a date among them. Returns NULL for any other table. */
const headerless_format *headerless_format_of(const column_sample *samples, size_t count);

#endif
