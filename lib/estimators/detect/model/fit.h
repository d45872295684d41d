/* The fitted intensity, which is the trend plus the pieces, and its value at every point. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_FIT_H
#define PP_ESTIMATORS_DETECT_MODEL_FIT_H

#include "estimators/detect/model/prior.h"
#include "estimators/detect/model/reach.h"
#include "estimators/detect/model/trend.h"

/* With this many points a piece's scatter is known to 3 %, and its mean to 1/20 of that scatter. */
#define PP_POINTS_TO_FREEZE 500.0
/* A fit that refines another adds a piece only where it raises the intensity by this share. */
#define PP_LEAST_RISE 0.5

/* Arrays over points are in the order of the tree, and have a slot for each of tree.stride. */
typedef struct {
    const pp_job *job;
    size_t dim;
    pp_sites sites;
    pp_grid grid;
    bool weighted;        /* some point's weight is not 1 */
    bool flat_tops;       /* whether EM may give pieces flat tops */
    double *weights;      /* 0 past the last point */
    const double *errors; /* a covariance for each point, in the order of the input; or NULL */

    pp_trend trend;
    pp_list pieces;
    pp_piece_prior prior;

    double *trend_at, *total_at; /* the trend, and the whole intensity */
    /* The sum of the frozen pieces, if this fit refines that of a sample; otherwise NULL. */
    double *frozen_at;
    double *scratch_at; /* all 0 between calls */
    uint32_t *cell_at;
    uint32_t *marked_firsts; /* the leaves in which scratch_at is not 0 */
    uint8_t *is_marked;      /* for each leaf */
} pp_intensity_fit;

static inline pp_piece *pp_fit_pieces(const pp_intensity_fit *fit)
{
    return fit->pieces.items;
}

/* The intensity at a position that no move changes: the trend and the frozen pieces. */
static inline double pp_fit_fixed_at(const pp_intensity_fit *fit, size_t at)
{
    return fit->trend_at[at] + (fit->frozen_at ? fit->frozen_at[at] : 0);
}

/* The covariance of the location of the point at a position, or NULL. */
static inline const double *pp_fit_error_at(const pp_intensity_fit *fit, size_t at)
{
    return fit->errors ? fit->errors + fit->sites.tree.rows[at] * fit->dim * fit->dim : NULL;
}

/* Makes a fit with no pieces, which pp_fit_begin or pp_fit_inherit must then give its values. The
 * points are in working coordinates, and `weights` may be NULL. `fit->job`, `fit->grid` and
 * `fit->errors` are already set. */
pp_status pp_fit_create(pp_arena *memory, pp_points points, const double *weights,
                        pp_intensity_fit *fit);

/* Fits the trend alone. */
pp_status pp_fit_begin(pp_intensity_fit *fit);

/* Starts from the fit of a sample of the points, which has 1 / `factor` of their weight. Pieces
 * that had many points there are frozen. */
pp_status pp_fit_inherit(pp_arena *memory, const pp_intensity_fit *sample, double factor,
                         pp_intensity_fit *fit);

/* One step of EM that also moves the frozen pieces. */
pp_status pp_fit_improve_frozen(pp_intensity_fit *fit);

/* Forgets the pieces whose count is 0, and brings the values at the points up to date. */
pp_status pp_fit_refresh(pp_intensity_fit *fit);

/* Steps of EM on the trend and all the pieces. With `choose_trend`, the first step also chooses how
 * many nodes the trend has. In a fit that refines another, only that step moves the trend. */
pp_status pp_fit_improve(pp_intensity_fit *fit, size_t steps, bool choose_trend);

/* One such step on the trend alone, which also chooses its nodes. */
pp_status pp_fit_improve_trend(pp_intensity_fit *fit);

/* Writes the intensity at the centre of each cell of the grid, with or without the pieces that
 * belong to features. `memory` is for scratch. */
pp_status pp_fit_on_grid(pp_arena *memory, const pp_intensity_fit *fit, bool with_features,
                         double *values);

/* A change to the intensity, held in fit->scratch_at. Only the calling thread may make one, and
 * only one at a time. It starts empty, and ends with pp_change_apply or pp_change_discard. */
typedef struct {
    pp_intensity_fit *fit;
    pp_leaves leaves;
    double count; /* the change in the expected number of points */
} pp_change;

pp_change pp_change_begin(pp_intensity_fit *fit);

/* Adds `factor` times the piece. */
void pp_change_add(pp_change *change, const pp_piece *piece, double factor);

/* What the change adds to the Poisson log-likelihood. */
double pp_change_gain(const pp_change *change);

/* Updates the values at the points. The caller updates the list of pieces. */
void pp_change_apply(pp_change *change);
void pp_change_discard(pp_change *change);

#endif
