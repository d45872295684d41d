/* The fitted intensity as a result holds it: writing it there, and using it from there. */
#ifndef PP_ESTIMATORS_DETECT_STORED_H
#define PP_ESTIMATORS_DETECT_STORED_H

#include "estimators/detect/input.h"
#include "estimators/detect/parts/parts.h"

/* In the order of the method's predictions. */
typedef enum {
    PP_AT_PROBABILITY,
    PP_AT_LABEL,
    PP_AT_PART,
    PP_AT_INTENSITY,
    PP_AT_CLUTTER_INTENSITY,
    PP_AT_QUANTITIES
} pp_detect_quantity;

/* The intensity again, in working coordinates. */
typedef struct {
    pp_frame frame;
    pp_trend trend;
    pp_piece *pieces;
    size_t count;
    pp_texture texture; /* none until pp_detect_load_texture */
    double threshold;
    const double *fixed_depths; /* rising, in the user's coordinates */
    size_t fixed_count;
} pp_stored_fit;

/* Allocates the result's fields, and fills those of the trend, the pieces, the features and the
 * parts. */
pp_status pp_detect_store(const pp_division *division, const pp_detect_input *input,
                          pp_result *result, pp_error *err);

/* Fills the fields of the parts, once they are allocated. */
void pp_detect_store_parts(const pp_division *division, pp_result *result);

pp_status pp_detect_load(pp_arena *memory, const pp_result *result, pp_stored_fit *fit,
                         pp_error *err);

pp_status pp_detect_load_texture(pp_arena *memory, const pp_result *result, pp_stored_fit *fit,
                                 pp_error *err);

/* Fills the fields for each point, and the counts that follow from them. */
pp_status pp_detect_label(const pp_job *job, const pp_dataset *data, pp_result *result);

/* These three serve the descriptor. */
pp_status pp_detect_predict(const pp_job *job, pp_arena *memory, const pp_result *result,
                            const pp_query *query);
pp_status pp_detect_sample(const pp_job *job, pp_arena *memory, const pp_result *result,
                           const pp_draws *draws);
bool pp_detect_is_usable(const pp_result *result);

#endif
