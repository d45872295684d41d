/* The inner loops over the points that one piece reaches, built once for each instruction set.
 *
 * The Gaussian engine's pass tests every Gaussian against every block of points, which suits the
 * one or two pieces of a move. A pass over thousands of pieces goes piece by piece through these.
 */
#ifndef PP_ESTIMATORS_DETECT_MODEL_KERNEL_H
#define PP_ESTIMATORS_DETECT_MODEL_KERNEL_H

#include "estimators/detect/model/piece.h"
#include "geometry/neighbours/kdtree.h"
#include "numeric/isa.h"

/* Some leaves of a tree, each given by its first position. Arrays of values at positions have
 * tree->stride slots, since the last leaf is treated as full. */
typedef struct {
    const pp_kdtree *tree;
    uint32_t *firsts;
    size_t count;
} pp_leaves;

/* Sums over a piece's points. Along axis i, u_i is a point's offset from the mean and e_i its
 * offset from the flat top. Both have a sign, and are measured in shoulders. */
typedef struct {
    double count;
    double signed_[PP_SPACE], absolute[PP_SPACE], squares[PP_SPACE]; /* of e, |e| and e^2 */
    double products[PP_SPACE][PP_SPACE];                             /* of e_i u_j, for i != j */
} pp_shoulder_sums;

typedef struct {
    /* Adds `factor` times the piece's intensity to the value at each position. */
    void (*add)(const pp_piece *piece, const pp_leaves *leaves, double factor, double *values);

    /* Writes the sums that pp_moments_from_sums takes, about the piece's mean. Each point counts
     * as the piece's intensity there times its entry in `factors`. */
    void (*sum)(const pp_piece *piece, const pp_leaves *leaves, const double *factors,
                double *sums);

    /* Points count as for `sum`. */
    void (*sum_shoulders)(const pp_piece *piece, const pp_leaves *leaves, const double *factors,
                          pp_shoulder_sums *sums);

    /* The sum of weight * log(max(total + change, least) / total). */
    double (*gain)(const pp_leaves *leaves, const double *weights, const double *totals,
                   const double *least, const double *changes);
} pp_piece_kernels;

PP_DECLARE_KERNELS(pp_piece_kernels, pp_piece_kernels);

#endif
