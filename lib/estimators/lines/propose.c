/* About each anchor, in discs of doubling radius, every neighbour votes for the directions of the
 * strips that hold it. A direction that stands out from those beside it is then tested.
 *
 * A direction (x, y) with y >= 0 is measured by x / (|x| + y), which runs from 1 to -1 over half a
 * turn and needs no arctangent. */
#include "estimators/lines/propose.h"

#include "runtime/random.h"

#include <string.h>

/* These constants trade time against the power to find a line. None affects the error rate. */
enum {
    FIRST_NEIGHBOURS = 8, /* in the smallest disc; fewer could hardly make a significant line */
    BLOCKS = 32, /* the ranges into which directions are divided; each offers its best bin */
    FEWEST_BINS = 2 * BLOCKS,
    MOST_BINS = 32768, /* keeps a thread's votes to 128 KiB, which stays in the cache */
    TESTED_PEAKS = 2,  /* for each disc, so that both of two crossing lines can be tested */
    ANCHORS_PER_TASK = 16,
    VOTERS_AT_ONCE = 256 /* the length of the arrays on the stack in cast_votes */
};

/* A disc of m points, above a budget of B, is tried at only B / m of the anchors. Every larger
 * radius then costs the same. B falls from the first of these numbers to the second as n^(-1/4),
 * which makes up for the growing number of radii. A long line among more points needs more members,
 * and each is an anchor. */
#define GREATEST_BUDGET 4096.0
#define LEAST_BUDGET 1024.0
#define POINTS_AT_GREATEST 1000.0

/* The anchors share this many bins, so a small pattern can afford thinner strips. */
#define BIN_BUDGET 2e7

/* A strip's half width is this many radii, divided by the number of bins. Even the furthest voter
 * then covers more than one bin, so no line falls between two. */
#define STRIP_BINS 3.0

/* Each neighbour's direction, from 0 to 1, and how far that changes for each unit of a strip's half
 * width over the radius. */
typedef struct {
    float *directions, *angular_widths;
    int32_t *votes;
} workspace;

typedef struct {
    const pp_strip_finder *finders;
    workspace *workspaces;
    pp_tested_strip *proposals;
    uint64_t seed;
    double budget;
} search;

typedef struct {
    double score, direction;
} peak;

/* Picking and measuring are separate loops, here and below, so that the arithmetic is vectorised.
 */
static size_t find_voters(const pp_strip_finder *finder, const pp_strip *square,
                          const workspace *work)
{
    const size_t found = pp_strip_gather(square, &finder->plane->tree, finder->found);
    const double per_radius = 1 / square->half_length;
    float *restrict first = work->directions;
    float *restrict second = work->angular_widths;
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        const float x = first[count] = (float)(finder->found[i].along * per_radius);
        const float y = second[count] = (float)(finder->found[i].across * per_radius);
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
            const float wanted = work->angular_widths[first + i] * (float)STRIP_BINS;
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

/* Keeps the best peaks in falling order. Of two peaks within a block of each other, only one is
 * kept. */
static void keep_if_best(peak offered, peak *best)
{
    size_t slot = TESTED_PEAKS - 1;
    for (size_t i = 0; i < TESTED_PEAKS; i++) {
        const double apart = fabs(best[i].direction - offered.direction);
        if (best[i].score > 0 && pp_min(apart, 1 - apart) < 1.0 / BLOCKS) {
            slot = pp_min_size(i, slot);
        }
    }
    if (offered.score > best[slot].score) {
        for (; slot > 0 && offered.score > best[slot - 1].score; slot--) {
            best[slot] = best[slot - 1];
        }
        best[slot] = offered;
    }
}

/* `votes` holds the changes from bin to bin. Chance alone gives a highest deviance of about
 * log(bins), so a peak scores from a little below that. */
static void find_peaks(int32_t *votes, size_t bins, peak *best)
{
    const size_t size = bins / BLOCKS;
    const double chance = log((double)bins) - 2;
    double sums[BLOCKS];
    int32_t highest_votes[BLOCKS];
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
        highest_votes[block] = top;
    }
    for (size_t block = 0; block < BLOCKS; block++) {
        /* The background is the denser of two runs of four blocks. The next block on each side is
         * left out, since the peak may spill into it. */
        double beside[2] = {0, 0};
        for (size_t away = 2; away <= 5; away++) {
            beside[0] += sums[(block + away) % BLOCKS];
            beside[1] += sums[(block + BLOCKS - away) % BLOCKS];
        }
        const double expected = (pp_max(beside[0], beside[1]) + STRIP_BINS) / (4 * (double)size);
        /* The deviance is below half of Pearson's statistic, which needs no logarithm. */
        const double excess = pp_max(highest_votes[block] - expected, 0);
        if (excess * excess <= 2 * expected * (best[TESTED_PEAKS - 1].score + chance)) {
            continue;
        }
        const double score = pp_excess_deviance(highest_votes[block], expected) - chance;
        if (score > best[TESTED_PEAKS - 1].score) {
            size_t bin = block * size;
            while (votes[bin] != highest_votes[block]) {
                bin++;
            }
            size_t last = bin;
            while (last + 1 < bins && votes[last + 1] == highest_votes[block]) {
                last++;
            }
            keep_if_best((peak){score, (double)(bin + last) / 2 / (double)bins}, best);
        }
    }
}

