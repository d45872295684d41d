#include "estimators/detect/model/reach.h"

#include "geometry/neighbours/kdtree_walk.h"
#include "numeric/order.h"

/* A loop over positions is cut into about this many tasks, of at least LEAST_GRAIN positions. */
#define TASKS ((size_t)32)
#define LEAST_GRAIN ((size_t)4096)
/* So many nodes outline a piece well enough that few points of a sample fall outside it. */
#define MOST_NODES ((size_t)768)

pp_status pp_sites_build(const pp_job *job, pp_arena *memory, pp_points points, pp_sites *sites)
{
    PP_TRY(pp_kdtree_build(job, memory, points, &sites->tree));
    sites->kernels = PP_KERNELS_FOR(pp_piece_kernels, pp_best_isa());
    sites->firsts =
        PP_NEW(memory, uint32_t, pp_pool_size(job->pool) * (sites->tree.stride / PP_KDTREE_LEAF));
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}

/* Half the extent of the piece along a coordinate axis, at one standard deviation. */
static double half_extent(const pp_piece *piece, size_t axis)
{
    double direction[PP_SPACE] = {0};
    direction[axis] = 1;
    return pp_piece_sd_along(piece, direction);
}

/* An ellipsoid, with its bounding box. */
typedef struct {
    double mean[PP_SPACE], extents[PP_SPACE];
    double rows[PP_SPACE][PP_SPACE]; /* the axes, over their half lengths */
} ellipsoid;

/* Whether the box may meet the ellipsoid. They are tested for a gap along the axes of each. */
PP_ALWAYS_INLINE bool may_meet(size_t dim, const ellipsoid *shape, const double *box)
{
    double offsets[PP_SPACE] = {0};
    double halves[PP_SPACE] = {0};
    for (size_t j = 0; j < dim; j++) {
        halves[j] = (box[dim + j] - box[j]) / 2;
        offsets[j] = box[j] + halves[j] - shape->mean[j];
        if (fabs(offsets[j]) > halves[j] + shape->extents[j]) {
            return false;
        }
    }
    double distance = 0;
    for (size_t i = 0; i < dim; i++) {
        double centre = 0;
        double slack = 0;
        for (size_t j = 0; j < dim; j++) {
            centre += shape->rows[i][j] * offsets[j];
            slack += fabs(shape->rows[i][j]) * halves[j];
        }
        const double gap = pp_max(fabs(centre) - slack, 0);
        distance += gap * gap;
    }
    return distance <= 1;
}

PP_ALWAYS_INLINE void collect(size_t dim, const ellipsoid *shape, size_t begin, size_t end,
                              pp_leaves *leaves)
{
    for (pp_kdwalk walk = pp_kdwalk_from(leaves->tree, 0); pp_kdwalk_next(&walk);) {
        if (walk.node.end > begin && walk.node.begin < end &&
            may_meet(dim, shape, pp_kdtree_box(leaves->tree, walk.index)) &&
            pp_kdwalk_enter(&walk)) {
            leaves->firsts[leaves->count++] = walk.node.begin;
        }
    }
}

static ellipsoid ellipsoid_of(const pp_piece *piece, double radius)
{
    ellipsoid shape = {0};
    for (size_t i = 0; i < piece->dim; i++) {
        shape.mean[i] = piece->mean[i];
        shape.extents[i] = radius * half_extent(piece, i);
        for (size_t j = 0; j < piece->dim; j++) {
            shape.rows[i][j] = piece->axes[i][j] / (radius * piece->sds[i]);
        }
    }
    return shape;
}

/* Lists the largest nodes of at most `size` points that may meet the ellipsoid. Returns SIZE_MAX if
 * there are more than MOST_NODES. */
PP_ALWAYS_INLINE size_t collect_nodes(size_t dim, const pp_kdtree *tree, const ellipsoid *shape,
                                      size_t size, pp_kdnode *nodes)
{
    size_t count = 0;
    for (pp_kdwalk walk = pp_kdwalk_from(tree, 0); pp_kdwalk_next(&walk);) {
        if (!may_meet(dim, shape, pp_kdtree_box(tree, walk.index))) {
            continue;
        }
        if (walk.node.end - walk.node.begin > size) {
            pp_kdwalk_enter(&walk);
        } else if (count == MOST_NODES) {
            return SIZE_MAX;
        } else {
            nodes[count++] = walk.node;
        }
    }
    return count;
}

