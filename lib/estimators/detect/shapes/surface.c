#include "estimators/detect/shapes/surface.h"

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
/* A bend can mislead about the dip of a plane that is this many times as long as wide, and less
 * than so many times as wide as thick. */
#define LONG 2.0
#define PLAINLY_FLAT 4.0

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

/* A long fault that bends on the map is spread across its strike, perhaps further than down its
 * dip. So the plane is turned about its longest axis to fit what a parabola along that axis leaves.
 */
static void turn_to_cross_section(const pp_members *members, bool in_layer, pp_piece *plane)
{
    /* The trailing block of this matrix's Cholesky factor is that of the residuals. */
    double sums[5 * 5] = {0};
    for (size_t i = 0; i < members->count; i++) {
        const double *point = members->items[i].point;
        const double u = pp_piece_score(plane, 0, point);
        pp_add_outer_product(5, members->items[i].precision,
                             (double[]){1, u, u * u, pp_piece_offset(plane, 1, point),
                                        pp_piece_offset(plane, 2, point)},
                             sums);
    }
    if ((!in_layer && plane->sds[0] < LONG * plane->sds[1]) ||
        plane->sds[1] > PLAINLY_FLAT * plane->sds[2] || !pp_cholesky(5, sums, 1e-9)) {
        return;
    }
    const double wide = sums[3 * 5 + 3];
    const double mixed = sums[4 * 5 + 3];
    const double thin = sums[4 * 5 + 4];
    if (in_layer && fabs(plane->axes[0][2]) < fabs(plane->axes[1][2])) {
        /* The slope against depth is along the residuals' covariance times the vertical. */
        const double first = wide * plane->axes[1][2] + mixed * plane->axes[2][2];
        const double second = mixed * first + thin * thin * plane->axes[2][2];
        pp_piece_turn(plane, 1, 2, atan2(second, wide * first));
        return;
    }
    pp_piece_turn(plane, 1, 2,
                  atan2(2 * wide * mixed, wide * wide - mixed * mixed - thin * thin) / 2);
}

bool pp_surface_fit(const pp_members *members, bool in_layer, pp_surface *surface)
{
    *surface = (pp_surface){0};
    double chi_squared = 0;
    for (size_t step = 0; step < STEPS; step++) {
        if (!pp_members_principal_axes(members, &surface->plane)) {
            return false;
        }
        turn_to_cross_section(members, in_layer, &surface->plane);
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
