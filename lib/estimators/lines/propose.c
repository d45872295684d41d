/* About each anchor, in discs of doubling radius, every neighbour votes for the directions of the
 * strips that hold it. A direction that stands out from those beside it goes to the judge.
 *
 * A direction (x, y) with y >= 0 is measured by x / (|x| + y), which runs from 1 to -1 over half a
 * turn and needs no arctangent. */
#include "estimators/lines/propose.h"

#include "runtime/random.h"

#include <string.h>

enum {
    FIRST_NEIGHBOURS = 8,
    BLOCKS = 32, /* of directions, each of which offers its best */
    FEWEST_BINS = 2 * BLOCKS,
    MOST_BINS = 32768,
    JUDGED = 2, /* peaks for each disc */
    ANCHORS_PER_TASK = 16,
    VOTERS_AT_ONCE = 256
};

#define NEIGHBOUR_BUDGET                                                                \
    4096.0             /* a disc of more points is tried at only a share of the anchors \
                        */
#define BIN_BUDGET 2e7 /* over all anchors; what is to spare goes on thinner strips */
#define STRIP_BINS 3.0 /* a strip's half width is this many radii over the bins */

/* Each neighbour's direction, from 0 to 1, and how far that changes for each unit of a strip's half
 * width over the radius. */
typedef struct {
    float *directions, *leeways;
    int32_t *votes;
} workspace;

typedef struct {
    const pp_view *views;
    workspace *workspaces;
    pp_verdict *proposals;
    uint64_t seed;
} search;

typedef struct {
    double score, direction;
} peak;

/* Picking and measuring are separate loops, here and below, so that the arithmetic is vectorised.
 */
static size_t find_voters(const pp_view *view, const pp_strip *square, const workspace *work)
{
    const size_t found = pp_strip_gather(square, &view->plane->tree, view->found);
    const double per_radius = 1 / square->half_length;
    float *restrict first = work->directions;
    float *restrict second = work->leeways;
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        const float x = first[count] = (float)(view->found[i].along * per_radius);
        const float y = second[count] = (float)(view->found[i].across * per_radius);
        count += (size_t)((x * x + y * y <= 1) & (x * x + y * y > 0));
    }
    for (size_t i = 0; i < count; i++) {
        const float x = first[i];
        const float y = second[i];
        const float inverse = 1 / (fabsf(x) + fabsf(y) + 1e-9F);
        first[i] = 0.5F + copysignf(0.5F, y) * x * inverse;
        second[i] = 0.5F * sqrtf(x * x + y * y) * inverse * inverse;
    }
    return count;
}

/* A voter that is hardly further than the strip is wide says nothing of its direction. */
static void cast_votes(const workspace *work, size_t count, size_t bins)
{
    const float size = (float)bins;
    const int32_t mask = (int32_t)bins - 1;
    int32_t *votes = memset(work->votes, 0, bins * sizeof *votes);
    int32_t wrapped = 0;
    for (size_t first = 0; first < count; first += VOTERS_AT_ONCE) {
        const size_t batch = pp_min_size(VOTERS_AT_ONCE, count - first);
        int32_t begins[VOTERS_AT_ONCE];
        int32_t ends[VOTERS_AT_ONCE];
        for (size_t i = 0; i < batch; i++) {
            const float middle = (work->directions[first + i] + 1) * size + 1;
            const float wanted = work->leeways[first + i] * (float)STRIP_BINS;
            const float reach = isless(wanted, size / 4) ? wanted : 0;
            begins[i] = (int32_t)(middle - reach) & mask;
            ends[i] = (int32_t)(middle + reach) & mask;
            wrapped += ends[i] < begins[i];
        }
        for (size_t i = 0; i < batch; i++) {
            votes[begins[i]]++;
            votes[ends[i]]--;
        }
    }
    votes[0] += wrapped;
}

/* Keeps the best, but only one for each direction. */
static void offer(peak offered, peak *best)
{
    size_t slot = JUDGED - 1;
    for (size_t i = 0; i < JUDGED; i++) {
        const double apart = fabs(best[i].direction - offered.direction);
        slot = best[i].score > 0 && pp_min(apart, 1 - apart) < 1.0 / BLOCKS ? pp_min_size(i, slot)
                                                                            : slot;
    }
    if (offered.score > best[slot].score) {
        for (; slot > 0 && offered.score > best[slot - 1].score; slot--) {
            best[slot] = best[slot - 1];
        }
        best[slot] = offered;
    }
}

