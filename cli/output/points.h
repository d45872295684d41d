/* A result's per-point fields as CSV. */
#ifndef CLI_OUTPUT_POINTS_H
#define CLI_OUTPUT_POINTS_H

#include "field.h"
#include "input/table.h"

/* Appends them to the input's rows, which were kept. */
outcome points_write(const char *path, const table *input, const pp_dataset *data,
                     const view *result);

/* A simulated pattern: x, y and z, or x1, x2, ... in more dimensions, then truth. */
outcome points_write_simulated(const char *path, const view *result);

/* `values` holds each of the method's predictions for every row, one prediction after another. */
outcome points_write_predicted(const char *path, const table *input, const pp_method *method,
                               const double *values);

#endif