size_t pp_sample_within(const pp_sites *sites, const pp_piece *piece, double radius, size_t most,
                        uint32_t *positions, size_t *stride)
{
    const ellipsoid shape = ellipsoid_of(piece, radius);
    pp_kdnode nodes[MOST_NODES];
    size_t count = SIZE_MAX;
    for (size_t size = PP_KDTREE_LEAF; count == SIZE_MAX; size *= 4) {
        count = piece->dim == 2 ? collect_nodes(2, &sites->tree, &shape, size, nodes)
                                : collect_nodes(3, &sites->tree, &shape, size, nodes);
    }
    size_t candidates = 0;
    for (size_t i = 0; i < count; i++) {
        candidates += nodes[i].end - nodes[i].begin;
    }
    *stride = pp_max_size(1, pp_groups_for(candidates, most));
    size_t taken = 0;
    size_t skip = *stride / 2;
    for (size_t i = 0; i < count; i++) {
        size_t at = nodes[i].begin + skip;
        for (; at < nodes[i].end; at += *stride) {
            positions[taken++] = (uint32_t)at;
        }
        skip = at - nodes[i].end;
    }
    return taken;
}

pp_leaves pp_leaves_between(const pp_sites *sites, const pp_piece *piece, double radius,
                            size_t begin, size_t end, size_t worker)
{
    const pp_kdtree *tree = &sites->tree;
    pp_leaves leaves = {tree, sites->firsts + worker * (tree->stride / PP_KDTREE_LEAF), 0};
    const ellipsoid shape = ellipsoid_of(piece, radius);
    if (piece->dim == 2) {
        collect(2, &shape, begin, end, &leaves);
    } else {
        collect(3, &shape, begin, end, &leaves);
    }
    return leaves;
}

size_t pp_sites_grain(const pp_sites *sites)
{
    return LEAST_GRAIN * pp_groups_for(sites->tree.n, TASKS * LEAST_GRAIN);
}

typedef struct {
    const pp_sites *sites;
    const pp_piece *pieces;
    size_t count;
    bool frozen;
    double *values;
} addition;

static void add_range(void *context, size_t begin, size_t end, size_t worker)
{
    const addition *self = context;
    for (size_t k = 0; k < self->count; k++) {
        const pp_piece *piece = &self->pieces[k];
        if (piece->frozen != self->frozen) {
            continue;
        }
        const pp_leaves leaves =
            pp_leaves_between(self->sites, piece, pp_piece_reach(piece), begin, end, worker);
        self->sites->kernels->add(piece, &leaves, 1, self->values);
    }
}

pp_status pp_sites_add(const pp_job *job, const pp_sites *sites, const pp_piece *pieces,
                       size_t count, bool frozen, double *values)
{
    addition self = {.sites = sites, .pieces = pieces, .count = count, .frozen = frozen};
    self.values = values;
    return pp_job_for(job, sites->tree.n, pp_sites_grain(sites), add_range, &self);
}

static bool boxes_meet(const pp_piece *a, const pp_piece *b, const double *a_extents,
                       const double *b_extents)
{
    for (size_t j = 1; j < a->dim; j++) {
        if (fabs(a->mean[j] - b->mean[j]) > a_extents[j] + b_extents[j]) {
            return false;
        }
    }
    return true;
}

/* A sweep along the first axis. A close pair has a point within `radius` of both pieces, so their
 * bounding boxes at that radius meet. */
void pp_find_close_pairs(const pp_piece *pieces, size_t count, double radius, pp_list *links)
{
    pp_ranked *tops = PP_NEW(links->memory, pp_ranked, count);
    double *extents = PP_NEW(links->memory, double, count *PP_SPACE);
    if (links->memory->failed) {
        return;
    }
    for (size_t k = 0; k < count; k++) {
        for (size_t j = 0; j < pieces[k].dim; j++) {
            extents[k * PP_SPACE + j] = radius * half_extent(&pieces[k], j);
        }
        tops[k] = (pp_ranked){pieces[k].mean[0] + extents[k * PP_SPACE], k};
    }
    pp_sort_ranked(tops, count);
    for (size_t first = 0; first < count; first++) {
        const size_t a = tops[first].index;
        const double bottom = pieces[a].mean[0] - extents[a * PP_SPACE];
        for (size_t next = first + 1; next < count && tops[next].score >= bottom; next++) {
            const size_t b = tops[next].index;
            if (boxes_meet(&pieces[a], &pieces[b], extents + a * PP_SPACE,
                           extents + b * PP_SPACE) &&
                pp_piece_separation(&pieces[a], &pieces[b]) < radius * radius) {
                PP_PUSH(links, pp_link, (pp_link){(uint32_t)a, (uint32_t)b});
            }
        }
    }
}
