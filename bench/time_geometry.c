/* Times one job of the geometry kernel on a file of raw doubles, x and y for each point, and prints
 * the seconds, the megabytes and a checksum. Building the tree is part of each job.
 *
 *     time_geometry neighbours|spanning-tree|voronoi|qhull FILE THREADS
 */
#include "raw_points.h"

#include "geometry/neighbours/neighbours.h"
#include "geometry/neighbours/spanning_tree.h"
#include "geometry/voronoi/tessellation.h"

#include <libqhull_r/qhull_ra.h>

enum { NEIGHBOURS = 15 };

typedef struct {
    const pp_kdtree *tree;
    double *distances; /* by row */
} kth_distances;

static void keep_kth(void *context, size_t position, const pp_neighbour *nearest)
{
    const kth_distances *self = context;
    self->distances[self->tree->rows[position]] = nearest[NEIGHBOURS].squared_distance;
}

static pp_status find_neighbours(const pp_job *job, pp_arena *memory, pp_points points, double *sum)
{
    pp_kdtree tree;
    kth_distances kept = {&tree, PP_NEW(memory, double, points.n)};
    PP_TRY(pp_kdtree_build(job, memory, points, &tree));
    PP_TRY(pp_visit_neighbours(job, &tree, NULL, NEIGHBOURS + 1, keep_kth, &kept));
    for (size_t i = 0; i < points.n; i++) {
        *sum += kept.distances[i];
    }
    return PP_OK;
}

static pp_status span(const pp_job *job, pp_arena *memory, pp_points points, double *sum)
{
    pp_kdtree tree;
    pp_edge *edges = PP_NEW(memory, pp_edge, points.n);
    PP_TRY(pp_kdtree_build(job, memory, points, &tree));
    PP_TRY(pp_spanning_tree(job, &tree, NULL, edges));
    for (size_t i = 0; i + 1 < points.n; i++) {
        *sum += edges[i].length;
    }
    return PP_OK;
}

static pp_status tessellate(const pp_job *job, pp_arena *memory, pp_points points, double *sum)
{
    pp_window *window = NULL;
    pp_tessellation cells;
    PP_TRY(pp_window_create_box((double[]){0, 1, 0, 1}, 2, &window, NULL));
    const pp_status status = pp_tessellate(job, memory, points, window, PP_NO_NEIGHBOURS, &cells);
    for (size_t i = 0; status == PP_OK && i < cells.sites.n; i++) {
        *sum += cells.volumes[i];
    }
    pp_window_destroy(window);
    return status;
}

/* One plain call, which finds no areas. */
static pp_status triangulate(pp_arena *memory, double *coords, size_t n, double *facets)
{
    char command[] = "qhull d Qbb Qc Qz Qt";
    qhT *qh = PP_NEW(memory, qhT, 1);
    qh_zero(qh, stderr);
    const int code = qh_new_qhull(qh, 2, (int)n, coords, False, command, NULL, stderr);
    *facets = qh->num_facets;
    return code == 0 ? PP_OK : PP_FAILED;
}

int main(int argc, char **argv)
{
    size_t n = 0;
    double *coords = argc == 4 ? read_raw_points(argv[2], &n) : NULL;
    if (!coords) {
        return 2;
    }
    const pp_points points = {coords, n, 2};
    pp_arena memory = {0};
    double checksum = 0;
    /* OpenBLAS's own threads spin for a moment after it is loaded, and would take a core. */
    (void)nanosleep(&(struct timespec){.tv_nsec = 300000000}, NULL);
    const double before = peak_megabytes();
    const double start = seconds();
    const pp_job job = {.pool = pp_pool_create(strtoul(argv[3], NULL, 10))};
    pp_status status;
    if (strcmp(argv[1], "neighbours") == 0) {
        status = find_neighbours(&job, &memory, points, &checksum);
    } else if (strcmp(argv[1], "spanning-tree") == 0) {
        status = span(&job, &memory, points, &checksum);
    } else if (strcmp(argv[1], "voronoi") == 0) {
        status = tessellate(&job, &memory, points, &checksum);
    } else {
        status = triangulate(&memory, coords, n, &checksum);
    }
    pp_pool_destroy(job.pool);
    const double taken = seconds() - start;
    printf("%.4f %.1f %.12g\n", taken, peak_megabytes() - before, checksum);
    pp_arena_release(&memory);
    free(coords);
    return status;
}
