/* A convex polytope in 2 to 6 dimensions that is cut down by half-spaces. */
#ifndef PP_GEOMETRY_SHAPES_POLYTOPE_H
#define PP_GEOMETRY_SHAPES_POLYTOPE_H

#include "geometry/shapes/convex.h"

enum { PP_MAX_POLYTOPE_DIM = 6 };

/* Every vertex lies on exactly `dim` planes. Where more meet, several vertices coincide; so ties
 * need no cases of their own, and rounding cannot spoil the structure. */
typedef struct {
    double at[PP_MAX_POLYTOPE_DIM];
    uint32_t planes[PP_MAX_POLYTOPE_DIM];
    uint32_t next[PP_MAX_POLYTOPE_DIM]; /* the vertex along the edge that leaves that plane */
    bool flipped;                       /* whether those edges, in that order, are left-handed */
    double height;                      /* above the plane that is cutting */
    uint32_t place;                     /* after that cut */
} pp_vertex;

/* Starts as pp_polytope_in(arena, dim); test the arena's `failed` after use. */
typedef struct {
    size_t dim;
    pp_list vertices;
    pp_list tags; /* uint32_t, for each plane */
    pp_list keys; /* scratch */
} pp_polytope;

static inline pp_polytope pp_polytope_in(pp_arena *memory, size_t dim)
{
    return (pp_polytope){dim, {.memory = memory}, {.memory = memory}, {.memory = memory}};
}

/* These work like pp_convex_reset and pp_convex_cut. */
void pp_polytope_reset(pp_polytope *polytope, const double *bounds, const double *origin);
bool pp_polytope_cut(pp_polytope *polytope, const double *normal, double offset, uint32_t tag);

/* Gets the dim + 1 corners of a simplex. The first is the mean of the vertices, and the others lie
 * on the plane of that index. Simplices on one plane come one after another. They are
 * right-handed, but for those that rounding has folded over, which must count as negative. */
typedef void (*pp_simplex_visitor)(void *context, const double *const *corners, uint32_t plane);

/* Divides the polytope into simplices. */
void pp_polytope_triangulate(pp_polytope *polytope, pp_simplex_visitor visit, void *context);

double pp_polytope_volume(pp_polytope *polytope);

#endif
