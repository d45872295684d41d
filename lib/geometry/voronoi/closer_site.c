/* A plain search for the nearest point would not do: from a distant vertex, two sites that differ
 * in their last bits are equally far. So a point at c from the site is scored by how much nearer it
 * is, |v|^2 - |v - c|^2 = c . (2 v - c), which is accurate however small c is. */
#include "geometry/voronoi/closer_site.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "geometry/shapes/convex.h"
#include "runtime/scalar.h"

typedef struct {
    const pp_kdtree *sites;
    const double *site, *vertex;
    const pp_list *known;
    double best;
    uint32_t position;
} site_search;

/* The search looks for the least cost, so the bound is minus the best score in the node's box. */
PP_ALWAYS_INLINE pp_kdbound bound_box(const site_search *self, uint32_t node)
{
    const size_t dim = self->sites->dim;
    const double *box = pp_kdtree_box(self->sites, node);
    double score = 0;
    for (size_t j = 0; j < dim; j++) {
        const double c =
            pp_clamp(self->vertex[j], box[j] - self->site[j], box[dim + j] - self->site[j]);
        score += c * (2 * self->vertex[j] - c);
    }
    return (pp_kdbound){-score, node};
}

static bool is_known(const site_search *self, uint32_t position)
{
    bool known = false;
    for (size_t i = 0; i < self->known->count; i++) {
        known |= ((const uint32_t *)self->known->items)[i] == position;
    }
    return known;
}

static void scan_leaf(site_search *self, pp_kdnode leaf)
{
    for (uint32_t position = leaf.begin; position < leaf.end; position++) {
        double score = 0;
        double size = 0;
        for (size_t j = 0; j < self->sites->dim; j++) {
            const double c =
                self->sites->columns[j * self->sites->stride + position] - self->site[j];
            score += c * (2 * self->vertex[j] - c);
            size += fabs(2 * c * self->vertex[j]) + c * c;
        }
        if (score > self->best && pp_is_beyond(score, size) && !is_known(self, position)) {
            self->best = score;
            self->position = position;
        }
    }
}

bool pp_find_closer_site(const pp_kdtree *sites, const double *site, const double *vertex,
                         const pp_list *known, uint32_t *position)
{
    site_search self = {sites, site, vertex, known, 0, 0};
    pp_kdbound stack[PP_KDSEARCH_STACK];
    pp_kdsearch walk = pp_kdsearch_start(stack);
    for (uint32_t index = 0; pp_kdsearch_next(&walk, -self.best, &index);) {
        const pp_kdnode node = sites->nodes[index];
        if (node.right) {
            pp_kdsearch_push(&walk, bound_box(&self, index + 1), bound_box(&self, node.right));
        } else {
            scan_leaf(&self, node);
        }
    }
    *position = self.position;
    return self.best > 0;
}