/* Votes with ever more bins, and so ever thinner strips, and tests the best peaks. Eight bins for
 * each voter leave about one voter in a strip by chance, and are always allowed. A small pattern
 * can afford up to 256. The bins go up by fours, and odd anchors take the sizes in between. */
static void search_disc(const pp_strip_finder *finder, const workspace *work, pp_strip axis,
                        uint32_t anchor, size_t voters, pp_tested_strip *best)
{
    const double affordable =
        pp_max(8 * (double)voters, BIN_BUDGET / (double)finder->plane->tree.n);
    peak peaks[TESTED_PEAKS] = {{0}};
    for (size_t bins = (size_t)FEWEST_BINS << (anchor % 2);
         (double)bins <= pp_min(affordable, pp_min(256 * (double)voters, MOST_BINS)); bins *= 4) {
        cast_votes(work, voters, bins);
        find_peaks(work->votes, bins, peaks);
    }
    for (size_t i = 0; i < TESTED_PEAKS && peaks[i].score > 0; i++) {
        const double x = 2 * peaks[i].direction - 1;
        const double y = 1 - fabs(x);
        axis.direction[0] = x / hypot(x, y);
        axis.direction[1] = y / hypot(x, y);
        const pp_tested_strip tested =
            pp_test_axis(finder, axis, (uint32_t[]){anchor, PP_NO_POINT});
        if (tested.log_p < best->log_p) {
            *best = tested;
        }
    }
}

static pp_tested_strip search_anchor(const pp_strip_finder *finder, const workspace *work,
                                     uint32_t anchor, double most_voters)
{
    const pp_kdtree *tree = &finder->plane->tree;
    pp_strip square = {.direction = {1, 0}};
    pp_kdtree_point(tree, anchor, square.centre);
    pp_neighbour nearest[FIRST_NEIGHBOURS];
    const size_t k = pp_min_size(FIRST_NEIGHBOURS, tree->n);
    pp_kdtree_nearest(tree, square.centre, k, nearest);
    pp_tested_strip best = {0};
    double radius = pp_max(sqrt(nearest[k - 1].squared_distance), 1e-12);
    size_t before = 0;
    /* Twice the radius holds up to four times the points, so the next disc is taken to hold three
     * times as many. */
    while (radius < 1 && 3 * (double)before <= most_voters && before + 1 < tree->n) {
        square.half_length = square.half_width = radius * (1 + 1e-6);
        const size_t voters = find_voters(finder, &square, work);
        /* A disc that has not gained a quarter more points would repeat the last one. */
        if (4 * voters > 5 * before) {
            search_disc(finder, work, square, anchor, voters, &best);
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
    for (size_t anchor = begin; anchor < end && !pp_job_should_wrap_up(self->finders->job);
         anchor++) {
        self->proposals[anchor] =
            search_anchor(&self->finders[worker], &self->workspaces[worker], (uint32_t)anchor,
                          self->budget / pp_random_uniform(&random));
    }
}

pp_status pp_propose_lines(const pp_job *job, pp_arena *memory, const pp_strip_finder *finders,
                           pp_tested_strip *proposals)
{
    const size_t n = finders->plane->tree.n;
    const size_t workers = pp_pool_size(job->pool);
    const double budget = pp_clamp(GREATEST_BUDGET * pow(POINTS_AT_GREATEST / (double)n, 0.25),
                                   LEAST_BUDGET, GREATEST_BUDGET);
    search self = {finders, PP_NEW(memory, workspace, workers), proposals, job->seed, budget};
    for (size_t i = 0; self.workspaces && i < workers; i++) {
        self.workspaces[i] = (workspace){PP_NEW(memory, float, n), PP_NEW(memory, float, n),
                                         PP_NEW(memory, int32_t, MOST_BINS)};
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    return pp_job_for(job, n, ANCHORS_PER_TASK, search_anchors, &self);
}
