#include "geometry/shapes/qhull.h"

#include <libqhull_r/qhull_ra.h>

static pp_status read_facets(pp_arena *memory, qhT *qh, pp_facets *out)
{
    const size_t width = (size_t)qh->hull_dim;
    *out = (pp_facets){
        .count = (size_t)qh->num_facets,
        .volume = qh->totvol,
    };
    out->certain = zzval_(Ztotmerge) == 0 && qh->num_vertices == qh->num_points;
    out->corners = PP_NEW(memory, uint32_t, out->count * width);
    out->planes = PP_NEW(memory, double, qh->DELAUNAY ? 0 : out->count *(width + 1));
    if (memory->failed) {
        return PP_OUT_OF_MEMORY;
    }
    uint32_t *corner = out->corners;
    double *plane = out->planes;
    for (const facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
        vertexT *const *vertices = SETaddr_(facet->vertices, vertexT);
        for (size_t j = 0; j < width; j++) {
            if (!vertices[j]) {
                return PP_BAD_DATA;
            }
            *corner++ = (uint32_t)((size_t)(vertices[j]->point - qh->first_point) / width);
        }
        for (size_t j = 0; !qh->DELAUNAY && j <= width; j++) {
            *plane++ = j < width ? facet->normal[j] : -facet->offset;
        }
    }
    return PP_OK;
}

static void release(qhT *qh)
{
    qh_freeqhull(qh, !qh_ALL);
    /* Qhull frees these two tables only if it got as far as filling them. */
    if (qh->qhmem.LASTsize == 0) {
        qh_free(qh->qhmem.sizetable);
        qh_free((void *)qh->qhmem.freelists);
    }
    int unfreed_blocks = 0;
    int unfreed_bytes = 0;
    qh_memfreeshort(qh, &unfreed_blocks, &unfreed_bytes);
}

static pp_status run(pp_arena *memory, char *command, double *coords, size_t n, size_t dim,
                     pp_facets *out)
{
    /* Qhull writes to stderr unless it has a stream; what does not fit in this one is dropped. */
    char sink[64];
    qhT *qh = PP_NEW(memory, qhT, 1);
    FILE *messages = qh ? fmemopen(sink, sizeof sink, "w") : NULL;
    if (!messages) {
        return PP_OUT_OF_MEMORY;
    }
    /* An error returns only from inside qh_new_qhull; in any later call it would exit. So the
     * command asks for all that is needed, and the rest only reads. */
    qh_zero(qh, messages);
    const int code = qh_new_qhull(qh, (int)dim, (int)n, coords, False, command, NULL, messages);
    pp_status status = PP_BAD_DATA;
    if (code == qh_ERRnone) {
        status = read_facets(memory, qh, out);
    } else if (code == qh_ERRmem) {
        status = PP_OUT_OF_MEMORY;
    }
    release(qh);
    (void)fclose(messages);
    return status;
}

pp_status pp_qhull_hull(pp_arena *memory, double *coords, size_t n, size_t dim, pp_facets *facets)
{
    /* Qt divides merged facets into simplices, and FA computes the volume. */
    char command[] = "qhull Qt FA";
    return n > dim ? run(memory, command, coords, n, dim, facets) : PP_BAD_DATA;
}

pp_status pp_qhull_delaunay(pp_arena *memory, double *coords, size_t n, size_t dim,
                            pp_facets *simplices)
{
    /* Qbb scales the lifted coordinate, Qz adds a point at infinity for cospherical input, and Qt
     * divides merged facets into simplices. Q5 skips a last check on merged facets, which are
     * reported as uncertain anyway. */
    char command[] = "qhull d Qbb Qz Qt Q5";
    return n > dim ? run(memory, command, coords, n, dim, simplices) : PP_BAD_DATA;
}
