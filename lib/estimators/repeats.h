/* Rows that repeat a place more often than its rounding explains.
 *
 * Such copies are denser than any real feature. A method that has only two rates would give one of
 * them to the copies, and call all else clutter. So it is fitted with each such place counted
 * once. */
#ifndef PP_ESTIMATORS_REPEATS_H
#define PP_ESTIMATORS_REPEATS_H

#include "geometry/windows/resolution.h"
#include "handles/result.h"

/* The points that a method is fitted to. */
typedef struct {
    pp_points points;
    const uint32_t *stand_ins; /* see pp_stand_in; NULL if each point stands for itself */
    size_t omitted;            /* the copies that are not among the points */
    /* For each point, whether it stands for so many copies that it is a feature by itself. NULL if
     * none does. */
    const uint8_t *piles;
} pp_counted;

/* The counted point whose label a point of the dataset takes. */
static inline size_t pp_stand_in(const pp_counted *counted, size_t point)
{
    return counted->stand_ins ? counted->stand_ins[point] : point;
}

/* The dithered points, with every copy counted. */
static inline pp_counted pp_count_every_copy(const pp_dithered *dithered)
{
    return (pp_counted){.points = dithered->points, .stand_ins = dithered->representatives};
}

/* The dithered points, with one copy of each place that is listed three times or more and has no
 * other place in the cells around it. `originals` are the points before they were dithered. */
pp_status pp_count_repeats_once(const pp_job *job, pp_arena *memory, pp_points originals,
                                const pp_dithered *dithered, pp_counted *out);

/* Warns if copies were omitted. */
void pp_warn_of_repeats(const pp_counted *counted, pp_result *result);

#endif
