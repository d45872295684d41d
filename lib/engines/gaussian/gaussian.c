/* The workspace, and the single steps that other algorithms are built from. */
#include "engines/gaussian/gaussian.h"

#include "engines/gaussian/em.h"
#include "engines/gaussian/families.h"
#include "engines/gaussian/maximise.h"
#include "runtime/scalar.h"

#include <string.h>

pp_em *pp_em_create(pp_arena *memory, size_t capacity, size_t dim, size_t workers)
{
    pp_em *em = PP_NEW(memory, pp_em, 1);
    if (!em) {
        return NULL;
    }
    pp_pass_reserve(memory, capacity, dim, workers, &em->pass);
    pp_density_reserve(memory, capacity, dim, &em->density);
    for (size_t i = 0; i < PP_COUNT_OF(em->steps); i++) {
        em->steps[i] = PP_NEW(memory, double, capacity *pp_record_size(dim));
    }
    em->work = PP_NEW(memory, double, pp_record_size(dim) + dim);
    return em;
}

bool pp_em_maximise(pp_em *em, const pp_constraints *constraints, const pp_fit *fit)
{
    return pp_density_maximise(&em->density, constraints, fit->count, fit->moments);
}

void pp_em_load(pp_em *em, const pp_gaussians *gaussians, const double *shares, const double *means)
{
    pp_density *density = &em->density;
    const size_t dim = density->dim;
    density->count = gaussians->count;
    density->alpha = gaussians->alpha;
    density->log_clutter = gaussians->log_clutter;
    density->no_clutter = gaussians->no_clutter;
    for (size_t k = 0; k < gaussians->count; k++) {
        memmove(density->axes + k * dim * dim, gaussians->axes + k * dim * dim,
                dim * dim * sizeof(double));
        memmove(density->variances + k * dim, gaussians->variances + k * dim, dim * sizeof(double));
        pp_density_set_term(density, k, shares[k], means + k * dim);
    }
}

void pp_em_drop_shares(pp_em *em, double log_clutter)
{
    pp_density *density = &em->density;
    const size_t count = density->count;
    density->log_clutter = log_clutter;
    for (size_t k = 0; k < count; k++) {
        const double *term = density->terms + k * pp_record_size(density->dim);
        pp_density_set_term(density, k, 1, PP_MEAN(term));
    }
}

pp_gaussians pp_em_gaussians(const pp_em *em)
{
    const pp_density *density = &em->density;
    return (pp_gaussians){.dim = density->dim,
                          .count = density->count,
                          .shaped = density->shaped,
                          .axes = density->axes,
                          .variances = density->variances,
                          .alpha = density->alpha,
                          .log_clutter = density->log_clutter,
                          .no_clutter = density->no_clutter};
}

double pp_em_peak(const pp_em *em, size_t k)
{
    return em->density.terms[k * pp_record_size(em->density.dim)];
}

double pp_em_mean_ratio(const pp_em *em, const pp_fit *fit, size_t rank)
{
    return pp_mean_ratio(&em->density, fit->moments, rank);
}

double pp_em_expect(pp_em *em, const pp_job *job, const pp_point_blocks *points,
                    const double *offsets, double *moments)
{
    const pp_kernel_input input = {points, &em->density, .offsets = offsets};
    return pp_pass_run(&em->pass, job, &input, moments);
}

void pp_em_log_ratios(pp_em *em, const pp_job *job, const pp_point_blocks *points,
                      const double *offsets, double *log_ratios)
{
    const pp_kernel_input input = {points, &em->density, .offsets = offsets};
    pp_pass_log_ratios(&em->pass, job, &input, log_ratios);
}

const double *pp_em_explain(const pp_em *em, const pp_point_blocks *points, const double *offsets,
                            size_t block, size_t worker, double log_ratios[PP_BLOCK])
{
    const pp_kernel_input input = {points, &em->density, .offsets = offsets};
    const pp_kernel_scratch *scratch = &em->pass.scratch[worker];
    em->pass.kernels->explain(&input, block, scratch, log_ratios);
    return scratch->shares;
}
