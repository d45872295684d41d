/* The inside of a dataset. */
#ifndef PP_HANDLES_DATASET_H
#define PP_HANDLES_DATASET_H

#include "runtime/arena.h"
#include "runtime/points.h"

#include <pointproc/dataset.h>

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

#endif
