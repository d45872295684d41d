/* The probability is found at the data and on a grid, and each such place stands for its Voronoi
 * cell. The outline is then finest where the data are, agrees with their labels, and ends exactly
 * at the window's edge. */
#include "estimators/segment/features.h"

#include "engines/tiling/tiling.h"
#include "estimators/rings.h"

#include <string.h>

/* Where there are no data, the outline is drawn to within a square of this grid, which is under 1 %
 * of the window across. */
enum { GRID = 128 };

/* The data, then those points of a staggered grid that are in the window. */
static pp_points add_grid(pp_arena *memory, pp_points points, const pp_window *window)
{
    double *coords = PP_NEW(memory, double, 2 * (points.n + GRID * GRID));
    const double *bounds = window->bounds;
    size_t count = points.n;
    for (size_t row = 0; coords && row < GRID; row++) {
        for (size_t column = 0; column < GRID; column++) {
            double *place = coords + 2 * count;
            place[0] = bounds[0] +
                       (bounds[1] - bounds[0]) * ((double)column + (row % 2 ? 0.75 : 0.25)) / GRID;
            place[1] = bounds[2] + (bounds[3] - bounds[2]) * ((double)row + 0.5) / GRID;
            count += window->shape->contains(window, place);
        }
    }
    return (pp_points){coords ? memcpy(coords, points.coords, 2 * points.n * sizeof *coords) : NULL,
                       count, 2};
}

pp_status pp_segment_features(const pp_job *job, pp_arena *memory, pp_points points,
                              pp_result *result)
{
    const pp_points places = add_grid(memory, points, result->window);
    double *probability = PP_NEW(memory, double, places.n);
    uint8_t *members = PP_NEW(memory, uint8_t, places.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    memcpy(probability, pp_result_reals(result, "probability"), points.n * sizeof *probability);
    if (places.n > points.n && *pp_result_reals(result, "feature_area") > 0) {
        double *const outputs[PP_TILE_QUANTITIES] = {[PP_IN_FEATURE] = probability + points.n};
        PP_TRY(pp_tiling_evaluate(
            job, result, (pp_points){pp_point(places, points.n), places.n - points.n, 2}, outputs));
    }
    pp_tessellation cells;
    PP_TRY(pp_tessellate(job, memory, places, result->window, PP_NEAR_NEIGHBOURS, &cells));
    const double threshold = pp_model_real(&result->model, "threshold");
    for (size_t site = 0; site < cells.sites.n; site++) {
        members[site] = pp_is_detected(probability[cells.first_point[site]], threshold);
    }
    return pp_report_regions(job, memory, &cells, members, points.n, result);
}
