/* The names of a file's columns. */
#ifndef CLI_INPUT_COLUMNS_H
#define CLI_INPUT_COLUMNS_H

#include "input/formats/csv.h"
#include "input/names.h"

#include <stdint.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    char **names; /* owned, in UTF-8; "column_1", ... if nothing names them */
    size_t count;
    const char *format;      /* for people */
    bool has_positions;      /* whether the first two columns are from GeoJSON's positions */
    bool has_third_position; /* whether the third column is from GeoJSON's positions */
} columns;

/* Adds a column. Call columns_release whatever the outcome. */
outcome columns_add(columns *self, span name);

/* Adds one for each of `names`, which have spaces between them. */
outcome columns_add_all(columns *self, const char *names);

void columns_release(columns *self);

/* These count the columns that have this name in any case, or this meaning. They set `index` to the
 * last of them. */
size_t columns_named(const columns *self, span name, size_t *index);
size_t columns_meaning(const columns *self, role meaning, size_t *index);

/* Finds one column by its name, by its number from 1, or by another name of the same meaning. */
bool columns_find(const columns *self, span name, size_t *index);

typedef struct {
    char text[1024];
} column_list;

column_list columns_list(const columns *self);

#endif
