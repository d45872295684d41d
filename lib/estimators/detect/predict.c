/* Evaluating a stored fit at points. The fit's own points are labelled in the same way, at their
 * coordinates as given, so that equal points get equal labels. */
#include "estimators/detect/stored.h"

#include "numeric/order.h"

#include <math.h>

/* Points are evaluated in batches of this many, which bounds the memory. */
#define BATCH ((size_t)1 << 20)

/* Gets every quantity for the point of index `point`, on any thread. */
typedef void (*receiver)(void *context, size_t point, const double *values);

/* Arrays are in the order of the tree. */
typedef struct {
    const pp_stored_fit *fit;
    pp_sites sites;
    double *clutter, *features; /* their intensities */
    double *texture;
    double *latest, *highest; /* those of the piece at hand, and of a feature's highest piece */
    uint32_t *owners;         /* which piece that is */
    size_t first;             /* the index of the batch's first point */
    pp_points batch;
    receiver receive;
    void *context;
} evaluation;

static void add_feature_piece(const evaluation *self, uint32_t index, const pp_leaves *leaves)
{
    self->sites.kernels->add(&self->fit->pieces[index], leaves, 1, self->latest);
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t at = leaves->firsts[leaf]; at < pp_leaf_end(leaves, leaf); at++) {
            self->features[at] += self->latest[at];
            if (self->latest[at] > self->highest[at]) {
                self->highest[at] = self->latest[at];
                self->owners[at] = index;
            }
            self->latest[at] = 0;
        }
    }
}

static void evaluate_range(const evaluation *self, size_t begin, size_t end, size_t worker)
{
    for (size_t at = begin; at < end; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&self->sites.tree, at, point);
        self->clutter[at] = pp_trend_at(&self->fit->trend, point);
    }
    for (uint32_t k = 0; k < self->fit->count; k++) {
        const pp_piece *piece = &self->fit->pieces[k];
        const pp_leaves leaves =
            pp_leaves_between(&self->sites, piece, pp_piece_reach(piece), begin, end, worker);
        if (piece->feature) {
            add_feature_piece(self, k, &leaves);
        } else {
            self->sites.kernels->add(piece, &leaves, 1, self->clutter);
        }
    }
}

static bool is_at_fixed_depth(const pp_stored_fit *fit, const double *point)
{
    if (fit->fixed_count == 0) {
        return false;
    }
    const size_t below = pp_count_below(fit->fixed_depths, fit->fixed_count, point[2]);
    return below < fit->fixed_count && fit->fixed_depths[below] == point[2];
}

/* `point` is the one at that position, in the user's coordinates. */
static void read_values(const evaluation *self, size_t at, const double *point, double *values)
{
    const double volume = self->fit->frame.window->volume;
    const double share = self->fit->texture.share;
    const double total = self->clutter[at] + self->features[at];
    const double probability = is_at_fixed_depth(self->fit, point) ? 0 : self->features[at] / total;
    const bool detected = pp_is_detected(probability, self->fit->threshold);
    values[PP_AT_PROBABILITY] = probability;
    values[PP_AT_LABEL] = detected ? self->fit->pieces[self->owners[at]].feature : 0;
    values[PP_AT_PART] = detected ? self->fit->pieces[self->owners[at]].part : 0;
    values[PP_AT_INTENSITY] =
        ((1 - share) * total + (share > 0 ? share * self->texture[at] : 0)) / volume;
    values[PP_AT_CLUTTER_INTENSITY] = self->clutter[at] / volume;
}

static void deliver_range(void *context, size_t begin, size_t end, size_t worker)
{
    const evaluation *self = context;
    evaluate_range(self, begin, end, worker);
    for (size_t at = begin; at < end; at++) {
        const size_t row = self->sites.tree.rows[at];
        double values[PP_AT_QUANTITIES];
        read_values(self, at, pp_point(self->batch, row), values);
        self->receive(self->context, self->first + row, values);
    }
}

