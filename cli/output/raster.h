/* Predictions on a grid, and those as an ESRI ASCII grid. */
#ifndef CLI_OUTPUT_RASTER_H
#define CLI_OUTPUT_RASTER_H

#include "input/load.h"

/* Square cells, row by row from the top. */
typedef struct {
    double left, top, side;
    size_t columns, rows;
    double *values; /* owned; NAN outside the window */
} raster;

/* Covers the window with `size` cells along its longer side: in the plane of the fit, or in
 * longitude and latitude. The caller frees the values whatever the outcome. */
outcome raster_make(const loaded *source, const pp_result *result, const char *prediction,
                    size_t size, bool in_degrees, raster *out);

/* Says, before any work is done, whether the flags about a raster make sense. */
outcome raster_check(const request *asked, const pp_method *method);
outcome raster_write(const request *asked, const loaded *source, const pp_result *result);

#endif
