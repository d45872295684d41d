/* Reading a window, and a dataset's window. */
#include "geometry/windows/window.h"

#include "geometry/shapes/extent.h"
#include "geometry/windows/shapes.h"
#include "runtime/names.h"

size_t pp_window_dim(const pp_window *window)
{
    return window ? window->dim : 0;
}

double pp_window_volume(const pp_window *window)
{
    return window ? window->volume : 0;
}

double pp_window_log_volume(const pp_window *window)
{
    return window ? window->log_volume : 0;
}

const double *pp_window_bounds(const pp_window *window)
{
    return window ? window->bounds : NULL;
}

static pp_status check_dim(const pp_window *window, size_t dim, pp_error *err)
{
    if (dim != window->dim) {
        return PP_FAIL(
            err, PP_INVALID_ARGUMENT,
            "the window has %zu dimensions and the points have %zu: give both the same coordinates",
            window->dim, dim);
    }
    return PP_OK;
}

pp_status pp_window_contains(const pp_window *window, const double *coords, size_t n, size_t dim,
                             uint8_t *inside, pp_error *err)
{
    pp_error_clear(err);
    if (!window || (n > 0 && !inside)) {
        return PP_FAIL_NULL(err, "window or inside");
    }
    PP_TRY(check_dim(window, dim, err));
    PP_TRY(pp_points_check((pp_points){coords, n, dim}, err));
    for (size_t i = 0; i < n; i++) {
        inside[i] = window->shape->contains(window, coords + i * dim);
    }
    return PP_OK;
}

static pp_status treat_outsiders(pp_dataset *data, const pp_window *window, bool refuse,
                                 uint8_t *mask, pp_error *err)
{
    size_t count = 0;
    size_t first = 0;
    for (size_t i = data->points.n; i-- > 0;) {
        if (!window->shape->contains(window, pp_point(data->points, i))) {
            first = pp_dataset_row(data, i);
            mask[first] = 1;
            count++;
        }
    }
    if (count == data->points.n) {
        return PP_FAIL_AT(err, PP_BAD_DATA, first,
                          "all %zu points lie outside the window: check its units and the order of "
                          "its coordinates",
                          count);
    }
    if (count > 0 && refuse) {
        return PP_FAIL_AT(err, PP_BAD_DATA, first,
                          "%zu of the %zu points lie outside the window, the first in row %zu "
                          "(counting from 0): enlarge the window, or ask to leave them out",
                          count, data->points.n, first);
    }
    return pp_dataset_leave_out(data, mask, data->rows, err);
}

static void replace_window(pp_dataset *data, pp_window *window, const char *estimate)
{
    pp_window_destroy(data->window);
    data->window = window;
    data->estimate = estimate;
}

pp_status pp_dataset_set_window(pp_dataset *data, const pp_window *window, int32_t outside,
                                pp_error *err)
{
    pp_error_clear(err);
    if (!data || !window) {
        return PP_FAIL_NULL(err, "data or window");
    }
    if (outside != PP_OUTSIDE_REFUSE && outside != PP_OUTSIDE_LEAVE_OUT) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT,
                       "outside is %d: pass PP_OUTSIDE_REFUSE or PP_OUTSIDE_LEAVE_OUT",
                       (int)outside);
    }
    PP_TRY(check_dim(window, data->points.dim, err));
    pp_arena memory = {0};
    uint8_t *mask = PP_NEW(&memory, uint8_t, data->rows);
    const pp_status status =
        mask ? treat_outsiders(data, window, outside == PP_OUTSIDE_REFUSE, mask, err)
             : PP_FAIL_MEMORY(err);
    pp_arena_release(&memory);
    if (status == PP_OK) {
        replace_window(data, pp_window_share(window), NULL);
    }
    return status;
}

static const struct {
    const char *name;
    pp_status (*fill)(pp_window *window, pp_points points, pp_error *err);
} estimates[] = {
    {"box", pp_fill_bounding_box},
    {"unbiased-box", pp_fill_unbiased_box},
    {"principal-box", pp_fill_principal_box},
    {"ball", pp_fill_smallest_ball},
    {"mean-ball", pp_fill_mean_ball},
    {"ellipsoid", pp_fill_ellipsoid},
    {"hull", pp_fill_corrected_hull},
    {"tight-hull", pp_fill_tight_hull},
    {NULL, NULL},
};

pp_status pp_window_estimate(pp_points points, const char *kind, pp_window **out, pp_error *err)
{
    size_t index = 0;
    pp_window *window = NULL;
    PP_TRY(pp_names_find(PP_NAMES(estimates), kind, "pointproc", "window", &index, err));
    PP_TRY(pp_require_spread(points, err));
    PP_TRY(pp_window_begin(points.dim, out, &window, err));
    return pp_window_finish(window, estimates[index].fill(window, points, err), out);
}

pp_status pp_dataset_estimate_window(pp_dataset *data, const char *kind, pp_error *err)
{
    pp_error_clear(err);
    if (!data || !kind) {
        return PP_FAIL_NULL(err, "data or kind");
    }
    pp_window *window = NULL;
    size_t index = 0;
    PP_TRY(pp_names_find(PP_NAMES(estimates), kind, "pointproc", "window", &index, err));
    PP_TRY(pp_window_estimate(data->points, kind, &window, err));
    replace_window(data, window, estimates[index].name);
    return PP_OK;
}

pp_status pp_dataset_get_window(const pp_dataset *data, pp_window **out, pp_error *err)
{
    pp_error_clear(err);
    if (!data || !out) {
        return PP_FAIL_NULL(err, "data or out");
    }
    if (!data->window) {
        return pp_window_estimate(data->points, "box", out, err);
    }
    *out = pp_window_share(data->window);
    return PP_OK;
}
