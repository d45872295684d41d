/* The inside of a dataset. */
#ifndef PP_CORE_DATASET_H
#define PP_CORE_DATASET_H

#include "core/arena.h"

#include <pointproc/dataset.h>

#define PP_MAX_ROWS 2000000000 /* a row's number fits an int, as Qhull needs */
#define PP_MAX_DIM 256
#define PP_MAX_COORDINATE 1e60 /* its fourth power is still a double */

/* Finite points, row by row. Borrowed. */
typedef struct {
    const double *coords;
    size_t n, dim;
} pp_points;

struct pp_dataset {
    pp_points points; /* those in use, which are all that an estimator sees */
    double *storage;  /* of their coordinates */
    size_t rows;
    uint32_t *row_of;              /* each point's row, rising; NULL while no row is left out */
    pp_window *window;             /* held; NULL if none was set */
    const char *estimate;          /* the kind of that window, or NULL if it is known */
    const double *marks, *weights; /* for each row, or NULL */
    pp_arena memory, marks_memory, weights_memory;
};

static inline size_t pp_dataset_row(const pp_dataset *data, size_t point)
{
    return data->row_of ? data->row_of[point] : point;
}

/* Checks the limits above and that every coordinate is finite. */
pp_status pp_points_check(pp_points points, pp_error *err);

static inline const double *pp_point(pp_points points, size_t index)
{
    return points.coords + index * points.dim;
}

#endif
