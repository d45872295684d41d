/* Voronoi cells clipped to a window, in 2 and 3 dimensions. */
#ifndef PP_GEOMETRY_VORONOI_TESSELLATION_H
#define PP_GEOMETRY_VORONOI_TESSELLATION_H

#include "geometry/neighbours/graph.h"
#include "geometry/neighbours/kdtree.h"
#include "geometry/windows/window.h"

typedef enum {
    PP_NO_NEIGHBOURS,
    PP_NEAR_NEIGHBOURS, /* cells that share a face within the window's bounding box */
    PP_ALL_NEIGHBOURS,  /* cells that share a face anywhere: the edges of the Delaunay graph */
} pp_adjacency;

/* Coincident points share one site. Sites are numbered by their positions in the tree. */
typedef struct {
    const pp_window *window;
    double origin[3];
    double frame[2 * 3]; /* a little larger than the window's bounding box */
    pp_kdtree sites;     /* these two are measured from the origin */
    uint32_t *site_of;   /* for each point */
    /* For each site. */
    uint32_t *first_point, *multiplicity;
    double *volumes;
    pp_graph graph; /* of neighbours, if asked for */
} pp_tessellation;

/* Fails with PP_UNSUPPORTED, in the name of `method`, unless the dimension is 2 or 3. */
pp_status pp_tessellation_check(const char *method, size_t dim, pp_error *err);

/* Tessellates points that lie in the window. The output is in `memory`, and borrows the window. */
pp_status pp_tessellate(const pp_job *job, pp_arena *memory, pp_points points,
                        const pp_window *window, pp_adjacency adjacency, pp_tessellation *out);

/* Makes `cell` the part of `frame` that is nearer to the site than to `count` others. */
void pp_tessellation_cell(const pp_tessellation *self, size_t site, const double *frame,
                          const uint32_t *others, size_t count, pp_cell *cell);

#endif
