/* The body of each method's report, and the parts that they share. */
#ifndef CLI_REPORTS_REPORTS_H
#define CLI_REPORTS_REPORTS_H

#include "field.h"

enum { MOST_LISTED = 30 }; /* lines of a table, so that a report fits on a screen or two */

typedef void report_body(FILE *out, const view *result);

report_body write_detect, write_mixture, write_dcm, write_knn, write_cells, write_segment,
    write_intensity, write_lines, write_uniformity, write_hull, write_voronoi;

/* For any other method: its single values, and a table for each kind of thing that it lists. */
report_body write_generic;

/* A table of the `count` parts of detect that hold the most points. It is at most MOST_LISTED. */
void write_largest_parts(FILE *out, const view *result, size_t count);

size_t count_labels(const view *result, int64_t label);

/* How many features there are, and how many points they hold. */
void write_verdict(FILE *out, const view *result);

/* With enough digits to place it within a thousandth of `size`, however far it is from 0. */
void write_position(FILE *out, const double *point, size_t dim, double size);

#endif
