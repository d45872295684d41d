/* The test of one strip against its two sides. */
#ifndef PP_ESTIMATORS_LINES_JUDGE_H
#define PP_ESTIMATORS_LINES_JUDGE_H

#include "estimators/lines/plane.h"
#include "runtime/scalar.h"

enum {
    PP_CORE_WIDTHS = 24, /* tried for each axis, each narrower than the last by sqrt(2) */
    PP_MOST_PIECES = 128 /* into which a strip is cut along its length */
};

/* What one thread needs to look at strips. */
typedef struct {
    const pp_job *job;
    const pp_plane *plane;
    const uint8_t *taken; /* for each position, whether a line has it already */
    pp_offset *found;     /* scratch, with a slot for each position */
} pp_view;

typedef struct {
    pp_strip strip;
    double log_p; /* of this strip alone */
    double rate;  /* points per unit area on the denser side; positive */
} pp_verdict;

/* Judges the strip's axis at each width, and gives the best. The points at the two positions
 * `anchors` chose the axis and so are not counted; either may be PP_NO_POINT. */
pp_verdict pp_judge(const pp_view *view, pp_strip axis, const uint32_t *anchors);

/* The log p-value of a count in a core, given the count in one side: if both have one intensity,
 * each of the points is in the core with the chance of its area. */
double pp_core_log_p(double core_count, double core_area, double side_count, double side_area);

/* Half the Poisson deviance of a count above its expectation; 0 if it is not above. */
static inline double pp_surplus(double count, double expected)
{
    return count > expected ? count * log(count / expected) - (count - expected) : 0;
}

/* The most points that one piece of a strip may count for, so that a cluster does not pass for a
 * line. It is two standard deviations above the mean of the counts so capped, and at least 1. */
uint32_t pp_piece_cap(const uint32_t *counts, size_t pieces);

/* No piece is shorter than the strip is wide, or than a cell of the rounding. */
size_t pp_pieces_of(const pp_plane *plane, const pp_strip *strip);

static inline size_t pp_piece_at(double along, double half_length, size_t pieces)
{
    return (size_t)pp_clamp((along / half_length + 1) / 2 * (double)pieces, 0, (double)pieces - 1);
}

#endif
