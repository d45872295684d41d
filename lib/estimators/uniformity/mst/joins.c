#include "estimators/uniformity/mst/joins.h"

#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

pp_status pp_count_joins(const pp_job *job, pp_arena *memory, pp_points first, pp_points second,
                         const double *periods, pp_joins *out)
{
    const size_t count = first.n + second.n;
    double *coords = PP_NEW(memory, double, count *first.dim);
    uint32_t *degrees = PP_NEW(memory, uint32_t, count);
    *out = (pp_joins){{coords, count, first.dim}, first.n, .edges = PP_NEW(memory, pp_edge, count)};
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_job_check(job));
    memcpy(coords, first.coords, first.n * first.dim * sizeof *coords);
    memcpy(coords + first.n * first.dim, second.coords, second.n * first.dim * sizeof *coords);
    PP_TRY(pp_kdtree_build(job, memory, out->pooled, &out->tree));
    PP_TRY(pp_spanning_tree(job, &out->tree, periods, out->edges));
    double adjacent_pairs = 0; /* pairs of edges that share a point */
    for (const pp_edge *edge = out->edges; edge + 1 < out->edges + count; edge++) {
        out->joins += (edge->from < first.n) != (edge->to < first.n);
        adjacent_pairs += degrees[edge->from]++;
        adjacent_pairs += degrees[edge->to]++;
    }
    /* These are Friedman and Rafsky's mean and variance, given the shape of the tree. */
    const double size = (double)count;
    const double product = 2 * (double)first.n * (double)second.n;
    const double shape = (adjacent_pairs - size + 2) / ((size - 2) * (size - 3));
    out->mean = product / size;
    out->deviation =
        sqrt(pp_max(product / (size * (size - 1)) *
                        ((product - size) / size + shape * (size * (size - 1) - 2 * product + 2)),
                    0));
    return PP_OK;
}
