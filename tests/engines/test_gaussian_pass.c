/* The EM pass of each instruction set against a plain reference, and the M step. */
#include "support.h"

#include "engines/gaussian/maximise.h"
#include "engines/gaussian/moments.h"
#include "engines/gaussian/pass.h"

enum { FEATURES = 3 };

static double log_gaussian(const pp_density *density, size_t k, const double *mean,
                           const double *point)
{
    const size_t dim = density->dim;
    double sum = 0;
    for (size_t i = 0; i < dim; i++) {
        const double *axis = density->axes + (k * dim + i) * dim;
        const double along = pp_dot(axis, point, dim) - pp_dot(axis, mean, dim);
        sum -= (log(2 * PP_PI * density->variances[k * dim + i]) +
                along * along / density->variances[k * dim + i]) /
               2;
    }
    return sum;
}

/* Returns the log-likelihood, and writes the next moments. */
static double reference_pass(pp_points points, const pp_density *density, const double *start,
                             double *next)
{
    const size_t size = pp_record_size(points.dim);
    double *single = SCRATCH(double, size);
    double log_likelihood = 0;
    for (size_t i = 0; i < points.n; i++) {
        double terms[FEATURES];
        double total = exp(density->log_clutter);
        for (size_t k = 0; k < FEATURES; k++) {
            terms[k] = start[k * size] * exp(log_gaussian(density, k, PP_MEAN(start + k * size),
                                                          pp_point(points, i)));
            total += terms[k];
        }
        log_likelihood += log(total);
        memcpy(PP_MEAN(single), pp_point(points, i), points.dim * sizeof *single);
        for (size_t k = 0; k < FEATURES; k++) {
            single[0] = fmax(terms[k] / total / (double)points.n, 1e-100);
            pp_moments_merge(points.dim, next + k * size, single, next + k * size);
        }
    }
    return log_likelihood;
}

static double *plant_features(pp_points points)
{
    const size_t dim = points.dim;
    double *start = SCRATCH(double, FEATURES *pp_record_size(dim));
    for (size_t k = 0; k < FEATURES; k++) {
        double *record = start + k * pp_record_size(dim);
        plant(points, (planted){k * 500, 500, 0.3 + 0.2 * k, 0.5, 0.5 * k, 0.06, 0.02});
        record[0] = 0.1 + 0.05 * k;
        for (size_t i = 0; i < dim; i++) {
            PP_MEAN(record)[i] = i == 0 ? 0.31 + 0.2 * k : 0.5;
            for (size_t j = 0; j < dim; j++) {
                PP_COVARIANCE(record, dim)
                [i * dim + j] = 5e-4 * (i == j) + 1e-3 / ((i + 1) * (j + 1));
            }
        }
    }
    return start;
}

static void compare_with_reference(size_t dim, size_t n, double log_volume)
{
    const pp_points points = uniform_points(n, dim, dim);
    const double *start = plant_features(points);
    const size_t entries = FEATURES * pp_record_size(dim);
    const pp_job job = {0};
    pp_density density;
    pp_kdtree tree;
    pp_point_blocks blocks;
    pp_pass pass;
    pp_density_reserve(scratch_arena(), FEATURES, dim, &density);
    pp_point_blocks_reserve(scratch_arena(), n, dim, &blocks);
    pp_pass_reserve(scratch_arena(), FEATURES, dim, 1, &pass);
    assert_ok(pp_kdtree_build(&job, scratch_arena(), points, &tree));
    pp_point_blocks_sample(&blocks, &tree, n, 1);
    assert_true(pp_density_maximise(
        &density, &(pp_constraints){log_volume, .least_variance = 1e-12}, FEATURES, start));
    double *expected = SCRATCH(double, entries);
    const double log_likelihood = reference_pass(points, &density, start, expected);
    for (int isa = PP_ISA_BASELINE; isa <= (int)pp_best_isa(); isa++) {
        double *moments = SCRATCH(double, entries);
        pass.kernels = PP_KERNELS_FOR(pp_mixture_kernels, isa);
        assert_near(pp_pass_run(&pass, &job, &(pp_kernel_input){&blocks, &density, .offsets = NULL},
                                moments),
                    log_likelihood, 1e-10 * n);
        for (size_t i = 0; i < entries; i++) {
            assert_near(moments[i], expected[i], 1e-10);
        }
    }
    double *weights = SCRATCH(double, blocks.blocks *PP_BLOCK);
    for (size_t i = 0; i < n; i++) {
        weights[i] = 2.5;
    }
    blocks.weights = weights;
    blocks.total *= 2.5;
    for (int isa = PP_ISA_BASELINE; isa <= (int)pp_best_isa(); isa++) {
        double *moments = SCRATCH(double, entries);
        pass.kernels = PP_KERNELS_FOR(pp_mixture_kernels, isa);
        assert_near(pp_pass_run(&pass, &job, &(pp_kernel_input){&blocks, &density, .offsets = NULL},
                                moments) /
                        2.5,
                    log_likelihood, 1e-10 * n);
        assert_near(moments[0], expected[0], 1e-10);
    }
}

TEST(the_pass_matches_the_reference)
{
    const size_t dims[] = {1, 2, 3, 5, 8, 9, 20};
    for (size_t d = 0; d < PP_COUNT_OF(dims); d++) {
        compare_with_reference(dims[d], 3001, 0);
    }
    compare_with_reference(2, 20000, 0);
}

TEST(the_pass_matches_where_features_dwarf_the_clutter)
{
    compare_with_reference(2, 3001, 200);
    compare_with_reference(4, 3001, 200);
}

/* The expected log-likelihood of the two features below, with each one's size at its best. */
static double profile(double alpha)
{
    return -0.3 * log((9 + 1 / alpha) * sqrt(alpha)) - 0.1 * log((50 + 0.5 / alpha) * sqrt(alpha));
}

TEST(alpha_maximises_the_likelihood)
{
    const double moments[] = {0.3, 0, 0, 9, 0, 0, 1, 0.1, 5, 5, 0.5, 0, 0, 50};
    pp_density density;
    pp_density_reserve(scratch_arena(), 2, 2, &density);
    assert_true(
        pp_density_maximise(&density, &(pp_constraints){.least_variance = 1e-12}, 2, moments));
    double best = 1;
    for (int step = 1; step < 100000; step++) {
        best = profile(step * 1e-5) > profile(best) ? step * 1e-5 : best;
    }
    assert_near(density.alpha, best, 1e-5);
    assert_near(density.variances[0], (9 + 1 / density.alpha) / 2, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pass_matches_the_reference),
        cmocka_unit_test(the_pass_matches_where_features_dwarf_the_clutter),
        cmocka_unit_test(alpha_maximises_the_likelihood),
    };
    return RUN_TESTS(tests);
}
