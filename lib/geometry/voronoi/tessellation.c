/* Qhull slows down per point as the points grow in number, so the sites are triangulated in blocks.
 * A cell is cut from the frame by its Delaunay neighbours, and can then only be too large. A vertex
 * that the block cannot vouch for is checked against the tree of all sites, and a site found nearer
 * to it cuts the cell too. That mends a halo that was too narrow, and whatever Qhull lost or
 * refused, so every cell is exact. */
#include "geometry/voronoi/tessellation.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/neighbours/kdtree_walk.h"
#include "geometry/shapes/extent.h"
#include "geometry/voronoi/closer_site.h"
#include "geometry/voronoi/qhull_block.h"
#include "runtime/scalar.h"

/* Cells are cut from a frame that is larger than the window's bounding box by this share, so that
 * no site lies on the frame itself. */
#define FRAME_MARGIN 1e-3

/* To find all Delaunay neighbours, a cell that reaches the frame is cut again from one this many
 * times as large. Faces further out than that are not seen. */
#define FAR_MARGIN 1e6

/* A block is small enough to keep Qhull fast, and large enough that its halo adds little. */
enum { BLOCK_SITES = 1024 };

/* A site that Qhull could not place is first cut by this many nearest sites. That is twice the mean
 * number of neighbours in the plane, and any that are missed are found afterwards. */
enum { FIRST_GUESSES = 12 };

typedef struct {
    const pp_job *job;
    pp_tessellation *out;
    pp_adjacency adjacency;
    double far_frame[2 * 3];
    pp_list nodes;  /* size_t: one for each block */
    pp_list *pairs; /* pp_link: for each block */
    pp_arena *kept; /* one for each worker, for the pairs */
} builder;

/* One thread's work on one block. */
typedef struct {
    const builder *whole;
    pp_qhull_block block;
    pp_cell cell;
    pp_list found; /* uint32_t: the sites that the cell has been cut by; later, its neighbours */
} workspace;

pp_status pp_tessellation_check(const char *method, size_t dim, pp_error *err)
{
    if (dim != 2 && dim != 3) {
        return PP_FAIL(
            err, PP_UNSUPPORTED,
            "%s works in 2 or 3 dimensions, and the points have %zu: choose two or three columns",
            method, dim);
    }
    return PP_OK;
}

static bool cut_by(const pp_kdtree *sites, size_t site, const uint32_t *others, size_t count,
                   pp_cell *cell)
{
    bool changed = false;
    for (size_t i = 0; i < count; i++) {
        double offset[3];
        for (size_t j = 0; j < sites->dim; j++) {
            offset[j] = sites->columns[j * sites->stride + others[i]] -
                        sites->columns[j * sites->stride + site];
        }
        changed |= pp_cell_bisect(cell, offset, others[i]);
    }
    return changed;
}

void pp_tessellation_cell(const pp_tessellation *self, size_t site, const double *frame,
                          const uint32_t *others, size_t count, pp_cell *cell)
{
    double at[3] = {0};
    pp_kdtree_point(&self->sites, site, at);
    pp_cell_reset(cell, frame, at);
    cut_by(&self->sites, site, others, count, cell);
}

/* Takes the nearest sites as the neighbours of a site that Qhull could not place. */
static void guess_neighbours(workspace *work, size_t site, const double *at)
{
    const pp_kdtree *sites = &work->whole->out->sites;
    const size_t k = pp_min_size(FIRST_GUESSES, sites->n);
    pp_neighbour nearest[FIRST_GUESSES];
    pp_kdtree_nearest(sites, at, k, nearest);
    for (size_t i = 0; i < k; i++) {
        if (nearest[i].position != site) {
            PP_PUSH(&work->found, uint32_t, nearest[i].position);
        }
    }
}

