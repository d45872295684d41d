/* The boundary of a union of Voronoi cells within a planar window. */
#ifndef PP_GEOMETRY_VORONOI_OUTLINE_H
#define PP_GEOMETRY_VORONOI_OUTLINE_H

#include "geometry/voronoi/tessellation.h"

/* Starts as pp_outline_in(arena); test the arena's `failed` after use. */
typedef struct {
    pp_list coords; /* double: x and y of each vertex, ring after ring, the region on their left */
    pp_list sizes;  /* size_t: of the rings */
    pp_list owners; /* int64_t: of the rings */
    pp_list pieces, cuts;
    pp_cell cell;
} pp_outline;

static inline pp_outline pp_outline_in(pp_arena *memory)
{
    const pp_list empty = {.memory = memory};
    return (pp_outline){empty, empty, empty, empty, empty, pp_cell_in(memory, 2)};
}

/* Notes the parts of a cell's boundary that it does not share with a member, which is a cell whose
 * entry in `members` is not 0. With NULL, no cell is a member. The tessellation must have been made
 * with its neighbours. */
void pp_outline_add_cell(pp_outline *outline, const pp_tessellation *cells, size_t site,
                         const uint8_t *members);

/* Joins what has been noted since the last call, and appends the rings that it makes. */
void pp_outline_close(pp_outline *outline, const pp_tessellation *cells, int64_t owner);

#endif
