#include "estimators/hull/hull.h"

#include "geometry/shapes/hull.h"
#include "handles/result.h"
#include "numeric/order.h"
#include "numeric/special.h"
#include "runtime/scalar.h"

#include <math.h>

/* In the plane the vertices are given anticlockwise, by their angles about their mean. */
static void order_vertices(pp_points points, const pp_hull *hull, pp_ranked *order)
{
    const bool planar = points.dim == 2 && hull->rank == 2;
    double mean[2] = {0, 0};
    for (size_t i = 0; planar && i < 2 * hull->vertex_count; i++) {
        mean[i % 2] += (pp_point(points, hull->vertices[i / 2])[i % 2] - hull->origin[i % 2]) /
                       (double)hull->vertex_count;
    }
    for (size_t i = 0; i < hull->vertex_count; i++) {
        const double *point = pp_point(points, hull->vertices[i]);
        double angle = 0;
        if (planar) {
            angle =
                atan2(point[1] - hull->origin[1] - mean[1], point[0] - hull->origin[0] - mean[0]);
        }
        order[i] = (pp_ranked){-angle, hull->vertices[i]};
    }
    pp_sort_ranked(order, hull->vertex_count);
}

static void report_facets(const pp_dataset *data, const pp_hull *hull, pp_result *result)
{
    const size_t dim = result->dim;
    int64_t *facets = pp_result_ints(result, "facets");
    double *normals = pp_result_reals(result, "normals");
    double *offsets = pp_result_reals(result, "offsets");
    for (size_t facet = 0; facet < hull->facet_count; facet++) {
        const double *plane = hull->planes + facet * (dim + 1);
        offsets[facet] = plane[dim] + pp_dot(plane, hull->origin, dim);
        for (size_t j = 0; j < dim; j++) {
            facets[facet * dim + j] = (int64_t)pp_dataset_row(data, hull->corners[facet * dim + j]);
            normals[facet * dim + j] = plane[j];
        }
    }
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    (void)model;
    const pp_points points = data->points;
    pp_hull hull;
    PP_TRY(pp_hull_build(memory, points, &hull, job->err));
    pp_ranked *order = PP_NEW(memory, pp_ranked, hull.vertex_count);
    if (!order) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_result_allocate(
        result, (pp_extent[]){{"vertices", hull.vertex_count}, {"facets", hull.facet_count}, {0}},
        job->err));
    order_vertices(points, &hull, order);
    for (size_t i = 0; i < hull.vertex_count; i++) {
        pp_result_ints(result, "vertices")[i] = (int64_t)pp_dataset_row(data, order[i].index);
        pp_result_ints(result, "is_vertex")[order[i].index] = 1;
        for (size_t j = 0; j < points.dim; j++) {
            pp_result_reals(result, "vertex_points")[i * points.dim + j] =
                pp_point(points, order[i].index)[j];
        }
    }
    report_facets(data, &hull, result);
    *pp_result_ints(result, "rank") = (int64_t)hull.rank;
    *pp_result_reals(result, "volume") = pp_exp_finite(hull.log_volume);
    *pp_result_reals(result, "corrected_volume") =
        pp_exp_finite(hull.log_volume + log(pp_hull_correction(&hull, points.n)));
    if (hull.rank < points.dim) {
        pp_result_warn(result,
                       "The points span only %zu of the %zu dimensions, so the hull has no volume "
                       "and no facets.",
                       hull.rank, points.dim);
    }
    return PP_OK;
}

static const pp_option options[] = {PP_COMMON_OPTIONS, {0}};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    {"volume", PP_TYPE_REAL, "", "Volume of the hull; in the plane, its area",
     .role = PP_ROLE_VOLUME},
    {"corrected_volume", PP_TYPE_REAL, "",
     "Ripley and Rasson's estimate of the volume that uniform points came from",
     .role = PP_ROLE_VOLUME},
    {"rank", PP_TYPE_INT, "", "Dimensions that the points span", .role = PP_ROLE_PLAIN},
    {"is_vertex", PP_TYPE_FLAG, "rows",
     "Whether the point is a vertex; of coincident points only one is", .role = PP_ROLE_PLAIN},
    {"vertices", PP_TYPE_INT, "vertices",
     "Rows of the vertices, from 0; in the plane, anticlockwise", .role = PP_ROLE_ROW},
    {"vertex_points", PP_TYPE_REAL, "vertices,dim", "Their coordinates",
     .role = PP_ROLE_HULL_VERTEX},
    {"facets", PP_TYPE_INT, "facets,dim", "Rows of the corners of each facet, which is a simplex",
     .role = PP_ROLE_ROW},
    {"normals", PP_TYPE_REAL, "facets,dim", "Outward unit normals", .role = PP_ROLE_DIRECTION},
    {"offsets", PP_TYPE_REAL, "facets",
     "A point x is inside when normal . x <= offset for every facet", .role = PP_ROLE_LENGTH},
    {0},
};

const pp_method pp_method_hull = {
    .name = "hull",
    .help = "Find the convex hull: its vertices, facets and volume",
    .options = options,
    .fields = fields,
    .fit = fit,
};
