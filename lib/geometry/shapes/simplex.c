#include "geometry/shapes/simplex.h"

#include "numeric/linalg.h"
#include "numeric/order.h"

#include <math.h>

double pp_simplex_volume(size_t dim, const double *const *corners)
{
    double e[8 * 8];
    double factorial = 1;
    for (size_t i = 0; i < dim; i++) {
        factorial *= (double)(i + 1);
        for (size_t j = 0; j < dim; j++) {
            e[i * dim + j] = corners[i + 1][j] - corners[0][j];
        }
    }
    if (dim == 3) {
        return (e[0] * (e[4] * e[8] - e[5] * e[7]) - e[1] * (e[3] * e[8] - e[5] * e[6]) +
                e[2] * (e[3] * e[7] - e[4] * e[6])) /
               factorial;
    }
    return pp_determinant(dim, e) / factorial;
}

/* Exponential weights on the corners, scaled to sum to 1, are uniform on the simplex. */
void pp_simplex_sample(size_t dim, const double *const *corners, const double *origin,
                       pp_random *random, double *point)
{
    double total = 0;
    for (size_t i = 0; i <= dim; i++) {
        const double weight = -log(pp_random_uniform(random));
        total += weight;
        for (size_t j = 0; j < dim; j++) {
            point[j] = (i > 0 ? point[j] : 0) + weight * corners[i][j];
        }
    }
    for (size_t j = 0; j < dim; j++) {
        point[j] = origin[j] + point[j] / total;
    }
}

void pp_triangles_add(pp_triangles *region, const double *const *corners)
{
    const double area = fabs(pp_simplex_volume(2, corners));
    if (area > 0) {
        region->area += area;
        PP_PUSH(&region->running_areas, double, region->area);
        for (size_t i = 0; i < 6; i++) {
            PP_PUSH(&region->corners, double, corners[i / 2][i % 2]);
        }
    }
}

void pp_triangles_sample(const pp_triangles *region, const double *origin, pp_random *random,
                         double *point)
{
    const size_t chosen =
        pp_draw_by_weight(random, region->running_areas.items, region->running_areas.count);
    const double *first = (const double *)region->corners.items + 6 * chosen;
    pp_simplex_sample(2, (const double *[]){first, first + 2, first + 4}, origin, random, point);
}
