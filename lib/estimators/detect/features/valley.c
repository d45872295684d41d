#include "estimators/detect/features/valley.h"

#include "numeric/linalg.h"

#include <math.h>
#include <string.h>

/* The ridge is found at knots that are evenly spaced in the log odds of pp_piece_ridge's argument,
 * and is sampled at even distances along the line through them. */
#define KNOTS ((size_t)17)
#define KNOT_SPACING 0.7
#define SAMPLES ((size_t)48)

typedef struct {
    double points[SAMPLES][PP_SPACE], intensities[SAMPLES];
    double spacing;
    size_t lowest;
} ridge;

/* The stretch of the ridge around its saddle that lies below some level. */
typedef struct {
    double middle[PP_SPACE];
    double normal[PP_SPACE]; /* a unit vector across the valley */
    double width;
} dip;

static void sample_ridge(const pp_scene *scene, pp_link pair, ridge *path)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const size_t dim = scene->fit->dim;
    const double thickness =
        pp_min(pp_piece_thickness(&pieces[pair.a]), pp_piece_thickness(&pieces[pair.b]));
    double knots[KNOTS][PP_SPACE];
    double lengths[KNOTS] = {0}; /* from the first knot */
    for (size_t k = 0; k < KNOTS; k++) {
        const double log_odds = KNOT_SPACING * ((double)k - (double)(KNOTS - 1) / 2);
        pp_piece_ridge(&pieces[pair.a], &pieces[pair.b], 1 / (1 + exp(-log_odds)), knots[k]);
        if (k > 0) {
            lengths[k] = lengths[k - 1] + sqrt(pp_squared_distance(knots[k - 1], knots[k], dim));
        }
    }
    path->spacing = lengths[KNOTS - 1] / (double)(SAMPLES - 1);
    for (size_t i = 0, k = 1; i < SAMPLES; i++) {
        const double along = (double)i * path->spacing;
        while (k + 1 < KNOTS && lengths[k] < along) {
            k++;
        }
        const double gap = lengths[k] - lengths[k - 1];
        const double share = gap > 0 ? (along - lengths[k - 1]) / gap : 0;
        for (size_t j = 0; j < dim; j++) {
            path->points[i][j] = knots[k - 1][j] + share * (knots[k][j] - knots[k - 1][j]);
        }
        path->intensities[i] =
            pp_scene_intensity(scene, k <= KNOTS / 2 ? pair.a : pair.b, path->points[i], thickness);
        if (i == 0 || path->intensities[i] < path->intensities[path->lowest]) {
            path->lowest = i;
        }
    }
}

/* The unit normal of the plane that best separates two pieces. It is the direction in which a's
 * Mahalanobis distance rises fastest, halfway along the ridge. */
static void find_normal(const pp_piece *a, const pp_piece *b, double *normal)
{
    double middle[PP_SPACE] = {0};
    double gradient[PP_SPACE] = {0};
    pp_piece_ridge(a, b, 0.5, middle);
    for (size_t axis = 0; axis < a->dim; axis++) {
        for (size_t j = 0; j < a->dim; j++) {
            gradient[j] += pp_piece_score(a, axis, middle) / a->sds[axis] * a->axes[axis][j];
        }
    }
    const double length = sqrt(pp_dot(gradient, gradient, a->dim));
    for (size_t j = 0; j < a->dim; j++) {
        normal[j] = length > 0 ? gradient[j] / length : a->axes[0][j];
    }
}

double pp_saddle_intensity(const pp_scene *scene, pp_link pair)
{
    ridge path;
    sample_ridge(scene, pair, &path);
    return path.intensities[path.lowest];
}

static dip find_dip(const pp_piece *a, const pp_piece *b, const ridge *path, double level)
{
    size_t first = path->lowest;
    size_t last = path->lowest;
    while (first > 0 && path->intensities[first] <= level) {
        first--;
    }
    while (last + 1 < SAMPLES && path->intensities[last] <= level) {
        last++;
    }
    dip found = {0};
    find_normal(a, b, found.normal);
    for (size_t j = 0; j < a->dim; j++) {
        found.middle[j] = path->points[(first + last) / 2][j];
        found.width += (path->points[last][j] - path->points[first][j]) * found.normal[j];
    }
    return found;
}

/* A piece that would fill the dip. Along the valley its precision is the mean of the two pieces',
 * in any direction in which that leaves it broader than `thickness`. */
static bool make_bridge(const pp_piece *a, const pp_piece *b, const dip *low, double thickness,
                        pp_piece *bridge)
{
    const size_t dim = a->dim;
    *bridge = pp_piece_round(dim, 1, low->middle, 1);
    pp_piece_aim(bridge, low->normal);
    const size_t across = dim - 1;
    double precision[4] = {0};
    for (size_t axis = 0; axis < 2 * dim; axis++) {
        const pp_piece *piece = axis < dim ? a : b;
        const double sd = piece->sds[axis % dim];
        double shadow[2];
        for (size_t i = 0; i < across; i++) {
            shadow[i] = pp_dot(piece->axes[axis % dim], bridge->axes[1 + i], dim);
        }
        pp_add_outer_product(across, 0.5 / (sd * sd), shadow, precision);
    }
    double values[2];
    double turns[4];
    double work[2 * PP_MOMENTS];
    if (!pp_eigen(across, precision, values, turns, work) || !(values[across - 1] > 0)) {
        return false;
    }
    const pp_piece aimed = *bridge;
    for (size_t i = 0; i < across; i++) {
        bridge->sds[1 + i] = pp_max(1 / sqrt(values[i]), thickness);
        for (size_t j = 0; j < dim; j++) {
            bridge->axes[1 + i][j] = 0;
            for (size_t k = 0; k < across; k++) {
                bridge->axes[1 + i][j] += turns[i * across + k] * aimed.axes[1 + k][j];
            }
        }
    }
    bridge->sds[0] = 0.42 * low->width; /* a Gaussian of that width at half its height */
    pp_piece_set_peak(bridge);
    return true;
}

double pp_valley_evidence(const pp_scene *scene, pp_link pair, double level, double thickness)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    ridge path;
    sample_ridge(scene, pair, &path);
    const double depth = level - path.intensities[path.lowest];
    const dip low = find_dip(&pieces[pair.a], &pieces[pair.b], &path, level - depth / 2);
    pp_piece bridge;
    if (depth <= 0 || !(low.width > 0) ||
        !make_bridge(&pieces[pair.a], &pieces[pair.b], &low, thickness, &bridge)) {
        return 0;
    }
    pp_change change = pp_change_begin(scene->fit);
    pp_change_add(&change, &bridge, depth / bridge.peak);
    const double gain = pp_change_gain(&change);
    pp_change_discard(&change);
    return -gain;
}
