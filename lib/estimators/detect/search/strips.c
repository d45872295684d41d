/* Seeds at crowded strips, or in three dimensions tubes. A sparse line puts too few points in any
 * ball to be seen there. */
#include "estimators/detect/search/seeds.h"

#include "numeric/order.h"

#include <math.h>

#define MOST_PROBES ((size_t)1024)
#define MOST_SEEDS ((size_t)48)
#define PROBES_PER_TASK ((size_t)32)
#define DIRECTIONS ((size_t)12) /* towards the furthest neighbours, which fix a line best */
#define MOST_NEIGHBOURS ((size_t)80)

static const size_t lengths[] = {24, MOST_NEIGHBOURS}; /* in neighbours */
static const double widths[] = {0.03, 0.06, 0.12};     /* over the length */

/* The neighbours of one point. */
typedef struct {
    size_t dim;
    double centre[PP_SPACE];
    double offsets[MOST_NEIGHBOURS][PP_SPACE], squared_distances[MOST_NEIGHBOURS];
    double unexplained[MOST_NEIGHBOURS]; /* each one's weight, less the pieces' share of it */
} neighbourhood;

typedef struct {
    const pp_intensity_fit *fit;
    size_t turn, probes;
    pp_piece *seeds;
    pp_ranked *scores;
} survey;

static double unexplained_at(const pp_intensity_fit *fit, size_t at)
{
    return fit->weights[at] * fit->trend_at[at] / fit->total_at[at];
}

static void find_neighbourhood(const pp_intensity_fit *fit, size_t at, size_t count,
                               neighbourhood *near)
{
    pp_neighbour nearest[MOST_NEIGHBOURS + 1];
    near->dim = fit->dim;
    pp_kdtree_point(&fit->sites.tree, at, near->centre);
    pp_kdtree_nearest(&fit->sites.tree, near->centre, count + 1, nearest);
    for (size_t i = 0; i < count; i++) {
        const size_t other = nearest[i + 1].position;
        pp_kdtree_point(&fit->sites.tree, other, near->offsets[i]);
        for (size_t j = 0; j < fit->dim; j++) {
            near->offsets[i][j] -= near->centre[j];
        }
        near->squared_distances[i] = nearest[i + 1].squared_distance;
        near->unexplained[i] = unexplained_at(fit, other);
    }
}

/* Scores the strips of each width that run from the centre towards neighbour `toward`, among the
 * first `count`. Updates the seed if one beats `score`. */
static void try_direction(const neighbourhood *near, size_t count, size_t toward, double *score,
                          pp_piece *seed)
{
    const double limit = near->squared_distances[count - 1];
    double direction[PP_SPACE] = {0};
    for (size_t j = 0; j < near->dim; j++) {
        direction[j] = near->offsets[toward][j] / sqrt(near->squared_distances[toward]);
    }
    double all = 0;
    double inside[PP_COUNT_OF(widths)] = {0};
    for (size_t i = 0; i < count; i++) {
        const double along = pp_dot(near->offsets[i], direction, near->dim);
        const double across = near->squared_distances[i] - along * along;
        const double weight = i == toward ? 0 : near->unexplained[i];
        all += weight;
        for (size_t w = 0; w < PP_COUNT_OF(widths); w++) {
            inside[w] += across < widths[w] * widths[w] * limit ? weight : 0;
        }
    }
    for (size_t w = 0; w < PP_COUNT_OF(widths); w++) {
        /* The share of a disc that a thin strip covers, or of a ball that a thin tube does. */
        const double share = near->dim == 2 ? 4 / PP_PI * widths[w] : 1.5 * widths[w] * widths[w];
        const double excess = pp_excess_score(inside[w], share * all);
        if (excess > *score) {
            *score = excess;
            *seed = pp_piece_round(near->dim, inside[w] + 2 - share * all, near->centre,
                                   0.6 * widths[w] * sqrt(limit));
            seed->sds[0] = 0.6 * sqrt(limit); /* 1 / sqrt(3), as for a uniform strip */
            pp_piece_aim(seed, direction);
        }
    }
}

static void probe(void *context, size_t begin, size_t end, size_t worker)
{
    (void)worker;
    const survey *self = context;
    const size_t n = self->fit->sites.tree.n;
    const size_t most = pp_min_size(MOST_NEIGHBOURS, n - 1);
    for (size_t i = begin; i < end; i++) {
        const size_t at = (size_t)((uint64_t)i * n / self->probes + self->turn) % n;
        self->scores[i] = (pp_ranked){0, i};
        if (unexplained_at(self->fit, at) < self->fit->weights[at] / 2) {
            continue;
        }
        neighbourhood near = {0};
        find_neighbourhood(self->fit, at, most, &near);
        for (size_t length = 0; length < PP_COUNT_OF(lengths); length++) {
            const size_t count = pp_min_size(lengths[length], most);
            for (size_t toward = count - pp_min_size(count, DIRECTIONS); toward < count; toward++) {
                if (near.squared_distances[toward] > 0) {
                    try_direction(&near, count, toward, &self->scores[i].score, &self->seeds[i]);
                }
            }
        }
    }
}

pp_status pp_find_strip_seeds(const pp_intensity_fit *fit, size_t turn, pp_list *seeds)
{
    const size_t probes = pp_min_size(fit->sites.tree.n, MOST_PROBES);
    survey self = {fit, turn, probes, PP_NEW(seeds->memory, pp_piece, probes),
                   PP_NEW(seeds->memory, pp_ranked, probes)};
    if (!seeds->memory->failed) {
        PP_TRY(pp_job_for(fit->job, probes, PROBES_PER_TASK, probe, &self));
        const size_t best = pp_keep_highest(self.scores, probes, MOST_SEEDS);
        for (size_t i = 0; i < best && self.scores[i].score > pp_least_seed_score(fit); i++) {
            PP_PUSH(seeds, pp_piece, self.seeds[self.scores[i].index]);
        }
    }
    return seeds->memory->failed ? PP_FAIL_MEMORY(fit->job->err) : PP_OK;
}
