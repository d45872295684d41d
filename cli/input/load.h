/* From a file to a dataset with its window. */
#ifndef CLI_INPUT_LOAD_H
#define CLI_INPUT_LOAD_H

#include "arguments.h"
#include "input/table.h"

/* Starts as {0}. Call loaded_release whatever the outcome. */
typedef struct {
    table input;               /* its coordinates have been projected */
    pp_projection *projection; /* or NULL */
    size_t east, north;        /* the coordinates that it made */
    const char *unit;          /* of those */
    double centre[2];
    pp_dataset *data;
} loaded;

/* The first stops short of the dataset. */
outcome load_points(const request *asked, loaded *out);
outcome load(const request *asked, loaded *out);
void loaded_release(loaded *self);

/* The coordinates' names, joined by commas. */
void write_coordinate_names(FILE *out, const loaded *self);

#endif