/* `votes` holds the changes from bin to bin. Chance alone gives a surplus of about log(bins). */
static void find_peaks(int32_t *votes, size_t bins, peak *best)
{
    const size_t size = bins / BLOCKS;
    const double chance = log((double)bins) - 2;
    double sums[BLOCKS];
    int32_t tops[BLOCKS];
    int32_t running = 0;
    for (size_t block = 0; block < BLOCKS; block++) {
        int64_t sum = 0;
        int32_t top = 0;
        for (size_t i = block * size; i < (block + 1) * size; i++) {
            votes[i] = running += votes[i];
            sum += running;
            top = running > top ? running : top;
        }
        sums[block] = (double)sum;
        tops[block] = top;
    }
    for (size_t block = 0; block < BLOCKS; block++) {
        double beside[2] = {0, 0};
        for (size_t away = 2; away <= 5; away++) {
            beside[0] += sums[(block + away) % BLOCKS];
            beside[1] += sums[(block + BLOCKS - away) % BLOCKS];
        }
        const double expected = (pp_max(beside[0], beside[1]) + STRIP_BINS) / (4 * (double)size);
        /* The surplus is below half of Pearson's statistic, which needs no logarithm. */
        const double excess = pp_max(tops[block] - expected, 0);
        if (excess * excess <= 2 * expected * (best[JUDGED - 1].score + chance)) {
            continue;
        }
        const double score = pp_surplus(tops[block], expected) - chance;
        if (score > best[JUDGED - 1].score) {
            size_t bin = block * size;
            while (votes[bin] != tops[block]) {
                bin++;
            }
            size_t last = bin;
            while (last + 1 < bins && votes[last + 1] == tops[block]) {
                last++;
            }
            offer((peak){score, (double)(bin + last) / 2 / (double)bins}, best);
        }
    }
}

/* The thinnest strips that are tried hold about one voter by chance. */
static void search_disc(const pp_view *view, const workspace *work, pp_strip axis, uint32_t anchor,
                        size_t voters, pp_verdict *best)
{
    const double affordable = pp_max(8 * (double)voters, BIN_BUDGET / (double)view->plane->tree.n);
    peak peaks[JUDGED] = {{0}};
    for (size_t bins = (size_t)FEWEST_BINS << (anchor % 2);
         (double)bins <= pp_min(affordable, pp_min(256 * (double)voters, MOST_BINS)); bins *= 4) {
        cast_votes(work, voters, bins);
        find_peaks(work->votes, bins, peaks);
    }
    for (size_t i = 0; i < JUDGED && peaks[i].score > 0; i++) {
        const double x = 2 * peaks[i].direction - 1;
        const double y = 1 - fabs(x);
        axis.direction[0] = x / hypot(x, y);
        axis.direction[1] = y / hypot(x, y);
        const pp_verdict verdict = pp_judge(view, axis, (uint32_t[]){anchor, PP_NO_POINT});
        *best = verdict.log_p < best->log_p ? verdict : *best;
    }
}

static pp_verdict search_anchor(const pp_view *view, const workspace *work, uint32_t anchor,
                                double most_voters)
{
    const pp_kdtree *tree = &view->plane->tree;
    pp_strip square = {.direction = {1, 0}};
    pp_kdtree_point(tree, anchor, square.centre);
    pp_neighbour nearest[FIRST_NEIGHBOURS];
    const size_t k = pp_min_size(FIRST_NEIGHBOURS, tree->n);
    pp_kdtree_nearest(tree, square.centre, k, nearest);
    pp_verdict best = {0};
    double radius = pp_max(sqrt(nearest[k - 1].squared_distance), 1e-12);
    size_t before = 0;
    while (radius < 1 && 3 * (double)before <= most_voters && before + 1 < tree->n) {
        square.half_length = square.half_width = radius * (1 + 1e-6);
        const size_t voters = find_voters(view, &square, work);
        if (4 * voters > 5 * before) {
            search_disc(view, work, square, anchor, voters, &best);
            before = voters;
        }
        radius *= 2;
    }
    return best;
}

static void search_anchors(void *context, size_t begin, size_t end, size_t worker)
{
    const search *self = context;
    pp_random random = pp_random_stream(self->seed, PP_RANDOM_SUBSAMPLE, (uint32_t)begin);
    for (size_t anchor = begin; anchor < end && !pp_job_is_cancelled(self->views->job); anchor++) {
        self->proposals[anchor] =
            search_anchor(&self->views[worker], &self->workspaces[worker], (uint32_t)anchor,
                          NEIGHBOUR_BUDGET / pp_random_uniform(&random));
    }
}

pp_status pp_propose_lines(const pp_job *job, pp_arena *memory, const pp_view *views,
                           pp_verdict *proposals)
{
    const size_t n = views->plane->tree.n;
    const size_t workers = pp_pool_size(job->pool);
    search self = {views, PP_NEW(memory, workspace, workers), proposals, job->seed};
    for (size_t i = 0; self.workspaces && i < workers; i++) {
        self.workspaces[i] = (workspace){PP_NEW(memory, float, n), PP_NEW(memory, float, n),
                                         PP_NEW(memory, int32_t, MOST_BINS)};
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    return pp_job_for(job, n, ANCHORS_PER_TASK, search_anchors, &self);
}
