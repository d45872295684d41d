#include "engines/gaussian/em_data.h"

#include "numeric/order.h"
#include "numeric/tails.h"
#include "runtime/scalar.h"

#include <math.h>

/* The search for starts makes thousands of passes, so on many points it runs on a sample. Each
 * count must then be fitted again to all the points, so sampling pays only when there are about
 * half as many again as the sample holds. */
enum { SAMPLE = 8192, LARGEST_UNSAMPLED = 12000 };

/* Keeps the normal score finite, within about 6, where the extreme marks have no weight. */
#define LEAST_TAIL 1e-9

/* Marked points get weights even if they have none, because only then do the kernels allow the
 * negative offsets that marks need. */
static pp_status place_weights(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                               pp_em_data *self)
{
    double *weights = PP_NEW(memory, double, self->whole.blocks *PP_BLOCK);
    if (!weights) {
        return PP_FAIL_MEMORY(job->err);
    }
    self->whole.weights = weights;
    self->whole.total = 0;
    for (size_t i = 0; i < self->tree.n; i++) {
        weights[i] = data->weights ? data->weights[pp_dataset_row(data, self->tree.rows[i])] : 1;
        self->whole.total += weights[i];
    }
    if (self->whole.total < 2) {
        return PP_FAIL(job->err, PP_BAD_DATA,
                       "the weights add up to %g, and count as that many points: scale them to the "
                       "number of events that they stand for",
                       self->whole.total);
    }
    return PP_OK;
}

/* Equal marks share the middle of their ranks. */
static pp_status place_scores(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                              pp_em_data *self)
{
    const size_t n = self->tree.n;
    double *scores = PP_NEW(memory, double, self->whole.blocks *PP_BLOCK);
    pp_ranked *ranked = PP_NEW(memory, pp_ranked, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < n; i++) {
        ranked[i] = (pp_ranked){-data->marks[pp_dataset_row(data, self->tree.rows[i])], i};
    }
    PP_TRY(pp_job_check(job));
    pp_sort_ranked(ranked, n);
    double below = 0;
    for (size_t begin = 0, end = 0; begin < n;) {
        PP_TRY(pp_job_check(job));
        double tied = 0;
        for (; end < n && ranked[end].score == ranked[begin].score; end++) {
            tied += self->whole.weights[ranked[end].index];
        }
        const double score = pp_normal_quantile(
            pp_clamp((below + tied / 2) / self->whole.total, LEAST_TAIL, 1 - LEAST_TAIL));
        for (; begin < end; begin++) {
            scores[ranked[begin].index] = score;
        }
        below += tied;
    }
    self->scores = scores;
    return PP_OK;
}

/* Draws points of equal weight by systematic sampling along the tree's order. If the weights are
 * whole numbers with a small sum, each point is simply repeated by its weight. */
static pp_status resample(const pp_job *job, pp_arena *memory, pp_em_data *self)
{
    const pp_point_blocks *whole = &self->whole;
    self->sample_is_whole = whole->total <= LARGEST_UNSAMPLED;
    for (size_t i = 0; i < whole->n; i++) {
        self->sample_is_whole &= whole->weights[i] == floor(whole->weights[i]);
    }
    const size_t count =
        (size_t)(self->sample_is_whole ? whole->total : pp_min(ceil(whole->total), SAMPLE));
    double *coords = PP_NEW(memory, double, count * whole->dim);
    if (!coords) {
        return PP_FAIL_MEMORY(job->err);
    }
    double reached = whole->weights[0];
    for (size_t i = 0, position = 0; i < count; i++) {
        while (position + 1 < whole->n &&
               reached < ((double)i + 0.5) * whole->total / (double)count) {
            reached += whole->weights[++position];
        }
        pp_kdtree_point(&self->tree, position, coords + i * whole->dim);
    }
    return pp_kdtree_build(job, memory, (pp_points){coords, count, whole->dim}, &self->unweighted);
}

static pp_status lay_out(const pp_job *job, pp_arena *memory, const pp_kdtree *tree, size_t count,
                         pp_point_blocks *points)
{
    pp_point_blocks_reserve(memory, count, tree->dim, points);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_point_blocks_sample(points, tree, count, job->seed);
    return pp_job_check(job);
}

pp_status pp_em_data_build(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           pp_em_data *em_data)
{
    const size_t n = data->points.n;
    *em_data = (pp_em_data){0};
    PP_TRY(pp_kdtree_build(job, memory, data->points, &em_data->tree));
    PP_TRY(lay_out(job, memory, &em_data->tree, n, &em_data->whole));
    if (data->weights || data->marks) {
        PP_TRY(place_weights(job, memory, data, em_data));
    }
    if (data->marks) {
        PP_TRY(place_scores(job, memory, data, em_data));
    }
    if (data->weights) {
        PP_TRY(resample(job, memory, em_data));
        return lay_out(job, memory, &em_data->unweighted, em_data->unweighted.n, &em_data->sample);
    }
    em_data->unweighted = em_data->tree;
    if (n <= LARGEST_UNSAMPLED) {
        return PP_OK;
    }
    return lay_out(job, memory, &em_data->tree, SAMPLE, &em_data->sample);
}
