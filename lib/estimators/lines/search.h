/* The two searches for lines in one plane. */
#ifndef PP_ESTIMATORS_LINES_SEARCH_H
#define PP_ESTIMATORS_LINES_SEARCH_H

#include "estimators/lines/strip_test.h"

typedef struct {
    const pp_plane *plane;
    pp_strip strip;  /* its members are the plane's points in this */
    double log_p;    /* corrected for the whole search */
    double expected; /* points in the strip, at the rate beside it */
} pp_line;

/* A strip of the grid that rejects. */
typedef struct {
    pp_line line;
    double degrees, critical;
    size_t counts[3]; /* in the core, the right side and the left */
} pp_rejection;

/* Each search adds to `lines`, a list of pp_line, and corrects for `planes` such searches. */
pp_status pp_search_adaptive(const pp_job *job, pp_arena *memory, const pp_result *result,
                             const pp_plane *plane, size_t planes, pp_list *lines);

/* This one also adds to `rejections`, a list of pp_rejection. */
pp_status pp_search_grid(const pp_job *job, pp_arena *memory, const pp_result *result,
                         const pp_plane *plane, size_t planes, pp_list *lines, pp_list *rejections);

#endif
