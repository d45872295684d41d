/* The points that were read from a file, with their projection and their dataset. */
#ifndef CLI_INPUT_LOADED_H
#define CLI_INPUT_LOADED_H

#include "input/table.h"

/* The third of three coordinates, where it is a depth or a height. */
typedef struct {
    bool is_depth;
    double factor; /* by which the file's values were multiplied; 0 if there is no such axis */
    double unit;   /* of all three coordinates after that, in metres; 0 if unknown */
    char *fitted_column; /* owned; in a saved result, the column that `factor` was for */
} vertical_axis;

/* Starts as {0}. Call loaded_release whatever the outcome. */
typedef struct {
    table input;               /* its coordinates have been projected */
    pp_projection *projection; /* or NULL */
    size_t east, north;        /* the indices of the two projected coordinates */
    bool swapped;              /* whether the columns were asked for with latitude first */
    double *places;            /* those two for each row, in degrees, until the dataset has them */
    const char *unit;          /* of the projected coordinates */
    double centre[2];          /* of the projection, in degrees */
    vertical_axis vertical;
    pp_dataset *data;
} loaded;

void loaded_release(loaded *self);

/* Writes the names of the coordinates, joined by commas. */
void write_coordinate_names(FILE *out, const loaded *self);

#endif
