/* A plain search for the nearest point would not do: from a distant vertex, two sites that differ
 * in their last bits are equally far. So a point at c from the site is scored by how much nearer it
 * is, |v|^2 - |v - c|^2 = c . (2 v - c), which is accurate however small c is. */
#include "geometry/voronoi/closer_site.h"

#include "geometry/shapes/convex.h"
#include "runtime/scalar.h"

typedef struct {
    const pp_kdtree *sites;
    const double *site, *vertex;
    const pp_list *known;
    double best;
    uint32_t position;
} hunt;

static double score_box(const hunt *self, uint32_t node)
{
    const size_t dim = self->sites->dim;
    const double *box = pp_kdtree_box(self->sites, node);
    double score = 0;
    for (size_t j = 0; j < dim; j++) {
        const double c =
            pp_clamp(self->vertex[j], box[j] - self->site[j], box[dim + j] - self->site[j]);
        score += c * (2 * self->vertex[j] - c);
    }
    return score;
}

static bool is_known(const hunt *self, uint32_t position)
{
    bool known = false;
    for (size_t i = 0; i < self->known->count; i++) {
        known |= ((const uint32_t *)self->known->items)[i] == position;
    }
    return known;
}

static void scan_leaf(hunt *self, pp_kdnode leaf)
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

bool pp_find_intruder(const pp_kdtree *sites, const double *site, const double *vertex,
                      const pp_list *known, uint32_t *position)
{
    hunt self = {sites, site, vertex, known, 0, 0};
    struct pending {
        double score;
        uint32_t node;
    } stack[PP_KDTREE_MAX_DEPTH + 1];
    size_t height = 0;
    stack[height++] = (struct pending){INFINITY, 0};
    while (height > 0) {
        const struct pending next = stack[--height];
        const pp_kdnode node = sites->nodes[next.node];
        if (next.score > self.best && !node.right) {
            scan_leaf(&self, node);
        } else if (next.score > self.best) {
            const struct pending left = {score_box(&self, next.node + 1), next.node + 1};
            const struct pending right = {score_box(&self, node.right), node.right};
            stack[height++] = left.score >= right.score ? right : left;
            stack[height++] = left.score >= right.score ? left : right;
        }
    }
    *position = self.position;
    return self.best > 0;
}
