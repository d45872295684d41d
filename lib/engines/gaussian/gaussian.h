/* The engine that fits Gaussian features in clutter by EM. Code outside this folder includes only
 * this header.
 *
 * A pp_em is a workspace that holds one mixture at a time. pp_em_run improves a fit in it. For an
 * algorithm of your own, load a mixture with pp_em_maximise or pp_em_load, and then evaluate it.
 *
 * Clutter is uniform unless offsets are given. The offset of a point is the log of a factor by
 * which the clutter's density is multiplied there. An offset may be negative only if the points
 * have weights. An array of offsets is NULL, or fills whole blocks, with PP_ABSENT in the places
 * past the last point. */
#ifndef PP_ENGINES_GAUSSIAN_GAUSSIAN_H
#define PP_ENGINES_GAUSSIAN_GAUSSIAN_H

#include "engines/gaussian/em_data.h"
#include "engines/gaussian/moments.h"
#include "engines/gaussian/point_blocks.h"
#include "runtime/job.h"

/* What the covariances of the features share, in the order of the option `covariance`. */
typedef enum {
    PP_COMMON_SHAPE,
    PP_EQUAL_SPHERICAL,
    PP_SPHERICAL,
    PP_DIAGONAL,
    PP_EQUAL,
    PP_EQUAL_SHAPE_VOLUME,
    PP_COMMON_RATIOS,
    PP_UNCONSTRAINED,
    PP_FAMILIES
} pp_family;

typedef struct {
    double log_volume;     /* of the region over which clutter is spread */
    double least_variance; /* along any axis */
    double alpha;          /* the common shape's variance across over along, or 0 to estimate it */
    pp_family family;
    bool no_clutter;
} pp_constraints;

typedef struct {
    const pp_point_blocks *points;
    const double *offsets;
    pp_constraints constraints;
    double least_support; /* the points that a feature must hold */
    double tolerance;     /* on the gain in log-likelihood per point, over three passes */
    size_t most_iterations;
} pp_problem;

/* Why a fit stopped, from the worst outcome to the best. */
typedef enum {
    PP_STOP_UNFITTED,  /* there are no valid parameters */
    PP_STOP_COLLAPSED, /* the next step would leave a feature too few points */
    PP_STOP_INTERRUPTED,
    PP_STOP_ITERATIONS,
    PP_STOP_CONVERGED,
} pp_stop;

/* A mixture, held as the moments whose M step gives it. Unlike its parameters these are free of
 * constraints, so they can be extrapolated, split and merged. */
typedef struct {
    size_t count;
    double *moments; /* a record for each feature, whose weight is its share of the points */
    double log_likelihood, alpha;
    double mark_intercept, mark_slope, unmarked_log_likelihood; /* see gaussian_search/marks.h */
    size_t iterations;                                          /* passes so far */
    pp_stop stop;
} pp_fit;

/* The parameters of a mixture, apart from its shares and means. */
typedef struct {
    size_t dim, count;
    size_t shaped;      /* after an M step of the common shape, the features that have that shape */
    const double *axes; /* for each feature its principal axes as rows, the longest first */
    const double *variances; /* for each feature, along those axes */
    double alpha;            /* the least ratio in the shape, or in the mean shape if they differ */
    /* The log of the clutter's share times its density. Densities are given relative to this, even
     * when there is no clutter. */
    double log_clutter;
    bool no_clutter;
} pp_gaussians;

static inline bool pp_fit_is_sound(const pp_fit *fit)
{
    return fit->stop > PP_STOP_COLLAPSED;
}

/* Copies a fit into the storage that `target` already has. */
void pp_fit_copy(size_t dim, const pp_fit *source, pp_fit *target);

/* Whether every feature holds the problem's least support. */
bool pp_is_supported(const pp_problem *problem, size_t count, const double *moments);

/* The share that the features leave. It is never quite 0, so that no point is impossible. */
double pp_clutter_share(size_t dim, size_t count, const double *moments);

/* The number of free parameters of a mixture of `count` features. */
size_t pp_count_parameters(const pp_constraints *constraints, size_t count, size_t dim);

typedef struct pp_em pp_em;

/* A workspace for up to `capacity` features and `workers` threads, which `memory` owns. Test
 * memory->failed afterwards. */
pp_em *pp_em_create(pp_arena *memory, size_t capacity, size_t dim, size_t workers);

/* Improves the fit by up to `cycles` cycles of three passes, and records in it why it stopped. Its
 * log-likelihood is that of the moments that it is left with. */
void pp_em_run(pp_em *em, const pp_job *job, const pp_problem *problem, size_t cycles, pp_fit *fit);

/* The M step: loads the most likely mixture under the constraints, given the fit's moments. Returns
 * false if they are not the moments of any points. Calls pp_eigen. */
bool pp_em_maximise(pp_em *em, const pp_constraints *constraints, const pp_fit *fit);

/* Loads a mixture from its parameters, with a share and a mean for each feature. */
void pp_em_load(pp_em *em, const pp_gaussians *gaussians, const double *shares,
                const double *means);

/* Gives every loaded feature a share of 1, and the clutter the density exp(log_clutter). This is
 * for callers that apply mixing proportions of their own at each point. */
void pp_em_drop_shares(pp_em *em, double log_clutter);

/* The loaded mixture. The view is valid until another is loaded. */
pp_gaussians pp_em_gaussians(const pp_em *em);

/* The log odds of feature k against the clutter, at the feature's mean. */
double pp_em_peak(const pp_em *em, size_t k);

/* A feature's variance along axis `rank` over that along its first, as a geometric mean over the
 * loaded features, weighted by their shares in `fit`. */
double pp_em_mean_ratio(const pp_em *em, const pp_fit *fit, size_t rank);

/* The E step. Writes each feature's moments, and returns the log-likelihood less the sum of the
 * offsets. Neither depends on the number of threads, and neither is valid after a cancellation.
 * Above 8 dimensions it calls OpenBLAS. */
double pp_em_expect(pp_em *em, const pp_job *job, const pp_point_blocks *points,
                    const double *offsets, double *moments);

/* Writes log(density / clutter's density) for every point, in the form of offsets. */
void pp_em_log_ratios(pp_em *em, const pp_job *job, const pp_point_blocks *points,
                      const double *offsets, double *log_ratios);

/* Writes those log ratios for one block, and returns its probabilities: that of point i and feature
 * k is at k * PP_BLOCK + i. Different workers may call this at once. The probabilities are valid
 * until the same worker's next call. */
const double *pp_em_explain(const pp_em *em, const pp_point_blocks *points, const double *offsets,
                            size_t block, size_t worker, double log_ratios[PP_BLOCK]);

#endif
