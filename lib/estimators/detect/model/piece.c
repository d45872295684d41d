#include "estimators/detect/model/piece.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/linalg.h"
#include "numeric/tails.h"

#include <math.h>
#include <string.h>

/* Three points always lie in a plane, and nearly always in a thin ellipse. */
#define LEAST_COUNT 3.3
/* Of the window's side, and of a piece's length. Below this a variance is lost in the rounding of a
 * covariance matrix. */
#define LEAST_RELATIVE_SD 2e-7
#define LEAST_SD 1e-9
/* Room for pp_eigen, which needs none of its own at these orders. */
#define EIGEN_WORK (4 * PP_MOMENTS)

pp_piece pp_piece_round(size_t dim, double count, const double *mean, double sd)
{
    pp_piece piece = {.dim = dim, .count = count};
    for (size_t j = 0; j < dim; j++) {
        piece.mean[j] = mean[j];
        piece.axes[j][j] = 1;
        piece.sds[j] = pp_max(sd, LEAST_SD);
    }
    pp_piece_set_peak(&piece);
    return piece;
}

double pp_profile_sd(double flatness)
{
    const double a = flatness;
    return sqrt((2 * a * a * a / 3 + PP_ROOT_TWO_PI * (a * a + 1) + 4 * a) /
                (2 * a + PP_ROOT_TWO_PI));
}

double pp_least_sd(double greatest)
{
    return pp_max(LEAST_SD, LEAST_RELATIVE_SD * greatest);
}

double pp_piece_reach(const pp_piece *piece)
{
    double corner = 0;
    double widest = 0;
    for (size_t j = 0; j < piece->dim; j++) {
        const double shoulder = piece->shoulders[j] / piece->sds[j];
        corner += piece->flatness[j] * shoulder * piece->flatness[j] * shoulder;
        widest = pp_max(widest, shoulder);
    }
    return sqrt(corner) + PP_PIECE_REACH * widest;
}

void pp_piece_set_peak(pp_piece *piece)
{
    piece->peak = piece->count;
    for (size_t j = 0; j < piece->dim; j++) {
        piece->shoulders[j] = piece->sds[j] / pp_profile_sd(piece->flatness[j]);
        piece->peak /= (2 * piece->flatness[j] + PP_ROOT_TWO_PI) * piece->shoulders[j];
    }
}

/* A few points from a round cluster always look elongated. For such a cluster of N points,
 * T = N / 2 sum (log v_j - their mean)^2 over the principal variances v_j is about chi-squared,
 * with d (d + 1) / 2 - 1 degrees of freedom. The logs are drawn towards round by the factor 1 - c /
 * T, after James and Stein (1961), which leaves a plainly thin piece as it is. */
static void set_shape(pp_piece *piece, const double *variances)
{
    const size_t dim = piece->dim;
    const double least_sd = pp_least_sd(sqrt(pp_max(variances[0], 0)));
    const double least = least_sd * least_sd;
    double logs[PP_SPACE] = {0};
    double mean_log = 0;
    double mean_variance = 0;
    for (size_t j = 0; j < dim; j++) {
        logs[j] = log(pp_max(variances[j], least));
        mean_log += logs[j] / (double)dim;
        mean_variance += pp_max(variances[j], least) / (double)dim;
    }
    double statistic = 0;
    for (size_t j = 0; j < dim; j++) {
        statistic += (piece->count - (double)dim) / 2 * (logs[j] - mean_log) * (logs[j] - mean_log);
    }
    const double chance = dim == 2 ? 4.6 : 9.2; /* the 90 % points for 2 and 5 degrees */
    piece->elongation = statistic > chance ? 1 - (chance / statistic) * (chance / statistic) : 0;
    const double round_log = log(mean_variance);
    for (size_t j = 0; j < dim; j++) {
        piece->sds[j] = exp((round_log + piece->elongation * (logs[j] - round_log)) / 2);
    }
}

/* Sets the mean and the axes, and writes the variances along those. */
static bool decompose(pp_piece *piece, const double *moments, double *variances)
{
    const size_t dim = piece->dim;
    double axes[PP_SPACE * PP_SPACE];
    double work[EIGEN_WORK];
    if (!pp_eigen(dim, PP_COVARIANCE(moments, dim), variances, axes, work)) {
        return false;
    }
    for (size_t i = 0; i < dim; i++) {
        piece->mean[i] = PP_MEAN(moments)[i];
        piece->flatness[i] = 0;
        memcpy(piece->axes[i], axes + i * dim, dim * sizeof *axes);
    }
    return true;
}

bool pp_piece_from_moments(pp_piece *piece, const double *moments)
{
    double variances[PP_SPACE] = {0};
    if (!(moments[0] >= LEAST_COUNT) || !decompose(piece, moments, variances)) {
        piece->count = piece->peak = 0;
        return false;
    }
    piece->count = moments[0];
    set_shape(piece, variances);
    pp_piece_set_peak(piece);
    return true;
}

bool pp_piece_set_axes(pp_piece *piece, size_t dim, const double *moments)
{
    double variances[PP_SPACE] = {0};
    piece->dim = dim;
    if (!decompose(piece, moments, variances)) {
        return false;
    }
    const double least = pp_least_sd(sqrt(pp_max(variances[0], 0)));
    for (size_t j = 0; j < dim; j++) {
        piece->sds[j] = sqrt(pp_max(variances[j], least * least));
    }
    return true;
}

