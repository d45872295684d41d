/* A window as a list of numbers: its form, bounds and centre, and then what its shape adds. */
#include "geometry/windows/shapes.h"

#include <math.h>
#include <string.h>

/* This is far beyond any estimate from coordinates within their limit, and is still safe to
 * square. */
#define LARGEST_NUMBER 1e100

static const struct {
    void (*record)(const pp_window *window, pp_list *numbers);
    pp_status (*restore)(pp_window *window, const double *numbers, size_t count, pp_error *err);
} forms[] = {
    [PP_BOX] = {pp_record_box, pp_restore_box},
    [PP_ROUND] = {pp_record_round, pp_restore_round},
    [PP_POLYGON] = {pp_record_polygon, pp_restore_polygon},
    [PP_POLYTOPE] = {pp_record_hull, pp_restore_hull},
};

void pp_record_numbers(pp_list *numbers, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        PP_PUSH(numbers, double, values[i]);
    }
}

void pp_window_record(const pp_window *window, pp_list *numbers)
{
    PP_PUSH(numbers, double, window->shape->form);
    pp_record_numbers(numbers, window->bounds, 2 * window->dim);
    pp_record_numbers(numbers, window->centre, window->dim);
    forms[window->shape->form].record(window, numbers);
}

static pp_status restore(pp_window *window, const double *numbers, size_t count, pp_error *err)
{
    const size_t dim = window->dim;
    bool valid = count > 3 * dim && numbers[0] >= PP_BOX && numbers[0] <= PP_POLYTOPE;
    for (size_t i = 0; i < count; i++) {
        valid &= fabs(numbers[i]) <= LARGEST_NUMBER;
    }
    if (!valid) {
        return PP_BAD_DATA;
    }
    memcpy(window->bounds, numbers + 1, 2 * dim * sizeof *numbers);
    memcpy(window->centre, numbers + 1 + 2 * dim, dim * sizeof *numbers);
    return forms[(size_t)numbers[0]].restore(window, numbers + 1 + 3 * dim, count - 1 - 3 * dim,
                                             err);
}

pp_status pp_window_restore(const double *numbers, size_t count, size_t dim, pp_window **out,
                            pp_error *err)
{
    pp_window *window = NULL;
    PP_TRY(pp_window_begin(dim, out, &window, err));
    return pp_window_finish(window, restore(window, numbers, count, err), out);
}
