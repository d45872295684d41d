/* A region of the plane bounded by rings, indexed for questions about small parts of it. */
#ifndef PP_GEOMETRY_SHAPES_POLYGON_H
#define PP_GEOMETRY_SHAPES_POLYGON_H

#include "geometry/shapes/convex.h"

/* Vertices ring after ring, each ring without a repeat of its first. Borrowed. */
typedef struct {
    double *coords;
    const size_t *sizes;
    size_t count;
} pp_rings;

/* A run of consecutive edges. Runs form a binary tree for each ring, stored in preorder. */
typedef struct {
    double bounds[4];
    const double *from, *to;
    size_t past;  /* the next run that is not part of this one */
    double bulge; /* the signed area between the edges and their chord */
} pp_run;

typedef struct pp_polygon {
    pp_rings rings;   /* with the region on their left */
    double origin[2]; /* from which their coordinates are measured */
    pp_run *runs;
    size_t run_count;
    double area;
} pp_polygon;

/* The polygon keeps the rings. Test memory->failed afterwards. */
void pp_polygon_build(pp_arena *memory, pp_rings rings, const double *origin, pp_polygon *polygon);

/* Positive if the ring runs anticlockwise. */
double pp_ring_area(const double *coords, size_t size);

/* Visits the edges near a box. A run that stays clear of the box is replaced by its chord, which
 * changes nothing inside the box. Coordinates are measured from a given point. */
typedef struct {
    const pp_polygon *polygon;
    double centre[2], bounds[4];
    size_t next;
    double from[2], to[2]; /* the current edge or chord */
    /* If a cell is set, a run whose box lies wholly outside or inside it is replaced by its chord
     * too. The bulges of those inside are summed. */
    const pp_convex *cell;
    double bulges;
    bool near; /* whether it is an edge whose own box meets the box */
} pp_edge_walk;

pp_edge_walk pp_polygon_walk(const pp_polygon *polygon, const double *centre, const double *bounds);
bool pp_edge_walk_next(pp_edge_walk *walk);

/* Whether centre + offset is inside, or within `slack` of the boundary. */
bool pp_polygon_contains(const pp_polygon *polygon, const double *centre, const double *offset,
                         double slack);

/* The area that it shares with a convex polygon whose corners are measured from `centre`. */
double pp_polygon_clip_area(const pp_polygon *polygon, const double *centre, const pp_convex *cell);

/* The share of a disc that lies in it. */
double pp_polygon_disc_share(const pp_polygon *polygon, const double *centre, double radius);

/* The share of the circumference that lies in it, for circles about one centre with radii up to
 * `reach`. */
void pp_polygon_circle_shares(const pp_polygon *polygon, const double *centre, double reach,
                              const double *radii, size_t count, double *shares);

/* The distance from a point to the nearest edge. */
double pp_polygon_distance(const pp_polygon *polygon, const double *point);

#endif
