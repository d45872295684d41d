/* The kernels are an adaptive estimate whose widths follow the distance to each point's neighbours
 * (Breiman, Meisel and Purcell 1977). The widths and the share are chosen by leaving out each
 * point. */
#include "estimators/detect/model/texture.h"

#include "geometry/neighbours/neighbours.h"

#include <math.h>
#include <string.h>

/* A result holds a kernel for each point, so larger patterns go without. */
#define MOST_POINTS ((size_t)32768)
#define NEIGHBOUR ((size_t)10)
/* In log-likelihood. A pattern that the fit describes well gains far less. */
#define LEAST_GAIN 10.0

/* Standard deviations, over the distance to that neighbour. */
static const double widths[] = {0.25, 0.35, 0.5, 0.7};
static const double shares[] = {0.15, 0.3, 0.45, 0.6, 0.75};

static void note_distance(void *context, size_t position, const pp_neighbour *nearest)
{
    double *distances = context;
    distances[position] = sqrt(nearest[NEIGHBOUR].squared_distance);
}

static void place_kernels(const pp_intensity_fit *fit, const double *distances, double width,
                          pp_piece *kernels)
{
    for (size_t at = 0; at < fit->sites.tree.n; at++) {
        double point[PP_SPACE] = {0};
        pp_kdtree_point(&fit->sites.tree, at, point);
        kernels[at] = pp_piece_round(fit->dim, fit->weights[at], point, width * distances[at]);
    }
}

/* The fit is too high at its own points, by about one in log-likelihood for each parameter
 * (Akaike). */
static double optimism_of(const pp_intensity_fit *fit)
{
    const size_t each = (fit->dim + 1) * (fit->dim + 2) / 2;
    double parameters = (double)pp_trend_nodes(&fit->trend);
    for (size_t k = 0; k < fit->pieces.count; k++) {
        parameters += pp_fit_pieces(fit)[k].band ? 0 : (double)each;
    }
    return exp(parameters / (double)fit->sites.tree.n);
}

/* `sums` are those of the kernels at each point. */
static double gain_of(const pp_intensity_fit *fit, const pp_piece *kernels, const double *sums,
                      double share)
{
    const double optimism = optimism_of(fit);
    double gain = 0;
    for (size_t at = 0; at < fit->sites.tree.n; at++) {
        const double others = pp_max(sums[at] - kernels[at].peak, 0);
        gain += fit->weights[at] * log(1 - share + share * optimism * others / fit->total_at[at]);
    }
    return gain;
}

pp_status pp_fit_texture(pp_arena *memory, const pp_intensity_fit *fit, pp_texture *texture)
{
    const pp_kdtree *tree = &fit->sites.tree;
    *texture = (pp_texture){0};
    if (tree->n <= NEIGHBOUR || tree->n > MOST_POINTS || pp_job_should_wrap_up(fit->job)) {
        return PP_OK;
    }
    double *distances = PP_NEW(memory, double, tree->n);
    double *sums = PP_NEW(memory, double, tree->stride);
    texture->kernels = PP_NEW(memory, pp_piece, tree->n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(fit->job->err);
    }
    PP_TRY(pp_visit_neighbours(fit->job, tree, NULL, NEIGHBOUR + 1, note_distance, distances));
    double best = LEAST_GAIN;
    double best_width = 0;
    /* If the first two widths gain nothing, the others will not. */
    for (size_t w = 0; w < PP_COUNT_OF(widths) && (w < 2 || texture->count > 0); w++) {
        place_kernels(fit, distances, widths[w], texture->kernels);
        memset(sums, 0, tree->stride * sizeof *sums);
        PP_TRY(pp_sites_add(fit->job, &fit->sites, texture->kernels, tree->n, false, sums));
        for (size_t s = 0; s < PP_COUNT_OF(shares); s++) {
            const double gain = gain_of(fit, texture->kernels, sums, shares[s]);
            if (gain > best) {
                best = gain;
                best_width = widths[w];
                *texture = (pp_texture){shares[s], texture->kernels, tree->n};
            }
        }
    }
    place_kernels(fit, distances, best_width, texture->kernels);
    return PP_OK;
}
