/* The test of one strip against its two sides. */
#ifndef PP_ESTIMATORS_LINES_STRIP_TEST_H
#define PP_ESTIMATORS_LINES_STRIP_TEST_H

#include "estimators/lines/plane.h"
#include "runtime/scalar.h"

enum {
    /* Each core is narrower than the last by sqrt(2), so they run from 1/32 of the strip's length
     * to about 1e-5 of it. The correction for the search grows in proportion to this number. */
    PP_CORE_WIDTHS = 24,
    /* A core is cut along its length into at most this many pieces, whose counts are capped. */
    PP_MOST_PIECES = 128
};

/* What one thread needs to find the points in a strip. */
typedef struct {
    const pp_job *job;
    const pp_plane *plane;
    const uint8_t *taken; /* for each position, whether a line has it already */
    pp_offset *found;     /* scratch, with a slot for each position */
} pp_strip_finder;

typedef struct {
    pp_strip strip;
    double log_p; /* of this strip alone */
    double rate;  /* points per unit area on the denser side; positive */
} pp_tested_strip;

/* Tests the axis with cores of several widths, and returns the most significant strip. The points
 * at the two positions `anchors` chose the axis and so are not counted; either may be PP_NO_POINT.
 */
pp_tested_strip pp_test_axis(const pp_strip_finder *finder, pp_strip axis, const uint32_t *anchors);

/* The log p-value of a count in a core, given the count in one side: if both have one intensity,
 * each of the points is in the core with the chance of its area. */
double pp_core_log_p(double core_count, double core_area, double side_count, double side_area);

/* Returns half the Poisson deviance of a count, or 0 if it is not above its expectation. */
static inline double pp_excess_deviance(double count, double expected)
{
    return count > expected ? count * log(count / expected) - (count - expected) : 0;
}

/* The most points that one piece of a strip may count for, so that a cluster does not pass for a
 * line. It is two standard deviations above the mean of the counts so capped, and at least 1. */
uint32_t pp_piece_cap(const uint32_t *counts, size_t pieces);

/* Returns the number of pieces. No piece is shorter than the strip is wide, or than a cell of the
 * rounding. */
size_t pp_pieces_of(const pp_plane *plane, const pp_strip *strip);

static inline size_t pp_piece_at(double along, double half_length, size_t pieces)
{
    return (size_t)pp_clamp((along / half_length + 1) / 2 * (double)pieces, 0, (double)pieces - 1);
}

#endif
