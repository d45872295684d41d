/* The evidence for each feature, and which to report.
 *
 * A feature's evidence is its Bayes factor against its surroundings, which are taken to be as dense
 * as they are on its densest side. The prior behind it spreads a mass of 1 over every place and
 * shape, so the Bayes factors of all false features are expected to sum to at most 1. Reporting the
 * most features K whose factors all reach 1 / (error_rate K) then bounds the expected share of
 * false ones by error_rate (the e-BH procedure of Wang and Ramdas 2022). */
#include "estimators/detect/features/scene.h"

#include "estimators/detect/features/evidence.h"
#include "numeric/order.h"

#include <math.h>

typedef struct {
    pp_scene *scene;
    pp_ranked *by_feature;
    double *counts; /* of each feature's points; 0 if it was merged with another */
} assessment;

/* `members` are the feature's pieces. */
static pp_feature weigh(const assessment *self, const pp_ranked *members, size_t count)
{
    pp_intensity_fit *fit = self->scene->fit;
    pp_change change = pp_change_begin(fit);
    double cost = 0;
    double floor = 0;
    pp_feature feature = {0};
    for (size_t i = 0; i < count; i++) {
        const pp_piece *piece = &pp_fit_pieces(fit)[members[i].index];
        pp_change_add(&change, piece, 1);
        cost += pp_piece_cost(&fit->prior, piece);
        floor += piece->count * self->scene->floors[members[i].index];
        for (size_t j = 0; j < fit->dim; j++) {
            feature.centre[j] += piece->count * piece->mean[j];
        }
    }
    const pp_evidence evidence = pp_weigh_pieces(&change, floor / change.count);
    pp_change_discard(&change);
    self->counts[pp_fit_pieces(fit)[members[0].index].feature - 1] = change.count;
    for (size_t j = 0; j < fit->dim; j++) {
        feature.centre[j] /= change.count;
    }
    feature.log_evidence = evidence.gain - cost + PP_EVIDENCE_ALLOWANCE;
    feature.contrast = evidence.contrast;
    return feature;
}

static pp_status weigh_all(const assessment *self, pp_feature *features)
{
    const pp_intensity_fit *fit = self->scene->fit;
    const size_t count = fit->pieces.count;
    pp_ranked *sorted = self->by_feature;
    for (size_t k = 0; k < count; k++) {
        sorted[k] = (pp_ranked){pp_fit_pieces(fit)[k].feature, k};
    }
    pp_sort_ranked(sorted, count);
    for (size_t begin = 0, end = 0; begin < count && sorted[begin].score > 0; begin = end) {
        PP_TRY(pp_job_check(fit->job));
        end = pp_end_of_ties(sorted, begin, count);
        features[(size_t)sorted[begin].score - 1] = weigh(self, sorted + begin, end - begin);
    }
    return PP_OK;
}

/* Ranks the features that are large enough, and gives them q-values. Returns how many pass. */
static size_t rank(const assessment *self, pp_feature *features, double error_rate,
                   double min_points, pp_ranked *order)
{
    size_t count = 0;
    for (size_t f = 0; f < self->scene->feature_count; f++) {
        if (self->counts[f] > 0 && self->counts[f] >= min_points) {
            order[count++] = (pp_ranked){features[f].log_evidence, f};
        }
    }
    pp_sort_ranked(order, count);
    size_t passed = 0;
    double least = 1;
    for (size_t i = count; i-- > 0;) {
        least = pp_min(least, exp(-pp_max(order[i].score, -100)) / (double)(i + 1));
        features[order[i].index].q_value = least;
        passed += least <= error_rate;
    }
    return passed;
}

pp_status pp_judge_features(pp_scene *scene, double error_rate, double min_points)
{
    pp_intensity_fit *fit = scene->fit;
    pp_arena *memory = scene->memory;
    const size_t count = scene->feature_count;
    const assessment self = {scene, PP_NEW(memory, pp_ranked, fit->pieces.count),
                             PP_NEW(memory, double, count)};
    pp_feature *candidates = PP_NEW(memory, pp_feature, count);
    pp_ranked *order = PP_NEW(memory, pp_ranked, count);
    uint32_t *numbers = PP_NEW(memory, uint32_t, count);
    scene->features = PP_NEW(memory, pp_feature, count);
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    PP_TRY(weigh_all(&self, candidates));
    scene->feature_count = rank(&self, candidates, error_rate, min_points, order);
    for (size_t i = 0; i < scene->feature_count; i++) {
        scene->features[i] = candidates[order[i].index];
        numbers[order[i].index] = (uint32_t)i + 1;
    }
    for (size_t k = 0; k < fit->pieces.count; k++) {
        pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->feature) {
            piece->feature = numbers[piece->feature - 1];
        }
    }
    return PP_OK;
}
