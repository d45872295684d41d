#include "estimators/detect/copies.h"

#include "estimators/detect/model/piece.h"
#include "geometry/neighbours/coincident.h"
#include "geometry/neighbours/kdtree.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A place counts for at most this many times what its nearest others lead one to expect. A real
 * feature raises those too, while a default location or a repeated row does not. Eight neighbours
 * are the cells that touch a cell of a grid in the plane. */
#define MOST_EXCESS 2.0
#define NEIGHBOURS ((size_t)8)
/* The copies of a place are spread over about half a step of rounding. The rounding does not
 * explain them if even the furthest of those neighbours is this many times as far, for then the
 * cells around are nearly all empty. */
#define ISOLATION 12.0
#define PLACES_PER_TASK ((size_t)1024)

typedef struct {
    uint32_t first, copies;
    double weight;
    double squared_spread; /* the furthest that a copy was dithered */
    double kept;           /* the share of its weight */
    bool merged;
} place;

typedef struct {
    pp_kdtree tree;
    place *places;
    bool weighted;
} survey;

static void judge_place(const survey *self, size_t at, place *own)
{
    const size_t count = pp_min_size(NEIGHBOURS + 1, self->tree.n);
    double point[PP_SPACE] = {0};
    pp_neighbour nearest[NEIGHBOURS + 1];
    pp_kdtree_point(&self->tree, at, point);
    pp_kdtree_nearest(&self->tree, point, count, nearest);
    double heaviest = 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (nearest[i].position != at) {
            const double weight = self->places[self->tree.rows[nearest[i].position]].weight;
            heaviest = pp_max(heaviest, weight);
            sum += weight;
        }
    }
    /* The cell of a coarse row among fine ones may be larger than the ball of its neighbours. */
    const double ratio =
        sqrt(own->squared_spread / pp_max(nearest[count - 1].squared_distance, DBL_MIN));
    const double expected = pp_max(heaviest, sum * pow(ratio, (double)self->tree.dim));
    own->kept = pp_min(1, MOST_EXCESS * expected / own->weight);
    own->merged = ISOLATION * ratio < 1;
}

static void judge_places(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const survey *self = context;
    for (size_t at = begin; at < end; at++) {
        place *own = &self->places[self->tree.rows[at]];
        own->kept = 1;
        if (self->weighted || own->copies > 1) {
            judge_place(self, at, own);
        }
    }
}

pp_status pp_weigh_copies(const pp_job *job, pp_arena *scratch, pp_points points,
                          pp_points dithered, bool weighted, double *weights)
{
    const size_t dim = points.dim;
    uint32_t *place_of = PP_NEW(scratch, uint32_t, points.n);
    if (!place_of) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t count = 0;
    PP_TRY(pp_find_coincident(points, place_of, &count, job->err));
    if (count == points.n && !weighted) {
        return PP_OK;
    }
    survey self = {.places = PP_NEW(scratch, place, count), .weighted = weighted};
    double *coords = PP_NEW(scratch, double, count *dim);
    if (scratch->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (uint32_t i = 0, found = 0; i < points.n; i++) {
        place_of[i] = place_of[i] == i ? found++ : place_of[place_of[i]];
        place *own = &self.places[place_of[i]];
        if (own->copies++ == 0) {
            own->first = i;
            memcpy(coords + place_of[i] * dim, pp_point(points, i), dim * sizeof *coords);
        }
        own->weight += weights[i];
        own->squared_spread =
            pp_max(own->squared_spread,
                   pp_squared_distance(pp_point(points, i), pp_point(dithered, i), dim));
    }
    PP_TRY(pp_kdtree_build(job, scratch, (pp_points){coords, count, dim}, &self.tree));
    PP_TRY(pp_job_for(job, count, PLACES_PER_TASK, judge_places, &self));
    for (size_t i = 0; i < points.n; i++) {
        const place *own = &self.places[place_of[i]];
        if (own->merged) {
            weights[i] = own->first == i ? own->weight : 0;
        }
        weights[i] *= own->kept;
    }
    return PP_OK;
}
