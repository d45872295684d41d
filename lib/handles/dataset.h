/* The inside of a dataset. */
#ifndef PP_HANDLES_DATASET_H
#define PP_HANDLES_DATASET_H

#include "runtime/arena.h"
#include "runtime/points.h"

#include <pointproc/dataset.h>
#include <pointproc/projection.h>

/* The longitudes and latitudes that two of the coordinates were projected from. */
typedef struct {
    const double *degrees; /* two for each row */
    const pp_projection *projection;
    size_t east, north;
} pp_places;

struct pp_dataset {
    pp_points points; /* those in use, which are all that an estimator sees */
    double *storage;  /* of their coordinates */
    size_t rows;
    uint32_t *row_of;              /* each point's row, rising; NULL while no row is left out */
    pp_window *window;             /* held; NULL if none was set */
    const char *estimate;          /* the kind of that window, or NULL if it is known */
    const double *marks, *weights; /* for each row, or NULL */
    const double *errors;          /* for each row a dim x dim covariance, 0 if unknown; or NULL */
    const pp_places *places;       /* or NULL */
    const double *rounding;        /* the stated step of each axis, negative if unknown; or NULL */
    pp_arena memory, marks_memory, weights_memory, errors_memory, places_memory, rounding_memory;
};

static inline size_t pp_dataset_row(const pp_dataset *data, size_t point)
{
    return data->row_of ? data->row_of[point] : point;
}

#endif
