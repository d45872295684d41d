#include "handles/window.h"

#include "runtime/error.h"
#include "runtime/points.h"

pp_status pp_window_begin(size_t dim, pp_window *const *out, pp_window **window, pp_error *err)
{
    pp_error_clear(err);
    if (!out) {
        return PP_FAIL(err, PP_INVALID_ARGUMENT, "pass no NULL for the new window");
    }
    PP_TRY(pp_points_check((pp_points){.dim = dim}, err));
    pp_arena memory = {0};
    pp_window *self = PP_NEW(&memory, pp_window, 1);
    double *numbers = PP_NEW(&memory, double, 3 * dim);
    if (memory.failed) {
        pp_arena_release(&memory);
        return PP_FAIL_MEMORY(err);
    }
    *self = (pp_window){
        .dim = dim, .bounds = numbers, .centre = numbers + 2 * dim, .holders = 1, .memory = memory};
    *window = self;
    return PP_OK;
}

pp_status pp_window_finish(pp_window *window, pp_status filled, pp_window **out)
{
    if (filled == PP_OK) {
        *out = window;
    } else {
        pp_window_destroy(window);
    }
    return filled;
}

pp_window *pp_window_share(const pp_window *window)
{
    /* The count of holders is the one part that changes, and it is atomic. */
    const union {
        const pp_window *borrowed;
        pp_window *held;
    } self = {window};
    atomic_fetch_add(&self.held->holders, 1);
    return self.held;
}

void pp_window_destroy(pp_window *window)
{
    if (window && atomic_fetch_sub(&window->holders, 1) == 1) {
        pp_arena memory = window->memory;
        pp_arena_release(&memory);
    }
}
