#include "estimators/detect/fixed_depths.h"

#include "estimators/detect/search/seeds.h"
#include "numeric/order.h"

#include <math.h>

/* Fewer events at one depth could not make a sheet. */
#define FEWEST_EVENTS ((size_t)6)
/* The density of depths beside a value is measured over at least this many events. */
#define FEWEST_BESIDE ((size_t)20)
#define NEARBY ((size_t)64) /* events on each side, among which other ties are sought */
/* A fixed depth holds this many times the events that its step of rounding would at that density.
 * The middle of a layer does not, unless the layer is thinner than a step. */
#define LEAST_EXCESS 3.0
/* The log-likelihood ratio of that excess is this much above the log of the number of events. */
#define SCORE_MARGIN 3.0

/* The points from `begin` up to `end`, in the order of their depths as given. */
typedef struct {
    const pp_ranked *sorted;
    size_t count, begin, end;
} tie;

static double step_of(const tie *run, pp_points dithered)
{
    double step = 0;
    for (size_t i = run->begin; i < run->end; i++) {
        const double depth = pp_point(dithered, run->sorted[i].index)[2];
        step = pp_max(step, 2 * fabs(depth + run->sorted[i].score));
    }
    return step;
}

/* Events for each unit of depth, on the denser side. */
static double density_beside(const tie *run)
{
    const size_t wanted = pp_max_size(run->end - run->begin, FEWEST_BESIDE);
    const size_t before = pp_min_size(wanted, run->begin);
    const size_t after = pp_min_size(wanted, run->count - run->end);
    const double own = run->sorted[run->begin].score;
    double density = 0;
    if (before > 0) {
        density = (double)before / (run->sorted[run->begin - before].score - own);
    }
    if (after > 0) {
        density = pp_max(density, (double)after / (own - run->sorted[run->end + after - 1].score));
    }
    return density;
}

/* The most events that share one of the depths on either side. Some
 * programs place every event at a node of an uneven grid. */
static double ties_beside(const tie *run)
{
    size_t most = 0;
    const size_t last = pp_min_size(run->end + NEARBY, run->count);
    for (size_t begin = run->begin - pp_min_size(NEARBY, run->begin), end = 0; begin < last;
         begin = end) {
        end = pp_end_of_ties(run->sorted, begin, last);
        most = pp_max_size(most, begin == run->begin ? 0 : end - begin);
    }
    return (double)most;
}

static bool is_fixed(const tie *run, pp_points dithered)
{
    if (run->end - run->begin < FEWEST_EVENTS) {
        return false;
    }
    const double events = (double)(run->end - run->begin);
    const double expected = density_beside(run) * step_of(run, dithered);
    return events > LEAST_EXCESS * expected && events > LEAST_EXCESS * ties_beside(run) &&
           pp_excess_score(events, expected) > log((double)run->count) + SCORE_MARGIN;
}

size_t pp_find_fixed_depths(pp_arena *scratch, pp_points points, pp_points dithered,
                            double *weights, pp_list *depths)
{
    pp_ranked *sorted = PP_NEW(scratch, pp_ranked, points.n);
    if (!sorted) {
        return 0;
    }
    for (size_t i = 0; i < points.n; i++) {
        sorted[i] = (pp_ranked){-pp_point(points, i)[2], i};
    }
    pp_sort_ranked(sorted, points.n);
    size_t found = 0;
    for (tie run = {sorted, points.n, 0, 0}; run.begin < points.n; run.begin = run.end) {
        run.end = pp_end_of_ties(sorted, run.begin, points.n);
        if (is_fixed(&run, dithered)) {
            PP_PUSH(depths, double, -sorted[run.begin].score);
            for (size_t i = run.begin; i < run.end; i++, found++) {
                weights[sorted[i].index] = 0;
            }
        }
    }
    return found;
}
