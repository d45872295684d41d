/* The posterior at any points, from the draws that a result holds. */
#ifndef PP_ENGINES_TILING_MAP_H
#define PP_ENGINES_TILING_MAP_H

#include "handles/result.h"

/* Receives the tile that holds one point in each draw, as an index into the result's `draw_`
 * fields. `scratch` has a slot for each draw. It may be called from any of the job's threads. */
typedef void (*pp_draws_visitor)(const void *context, size_t point, const uint32_t *tiles,
                                 double *scratch);

pp_status pp_visit_draws(const pp_job *job, const pp_result *result, pp_points points,
                         pp_draws_visitor visit, const void *context);

/* In the order of the predictions. */
enum { PP_MEAN_RATE, PP_RATE_SD, PP_RATE_LOWER, PP_RATE_UPPER, PP_IN_FEATURE, PP_TILE_QUANTITIES };

/* Writes each quantity at each point, where its output is not NULL. */
pp_status pp_tiling_evaluate(const pp_job *job, const pp_result *result, pp_points points,
                             double *const outputs[PP_TILE_QUANTITIES]);

pp_status pp_tiling_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_query *query);
pp_status pp_tiling_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_draws *draws);
bool pp_tiling_is_usable(const pp_result *result);

#endif
