#include "geometry/hull.h"

#include "core/error.h"
#include "core/scalar.h"
#include "geometry/extent.h"

#include <libqhull_r/qhull_ra.h>

#include <math.h>

/* Facets grow as n^(d/2). These limits keep a hull of uniform points to a few seconds. */
static size_t most_points(size_t dim)
{
    static const size_t limits[] = {[5] = 200000, [6] = 10000, [7] = 1000, [8] = 200};
    if (dim <= 4) {
        return PP_MAX_ROWS;
    }
    return dim < PP_COUNT_OF(limits) ? limits[dim] : 0;
}

static pp_status fail_flat(pp_error *err)
{
    return PP_FAIL(err, PP_BAD_DATA,
                   "the convex hull has no volume, because the points lie on a line or in a plane: "
                   "leave out a dependent column, or use another window");
}

/* Qhull loses points that are far from the origin, so it gets them in the cube [-1, 1]^d. */
static bool fit_in_cube(pp_points points, double *origin, double *half_sides, double *scaled)
{
    pp_bounding_box(points, origin, half_sides);
    for (size_t j = 0; j < points.dim; j++) {
        half_sides[j] = (half_sides[j] - origin[j]) / 2;
        origin[j] += half_sides[j];
        if (!(half_sides[j] > 0)) {
            return false;
        }
        for (size_t i = 0; i < points.n; i++) {
            scaled[i * points.dim + j] = (pp_point(points, i)[j] - origin[j]) / half_sides[j];
        }
    }
    return true;
}

static pp_status read_hull(pp_arena *memory, qhT *qh, const double *half_sides, pp_hull *hull,
                           pp_error *err)
{
    const size_t dim = (size_t)qh->hull_dim;
    hull->facet_count = (size_t)qh->num_facets;
    hull->planes = PP_NEW(memory, double, hull->facet_count *(dim + 1));
    if (memory->failed) {
        return PP_FAIL_MEMORY(err);
    }
    hull->log_volume = log(qh->totvol);
    for (size_t j = 0; j < dim; j++) {
        hull->log_volume += log(half_sides[j]);
    }
    double *plane = hull->planes;
    for (const facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
        for (size_t j = 0; j < dim; j++) {
            plane[j] = facet->normal[j] / half_sides[j];
        }
        plane[dim] = -facet->offset;
        const double length = sqrt(pp_dot(plane, plane, dim));
        for (size_t j = 0; j <= dim; j++) {
            *plane++ /= length;
        }
    }
    return PP_OK;
}

static pp_status run_qhull(pp_arena *memory, qhT *qh, pp_points points, double *scaled,
                           const double *half_sides, pp_hull *hull, pp_error *err)
{
    /* Qhull writes to stderr unless it has a stream; what does not fit in this one is dropped. */
    char sink[64];
    FILE *messages = fmemopen(sink, sizeof sink, "w");
    if (!messages) {
        return PP_FAIL_MEMORY(err);
    }
    /* FA has the volume computed inside qh_new_qhull, the only place where an error in Qhull
     * returns and does not exit. */
    char command[] = "qhull FA";
    qh_zero(qh, messages);
    const int code =
        qh_new_qhull(qh, (int)points.dim, (int)points.n, scaled, False, command, NULL, messages);
    pp_status status = PP_OK;
    if (code == qh_ERRnone && qh->totvol > 0) {
        status = read_hull(memory, qh, half_sides, hull, err);
    } else if (code == qh_ERRmem) {
        status = PP_FAIL_MEMORY(err);
    } else {
        status = fail_flat(err);
    }
    int unfreed_blocks = 0;
    int unfreed_bytes = 0;
    qh_freeqhull(qh, !qh_ALL);
    qh_memfreeshort(qh, &unfreed_blocks, &unfreed_bytes);
    (void)fclose(messages);
    return status;
}

pp_status pp_hull_build(pp_arena *memory, pp_points points, pp_hull *hull, pp_error *err)
{
    if (points.n > most_points(points.dim)) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "a convex hull in %zu dimensions is limited to %zu points, and there are "
                       "%zu: use another window, or fewer columns",
                       points.dim, most_points(points.dim), points.n);
    }
    pp_arena scratch = {0};
    qhT *qh = PP_NEW(&scratch, qhT, 1);
    double *scaled = PP_NEW(&scratch, double, points.n *points.dim);
    double *half_sides = PP_NEW(&scratch, double, points.dim);
    hull->origin = PP_NEW(memory, double, points.dim);
    pp_status status = PP_OK;
    if (scratch.failed || memory->failed) {
        status = PP_FAIL_MEMORY(err);
    } else if (points.n <= points.dim || !fit_in_cube(points, hull->origin, half_sides, scaled)) {
        status = fail_flat(err);
    } else {
        status = run_qhull(memory, qh, points, scaled, half_sides, hull, err);
    }
    pp_arena_release(&scratch);
    return status;
}
