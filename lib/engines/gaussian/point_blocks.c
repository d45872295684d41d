#include "engines/gaussian/point_blocks.h"

#include "runtime/random.h"
#include "runtime/scalar.h"

void pp_cloud_reserve(pp_arena *memory, size_t capacity, size_t dim, pp_cloud *cloud)
{
    const size_t blocks = pp_groups_for(capacity, PP_BLOCK);
    *cloud = (pp_cloud){.dim = dim};
    cloud->points = PP_NEW(memory, double, blocks *PP_BLOCK *dim);
    cloud->boxes = PP_NEW(memory, double, pp_groups_for(blocks, PP_SPAN) * PP_SPAN * 2 * dim);
}

static void find_box(pp_cloud *cloud, size_t block)
{
    double *box = cloud->boxes + block / PP_SPAN * PP_SPAN * 2 * cloud->dim + block % PP_SPAN;
    for (size_t j = 0; j < cloud->dim; j++) {
        const double *column = pp_cloud_block(cloud, block) + j * PP_BLOCK;
        double least = column[0];
        double greatest = column[0];
        for (size_t i = 1; i < PP_BLOCK; i++) {
            least = pp_min(least, column[i]);
            greatest = pp_max(greatest, column[i]);
        }
        const double centre = (least + greatest) / 2;
        box[j * PP_SPAN] = centre;
        box[(cloud->dim + j) * PP_SPAN] = pp_max(centre - least, greatest - centre);
    }
}

/* Pads the last block with copies of the last point, and finds the boxes. */
static void finish(pp_cloud *cloud, size_t n)
{
    cloud->n = n;
    cloud->total = (double)n;
    cloud->blocks = pp_groups_for(n, PP_BLOCK);
    for (size_t i = (cloud->blocks - 1) * PP_BLOCK; i < cloud->blocks * PP_BLOCK; i++) {
        cloud->last_offsets[i % PP_BLOCK] = i < n ? 0 : PP_ABSENT;
        for (size_t j = 0; i >= n && j < cloud->dim; j++) {
            *pp_cloud_at(cloud, i, j) = *pp_cloud_at(cloud, n - 1, j);
        }
    }
    for (size_t block = 0; block < cloud->blocks; block++) {
        find_box(cloud, block);
    }
}

void pp_cloud_fill(pp_cloud *cloud, pp_points points)
{
    for (size_t i = 0; i < points.n; i++) {
        for (size_t j = 0; j < points.dim; j++) {
            *pp_cloud_at(cloud, i, j) = pp_point(points, i)[j];
        }
    }
    finish(cloud, points.n);
}

void pp_cloud_sample(pp_cloud *cloud, const pp_kdtree *tree, size_t count, uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_SUBSAMPLE, 0);
    for (size_t i = 0; i < count; i++) {
        size_t position = i;
        if (count < tree->n) {
            position =
                (size_t)(((uint64_t)i * tree->n + pp_random_below(&random, tree->n)) / count);
        }
        for (size_t j = 0; j < tree->dim; j++) {
            *pp_cloud_at(cloud, i, j) = tree->columns[j * tree->stride + position];
        }
    }
    finish(cloud, count);
}
