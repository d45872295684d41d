#include "estimators/detect/parts/surface.h"

#include "numeric/linalg.h"

#include <math.h>
#include <string.h>

#define STEPS ((size_t)4)
/* Keeps the bend defined when the members lie along a few lines. It is a share of their weight. */
#define BEND_RIDGE 0.01
/* A bend must lower chi-squared by this, its 99.9 % point for three terms, and by this share. Real
 * events come in clumps, which would pass the first test alone. */
#define LEAST_FALL 16.3
#define LEAST_FALL_SHARE 0.2

static void find_terms(const pp_piece *plane, const double *point, double *terms)
{
    const double u = pp_piece_score(plane, 0, point);
    const double v = pp_piece_score(plane, 1, point);
    memcpy(terms, (double[]){1, u, v, u * u, u * v, v * v}, PP_SURFACE_TERMS * sizeof *terms);
}

double pp_surface_height(const pp_surface *surface, const double *point)
{
    double terms[PP_SURFACE_TERMS];
    find_terms(&surface->plane, point, terms);
    return pp_dot(terms, surface->heights, PP_SURFACE_TERMS);
}

double pp_surface_residual(const pp_surface *surface, const double *point)
{
    return pp_piece_offset(&surface->plane, 2, point) - pp_surface_height(surface, point);
}

double pp_surface_bend(const pp_members *members, pp_surface *surface)
{
    double matrix[PP_SURFACE_TERMS * PP_SURFACE_TERMS] = {0};
    double sums[PP_SURFACE_TERMS] = {0};
    for (size_t i = 0; i < members->count; i++) {
        const pp_member *member = &members->items[i];
        double terms[PP_SURFACE_TERMS];
        find_terms(&surface->plane, member->point, terms);
        pp_add_outer_product(PP_SURFACE_TERMS, member->precision, terms, matrix);
        const double height = pp_piece_offset(&surface->plane, 2, member->point);
        for (size_t k = 0; k < PP_SURFACE_TERMS; k++) {
            sums[k] += member->precision * height * terms[k];
        }
    }
    for (size_t k = 3; k < PP_SURFACE_TERMS; k++) {
        matrix[k * PP_SURFACE_TERMS + k] += BEND_RIDGE * matrix[0];
    }
    memset(surface->heights, 0, sizeof surface->heights);
    if (!pp_cholesky(PP_SURFACE_TERMS, matrix, 1e-12)) {
        return 0;
    }
    pp_solve_triangular(PP_SURFACE_TERMS, matrix, false, sums);
    const double fall = pp_dot(sums, sums, PP_SURFACE_TERMS);
    pp_solve_triangular(PP_SURFACE_TERMS, matrix, true, sums);
    memcpy(surface->heights, sums, sizeof sums);
    return fall;
}

/* Sets what the surface makes of each member, and its scatter. Returns chi-squared. */
static double project(const pp_members *members, pp_surface *surface)
{
    for (size_t i = 0; i < members->count; i++) {
        pp_member *member = &members->items[i];
        const double residual = pp_surface_residual(surface, member->point);
        member->squared = residual * residual;
        member->blur = pp_member_blur(member, PP_SPACE, surface->plane.axes[2]);
    }
    surface->scatter = pp_members_scatter(members, 1, surface->scatter.value);
    double sum = 0;
    for (size_t i = 0; i < members->count; i++) {
        sum += members->items[i].precision * members->items[i].squared;
    }
    return sum;
}

bool pp_surface_fit(const pp_members *members, pp_surface *surface)
{
    *surface = (pp_surface){0};
    double chi_squared = 0;
    for (size_t step = 0; step < STEPS; step++) {
        if (!pp_members_principal_axes(members, &surface->plane)) {
            return false;
        }
        if (step == 0) {
            /* A start that is too wide leaves no member out. */
            surface->scatter.value = pp_max(surface->plane.sds[2], surface->plane.sds[1] / 10);
        }
        chi_squared = project(members, surface);
    }
    pp_surface bent = *surface;
    const double fall = pp_surface_bend(members, &bent);
    if (fall > LEAST_FALL && fall > LEAST_FALL_SHARE * chi_squared) {
        project(members, &bent);
        pp_surface_bend(members, &bent);
        project(members, &bent);
        *surface = bent;
        surface->bent = true;
    }
    return true;
}