/* Adds `weight` times the covariance raised to `power`, which is 1 or -1. */
static void add_matrix(const pp_piece *piece, int power, double weight, double *matrix)
{
    for (size_t axis = 0; axis < piece->dim; axis++) {
        const double variance = piece->sds[axis] * piece->sds[axis];
        pp_add_outer_product(piece->dim, power > 0 ? weight * variance : weight / variance,
                             piece->axes[axis], matrix);
    }
}

void pp_piece_to_moments(const pp_piece *piece, double *moments)
{
    memset(moments, 0, PP_MOMENTS * sizeof *moments);
    moments[0] = piece->count;
    memcpy(PP_MEAN(moments), piece->mean, piece->dim * sizeof *moments);
    add_matrix(piece, 1, 1, PP_COVARIANCE(moments, piece->dim));
}

void pp_piece_aim(pp_piece *piece, const double *first)
{
    /* The reflection in v = e_1 -+ first takes e_1 to +-first, and the other unit vectors to ones
     * at right angles to it. */
    double v[PP_SPACE] = {0};
    memcpy(v, first, piece->dim * sizeof *v);
    v[0] += first[0] < 0 ? -1 : 1;
    const double scale = 2 / pp_dot(v, v, piece->dim);
    for (size_t i = 0; i < piece->dim; i++) {
        for (size_t j = 0; j < piece->dim; j++) {
            piece->axes[i][j] = (double)(i == j) - scale * v[i] * v[j];
        }
    }
}

void pp_piece_turn(pp_piece *piece, size_t i, size_t j, double angle)
{
    for (size_t k = 0; k < piece->dim; k++) {
        const double first = piece->axes[i][k];
        piece->axes[i][k] = cos(angle) * first + sin(angle) * piece->axes[j][k];
        piece->axes[j][k] = cos(angle) * piece->axes[j][k] - sin(angle) * first;
    }
}

void pp_piece_place(const pp_piece *piece, const double *scores, double *point)
{
    for (size_t j = 0; j < piece->dim; j++) {
        point[j] = piece->mean[j];
        for (size_t axis = 0; axis < piece->dim; axis++) {
            point[j] += scores[axis] * piece->sds[axis] * piece->axes[axis][j];
        }
    }
}

void pp_piece_quantile(const pp_piece *piece, const double *shares, double *point)
{
    double scores[PP_SPACE] = {0};
    for (size_t j = 0; j < piece->dim; j++) {
        /* In shoulders, the top holds a mass of 2 flatness, and each shoulder sqrt(2 pi) / 2. */
        const double flatness = piece->flatness[j];
        const double mass = 2 * flatness + PP_ROOT_TWO_PI;
        const double tail = pp_min(shares[j], 1 - shares[j]) * mass;
        double offset = mass / 2 - tail;
        if (offset > flatness) {
            offset = flatness - pp_normal_quantile(tail / PP_ROOT_TWO_PI);
        }
        scores[j] = copysign(offset, shares[j] - 0.5) * piece->shoulders[j] / piece->sds[j];
    }
    pp_piece_place(piece, scores, point);
}

double pp_piece_intensity(const pp_piece *piece, const double *point)
{
    double distance = 0;
    for (size_t axis = 0; axis < piece->dim; axis++) {
        const double offset = pp_piece_offset(piece, axis, point) / piece->shoulders[axis];
        const double beyond = pp_max(fabs(offset) - piece->flatness[axis], 0);
        distance += beyond * beyond;
    }
    return distance < PP_PIECE_REACH * PP_PIECE_REACH ? piece->peak * exp(-distance / 2) : 0;
}

double pp_piece_sd_along(const pp_piece *piece, const double *direction)
{
    double variance = 0;
    for (size_t axis = 0; axis < piece->dim; axis++) {
        const double part = piece->sds[axis] * pp_dot(piece->axes[axis], direction, piece->dim);
        variance += part * part;
    }
    return sqrt(variance);
}

double pp_piece_chord(const pp_piece *a, const pp_piece *b, double *direction)
{
    const double length = sqrt(pp_squared_distance(a->mean, b->mean, a->dim));
    for (size_t j = 0; j < a->dim; j++) {
        direction[j] = length > 0 ? (b->mean[j] - a->mean[j]) / length : a->axes[0][j];
    }
    return length;
}

void pp_piece_ridge(const pp_piece *a, const pp_piece *b, double t, double *point)
{
    /* With precisions P, x - m_a = ((1 - t) P_a + t P_b)^-1 t P_b (m_b - m_a). */
    const size_t dim = a->dim;
    double matrix[PP_SPACE * PP_SPACE] = {0};
    double step[PP_SPACE] = {0};
    add_matrix(a, -1, 1 - t, matrix);
    add_matrix(b, -1, t, matrix);
    for (size_t axis = 0; axis < dim; axis++) {
        const double pull = -t * pp_piece_score(b, axis, a->mean) / b->sds[axis];
        for (size_t j = 0; j < dim; j++) {
            step[j] += pull * b->axes[axis][j];
        }
    }
    const bool solved = pp_cholesky(dim, matrix, 0);
    if (solved) {
        pp_solve_triangular(dim, matrix, false, step);
        pp_solve_triangular(dim, matrix, true, step);
    }
    for (size_t j = 0; j < dim; j++) {
        point[j] = a->mean[j] + (solved ? step[j] : t * (b->mean[j] - a->mean[j]));
    }
}

double pp_piece_separation(const pp_piece *a, const pp_piece *b)
{
    double middle[PP_SPACE] = {0};
    pp_piece_ridge(a, b, 0.5, middle);
    return pp_piece_distance(a, middle) + pp_piece_distance(b, middle);
}