static pp_status evaluate_batch(const pp_job *job, pp_arena *memory, evaluation *self)
{
    const pp_points points = self->batch;
    double *working = PP_NEW(memory, double, points.n *points.dim);
    if (!working) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < points.n; i++) {
        pp_frame_enter(&self->fit->frame, pp_point(points, i), working + i * points.dim);
    }
    PP_TRY(pp_sites_build(job, memory, (pp_points){working, points.n, points.dim}, &self->sites));
    const size_t slots = self->sites.tree.stride;
    self->clutter = PP_NEW(memory, double, slots);
    self->features = PP_NEW(memory, double, slots);
    self->texture = PP_NEW(memory, double, self->fit->texture.share > 0 ? slots : 0);
    self->latest = PP_NEW(memory, double, slots);
    self->highest = PP_NEW(memory, double, slots);
    self->owners = PP_NEW(memory, uint32_t, slots);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    const pp_texture *texture = &self->fit->texture;
    if (texture->share > 0) {
        PP_TRY(pp_sites_add(job, &self->sites, texture->kernels, texture->count, false,
                            self->texture));
    }
    return pp_job_for(job, points.n, pp_sites_grain(&self->sites), deliver_range, self);
}

static pp_status evaluate(const pp_job *job, const pp_stored_fit *fit, pp_points points,
                          receiver receive, void *context)
{
    pp_job quiet = *job;
    quiet.quiet = true;
    pp_status status = PP_OK;
    for (size_t first = 0; first < points.n && status == PP_OK; first += BATCH) {
        const pp_points batch = {pp_point(points, first), pp_min_size(BATCH, points.n - first),
                                 points.dim};
        pp_arena memory = {0};
        evaluation self = {
            .fit = fit, .first = first, .batch = batch, .receive = receive, .context = context};
        status = evaluate_batch(&quiet, &memory, &self);
        pp_arena_release(&memory);
        pp_job_progress(job, (double)(first + batch.n) / (double)points.n);
    }
    return status;
}

typedef struct {
    const pp_query *query;
    const pp_window *window;
} prediction;

static void receive_prediction(void *context, size_t point, const double *values)
{
    const prediction *self = context;
    const double *place = self->query->coords + point * self->window->dim;
    const bool inside = self->window->shape->contains(self->window, place);
    self->query->values[point] = inside ? values[self->query->quantity] : 0;
}

pp_status pp_detect_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_query *query)
{
    pp_stored_fit fit;
    PP_TRY(pp_detect_load(memory, result, &fit, job->err));
    if (query->quantity == PP_AT_INTENSITY) {
        PP_TRY(pp_detect_load_texture(memory, result, &fit, job->err));
    }
    return evaluate(job, &fit, (pp_points){query->coords, query->n, result->dim},
                    receive_prediction, &(prediction){query, result->window});
}

typedef struct {
    double *probability, *clutter_intensity;
    int64_t *label, *part, *counts, *part_counts;
} labelling;

static void receive_label(void *context, size_t point, const double *values)
{
    const labelling *self = context;
    self->probability[point] = values[PP_AT_PROBABILITY];
    self->clutter_intensity[point] = values[PP_AT_CLUTTER_INTENSITY];
    self->label[point] = (int64_t)values[PP_AT_LABEL];
    self->part[point] = (int64_t)values[PP_AT_PART];
}

static void count_labels(const labelling *self, size_t n)
{
    for (size_t point = 0; point < n; point++) {
        if (self->label[point] > 0) {
            self->counts[self->label[point] - 1]++;
            self->part_counts[self->part[point] - 1]++;
        }
    }
}

pp_status pp_detect_label(const pp_job *job, const pp_dataset *data, pp_result *result)
{
    labelling self = {
        pp_result_reals(result, "probability"), pp_result_reals(result, "clutter_intensity"),
        pp_result_ints(result, "label"),        pp_result_ints(result, "part"),
        pp_result_ints(result, "counts"),       pp_result_ints(result, "part_counts")};
    pp_arena memory = {0};
    pp_stored_fit fit;
    pp_status status = pp_detect_load(&memory, result, &fit, job->err);
    if (status == PP_OK) {
        status = evaluate(job, &fit, data->points, receive_label, &self);
    }
    if (status == PP_OK) {
        count_labels(&self, data->points.n);
    }
    pp_arena_release(&memory);
    return status;
}
