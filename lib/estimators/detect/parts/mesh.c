/* The outline is convex. It is cut from the plane by the members' extents in several directions, so
 * a few stray members do not move it. The mesh is made of rings that shrink from it to its centre.
 */
#include "estimators/detect/parts/mesh.h"

#include "geometry/shapes/convex.h"

#include <math.h>

#define DIRECTIONS ((size_t)8)
#define BENT_RINGS ((size_t)4) /* a plane needs only one */
/* An extent is right for an even spread, but a corner's points thin out towards it. So an oblique
 * cut is moved out by this share of the extent. */
#define OBLIQUE_MARGIN 0.04

/* In scores along the plane's first two axes. */
static void cut_outline(const pp_members *members, const pp_piece *plane, pp_convex *outline)
{
    const double bound = 2 * PP_PIECE_REACH;
    pp_convex_reset(outline, (double[]){-bound, bound, -bound, bound}, (double[]){0, 0});
    for (size_t d = 0; d < DIRECTIONS; d++) {
        const double angle = PP_PI * (double)d / (double)DIRECTIONS;
        const double normal[] = {cos(angle), sin(angle)};
        for (size_t i = 0; i < members->count; i++) {
            const double *point = members->items[i].point;
            members->slots[i].score = normal[0] * pp_piece_score(plane, 0, point) +
                                      normal[1] * pp_piece_score(plane, 1, point);
        }
        double ends[2];
        const double extent = pp_members_extent(members, INFINITY, ends).value;
        const double margin = 2 * d % DIRECTIONS == 0 ? 0 : OBLIQUE_MARGIN * extent;
        (void)pp_convex_cut(outline, normal, ends[1] + margin, 0);
        (void)pp_convex_cut(outline, (double[]){-normal[0], -normal[1]}, margin - ends[0], 0);
    }
}

static pp_place lift(const pp_surface *surface, double u, double v)
{
    pp_place vertex = {0};
    pp_piece_place(&surface->plane, (double[]){u, v, 0}, vertex.coords);
    const double height = pp_surface_height(surface, vertex.coords);
    for (size_t j = 0; j < PP_SPACE; j++) {
        vertex.coords[j] += height * surface->plane.axes[2][j];
    }
    return vertex;
}

/* The centre is the vertex `first`. The rings follow it from the innermost, `size` vertices each.
 */
static void add_facets(pp_list *facets, uint32_t first, uint32_t size, size_t rings,
                       uint32_t number)
{
    for (uint32_t ring = 0; ring < rings; ring++) {
        for (uint32_t i = 0; i < size; i++) {
            const uint32_t a = first + 1 + ring * size + i;
            const uint32_t b = first + 1 + ring * size + (i + 1) % size;
            if (ring == 0) {
                PP_PUSH(facets, pp_facet, (pp_facet){{first, a, b}, number});
            } else {
                PP_PUSH(facets, pp_facet, (pp_facet){{a - size, a, b}, number});
                PP_PUSH(facets, pp_facet, (pp_facet){{a - size, b, b - size}, number});
            }
        }
    }
}

bool pp_mesh_sheet(pp_division *division, const pp_members *members, const pp_surface *surface,
                   uint32_t number)
{
    pp_convex outline = pp_convex_in(division->mesh_points.memory);
    cut_outline(members, &surface->plane, &outline);
    const size_t size = outline.corners.count;
    if (division->mesh_points.memory->failed || size < 3 || !(pp_convex_area(&outline) > 0)) {
        return false;
    }
    const pp_corner *corners = pp_convex_corners(&outline);
    double centre[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        centre[0] += corners[i].x / (double)size;
        centre[1] += corners[i].y / (double)size;
        PP_PUSH(&division->outline_points, pp_place, lift(surface, corners[i].x, corners[i].y));
    }
    pp_division_parts(division)[number - 1].outline_size = size;
    const size_t rings = surface->bent ? BENT_RINGS : 1;
    add_facets(&division->facets, (uint32_t)division->mesh_points.count, (uint32_t)size, rings,
               number);
    PP_PUSH(&division->mesh_points, pp_place, lift(surface, centre[0], centre[1]));
    for (size_t ring = 1; ring <= rings; ring++) {
        const double share = (double)ring / (double)rings;
        for (size_t i = 0; i < size; i++) {
            PP_PUSH(&division->mesh_points, pp_place,
                    lift(surface, centre[0] + share * (corners[i].x - centre[0]),
                         centre[1] + share * (corners[i].y - centre[1])));
        }
    }
    return true;
}
