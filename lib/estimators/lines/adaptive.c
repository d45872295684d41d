/* The adaptive search: propose, refine, and accept lines one at a time. */
#include "estimators/lines/search.h"

#include "estimators/lines/propose.h"
#include "estimators/lines/refine.h"
#include "numeric/order.h"

/* Candidates are refined in batches of a fixed size, so that the result does not depend on the
 * threads. */
enum { BATCH = 64 };

/* Candidates come best first, so later ones seldom succeed. The search stops after LEAST_FAILURES
 * have failed, and one more for every POINTS_PER_FAILURE points. This bounds the time, and can only
 * lose lines. */
enum { LEAST_FAILURES = 2000, POINTS_PER_FAILURE = 10 };

/* Two strips are parts of one line if the gap between them is under LONGEST_GAP of their total
 * length, and the ends of the shorter are within GREATEST_OFFSET times their summed half widths of
 * the longer's axis. At 1 the strips would just touch; the rest allows for the error of an axis
 * that is extended. */
#define LONGEST_GAP 0.25
#define GREATEST_OFFSET 1.5

typedef struct {
    pp_strip_finder *finders; /* for each thread */
    uint8_t *taken;
    pp_tested_strip *proposals;
    double log_tests; /* the log of the number of strips that could be tested */
    double needed;    /* the log p-value that one strip must be below */
    pp_list found;    /* of pp_tested_strip */
    size_t anchors[BATCH];
    pp_tested_strip refined[BATCH];
} selection;

/* Whether the shorter strip continues the longer, or lies along it. The arms of a V, and lines that
 * cross, part at one end. */
static bool is_same_line(const pp_strip *a, const pp_strip *b)
{
    const pp_strip *longer = a->half_length > b->half_length ? a : b;
    const pp_strip *shorter = longer == a ? b : a;
    double nearest = INFINITY;
    for (size_t end = 0; end < 2; end++) {
        double point[2];
        pp_strip_point(shorter, end ? shorter->half_length : -shorter->half_length, 0, point);
        const pp_offset offset = pp_strip_offset(longer, point[0], point[1]);
        if (fabs(offset.across) > GREATEST_OFFSET * (a->half_width + b->half_width)) {
            return false;
        }
        nearest = pp_min(nearest, fabs(offset.along) - longer->half_length);
    }
    return nearest < LONGEST_GAP * 2 * (a->half_length + b->half_length);
}

static void take_members(selection *self, const pp_strip *strip)
{
    const pp_strip_finder *finder = self->finders;
    for (size_t i = pp_strip_gather(strip, &finder->plane->tree, finder->found); i-- > 0;) {
        self->taken[finder->found[i].position] = 1;
    }
}

static bool holds(const pp_strip *strip, const double *point)
{
    const pp_offset offset = pp_strip_offset(strip, point[0], point[1]);
    return fabs(offset.along) <= strip->half_length && fabs(offset.across) <= strip->half_width;
}

static pp_tested_strip join(const pp_strip_finder *finder, pp_tested_strip a, pp_tested_strip b)
{
    pp_strip around = a.strip;
    around.half_length = 2 * (a.strip.half_length + 2 * b.strip.half_length);
    around.half_width = around.half_length;
    const size_t found = pp_strip_gather(&around, &finder->plane->tree, finder->found);
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        double point[2];
        pp_kdtree_point(&finder->plane->tree, finder->found[i].position, point);
        finder->found[count] = finder->found[i];
        count += holds(&a.strip, point) || holds(&b.strip, point);
    }
    const double share = a.strip.half_length / (a.strip.half_length + b.strip.half_length);
    return (pp_tested_strip){pp_enclose(&around, finder->found, count), pp_min(a.log_p, b.log_p),
                             share * a.rate + (1 - share) * b.rate};
}

static void accept_line(selection *self, pp_tested_strip line)
{
    pp_tested_strip *found = self->found.items;
    for (size_t i = self->found.count; i-- > 0;) {
        if (is_same_line(&found[i].strip, &line.strip)) {
            line = join(self->finders, found[i], line);
            found[i] = found[--self->found.count];
        }
    }
    take_members(self, &line.strip);
    PP_PUSH(&self->found, pp_tested_strip, line);
}

