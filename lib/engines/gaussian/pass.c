#include "engines/gaussian/pass.h"

#include "engines/gaussian/moments.h"
#include "numeric/linalg.h"
#include "runtime/scalar.h"

#include <math.h>
#include <string.h>

/* A chunk is one thread's task. Each keeps its own sums, so their number is limited. It must not
 * depend on the threads, or the order of the additions would. */
#define MOST_CHUNKS ((size_t)64)
/* In many dimensions a slab of 2,048 points goes to OpenBLAS at once. That is enough to repay the
 * call, and few enough to stay in the cache. */
#define SLAB_BLOCKS ((size_t)32)
#define SLAB (SLAB_BLOCKS * PP_BLOCK)
#define ROW (SLAB + 8) /* not a power of two, so that rows do not contend for the cache */
/* Points with a smaller share can be left out of a slab: it is a hundredth of EM's default
 * tolerance. */
#define NEGLIGIBLE_SHARE 1e-12

void pp_pass_reserve(pp_arena *memory, size_t capacity, size_t dim, size_t workers, pp_pass *pass)
{
    const bool fused = dim <= PP_MOST_FUSED_DIM;
    const size_t entries = fused ? capacity * pp_record_size(dim) : 0;
    pass->kernels = PP_KERNELS_FOR(pp_mixture_kernels, pp_best_isa());
    pass->partial = PP_NEW(memory, double, fused ? MOST_CHUNKS *entries : SLAB *capacity);
    pass->rows = PP_NEW(memory, double, fused ? 0 : (ROW + dim + 1) * (dim + 1));
    pass->scratch = PP_NEW(memory, pp_kernel_scratch, workers);
    for (size_t w = 0; w < workers && !memory->failed; w++) {
        pp_kernel_scratch *scratch = &pass->scratch[w];
        scratch->shares = PP_NEW(memory, double, capacity *PP_BLOCK);
        scratch->bounds = PP_NEW(memory, double, capacity *PP_SPAN);
        scratch->deviations = PP_NEW(memory, double, dim *PP_BLOCK);
        scratch->lanes = PP_NEW(memory, double, entries *PP_WIDEST_VECTOR);
        scratch->active = PP_NEW(memory, size_t, capacity + PP_WIDEST_VECTOR);
    }
}

typedef struct {
    const pp_pass *pass;
    const pp_kernel_input *input;
    size_t first_block, chunk_blocks;
    double totals[MOST_CHUNKS]; /* of each chunk, or of each block of a slab */
    double *log_ratios;
} sweep;

/* A chunk has whole spans, and enough work to be worth handing to a thread. That takes more blocks
 * in few dimensions, where a point costs little. */
static size_t blocks_per_chunk(const pp_point_blocks *points)
{
    const size_t least = points->dim <= PP_SMALL_ORDER ? 128 : 16;
    return pp_max_size(least, PP_SPAN * pp_groups_for(points->blocks, MOST_CHUNKS * PP_SPAN));
}

static void sum_chunk(void *context, size_t chunk, size_t worker)
{
    sweep *self = context;
    const pp_kernel_input *input = self->input;
    const size_t begin = chunk * self->chunk_blocks;
    const size_t end = pp_min_size(begin + self->chunk_blocks, input->points->blocks);
    double *sums =
        self->pass->partial + chunk * input->density->count * pp_record_size(input->points->dim);
    self->totals[chunk] =
        self->pass->kernels->sum(input, begin, end, &self->pass->scratch[worker], sums);
}

static double sum_fused(sweep *self, const pp_job *job, double *sums)
{
    const pp_point_blocks *points = self->input->points;
    const size_t entries = self->input->density->count * pp_record_size(points->dim);
    const size_t chunks = pp_groups_for(points->blocks, self->chunk_blocks);
    pp_pool_run(job->pool, chunks, sum_chunk, self);
    double total = 0;
    for (size_t chunk = 0; chunk < chunks; chunk++) {
        total += self->totals[chunk];
        for (size_t i = 0; i < entries; i++) {
            sums[i] += self->pass->partial[chunk * entries + i];
        }
    }
    return total;
}

static void explain_slab_block(void *context, size_t index, size_t worker)
{
    sweep *self = context;
    const pp_kernel_scratch *scratch = &self->pass->scratch[worker];
    const size_t block = self->first_block + index;
    const double *weights = self->input->points->weights;
    double log_ratios[PP_BLOCK];
    self->pass->kernels->explain(self->input, block, scratch, log_ratios);
    double total = 0;
    for (size_t i = 0; i < PP_BLOCK; i++) {
        const double weight = weights ? weights[block * PP_BLOCK + i] : 1;
        total += weight * log_ratios[i];
        for (size_t k = 0; k < self->input->density->count; k++) {
            self->pass->partial[k * SLAB + index * PP_BLOCK + i] =
                weight * scratch->shares[k * PP_BLOCK + i];
        }
    }
    self->totals[index] = total;
}

