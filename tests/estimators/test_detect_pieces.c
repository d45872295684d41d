/* The pieces of detect's intensity, and their vector kernels, against plain sums. */
#include "support.h"

#include "estimators/detect/model/reach.h"

/* Long and flat along its first axis, and turned away from the coordinate axes. */
static pp_piece turned_piece(size_t dim)
{
    pp_piece piece = pp_piece_round(dim, 100, (double[]){0.5, 0.45, 0.55}, 0.04);
    pp_piece_aim(&piece, dim == 2 ? (double[]){0.6, 0.8} : (double[]){0.48, 0.64, 0.6});
    piece.sds[0] = 0.1;
    piece.flatness[0] = 3;
    piece.flatness[1] = 0.5;
    pp_piece_set_peak(&piece);
    return piece;
}

/* The midpoint rule on a lattice, which is very accurate for so smooth a function. */
TEST(a_piece_has_its_count_its_scatters_and_its_quantiles)
{
    enum { SIDE = 600 };
    const pp_piece piece = turned_piece(2);
    const double shares[] = {0.3, 0.98};
    double quantile[PP_SPACE] = {0};
    pp_piece_quantile(&piece, shares, quantile);
    double count = 0;
    double squares[2] = {0};
    double below[2] = {0};
    for (size_t i = 0; i < SIDE * SIDE; i++) {
        const size_t row = i / SIDE;
        const double point[PP_SPACE] = {((double)(i % SIDE) + 0.5) / SIDE,
                                        ((double)row + 0.5) / SIDE};
        const double mass = pp_piece_intensity(&piece, point) / (SIDE * SIDE);
        count += mass;
        for (size_t axis = 0; axis < 2; axis++) {
            const double score = pp_piece_score(&piece, axis, point);
            squares[axis] += mass * score * score;
            below[axis] += score < pp_piece_score(&piece, axis, quantile) ? mass : 0;
        }
    }
    assert_near(count, 100, 0.01);
    for (size_t axis = 0; axis < 2; axis++) {
        assert_near(squares[axis] / count, 1, 0.001);
        assert_near(below[axis] / count, shares[axis], 0.001);
    }
}

static void check_kernels(const pp_piece_kernels *kernels, const pp_sites *sites)
{
    const size_t dim = sites->tree.dim;
    const pp_piece piece = turned_piece(dim);
    const pp_leaves leaves = pp_leaves_within(sites, &piece, pp_piece_reach(&piece), 0);
    double *values = SCRATCH(double, sites->tree.stride);
    double *weights = SCRATCH(double, sites->tree.stride);
    double *totals = SCRATCH(double, sites->tree.stride);
    for (size_t at = 0; at < sites->tree.stride; at++) {
        weights[at] = at < sites->tree.n ? (double)(1 + at % 3) : 0;
        totals[at] = 50;
    }
    kernels->add(&piece, &leaves, 2, values);
    double expected[5] = {0};
    for (size_t at = 0; at < sites->tree.n; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&sites->tree, at, point);
        const double intensity = pp_piece_intensity(&piece, point);
        assert_near(values[at], 2 * intensity, 1e-10 * piece.peak);
        const double along = pp_piece_offset(&piece, 0, point) / piece.shoulders[0];
        const double beyond = copysign(fmax(fabs(along) - piece.flatness[0], 0), along);
        const double share = weights[at] * intensity;
        expected[0] += share;
        expected[1] += share * (point[1] - piece.mean[1]);
        expected[2] += share * fabs(beyond);
        expected[3] += share * beyond * pp_piece_offset(&piece, 1, point) / piece.shoulders[1];
        expected[4] += weights[at] * log(1 + 2 * intensity / 50);
    }
    double moments[PP_MOMENTS];
    pp_shoulder_sums sums;
    kernels->sum(&piece, &leaves, weights, moments);
    kernels->sum_shoulders(&piece, &leaves, weights, &sums);
    const double found[] = {moments[0], moments[2], sums.absolute[0], sums.products[0][1],
                            kernels->gain(&leaves, weights, totals, totals, values)};
    for (size_t i = 0; i < PP_COUNT_OF(found); i++) {
        assert_near(found[i], expected[i], 1e-9 * fabs(expected[i]));
    }
}

TEST(every_instruction_set_agrees_with_plain_sums)
{
    for (size_t dim = 2; dim <= 3; dim++) {
        pp_sites sites = {0};
        assert_ok(
            pp_sites_build(&(pp_job){0}, scratch_arena(), uniform_points(3001, dim, 1), &sites));
        for (pp_isa isa = 0; isa <= pp_best_isa() && isa <= PP_ISA_AVX512; isa++) {
            check_kernels(PP_KERNELS_FOR(pp_piece_kernels, isa), &sites);
        }
    }
}

TEST(close_pairs_are_those_that_brute_force_finds)
{
    enum { COUNT = 150 };
    const pp_points draws = uniform_points(COUNT, 4, 1);
    pp_piece *pieces = SCRATCH(pp_piece, COUNT);
    size_t expected = 0;
    for (size_t k = 0; k < COUNT; k++) {
        const double *draw = pp_point(draws, k);
        pieces[k] = pp_piece_round(2, 10, draw, 0.004);
        pieces[k].sds[0] += 0.05 * draw[2];
        pp_piece_aim(&pieces[k], (double[]){cos(4 * draw[3]), sin(4 * draw[3])});
        for (size_t other = 0; other < k; other++) {
            expected += pp_piece_separation(&pieces[k], &pieces[other]) < 9;
        }
    }
    pp_list links = {.memory = scratch_arena()};
    pp_find_close_pairs(pieces, COUNT, 3, &links);
    assert_true(expected > 50);
    assert_int_equal(links.count, expected);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_piece_has_its_count_its_scatters_and_its_quantiles),
        cmocka_unit_test(every_instruction_set_agrees_with_plain_sums),
        cmocka_unit_test(close_pairs_are_those_that_brute_force_finds),
    };
    return RUN_TESTS(tests);
}
