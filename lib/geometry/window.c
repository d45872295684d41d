/* A dataset's window. */
#include "geometry/window.h"

#include "core/error.h"
#include "core/names.h"
#include "geometry/extent.h"

static const struct {
    const char *name;
    pp_status (*make)(pp_arena *memory, pp_points points, const pp_window **out, pp_error *err);
} estimates[] = {
    {"box", pp_window_box},
    {"principal-box", pp_window_principal_box},
    {"hull", pp_window_hull},
    {NULL, NULL},
};

pp_status pp_dataset_estimate_window(pp_dataset *data, const char *kind, pp_error *err)
{
    pp_error_clear(err);
    if (!data || !kind) {
        return PP_FAIL_NULL(err, "data or kind");
    }
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(estimates), kind, "pointproc", "window", &index, err));
    PP_TRY(pp_require_spread(data->points, err));
    pp_arena memory = {0};
    const pp_status status = estimates[index].make(&memory, data->points, &data->window, err);
    if (status == PP_OK) {
        pp_arena_release(&data->window_memory);
        data->window_memory = memory;
    } else {
        pp_arena_release(&memory);
    }
    return status;
}

pp_status pp_window_of(pp_arena *memory, const pp_dataset *data, const pp_window **out,
                       pp_error *err)
{
    if (!data->window) {
        return pp_window_box(memory, data->points, out, err);
    }
    *out = data->window;
    return PP_OK;
}
