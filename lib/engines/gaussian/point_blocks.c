#include "engines/gaussian/point_blocks.h"

#include "runtime/random.h"
#include "runtime/scalar.h"

void pp_point_blocks_reserve(pp_arena *memory, size_t capacity, size_t dim, pp_point_blocks *points)
{
    const size_t blocks = pp_groups_for(capacity, PP_BLOCK);
    *points = (pp_point_blocks){.dim = dim};
    points->coords = PP_NEW(memory, double, blocks *PP_BLOCK *dim);
    points->boxes = PP_NEW(memory, double, pp_groups_for(blocks, PP_SPAN) * PP_SPAN * 2 * dim);
}

static void find_box(pp_point_blocks *points, size_t block)
{
    double *box = points->boxes + block / PP_SPAN * PP_SPAN * 2 * points->dim + block % PP_SPAN;
    for (size_t j = 0; j < points->dim; j++) {
        const double *column = pp_block_coords(points, block) + j * PP_BLOCK;
        double least = column[0];
        double greatest = column[0];
        for (size_t i = 1; i < PP_BLOCK; i++) {
            least = pp_min(least, column[i]);
            greatest = pp_max(greatest, column[i]);
        }
        const double centre = (least + greatest) / 2;
        box[j * PP_SPAN] = centre;
        box[(points->dim + j) * PP_SPAN] = pp_max(centre - least, greatest - centre);
    }
}

/* Pads the last block with copies of the last point, and finds the boxes. */
static void finish(pp_point_blocks *points, size_t n)
{
    points->n = n;
    points->total = (double)n;
    points->blocks = pp_groups_for(n, PP_BLOCK);
    for (size_t i = (points->blocks - 1) * PP_BLOCK; i < points->blocks * PP_BLOCK; i++) {
        points->last_offsets[i % PP_BLOCK] = i < n ? 0 : PP_ABSENT;
        for (size_t j = 0; i >= n && j < points->dim; j++) {
            *pp_point_blocks_at(points, i, j) = *pp_point_blocks_at(points, n - 1, j);
        }
    }
    for (size_t block = 0; block < points->blocks; block++) {
        find_box(points, block);
    }
}

void pp_point_blocks_fill(pp_point_blocks *points, pp_points source)
{
    for (size_t i = 0; i < source.n; i++) {
        for (size_t j = 0; j < source.dim; j++) {
            *pp_point_blocks_at(points, i, j) = pp_point(source, i)[j];
        }
    }
    finish(points, source.n);
}

void pp_point_blocks_sample(pp_point_blocks *points, const pp_kdtree *tree, size_t count,
                            uint64_t seed)
{
    pp_random random = pp_random_stream(seed, PP_RANDOM_SUBSAMPLE, 0);
    for (size_t i = 0; i < count; i++) {
        size_t position = i;
        if (count < tree->n) {
            position =
                (size_t)(((uint64_t)i * tree->n + pp_random_below(&random, tree->n)) / count);
        }
        for (size_t j = 0; j < tree->dim; j++) {
            *pp_point_blocks_at(points, i, j) = tree->columns[j * tree->stride + position];
        }
    }
    finish(points, count);
}
