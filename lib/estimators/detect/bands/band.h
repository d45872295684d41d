/* A band: points spread evenly along a smooth curve in the plane, and scattered about it. It has
 * far fewer parameters than the pieces that would follow the same curve. The fit holds it as a row
 * of pieces, its tiles. */
#ifndef PP_ESTIMATORS_DETECT_BANDS_BAND_H
#define PP_ESTIMATORS_DETECT_BANDS_BAND_H

#include "estimators/detect/shapes/curve.h"

#define PP_MOST_TILES ((size_t)64)

typedef struct {
    pp_curve curve;
    double rate;     /* points for each unit of length */
    double flatness; /* across it, as for a piece */
} pp_band;

/* What bands are fitted against. */
typedef struct {
    pp_intensity_fit *fit;
    double *background;  /* at each point */
    double most_scatter; /* that a band may swell to */
    double *work;        /* for pp_curve_fit */
} pp_band_fitter;

/* The straight band that a piece suggests. */
pp_band pp_band_from_piece(const pp_piece *piece);

/* Writes up to PP_MOST_TILES tiles, with this number as their `band`, and returns how many. */
size_t pp_band_tiles(const pp_band *band, const pp_piece_prior *prior, uint32_t number,
                     pp_piece *tiles);

/* Fits a rough band, and follows it as far as it goes. False if it vanishes, or if `scratch` fails.
 */
bool pp_band_fit(const pp_band_fitter *fitter, pp_arena *scratch, pp_band *band);

/* Gives a fitted band a flat top, if its points have edges. False if `scratch` fails. */
bool pp_band_fit_edges(const pp_band_fitter *fitter, pp_arena *scratch, pp_band *band);

/* Moves the last end of an open band to its most likely place, and turns the band round. The band
 * closes if that end meets the other. Returns how far the end moved. */
double pp_band_move_end(const pp_band_fitter *fitter, pp_band *band);

/* The point at a distance along a circle that leaves `origin` along a unit tangent, and turns left
 * if its curvature is positive. */
void pp_point_on_arc(const double *origin, const double *tangent, double curvature, double along,
                     double *point);

/* Appends a pp_band for each of the most crowded circles or lines, among the points that no piece
 * explains. Only in patterns of a few thousand points, since chance would not hit on a faint curve
 * in more. */
pp_status pp_find_arc_seeds(const pp_intensity_fit *fit, pp_list *seeds);

#endif
