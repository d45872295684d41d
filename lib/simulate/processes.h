/* The point processes, and what they share. */
#ifndef PP_SIMULATE_PROCESSES_H
#define PP_SIMULATE_PROCESSES_H

#include "handles/result.h"
#include "simulate/draw.h"

extern const pp_method pp_process_uniform, pp_process_poisson, pp_process_neyman_scott,
    pp_process_inhibition, pp_process_bilevel, pp_process_minefield, pp_process_line;

/* clang-format off */
#define PP_PROCESS_OPTIONS \
    PP_AUTOMATIC_OPTION("dim", PP_TYPE_INT, 1, PP_MAX_DIM, "Dimension of the unit cube that is used when there is no window; if unset, 2"), \
    PP_COMMON_OPTIONS
#define PP_COUNT_OPTION PP_INT_OPTION("n", 1000, 0, PP_MAX_ROWS, "Points to draw")
#define PP_WRAP_OPTION PP_FLAG_OPTION("wrap", 0, "Join the opposite faces of a box, making a torus")
#define PP_PROCESS_FIELDS(truth) \
    PP_COMMON_FIELDS, \
    {"points", PP_TYPE_REAL, "rows,dim", "The coordinates", .role = PP_ROLE_POSITION}, \
    {"truth", PP_TYPE_INT, "rows", truth, .role = PP_ROLE_LABEL}
/* clang-format on */

/* Gives the result its dimension, and a hold on `window` or else on the unit cube. */
pp_status pp_process_begin(const pp_job *job, const pp_window *window, pp_result *result);

/* Allocates the result for n points, and says where they go. */
pp_status pp_process_allocate(const pp_job *job, size_t n, pp_result *result, pp_draws *draws);

/* Both of the above, for as many points as the option `n` says. */
pp_status pp_process_prepare(const pp_job *job, const pp_window *window, pp_result *result,
                             pp_draws *draws);

/* Reads the option `wrap`, and fails if the window cannot be wrapped. */
pp_status pp_process_wraps(const pp_result *result, bool *wraps, pp_error *err);

/* The side of a cube with the window's volume. Lengths that are not given are shares of it. */
double pp_window_scale(const pp_window *window);

#endif
