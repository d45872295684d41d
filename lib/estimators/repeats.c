#include "estimators/repeats.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/neighbours/kdtree.h"
#include "runtime/scalar.h"

#include <string.h>

/* The copy that was dithered furthest moved about half a step. A place is isolated if no other is
 * within this many times that distance, which takes in the cells that touch its own. */
#define ISOLATION 5.0

enum {
    /* Pairs are common after rounding, and are too few to fill the ball to a third neighbour. */
    FEWEST_COPIES = 3,
    /* As many copies as the smallest feature of `mixture` has points in the plane. */
    PILE = 8,
};

/* The arrays have a slot for each point. Only the first copy of a place uses its slot in the last
 * two. */
typedef struct {
    pp_points originals;
    const pp_dithered *dithered;
    size_t count;
    uint32_t *first;
    uint32_t *copies;
    uint8_t *merged;
} places;

/* Returns the most that any place has. */
static size_t count_copies(const places *self)
{
    size_t most = 0;
    for (size_t i = 0; i < self->originals.n; i++) {
        most = pp_max_size(most, ++self->copies[self->first[i]]);
    }
    return most;
}

static pp_status mark_isolated(const pp_job *job, pp_arena *memory, const places *self)
{
    const size_t dim = self->originals.dim;
    double *coords = PP_NEW(memory, double, self->count *dim);
    double *squared_moves = PP_NEW(memory, double, self->originals.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0, taken = 0; i < self->originals.n; i++) {
        const double *place = pp_point(self->originals, i);
        const double moved = pp_squared_distance(place, pp_point(self->dithered->points, i), dim);
        squared_moves[self->first[i]] = pp_max(squared_moves[self->first[i]], moved);
        if (self->first[i] == i) {
            memcpy(coords + dim * taken++, place, dim * sizeof *coords);
        }
    }
    pp_kdtree tree;
    PP_TRY(pp_kdtree_build(job, memory, (pp_points){coords, self->count, dim}, &tree));
    for (size_t i = 0; i < self->originals.n; i++) {
        PP_TRY(pp_job_check_at(job, i));
        if (self->copies[i] >= FEWEST_COPIES) {
            pp_neighbour nearest[2]; /* the place itself, and the next */
            pp_kdtree_nearest(&tree, pp_point(self->originals, i), 2, nearest);
            self->merged[i] =
                nearest[1].squared_distance > ISOLATION * ISOLATION * squared_moves[i];
        }
    }
    return PP_OK;
}

static size_t representative_of(const places *self, size_t point)
{
    return pp_representative(self->dithered, self->first[point]);
}

static pp_status merge(const pp_job *job, pp_arena *memory, const places *self, pp_counted *out)
{
    const pp_points moved = self->dithered->points;
    double *coords = PP_NEW(memory, double, moved.n *moved.dim);
    uint32_t *stand_ins = PP_NEW(memory, uint32_t, moved.n);
    uint8_t *piles = PP_NEW(memory, uint8_t, moved.n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t kept = 0;
    for (size_t i = 0; i < moved.n; i++) {
        const bool merged = self->merged[self->first[i]];
        if (merged && representative_of(self, i) != i) {
            continue;
        }
        if (merged && self->copies[self->first[i]] >= PILE) {
            piles[kept] = 1;
            out->piles = piles;
        }
        memcpy(coords + kept * moved.dim, pp_point(moved, i), moved.dim * sizeof *coords);
        stand_ins[i] = (uint32_t)kept++;
    }
    for (size_t i = 0; i < moved.n; i++) {
        stand_ins[i] = stand_ins[representative_of(self, i)];
    }
    out->points = (pp_points){coords, kept, moved.dim};
    out->stand_ins = stand_ins;
    out->omitted = moved.n - kept;
    return PP_OK;
}

static pp_status find_repeats(const pp_job *job, pp_arena *scratch, places *self)
{
    const size_t n = self->originals.n;
    self->first = PP_NEW(scratch, uint32_t, n);
    self->copies = PP_NEW(scratch, uint32_t, n);
    self->merged = PP_NEW(scratch, uint8_t, n);
    if (scratch->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_find_coincident(self->originals, self->first, &self->count, job->err));
    if (self->count == 1 || self->count == n || count_copies(self) < FEWEST_COPIES) {
        return PP_OK;
    }
    return mark_isolated(job, scratch, self);
}

pp_status pp_count_repeats_once(const pp_job *job, pp_arena *memory, pp_points originals,
                                const pp_dithered *dithered, pp_counted *out)
{
    *out = pp_count_every_copy(dithered);
    pp_arena scratch = {0};
    places self = {.originals = originals, .dithered = dithered};
    pp_status status = find_repeats(job, &scratch, &self);
    if (status == PP_OK && memchr(self.merged, 1, originals.n)) {
        status = merge(job, memory, &self, out);
    }
    pp_arena_release(&scratch);
    return status;
}

void pp_warn_of_repeats(const pp_counted *counted, pp_result *result)
{
    if (counted->omitted > 0) {
        pp_result_warn(result,
                       "%zu of the %zu points are copies that rounding does not explain, so each "
                       "such place was counted once.%s",
                       counted->omitted, counted->points.n + counted->omitted,
                       counted->piles ? " Places with many copies are labelled as features: remove "
                                        "the copies if they are the same event listed again."
                                      : "");
    }
}
