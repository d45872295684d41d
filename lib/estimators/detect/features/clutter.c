/* The clutter's last form, once the features are known. */
#include "estimators/detect/features/scene.h"

#include "numeric/order.h"

/* The range leaves out this share of the window at each end. */
#define RANGE_TAIL 0.05

/* The search keeps weak pieces in case they are reported. Those that were not are only noise. */
static pp_status remove_weak_pieces(pp_intensity_fit *fit)
{
    for (size_t k = 0; k < fit->pieces.count; k++) {
        PP_TRY(pp_job_check(fit->job));
        pp_piece *piece = &pp_fit_pieces(fit)[k];
        if (piece->feature || piece->frozen) {
            continue;
        }
        pp_change change = pp_change_begin(fit);
        pp_change_add(&change, piece, -1);
        if (-pp_change_gain(&change) < pp_piece_cost(&fit->prior, piece)) {
            pp_change_apply(&change);
            piece->count = 0;
        } else {
            pp_change_discard(&change);
        }
    }
    return pp_fit_improve_trend(fit);
}

pp_status pp_settle_clutter(pp_scene *scene)
{
    const pp_grid *grid = &scene->fit->grid;
    PP_TRY(remove_weak_pieces(scene->fit));
    double *values = PP_NEW(scene->memory, double, grid->count);
    if (!values) {
        return PP_FAIL_MEMORY(scene->fit->job->err);
    }
    PP_TRY(pp_fit_on_grid(scene->memory, scene->fit, false, values));
    size_t inside = 0;
    for (size_t cell = 0; cell < grid->count; cell++) {
        if (grid->volumes[cell] > 0) {
            values[inside++] = values[cell];
        }
    }
    const size_t tail = (size_t)(RANGE_TAIL * (double)inside);
    scene->clutter_range[0] = pp_select(values, inside, tail).value;
    scene->clutter_range[1] = pp_select(values, inside, inside - 1 - tail).value;
    return PP_OK;
}