/* Cuts the cell by the site nearest to each doubtful vertex. Returns false if none cuts it. */
static bool cut_by_closer_sites(workspace *work, size_t site, const double *at)
{
    const size_t dim = work->cell.dim;
    const size_t known = work->found.count;
    for (size_t i = 0;
         i < pp_cell_vertex_count(&work->cell) && !pp_job_is_cancelled(work->whole->job); i++) {
        double vertex[3] = {0};
        pp_cell_vertex(&work->cell, i, vertex);
        const double squared_radius = pp_dot(vertex, vertex, dim);
        double room = INFINITY;
        for (size_t j = 0; j < dim; j++) {
            const double x = at[j] + vertex[j];
            room =
                pp_min(room, pp_min(x - work->block.sure[2 * j], work->block.sure[2 * j + 1] - x));
        }
        uint32_t closer_site = 0;
        if ((room <= 0 || room * room <= squared_radius) &&
            pp_find_closer_site(&work->whole->out->sites, at, vertex, &work->found, &closer_site)) {
            PP_PUSH(&work->found, uint32_t, closer_site);
        }
    }
    return work->found.count > known &&
           cut_by(&work->whole->out->sites, site, (const uint32_t *)work->found.items + known,
                  work->found.count - known, &work->cell);
}

static void make_cell(workspace *work, size_t site, const double *at, const double *frame)
{
    const uint32_t *starts = work->block.starts + (site - work->block.first);
    work->found.count = 0;
    for (size_t i = starts[0]; i < starts[1]; i++) {
        PP_PUSH(&work->found, uint32_t, work->block.neighbours[i]);
    }
    if (work->found.count == 0) {
        guess_neighbours(work, site, at);
    }
    pp_tessellation_cell(work->whole->out, site, frame, work->found.items, work->found.count,
                         &work->cell);
    while (cut_by_closer_sites(work, site, at)) {
    }
}

static void note_neighbours(workspace *work, uint32_t site, const double *beyond, pp_list *pairs)
{
    work->found.count = 0;
    pp_cell_list_faces(&work->cell, beyond, &work->found);
    for (size_t i = 0; i < work->found.count; i++) {
        PP_PUSH(pairs, pp_link, (pp_link){site, ((const uint32_t *)work->found.items)[i]});
    }
}

static void measure_site(workspace *work, uint32_t site, pp_list *pairs)
{
    const builder *whole = work->whole;
    pp_tessellation *out = whole->out;

    double at[3] = {0};
    double place[3];
    double frame[2 * 3];
    pp_kdtree_point(&out->sites, site, at);
    for (size_t j = 0; j < out->sites.dim; j++) {
        place[j] = at[j] + out->origin[j];
        frame[2 * j] = out->frame[2 * j] - at[j];
        frame[2 * j + 1] = out->frame[2 * j + 1] - at[j];
    }
    make_cell(work, site, at, out->frame);
    const bool goes_on = whole->adjacency == PP_ALL_NEIGHBOURS && pp_cell_meets_frame(&work->cell);
    if (whole->adjacency != PP_NO_NEIGHBOURS) {
        note_neighbours(work, site, NULL, pairs);
    }
    out->volumes[site] = out->window->shape->clip(out->window, place, &work->cell);
    if (goes_on) {
        make_cell(work, site, at, whole->far_frame);
        note_neighbours(work, site, frame, pairs);
    }
}

static void measure_block(void *context, size_t index, size_t end, size_t worker)
{
    (void)end;
    const builder *whole = context;
    const pp_kdtree *sites = &whole->out->sites;
    pp_arena memory = {0};
    pp_list pairs = {.memory = &whole->kept[worker]};
    workspace work = {
        .whole = whole, .cell = pp_cell_in(&memory, sites->dim), .found = {.memory = &memory}};
    const bool built = pp_qhull_block_build(
        &memory, sites, ((const size_t *)whole->nodes.items)[index], &work.block);
    for (size_t i = 0; built && i < work.block.count && !memory.failed; i++) {
        measure_site(&work, (uint32_t)(work.block.first + i), &pairs);
    }
    whole->pairs[index] = pairs;
    whole->kept[worker].failed |= !built || memory.failed;
    pp_arena_release(&memory);
}

