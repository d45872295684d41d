/* Drawing independent points, across threads. */
#ifndef PP_SIMULATE_DRAW_H
#define PP_SIMULATE_DRAW_H

#include "geometry/windows/window.h"
#include "handles/method.h"

enum { PP_REJECTED = -1 };

/* This many tries let a proposal that is accepted once in 10,000 succeed, and still end a hopeless
 * one quickly. */
enum { PP_MOST_REJECTIONS = 1000000 };

/* Writes a point and returns its label, or returns PP_REJECTED to be asked again. It may be called
 * from any thread. */
typedef int64_t (*pp_proposal)(const void *context, pp_random *random, double *point);

/* Fails with PP_FAILED after PP_MOST_REJECTIONS in a row. */
pp_status pp_draw_independent(const pp_job *job, size_t dim, pp_proposal propose,
                              const void *context, const pp_draws *draws);

/* Uniform points of the window, with the label 0. */
pp_status pp_draw_uniform(const pp_job *job, const pp_window *window, const pp_draws *draws);

/* Fails with the message for too many rejections. */
pp_status pp_fail_rejected(pp_error *err);

#endif
