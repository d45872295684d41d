/* The search of Hall, Tajvidi and Malin (2006), section 2: strips of one size, at every point of a
 * grid and every step of an angle. */
#include "estimators/lines/search.h"

#include "numeric/order.h"

/* The two limits refuse settings that would take very long or fill the memory. The paper tests
 * 72,000 strips. */
#define MOST_STRIPS 1e8
enum { MOST_REJECTIONS = 1000000 };

/* A batch has a slot for each of its centres at each angle, so this bounds its memory. */
enum { CENTRES_PER_BATCH = 64 };

/* The points near the centre that one thread is testing, as offsets from that centre. */
typedef struct {
    pp_offset *found;
    double *xs, *ys;
} workspace;

typedef struct {
    const pp_job *job;
    const pp_plane *plane;
    double a, b, c; /* as in the paper: the strip's width, its length and the width of its core */
    double u, v;    /* the thresholds of rule 2.3 */
    double angle_step;
    bool mean_of_sides;
    size_t grid_size, angles;
    double log_tests;
    double *directions;
    workspace *workspaces;
    size_t first_centre;
    pp_rejection *batch; /* for each centre of a batch, each angle; a count of 0 if it passes */
} grid;

static size_t count_core(const workspace *near, size_t count, const pp_strip *strip)
{
    const double cosine = strip->direction[0];
    const double sine = strip->direction[1];
    double inside = 0;
    for (size_t i = 0; i < count; i++) {
        inside += fabs(near->ys[i] * cosine - near->xs[i] * sine) <= strip->half_width &&
                  fabs(near->xs[i] * cosine + near->ys[i] * sine) <= strip->half_length;
    }
    return (size_t)inside;
}

static void count_sides(const grid *self, const workspace *near, size_t count,
                        const pp_strip *strip, size_t *sides)
{
    const pp_strip centred = {.direction = {strip->direction[0], strip->direction[1]}};
    for (size_t i = 0; i < count; i++) {
        const pp_offset point = pp_strip_offset(&centred, near->xs[i], near->ys[i]);
        sides[point.across > 0] += fabs(point.along) <= self->b / 2 &&
                                   fabs(point.across) > self->c / 2 &&
                                   fabs(point.across) <= self->a / 2;
    }
}

/* Rule 2.3: reject if N(A) >= max(t + u sqrt(t log* t), v), for t the count that the sides imply.
 */
static void test_strip(const grid *self, const workspace *near, size_t count, pp_strip strip,
                       pp_rejection *out)
{
    const size_t core = count_core(near, count, &strip);
    out->counts[0] = 0;
    if ((double)core < self->v || core == 0) {
        return;
    }
    size_t sides[2] = {0, 0};
    count_sides(self, near, count, &strip, sides);
    const double side_width = (self->a - self->c) / 2;
    const double larger = (double)pp_max_size(sides[0], sides[1]);
    const double t =
        (self->mean_of_sides ? (double)(sides[0] + sides[1]) / 2 : larger) * self->c / side_width;
    const double critical = pp_max(t + self->u * sqrt(t * (t > exp(1) ? log(t) : 1)), self->v);
    if ((double)core >= critical) {
        const double log_p = pp_core_log_p((double)core, self->c, larger, side_width);
        *out = (pp_rejection){{self->plane, strip, log_p + self->log_tests, t},
                              .critical = critical,
                              .counts = {core, sides[0], sides[1]}};
    }
}

static void test_centre(void *context, size_t index, size_t worker)
{
    const grid *self = context;
    if (pp_job_is_cancelled(self->job)) {
        return;
    }
    const workspace *near = &self->workspaces[worker];
    const size_t centre = self->first_centre + index;
    const size_t row = centre / self->grid_size;
    const double radius = hypot(self->a, self->b) / 2 * (1 + 1e-9);
    pp_strip strip = {{((double)(centre % self->grid_size) + 0.5) / (double)self->grid_size,
                       ((double)row + 0.5) / (double)self->grid_size},
                      {1, 0},
                      radius,
                      radius};
    size_t count = 0;
    for (size_t i = pp_strip_gather(&strip, &self->plane->tree, near->found); i-- > 0;) {
        const double x = near->xs[count] = near->found[i].along;
        const double y = near->ys[count] = near->found[i].across;
        count += x * x + y * y <= radius * radius;
    }
    strip.half_length = self->b / 2;
    strip.half_width = self->c / 2;
    for (size_t angle = 0; angle < self->angles && !pp_job_is_cancelled(self->job); angle++) {
        pp_rejection *out = &self->batch[index * self->angles + angle];
        strip.direction[0] = self->directions[2 * angle];
        strip.direction[1] = self->directions[2 * angle + 1];
        test_strip(self, near, count, strip, out);
        out->degrees = (double)angle * self->angle_step;
    }
}

