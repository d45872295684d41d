/* Starts with one more feature, placed where the points are denser than a fit explains. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_BIRTHS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_BIRTHS_H

#include "engines/gaussian_search/starts.h"

/* Each scale is four times the last, so eight reach from one leaf of the tree to 16,384 leaves. */
enum { PP_MOST_BIRTH_SCALES = 8 };

/* Runs of the blocks' order, all of one length. Each is a compact group of points. */
typedef struct {
    size_t length, count;
    double *log_densities; /* the mean log density that a Gaussian of its own gives a run */
} pp_birth_scale;

typedef struct {
    const pp_problem *problem;
    pp_birth_scale scales[PP_MOST_BIRTH_SCALES];
    size_t scale_count;
    double *log_ratios; /* of the fit's density to its clutter's, at each point */
    double *run_sums;
    pp_ranked *ranked;
    double *record, *work;
} pp_births;

/* Prepares for births on this problem's points. Test memory->failed afterwards. */
void pp_births_prepare(pp_arena *memory, const pp_problem *problem, pp_births *births);

/* Tries features in `trials`, each fitted alone against `base` held fixed. Adds to `starts` a copy
 * of `base` with each of the best, up to `wanted` distinct ones. */
void pp_births_propose(pp_births *births, const pp_fit *base, size_t wanted, pp_starts *trials,
                       pp_starts *starts);

/* The best feature of any shape that could be added to a fit, with the fit held fixed. */
typedef struct {
    double gain; /* in log-likelihood; 0 if none was found */
    double alpha;
} pp_free_birth;

/* `em` has room for `base`. */
pp_free_birth pp_births_try_free_shape(pp_births *births, const pp_fit *base, pp_em *em,
                                       pp_starts *trials);

#endif
