/* The lines and outlines of a result, in the plane of the fit, for a picture or a map layer. */
#ifndef CLI_OUTPUT_SHAPES_H
#define CLI_OUTPUT_SHAPES_H

#include "field.h"

#include <stdbool.h>

typedef struct {
    const char *kind; /* "segment", "ellipse", "chain", "outline", "cell" or "hull" */
    size_t feature;   /* or chain, or the row of a cell; from 0 */
    bool closed;
    const double *points; /* valid during the visit */
    size_t count, dim;    /* dim is the numbers from one point to the next */
} shape;

typedef void shape_visitor(void *context, const shape *found);

/* Outer rings run anticlockwise, and holes clockwise. */
void visit_shapes(const pp_result *raw, shape_visitor *visit, void *context);

/* Only the outlines and the cells. Their points last as long as the result. */
void visit_rings(const pp_result *raw, shape_visitor *visit, void *context);

#endif
