/* The lines and outlines of a result, in the plane of the fit, for a picture or a map layer. They
 * are found by the roles of its fields, so a new method needs nothing here. */
#ifndef CLI_OUTPUT_SHAPES_H
#define CLI_OUTPUT_SHAPES_H

#include "field.h"

#include <stdbool.h>

typedef enum {
    SHAPE_ELLIPSE,
    SHAPE_SEGMENT,
    SHAPE_PATH,
    SHAPE_OUTLINE,
    SHAPE_CELL,
    SHAPE_HULL,
    SHAPE_TRIANGLE,
    SHAPE_CENTRE /* one point, for a part that has neither a trace nor an outline */
} shape_kind;

typedef struct {
    shape_kind kind;
    word name;    /* of the kind; a path has the first word of its field's name, such as "chain" */
    word owners;  /* the extent that counts what it belongs to, such as "features" or "rows" */
    size_t owner; /* which of those, from 0 */
    bool closed;
    const double *points; /* valid during the visit */
    size_t count, dim;    /* dim is the numbers from one point to the next */
    const int64_t *plane; /* the two coordinates in which it was found, from 1; or NULL */
} shape;

typedef void shape_visitor(void *context, const shape *found);

/* In the plane, outer rings run anticlockwise and holes clockwise. A ring in space may run either
 * way, and is never a hole. Returns false if memory ran out, so that a shape was missed. */
bool visit_shapes(const pp_result *raw, shape_visitor *visit, void *context);

/* Only the outlines and the cells. Their points last as long as the result. */
void visit_rings(const pp_result *raw, shape_visitor *visit, void *context);

#endif
