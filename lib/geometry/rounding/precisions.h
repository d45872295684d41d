/* Columns that mix precisions, as when a catalogue's old rows are in hundredths of a degree or in
 * whole minutes, and its new rows have five decimals. */
#ifndef PP_GEOMETRY_ROUNDING_PRECISIONS_H
#define PP_GEOMETRY_ROUNDING_PRECISIONS_H

#include "runtime/job.h"
#include "runtime/points.h"

enum { PP_MOST_PRECISIONS = 96 }; /* three for each step that is tried, or nearly */

/* One way in which some rows were rounded. */
typedef struct {
    double step;
    double printed; /* the decimal to which its multiples were rounded in turn, or 0 */
    bool rounds[2]; /* which of the axes */
    double share;   /* of the rows */
} pp_precision;

/* The precisions of one axis, or of two that tend to be rounded together. */
typedef struct {
    size_t axes[2], axis_count;
    double grains[2];  /* the finest difference that each axis can show */
    double fine_share; /* of the rows that are rounded to the grains only */
    pp_precision coarse[PP_MOST_PRECISIONS];
    size_t count;
} pp_precisions;

/* Fills in all but the axes, from a sample of the points. Finds no coarse precision in columns
 * that have no ties. */
pp_status pp_find_precisions(const pp_job *job, pp_points sample, pp_precisions *self);

/* Writes the most probable step of each of those axes of the point, at steps[axis]. */
void pp_precisions_of_point(const pp_precisions *self, const double *point, double *steps);

/* The finest step that a fair share of the rows have on axes[which]. */
double pp_usual_step(const pp_precisions *self, size_t which);

#endif
