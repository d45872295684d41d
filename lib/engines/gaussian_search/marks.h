/* EM for points with marks. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_MARKS_H
#define PP_ENGINES_GAUSSIAN_SEARCH_MARKS_H

#include "engines/gaussian/gaussian.h"

/* The limit on the slope. Marks that separate the classes perfectly would drive it to infinity, and
 * at 10 one unit of score already multiplies the odds by 22,000. */
#define PP_STEEPEST_MARKS 10.0

/* Before its place is seen, a point whose mark has the normal score u is a feature's with log odds
 * intercept + slope u. The likelihood is that of the places given the marks, so with a slope of 0
 * it is the one without them. */
typedef struct {
    const double *scores; /* for each place in the blocks, or NULL if there are no marks */
    double *offsets;      /* that the kernels need, as the last step left them */
    double *log_ratios;   /* scratch */
    double *spare;        /* scratch */
    double *moments[2];   /* scratch */
} pp_marks;

/* Makes room for fits of up to `capacity` features. Test memory->failed afterwards. */
void pp_marks_reserve(pp_arena *memory, const pp_point_blocks *points, const double *scores,
                      size_t capacity, pp_marks *marks);

/* Runs EM to its end, with the marks if there are any. */
void pp_fit_to_end(pp_em *em, const pp_job *job, const pp_problem *problem, const pp_marks *marks,
                   pp_fit *fit);

/* Loads a valid fit into `em`. Returns the offsets with which to evaluate it, or NULL if there are
 * no marks. */
const double *pp_load_marked_fit(pp_em *em, const pp_problem *problem, const pp_marks *marks,
                                 const pp_fit *fit);

#endif
