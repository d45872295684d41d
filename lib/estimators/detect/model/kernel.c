#include "estimators/detect/model/kernel.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/vector.h"

/* The piece's axes over the scatter of its shoulders. */
typedef struct {
    double rows[PP_SPACE][PP_SPACE];
} whitening;

PP_ALWAYS_INLINE whitening whiten(size_t dim, const pp_piece *piece)
{
    whitening result = {0};
    for (size_t i = 0; i < dim; i++) {
        for (size_t j = 0; j < dim; j++) {
            result.rows[i][j] = piece->axes[i][j] / piece->shoulders[i];
        }
    }
    return result;
}

/* Where a vector of positions lies in relation to a piece. */
typedef struct {
    pp_vec deviations[PP_SPACE];                /* from the mean */
    pp_vec offsets[PP_SPACE], beyond[PP_SPACE]; /* u and e of pp_shoulder_sums */
} placement;

/* The intensity over the peak. */
PP_ALWAYS_INLINE pp_vec profile(size_t dim, const pp_piece *piece, const whitening *white,
                                const pp_kdtree *tree, size_t at, placement *place)
{
    for (size_t j = 0; j < dim; j++) {
        place->deviations[j] = pp_vec_load(tree->columns + j * tree->stride + at) - piece->mean[j];
    }
    pp_vec distance = {0};
    for (size_t i = 0; i < dim; i++) {
        pp_vec score = {0};
        for (size_t j = 0; j < dim; j++) {
            score += white->rows[i][j] * place->deviations[j];
        }
        const pp_vec edge = pp_vec_all(piece->flatness[i]);
        place->offsets[i] = score;
        place->beyond[i] = score - pp_vec_max(pp_vec_min(score, edge), -edge);
        distance += place->beyond[i] * place->beyond[i];
    }
    const pp_vec limit = pp_vec_all(PP_PIECE_REACH * PP_PIECE_REACH);
    return pp_vec_if_below(distance, limit, pp_vec_exp(-0.5 * pp_vec_min(distance, limit)),
                           (pp_vec){0});
}

PP_ALWAYS_INLINE void add_in(size_t dim, const pp_piece *piece, const pp_leaves *leaves,
                             double factor, double *restrict values)
{
    const whitening white = whiten(dim, piece);
    const double height = factor * piece->peak;
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t lane = 0; lane < PP_KDTREE_LEAF; lane += PP_LANES) {
            const size_t at = leaves->firsts[leaf] + lane;
            placement place;
            const pp_vec value = height * profile(dim, piece, &white, leaves->tree, at, &place);
            pp_vec_store(values + at, pp_vec_load(values + at) + value);
        }
    }
}

static void add(const pp_piece *piece, const pp_leaves *leaves, double factor, double *values)
{
    if (piece->dim == 2) {
        add_in(2, piece, leaves, factor, values);
    } else {
        add_in(3, piece, leaves, factor, values);
    }
}

PP_ALWAYS_INLINE void sum_in(size_t dim, const pp_piece *piece, const pp_leaves *leaves,
                             const double *factors, double *sums)
{
    const whitening white = whiten(dim, piece);
    pp_vec lanes[PP_MOMENTS] = {{0}};
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t lane = 0; lane < PP_KDTREE_LEAF; lane += PP_LANES) {
            const size_t at = leaves->firsts[leaf] + lane;
            placement place;
            const pp_vec share =
                pp_vec_load(factors + at) * profile(dim, piece, &white, leaves->tree, at, &place);
            lanes[0] += share;
            for (size_t i = 0; i < dim; i++) {
                const pp_vec weighted = share * place.deviations[i];
                PP_MEAN(lanes)[i] += weighted;
                for (size_t j = 0; j <= i; j++) {
                    PP_COVARIANCE(lanes, dim)[i * dim + j] += weighted * place.deviations[j];
                }
            }
        }
    }
    for (size_t i = 0; i < pp_record_size(dim); i++) {
        sums[i] = piece->peak * pp_vec_sum(lanes[i]);
    }
}

static void sum(const pp_piece *piece, const pp_leaves *leaves, const double *factors, double *sums)
{
    if (piece->dim == 2) {
        sum_in(2, piece, leaves, factors, sums);
    } else {
        sum_in(3, piece, leaves, factors, sums);
    }
}

PP_ALWAYS_INLINE void sum_shoulders_in(size_t dim, const pp_piece *piece, const pp_leaves *leaves,
                                       const double *factors, pp_shoulder_sums *sums)
{
    const whitening white = whiten(dim, piece);
    pp_vec count = {0};
    pp_vec signed_[PP_SPACE] = {{0}};
    pp_vec absolute[PP_SPACE] = {{0}};
    pp_vec products[PP_SPACE][PP_SPACE] = {{{0}}}; /* with the squares on the diagonal */
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t lane = 0; lane < PP_KDTREE_LEAF; lane += PP_LANES) {
            const size_t at = leaves->firsts[leaf] + lane;
            placement place;
            const pp_vec share =
                pp_vec_load(factors + at) * profile(dim, piece, &white, leaves->tree, at, &place);
            count += share;
            for (size_t i = 0; i < dim; i++) {
                const pp_vec weighted = share * place.beyond[i];
                signed_[i] += weighted;
                absolute[i] += pp_vec_abs(weighted);
                for (size_t j = 0; j < dim; j++) {
                    products[i][j] += weighted * (i == j ? place.beyond[i] : place.offsets[j]);
                }
            }
        }
    }
    *sums = (pp_shoulder_sums){.count = piece->peak * pp_vec_sum(count)};
    for (size_t i = 0; i < dim; i++) {
        sums->signed_[i] = piece->peak * pp_vec_sum(signed_[i]);
        sums->absolute[i] = piece->peak * pp_vec_sum(absolute[i]);
        for (size_t j = 0; j < dim; j++) {
            sums->products[i][j] = piece->peak * pp_vec_sum(products[i][j]);
        }
        sums->squares[i] = sums->products[i][i];
    }
}

static void sum_shoulders(const pp_piece *piece, const pp_leaves *leaves, const double *factors,
                          pp_shoulder_sums *sums)
{
    if (piece->dim == 2) {
        sum_shoulders_in(2, piece, leaves, factors, sums);
    } else {
        sum_shoulders_in(3, piece, leaves, factors, sums);
    }
}

static double gain(const pp_leaves *leaves, const double *weights, const double *totals,
                   const double *least, const double *changes)
{
    pp_vec lanes = {0};
    for (size_t leaf = 0; leaf < leaves->count; leaf++) {
        for (size_t lane = 0; lane < PP_KDTREE_LEAF; lane += PP_LANES) {
            const size_t at = leaves->firsts[leaf] + lane;
            const pp_vec total = pp_vec_load(totals + at);
            const pp_vec changed =
                pp_vec_max(total + pp_vec_load(changes + at), pp_vec_load(least + at));
            lanes += pp_vec_load(weights + at) * pp_vec_log(changed / total);
        }
    }
    return pp_vec_sum(lanes);
}

const pp_piece_kernels PP_FOR_THIS_ISA(pp_piece_kernels) = {add, sum, sum_shoulders, gain};