static pp_status read_settings(const pp_model *model, const pp_plane *plane, grid *self,
                               pp_error *err)
{
    *self = (grid){.plane = plane,
                   .a = pp_model_real(model, "strip_width"),
                   .b = pp_model_real(model, "strip_length"),
                   .c = pp_model_real(model, "core_width"),
                   .u = pp_model_real(model, "u"),
                   .v = pp_model_real(model, "v"),
                   .angle_step = pp_model_real(model, "angle_step"),
                   .mean_of_sides = pp_model_size(model, "sides") == 1,
                   .grid_size = pp_model_size(model, "grid_size")};
    self->angles = (size_t)ceil(180 / self->angle_step - 1e-9);
    if (self->c >= self->a) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "core_width is %g, which leaves no sides in a strip_width of %g: lower the "
                       "one or raise the other",
                       self->c, self->a);
    }
    if (pp_model_is_given(model, "v") && pp_model_is_given(model, "w")) {
        return PP_FAIL(err, PP_OUT_OF_RANGE, "v and w both set the least count: give only one");
    }
    if (pp_model_is_given(model, "w")) {
        self->v = pp_model_real(model, "w") * log((double)plane->tree.n / plane->window.area);
    }
    const double strips = (double)self->grid_size * (double)self->grid_size * (double)self->angles;
    if (strips > MOST_STRIPS) {
        return PP_FAIL(err, PP_LIMIT_EXCEEDED,
                       "that is %.0f strips, over the limit of %.0f: lower grid_size or raise "
                       "angle_step",
                       strips, MOST_STRIPS);
    }
    self->log_tests = log(strips);
    return PP_OK;
}

static void allocate(pp_arena *memory, size_t workers, grid *self)
{
    const size_t n = self->plane->tree.n;
    self->batch = PP_NEW(memory, pp_rejection, CENTRES_PER_BATCH * self->angles);
    self->directions = PP_NEW(memory, double, 2 * self->angles);
    self->workspaces = PP_NEW(memory, workspace, workers);
    for (size_t i = 0; i < workers && !memory->failed; i++) {
        self->workspaces[i] = (workspace){PP_NEW(memory, pp_offset, n), PP_NEW(memory, double, n),
                                          PP_NEW(memory, double, n)};
    }
    for (size_t i = 0; i < self->angles && !memory->failed; i++) {
        self->directions[2 * i] = cos((double)i * self->angle_step * PP_PI / 180);
        self->directions[2 * i + 1] = sin((double)i * self->angle_step * PP_PI / 180);
    }
}

/* Goes through the strips, the most significant first. Each is a new line unless half of its points
 * are in earlier lines. */
static void merge_strips(pp_arena *memory, const grid *self, const pp_rejection *strips,
                         size_t count, pp_list *lines)
{
    pp_offset *found = self->workspaces->found;
    pp_ranked *order = PP_NEW(memory, pp_ranked, count);
    uint8_t *taken = PP_NEW(memory, uint8_t, self->plane->tree.n);
    if (memory->failed) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (pp_ranked){-strips[i].line.log_p, i};
    }
    pp_sort_ranked(order, count);
    for (size_t i = 0; i < count && !pp_job_is_cancelled(self->job); i++) {
        const pp_line *line = &strips[order[i].index].line;
        const size_t members = pp_strip_gather(&line->strip, &self->plane->tree, found);
        size_t shared = 0;
        for (size_t m = 0; m < members; m++) {
            shared += taken[found[m].position];
        }
        if (2 * shared < members) {
            for (size_t m = 0; m < members; m++) {
                taken[found[m].position] = 1;
            }
            PP_PUSH(lines, pp_line, *line);
        }
    }
}

pp_status pp_search_grid(const pp_job *job, pp_arena *memory, const pp_result *result,
                         const pp_plane *plane, size_t planes, pp_list *lines, pp_list *rejections)
{
    grid self;
    PP_TRY(read_settings(&result->model, plane, &self, job->err));
    self.job = job;
    self.log_tests += log((double)planes);
    allocate(memory, pp_pool_size(job->pool), &self);
    const size_t centres = self.grid_size * self.grid_size;
    const size_t earlier = rejections->count;
    for (; self.first_centre < centres && !memory->failed; self.first_centre += CENTRES_PER_BATCH) {
        const size_t count = pp_min_size(CENTRES_PER_BATCH, centres - self.first_centre);
        pp_pool_run(job->pool, count, test_centre, &self);
        PP_TRY(pp_job_check(job));
        for (size_t i = 0; i < count * self.angles; i++) {
            if (self.batch[i].counts[0] > 0) {
                PP_PUSH(rejections, pp_rejection, self.batch[i]);
            }
        }
        if (rejections->count > MOST_REJECTIONS) {
            return PP_FAIL(job->err, PP_LIMIT_EXCEEDED, "over %d strips reject: raise u or v",
                           MOST_REJECTIONS);
        }
        pp_job_progress(job, (double)self.first_centre / (double)centres);
        if (pp_job_should_wrap_up(job)) {
            break;
        }
    }
    if (rejections->count > earlier && !memory->failed) {
        merge_strips(memory, &self, (const pp_rejection *)rejections->items + earlier,
                     rejections->count - earlier, lines);
    }
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    return pp_job_check(job);
}
