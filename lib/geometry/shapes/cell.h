/* A convex cell in the plane or in space, measured from its site. */
#ifndef PP_GEOMETRY_SHAPES_CELL_H
#define PP_GEOMETRY_SHAPES_CELL_H

#include "geometry/shapes/polytope.h"

/* Starts as pp_cell_in(arena, dim); test the arena's `failed` after use. */
typedef struct {
    size_t dim;
    pp_convex flat;    /* in the plane */
    pp_polytope solid; /* in space */
} pp_cell;

static inline pp_cell pp_cell_in(pp_arena *memory, size_t dim)
{
    return (pp_cell){dim, pp_convex_in(memory), pp_polytope_in(memory, dim)};
}

/* These work like pp_convex_reset and pp_convex_cut. */
void pp_cell_reset(pp_cell *cell, const double *bounds, const double *site);
bool pp_cell_cut(pp_cell *cell, const double *normal, double offset, uint32_t tag);

/* Keeps the part that is nearer to the site than to another site at `offset` from it. */
bool pp_cell_bisect(pp_cell *cell, const double *offset, uint32_t tag);

size_t pp_cell_vertex_count(const pp_cell *cell);
void pp_cell_vertex(const pp_cell *cell, size_t index, double *vertex);

/* Whether some of the box that it started from is still a face of it. */
bool pp_cell_meets_frame(const pp_cell *cell);

double pp_cell_volume(pp_cell *cell);

/* Appends the tag of each face that is too large to be due to rounding. If `beyond` is not NULL,
 * only the faces that reach out of those bounds are listed. */
void pp_cell_list_faces(pp_cell *cell, const double *beyond, pp_list *tags);

#endif
