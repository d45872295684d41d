/* A piece: one term of the intensity. Features of any shape are sums of pieces.
 *
 * Along each of its axes a piece has a flat top between two Gaussian shoulders. With tops of no
 * width it is a Gaussian, and the search deals only in those.
 *
 * All of `detect` works in coordinates in which the window has a volume of 1; see grid.h. */
#ifndef PP_ESTIMATORS_DETECT_MODEL_PIECE_H
#define PP_ESTIMATORS_DETECT_MODEL_PIECE_H

#include "runtime/scalar.h"

#include <stdbool.h>
#include <stdint.h>

#define PP_SPACE ((size_t)3)                            /* the most dimensions */
#define PP_MOMENTS (1 + PP_SPACE + PP_SPACE * PP_SPACE) /* room for a record of moments */

#define PP_ROOT_TWO_PI 2.5066282746310002

/* A piece is taken as 0 this many shoulders beyond its top, where it is 4e-5 of its peak. */
#define PP_PIECE_REACH 4.5

typedef struct {
    size_t dim;
    double count; /* the points that it accounts for; 0 once it has been removed */
    double mean[PP_SPACE];
    double axes[PP_SPACE][PP_SPACE]; /* unit vectors, the longest axis first */
    double sds[PP_SPACE];            /* standard deviations along the axes */
    double flatness[PP_SPACE];       /* half the top's width, over the shoulders' scatter */
    double shoulders[PP_SPACE];      /* that scatter */
    double peak;                     /* its intensity at the mean */
    double elongation; /* the share of its points' anisotropy that it keeps: 0 if it is round */
    double count_when_tried; /* `count` when splitting it last failed, or 0 */
    bool frozen; /* a sample of the points has fixed it well enough, and the search leaves it alone
                  */
    uint32_t band;          /* from 1 if it is a tile of a band, which EM must leave alone */
    double band_cost;       /* its share of that band's cost */
    uint32_t feature, part; /* from 1, or 0 if it belongs to the clutter */
} pp_piece;

/* A round piece. */
pp_piece pp_piece_round(size_t dim, double count, const double *mean, double sd);

/* The standard deviation along an axis, over that of its shoulders. */
double pp_profile_sd(double flatness);

/* The least standard deviation that a piece may have, given its greatest. */
double pp_least_sd(double greatest);

/* The Mahalanobis distance beyond which the piece is 0. */
double pp_piece_reach(const pp_piece *piece);

/* Sets `peak` and `shoulders` from the count, the standard deviations and the flatness. */
void pp_piece_set_peak(pp_piece *piece);

/* The M step: sets the count, the mean and the shape from a record of moments. Returns false, and
 * sets the count to 0, if too few points are left to define a piece. */
bool pp_piece_from_moments(pp_piece *piece, const double *moments);

/* Sets the mean, the axes and the standard deviations to those of the moments as they are. A
 * negative variance counts as none. */
bool pp_piece_set_axes(pp_piece *piece, size_t dim, const double *moments);

void pp_piece_to_moments(const pp_piece *piece, double *moments);

/* Turns `first` into the direction of the piece's longest axis, and completes the other axes. */
void pp_piece_aim(pp_piece *piece, const double *first);

/* Turns axis i towards axis j. */
void pp_piece_turn(pp_piece *piece, size_t i, size_t j, double angle);

/* The index after the last tile of the band that starts at `begin`, or after a piece that is no
 * tile. */
static inline size_t pp_end_of_band(const pp_piece *pieces, size_t begin, size_t count)
{
    size_t end = begin + 1;
    while (end < count && pieces[begin].band && pieces[end].band == pieces[begin].band) {
        end++;
    }
    return end;
}

/* The least standard deviation. */
static inline double pp_piece_thickness(const pp_piece *piece)
{
    return piece->sds[piece->dim - 1];
}

/* How far the point lies from the mean along one axis. */
static inline double pp_piece_offset(const pp_piece *piece, size_t axis, const double *point)
{
    const double *direction = piece->axes[axis];
    const double along =
        direction[0] * (point[0] - piece->mean[0]) + direction[1] * (point[1] - piece->mean[1]);
    return piece->dim == 2 ? along : along + direction[2] * (point[2] - piece->mean[2]);
}

/* The same in standard deviations. */
static inline double pp_piece_score(const pp_piece *piece, size_t axis, const double *point)
{
    return pp_piece_offset(piece, axis, point) / piece->sds[axis];
}

/* The squared Mahalanobis distance of a point. */
static inline double pp_piece_distance(const pp_piece *piece, const double *point)
{
    double sum = 0;
    for (size_t axis = 0; axis < piece->dim; axis++) {
        const double score = pp_piece_score(piece, axis, point);
        sum += score * score;
    }
    return sum;
}

/* The point with these scores along the axes. */
void pp_piece_place(const pp_piece *piece, const double *scores, double *point);

/* The point that has these shares of the piece below it along the axes. Each is between 0 and 1. */
void pp_piece_quantile(const pp_piece *piece, const double *shares, double *point);

double pp_piece_intensity(const pp_piece *piece, const double *point);

/* The standard deviation along a unit vector. */
double pp_piece_sd_along(const pp_piece *piece, const double *direction);

/* The distance between the means. Also writes the unit vector from a's towards b's, or any unit
 * vector if they coincide. */
double pp_piece_chord(const pp_piece *a, const pp_piece *b, double *direction);

/* The point x that minimises (1 - t) D_a(x) + t D_b(x), where D is pp_piece_distance. As t runs
 * from 0 to 1 it follows the ridge from a to b, on which all the modes and saddles of their sum lie
 * (Ray and Lindsay 2005). */
void pp_piece_ridge(const pp_piece *a, const pp_piece *b, double t, double *point);

/* The squared Mahalanobis distance between the means, under the sum of the covariances. */
double pp_piece_separation(const pp_piece *a, const pp_piece *b);

#endif