static pp_status measure_blocks(pp_arena *memory, pp_arena *scratch, builder *whole)
{
    const pp_kdtree *sites = &whole->out->sites;
    for (pp_kdwalk walk = pp_kdwalk_from(sites, 0); pp_kdwalk_next(&walk);) {
        if (walk.node.end - walk.node.begin <= BLOCK_SITES) {
            PP_PUSH(&whole->nodes, size_t, walk.index);
        } else {
            pp_kdwalk_enter(&walk);
        }
    }
    const size_t workers = pp_pool_size(whole->job->pool);
    whole->pairs = PP_NEW(scratch, pp_list, whole->nodes.count);
    whole->kept = PP_NEW(scratch, pp_arena, workers);
    if (scratch->failed) {
        return PP_FAIL_MEMORY(whole->job->err);
    }
    pp_status status = pp_job_for(whole->job, whole->nodes.count, 1, measure_block, whole);
    if (status == PP_OK && whole->adjacency != PP_NO_NEIGHBOURS) {
        status = pp_graph_build(whole->job, memory, sites->n, whole->pairs, whole->nodes.count,
                                &whole->out->graph);
    }
    bool failed = memory->failed;
    for (size_t worker = 0; worker < workers; worker++) {
        failed |= whole->kept[worker].failed;
        pp_arena_release(&whole->kept[worker]);
    }
    return failed ? PP_FAIL_MEMORY(whole->job->err) : status;
}

static pp_status find_sites(const pp_job *job, pp_arena *memory, pp_arena *scratch,
                            pp_points points, pp_tessellation *out)
{
    const size_t dim = points.dim;
    size_t count = 0;
    uint32_t *site_of = out->site_of = PP_NEW(memory, uint32_t, points.n);
    if (!site_of) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_find_coincident(points, site_of, &count, job->err));
    PP_TRY(pp_job_check(job));
    double *coords = PP_NEW(scratch, double, count *dim);
    uint32_t *numbers = PP_NEW(scratch, uint32_t, count);
    out->first_point = PP_NEW(memory, uint32_t, count);
    out->multiplicity = PP_NEW(memory, uint32_t, count);
    out->volumes = PP_NEW(memory, double, count);
    if (scratch->failed || memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (uint32_t i = 0, next = 0; i < points.n; i++) {
        for (size_t j = 0; j < dim && site_of[i] == i; j++) {
            coords[next * dim + j] = pp_point(points, i)[j] - out->origin[j];
        }
        site_of[i] = site_of[i] == i ? next++ : site_of[site_of[i]];
    }
    PP_TRY(pp_kdtree_build(job, memory, (pp_points){coords, count, dim}, &out->sites));
    for (uint32_t site = 0; site < count; site++) {
        numbers[out->sites.rows[site]] = site;
    }
    for (uint32_t i = (uint32_t)points.n; i-- > 0;) {
        site_of[i] = numbers[site_of[i]];
        out->multiplicity[site_of[i]]++;
        out->first_point[site_of[i]] = i;
    }
    return PP_OK;
}

pp_status pp_tessellate(const pp_job *job, pp_arena *memory, pp_points points,
                        const pp_window *window, pp_adjacency adjacency, pp_tessellation *out)
{
    pp_arena scratch = {0};
    builder whole = {.job = job, .out = out, .adjacency = adjacency, .nodes = {.memory = &scratch}};
    *out = (pp_tessellation){.window = window};
    pp_exact_origin(points.dim, window->bounds, out->origin);
    double longest = 0;
    for (size_t j = 0; j < 2 * points.dim; j++) {
        out->frame[j] = window->bounds[j] - out->origin[j / 2];
        longest = pp_max(longest, fabs(out->frame[j]));
    }
    for (size_t j = 0; j < 2 * points.dim; j++) {
        whole.far_frame[j] = (j % 2 == 0 ? -FAR_MARGIN : FAR_MARGIN) * longest;
    }
    pp_pad_box(points.dim, out->frame, FRAME_MARGIN, out->frame);
    pp_status status = find_sites(job, memory, &scratch, points, out);
    pp_arena_release(&scratch);
    if (status == PP_OK) {
        status = measure_blocks(memory, &scratch, &whole);
    }
    pp_arena_release(&scratch);
    return status;
}