static void refine_one(void *context, size_t index, size_t worker)
{
    selection *self = context;
    self->refined[index] =
        pp_refine_line(&self->finders[worker], self->proposals[self->anchors[index]], self->needed);
}

/* Accepts the significant lines of a batch, best first, and returns how many were not significant.
 * Once one is accepted, the rest are tested again without its points. */
static size_t accept_batch(const pp_job *job, selection *self, size_t count)
{
    pp_pool_run(job->pool, count, refine_one, self);
    pp_ranked order[BATCH];
    for (size_t i = 0; i < count; i++) {
        order[i] = (pp_ranked){-self->refined[i].log_p, i};
    }
    pp_sort_ranked(order, count);
    size_t i = 0;
    for (; i < count && -order[i].score < self->needed; i++) {
        pp_tested_strip line = self->refined[order[i].index];
        if (i > 0) {
            if (self->taken[self->anchors[order[i].index]]) {
                continue;
            }
            line = pp_refine_line(self->finders, line, self->needed);
        }
        if (line.log_p < self->needed) {
            accept_line(self, line);
        }
    }
    return count - i;
}

static pp_status select_lines(const pp_job *job, pp_arena *memory, selection *self)
{
    const size_t n = self->finders->plane->tree.n;
    pp_ranked *order = PP_NEW(memory, pp_ranked, n);
    if (!order) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < n; i++) {
        order[i] = (pp_ranked){-self->proposals[i].log_p, i};
    }
    pp_sort_ranked(order, n);
    PP_TRY(pp_job_check(job));
    const size_t most_failures = LEAST_FAILURES + n / POINTS_PER_FAILURE;
    for (size_t next = 0, failures = 0; next < n && failures < most_failures;) {
        size_t count = 0;
        for (; next < n && count < BATCH; next++) {
            self->anchors[count] = order[next].index;
            count += order[next].score > 0 && !self->taken[order[next].index];
        }
        failures += accept_batch(job, self, count);
        PP_TRY(pp_job_check(job));
        if (pp_job_should_wrap_up(job)) {
            break; /* The best candidates have been tried. */
        }
    }
    return PP_OK;
}

/* Every strip that is tested joins two points and has one of PP_CORE_WIDTHS widths. So their number
 * bounds the correction (Bonferroni), however the search came upon them. */
pp_status pp_search_adaptive(const pp_job *job, pp_arena *memory, const pp_result *result,
                             const pp_plane *plane, size_t planes, pp_list *lines)
{
    const size_t n = plane->tree.n;
    const size_t workers = pp_pool_size(job->pool);
    selection self = {.finders = PP_NEW(memory, pp_strip_finder, workers),
                      .taken = PP_NEW(memory, uint8_t, n),
                      .proposals = PP_NEW(memory, pp_tested_strip, n),
                      .log_tests = log((double)planes * PP_CORE_WIDTHS * (double)n * (double)n / 2),
                      .found = {.memory = memory}};
    self.needed = log(pp_model_real(&result->model, "error_rate")) - self.log_tests;
    for (size_t i = 0; self.finders && i < workers; i++) {
        self.finders[i] = (pp_strip_finder){job, plane, self.taken, PP_NEW(memory, pp_offset, n)};
    }
    if (!self.finders || memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    PP_TRY(pp_propose_lines(job, memory, self.finders, self.proposals));
    PP_TRY(select_lines(job, memory, &self));
    for (size_t i = 0; i < self.found.count; i++) {
        const pp_tested_strip found = ((const pp_tested_strip *)self.found.items)[i];
        const double area = pp_strip_area_in(&found.strip, -found.strip.half_width,
                                             found.strip.half_width, &plane->window);
        PP_PUSH(lines, pp_line,
                ((pp_line){plane, found.strip, found.log_p + self.log_tests, found.rate * area}));
    }
    return memory->failed ? PP_FAIL_MEMORY(job->err) : PP_OK;
}