/* Writes sqrt(share), and then that times each x - mean, for the points of a block that have a
 * share. Each goes to its own row of `out`. Returns how many points. */
static size_t gather_block(size_t dim, const double *points, const double *shares,
                           const double *mean, double *restrict out)
{
    size_t places[PP_BLOCK];
    size_t count = 0;
    for (size_t i = 0; i < PP_BLOCK; i++) {
        places[count] = i;
        count += shares[i] > NEGLIGIBLE_SHARE;
    }
    const bool all = 2 * count > PP_BLOCK; /* then picking them out costs more than it saves */
    count = all ? PP_BLOCK : count;
    double roots[PP_BLOCK];
    for (size_t i = 0; i < count; i++) {
        out[i] = roots[i] = sqrt(shares[all ? i : places[i]]);
    }
    for (size_t j = 0; j < dim; j++) {
        const double *column = points + j * PP_BLOCK;
        double *row = out + (j + 1) * ROW;
        for (size_t i = 0; all && i < PP_BLOCK; i++) {
            row[i] = roots[i] * (column[i] - mean[j]);
        }
        for (size_t i = 0; !all && i < count; i++) {
            row[i] = roots[i] * (column[places[i]] - mean[j]);
        }
    }
    return count;
}

/* The products of those rows are all of feature k's sums over the slab. */
static void add_slab(const sweep *self, size_t blocks, size_t k, double *sums)
{
    const pp_point_blocks *points = self->input->points;
    const size_t dim = points->dim;
    const double *mean = PP_MEAN(self->input->density->terms + k * pp_record_size(dim));
    double *products = self->pass->rows + (dim + 1) * ROW;
    size_t gathered = 0;
    for (size_t block = 0; block < blocks; block++) {
        gathered += gather_block(dim, pp_block_coords(points, self->first_block + block),
                                 self->pass->partial + k * SLAB + block * PP_BLOCK, mean,
                                 self->pass->rows + gathered);
    }
    pp_multiply_rows(dim + 1, gathered, self->pass->rows, ROW, products);
    sums[0] += products[0];
    for (size_t i = 0; i < dim; i++) {
        const double *row = products + (i + 1) * (dim + 1);
        PP_MEAN(sums)[i] += row[0];
        for (size_t j = 0; j <= i; j++) {
            PP_COVARIANCE(sums, dim)[i * dim + j] += row[j + 1];
        }
    }
}

static double sum_by_slabs(sweep *self, const pp_job *job, double *sums)
{
    const pp_point_blocks *points = self->input->points;
    double total = 0;
    for (; self->first_block < points->blocks && !pp_job_is_cancelled(job);
         self->first_block += SLAB_BLOCKS) {
        const size_t blocks = pp_min_size(SLAB_BLOCKS, points->blocks - self->first_block);
        pp_pool_run(job->pool, blocks, explain_slab_block, self);
        for (size_t index = 0; index < blocks; index++) {
            total += self->totals[index];
        }
        for (size_t k = 0; k < self->input->density->count; k++) {
            add_slab(self, blocks, k, sums + k * pp_record_size(points->dim));
        }
    }
    return total;
}

double pp_pass_run(const pp_pass *pass, const pp_job *job, const pp_kernel_input *input,
                   double *moments)
{
    const pp_density *density = input->density;
    const size_t size = pp_record_size(density->dim);
    const double n = input->points->total;
    sweep self = {.pass = pass, .input = input, .chunk_blocks = blocks_per_chunk(input->points)};
    memset(moments, 0, density->count * size * sizeof *moments);
    const double total = density->dim <= PP_MOST_FUSED_DIM ? sum_fused(&self, job, moments)
                                                           : sum_by_slabs(&self, job, moments);
    for (size_t k = 0; k < density->count; k++) {
        pp_moments_from_sums(density->dim, PP_MEAN(density->terms + k * size), moments + k * size);
        moments[k * size] /= n;
    }
    return total + n * density->log_clutter;
}

static void explain_chunk(void *context, size_t chunk, size_t worker)
{
    const sweep *self = context;
    const size_t end = pp_min_size((chunk + 1) * self->chunk_blocks, self->input->points->blocks);
    for (size_t block = chunk * self->chunk_blocks; block < end; block++) {
        self->pass->kernels->explain(self->input, block, &self->pass->scratch[worker],
                                     self->log_ratios + block * PP_BLOCK);
    }
}

void pp_pass_log_ratios(const pp_pass *pass, const pp_job *job, const pp_kernel_input *input,
                        double *log_ratios)
{
    const pp_point_blocks *points = input->points;
    sweep self = {.pass = pass, .input = input, .chunk_blocks = blocks_per_chunk(points)};
    self.log_ratios = log_ratios;
    pp_pool_run(job->pool, pp_groups_for(points->blocks, self.chunk_blocks), explain_chunk, &self);
    for (size_t i = points->n; i < points->blocks * PP_BLOCK; i++) {
        log_ratios[i] = PP_ABSENT;
    }
}
