#include "geometry/voronoi/nearest_site.h"

#include "numeric/vector.h"

PP_ALWAYS_INLINE pp_vec distance_to(pp_vec x, pp_vec y, const double *site)
{
    return (x - site[0]) * (x - site[0]) + (y - site[1]) * (y - site[1]);
}

PP_ALWAYS_INLINE size_t scan(const double *xs, const double *ys, size_t n, const double *sites,
                             size_t count, pp_reassigned_point *reassigned)
{
    size_t found = 0;
    for (size_t at = 0; at < n; at += PP_LANES) {
        const pp_vec x = pp_vec_load(xs + at);
        const pp_vec y = pp_vec_load(ys + at);
        const pp_vec own = distance_to(x, y, sites);
        pp_vec least = own;
        pp_bits nearest = {0};
        for (size_t site = 1; site < count; site++) {
            const pp_vec distance = distance_to(x, y, sites + 2 * site);
            nearest = (pp_bits)pp_vec_if_below(distance, least, (pp_vec)((pp_bits){0} + site),
                                               (pp_vec)nearest);
            least = pp_vec_min(least, distance);
        }
        if (pp_vec_any_below(least, own)) {
            for (size_t lane = 0; lane < PP_LANES; lane++) {
                reassigned[found] =
                    (pp_reassigned_point){(uint32_t)(at + lane), (uint32_t)nearest[lane]};
                found += (nearest[lane] != 0) & (at + lane < n);
            }
        }
    }
    return found;
}

static size_t find_reassigned(const double *x, const double *y, size_t n, const double *sites,
                              size_t count, pp_reassigned_point *reassigned)
{
    return count == 2 ? scan(x, y, n, sites, 2, reassigned)
                      : scan(x, y, n, sites, count, reassigned);
}

const pp_nearest_site_kernels PP_FOR_THIS_ISA(pp_nearest_site_kernels) = {find_reassigned};
