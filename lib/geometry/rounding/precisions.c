/* The rows are taken as a mixture. Each was rounded to one of a list of customary steps, or only to
 * the grain of its column. Rounding to a step s gathers on one value what would have been spread
 * over s / grain values, so a multiple of s is that many times as likely, whatever the density of
 * the points. EM estimates the shares, and each row then gets its most probable step.
 *
 * A fine value that is round by chance stays fine, unless most such values are really coarse. With
 * two axes it must be round on both. */
#include "geometry/rounding/precisions.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/rounding/grid.h"
#include "numeric/order.h"
#include "runtime/arena.h"
#include "runtime/scalar.h"

#include <float.h>
#include <math.h>

/* The customary steps are these, times a power of ten. */
static const double decimal_steps[] = {5, 2.5, 2, 1};

/* And ten, five and one minutes, a tenth and a hundredth of a minute, and a second. Whole minutes
 * may also have been printed to fewer decimals than later rows. */
static const pp_precision angular_steps[] = {
    {.step = 1 / 6.0},
    {.step = 1 / 12.0},
    {.step = 1 / 60.0},
    {.step = 1 / 600.0},
    {.step = 1 / 3600.0},
    {.step = 1 / 6000.0},
    {.step = 1 / 60.0, .printed = 1e-2},
    {.step = 1 / 60.0, .printed = 1e-3},
    {.step = 1 / 60.0, .printed = 1e-4},
};

/* Multiples of 2.5 grains, once printed, are those of a minute printed to two decimals. So the
 * steps between these bounds, in grains, are not tried. */
#define LEAST_AMBIGUOUS_STEP 2.4
#define GREATEST_AMBIGUOUS_STEP 2.6

/* The closest step to the grain that can be told from it is a minute printed to two decimals, at
 * 1.67 grains. */
#define LEAST_STEP_IN_GRAINS 1.5

/* A precision is kept if the places that it explains exceed chance by so many standard deviations.
 * That takes at least ten places. */
#define LEAST_DEVIATIONS 3.0

/* With fewer rows than this share, a fine step is an exception and not the column's usual one. */
#define USUAL_SHARE 0.1

enum {
    /* Up to four common values may be defaults, such as depths of 5 and 10 km, or exact lines. A
     * step must show on more multiples than that. */
    FEWEST_MULTIPLES = 5,
    /* Powers of ten that are tried. The last is near the least step that is ever used. */
    DECADES = 7,
    /* The share of a step that explains nothing halves, or better, at each iteration. */
    ITERATIONS = 30,
};

typedef struct {
    pp_points sample;
    pp_precisions *found;
    double *sorted[2];
    double *weights; /* of the points in the sample */
    uint32_t *first; /* for each, the first that coincides with it */
    double *ratios;  /* for each, its likelihood under each precision over that of a fine row */
} mixture;

static double distance_to_multiple(double value, double step)
{
    return fabs(value - step * rint(value / step));
}

/* 1 on a multiple of the step, and falling to 0 at `reach` from it. With the grain as the reach,
 * the values about one multiple sum to 1, so it does not matter how that multiple was printed. */
static double closeness(double value, const pp_precision *precision, double reach)
{
    if (precision->printed == 0) {
        return pp_max(1 - distance_to_multiple(value, precision->step) / reach, 0);
    }
    return pp_max(1 - distance_to_multiple(value, precision->printed) / reach, 0) *
           pp_max(1 - distance_to_multiple(value, precision->step) / precision->printed, 0);
}

static double joint_closeness(const pp_precisions *self, const pp_precision *precision,
                              const double *point, double reach_in_grains)
{
    double product = 1;
    for (size_t a = 0; a < self->axis_count && product > 0; a++) {
        if (precision->rounds[a]) {
            product *=
                closeness(point[self->axes[a]], precision, reach_in_grains * self->grains[a]);
        }
    }
    return product;
}

static double likelihood_ratio(const pp_precisions *self, const pp_precision *precision,
                               const double *point)
{
    double ratio = joint_closeness(self, precision, point, 1);
    for (size_t a = 0; a < self->axis_count && ratio > 0; a++) {
        if (precision->rounds[a]) {
            ratio *= precision->step / self->grains[a];
        }
    }
    return ratio;
}

static size_t count_equal(const double *sorted, size_t count, double value)
{
    return pp_count_below(sorted, count, nextafter(value, INFINITY)) -
           pp_count_below(sorted, count, value);
}

/* Lowers the weights, so that no value of the axis counts for more than the fifth most common.
 * Returns whether the axis has ties. */
static bool discount_defaults(mixture *self, size_t which)
{
    const size_t n = self->sample.n;
    const double *sorted = self->sorted[which];
    double commonest[FEWEST_MULTIPLES + 1] = {0}; /* rising; the first is scratch */
    for (size_t i = 0; i < n;) {
        const size_t ties = count_equal(sorted + i, n - i, sorted[i]);
        if ((double)ties > commonest[1]) {
            commonest[0] = (double)ties;
            pp_sort_reals(commonest, FEWEST_MULTIPLES + 1);
        }
        i += ties;
    }
    const double cap = pp_max(commonest[1], 1);
    const bool tied = commonest[FEWEST_MULTIPLES] > 1;
    for (size_t i = 0; i < n && tied; i++) {
        const double value = pp_point(self->sample, i)[self->found->axes[which]];
        self->weights[i] = pp_min(self->weights[i], cap / (double)count_equal(sorted, n, value));
    }
    return tied;
}

static bool shows_on_axis(const mixture *self, size_t which, const pp_precision *precision)
{
    const double grain = self->found->grains[which];
    const double *sorted = self->sorted[which];
    const double grains = precision->step / grain;
    if (grains < LEAST_STEP_IN_GRAINS ||
        (grains > LEAST_AMBIGUOUS_STEP && grains < GREATEST_AMBIGUOUS_STEP) ||
        (precision->printed > 0 && precision->printed < LEAST_STEP_IN_GRAINS * grain)) {
        return false;
    }
    size_t multiples = 0;
    double last = -INFINITY;
    for (size_t i = 0; i < self->sample.n && multiples < FEWEST_MULTIPLES; i++) {
        if (sorted[i] - last > precision->step / 2 && closeness(sorted[i], precision, grain) > 0) {
            multiples++;
            last = sorted[i];
        }
    }
    return multiples == FEWEST_MULTIPLES;
}

/* Whether the multiples hold over twice as many points as the values next to them. Tight clusters
 * about round numbers fill the multiples too, but they fill those neighbours as well. */
static bool stands_out(const mixture *self, const pp_precision *precision)
{
    double narrow = 0;
    double wide = 0;
    for (size_t i = 0; i < self->sample.n; i++) {
        const double *point = pp_point(self->sample, i);
        const double near = joint_closeness(self->found, precision, point, 2);
        if (near > 0) {
            wide += self->weights[i] * near;
            narrow += self->weights[i] * joint_closeness(self->found, precision, point, 1);
        }
    }
    /* Twice the reach takes in 2 values' worth on one axis, and 4 on two. */
    const double neighbours = precision->rounds[0] && precision->rounds[1] ? 3 : 1;
    const double expected = (wide - narrow) / neighbours;
    return narrow > 2 * expected && narrow - expected > LEAST_DEVIATIONS * sqrt(narrow);
}

/* Lists the step for both axes together, and for each alone, where it may apply. */
static void propose(mixture *self, pp_precision precision)
{
    static const bool choices[][2] = {{true, true}, {true, false}, {false, true}};
    pp_precisions *found = self->found;
    const bool shows[2] = {shows_on_axis(self, 0, &precision),
                           found->axis_count == 2 && shows_on_axis(self, 1, &precision)};
    for (size_t c = 0; c < PP_COUNT_OF(choices) && found->count < PP_MOST_PRECISIONS; c++) {
        precision.rounds[0] = choices[c][0];
        precision.rounds[1] = choices[c][1];
        const bool possible = (shows[0] || !choices[c][0]) && (shows[1] || !choices[c][1]);
        if (possible && stands_out(self, &precision)) {
            found->coarse[found->count++] = precision;
        }
    }
}

static void propose_all(mixture *self)
{
    double range = 0;
    for (size_t a = 0; a < self->found->axis_count; a++) {
        range = pp_max(range, self->sorted[a][self->sample.n - 1] - self->sorted[a][0]);
    }
    if (range < 1 / PP_MAX_COORDINATE) {
        return;
    }
    for (size_t i = 0; i < PP_COUNT_OF(angular_steps); i++) {
        propose(self, angular_steps[i]);
    }
    const double top = floor(log10(range / (FEWEST_MULTIPLES - 1)));
    for (int decade = 0; decade < DECADES; decade++) {
        for (size_t i = 0; i < PP_COUNT_OF(decimal_steps); i++) {
            propose(self, (pp_precision){.step = decimal_steps[i] * pow(10, top - decade)});
        }
    }
}

static double density_of(const pp_precisions *found, const double *ratios)
{
    double density = found->fine_share;
    for (size_t k = 0; k < found->count; k++) {
        density += found->coarse[k].share * ratios[k];
    }
    return density;
}

static void update_shares(mixture *self)
{
    pp_precisions *found = self->found;
    double sums[PP_MOST_PRECISIONS] = {0};
    double fine = 0;
    double total = 0;
    for (size_t i = 0; i < self->sample.n; i++) {
        const double *ratios = self->ratios + i * found->count;
        const double factor = self->weights[i] / density_of(found, ratios);
        for (size_t k = 0; k < found->count; k++) {
            sums[k] += factor * ratios[k];
        }
        fine += factor;
        total += self->weights[i];
    }
    /* The fine share stays above 0, so that every point has a density. */
    found->fine_share = pp_max(found->fine_share * fine / total, DBL_EPSILON);
    for (size_t k = 0; k < found->count; k++) {
        found->coarse[k].share *= sums[k] / total;
    }
}

static void estimate_shares(mixture *self)
{
    pp_precisions *found = self->found;
    found->fine_share = 1 / (double)(found->count + 1);
    for (size_t k = 0; k < found->count; k++) {
        found->coarse[k].share = found->fine_share;
        for (size_t i = 0; i < self->sample.n; i++) {
            self->ratios[i * found->count + k] =
                likelihood_ratio(found, &found->coarse[k], pp_point(self->sample, i));
        }
    }
    for (int iteration = 0; iteration < ITERATIONS && found->count > 0; iteration++) {
        update_shares(self);
    }
}

/* The index of a point's most probable precision, or `count` if it is most probably fine. */
static size_t most_probable(const pp_precisions *self, const double *ratios)
{
    size_t best = self->count;
    double highest = self->fine_share;
    for (size_t k = 0; k < self->count; k++) {
        if (self->coarse[k].share * ratios[k] > highest) {
            highest = self->coarse[k].share * ratios[k];
            best = k;
        }
    }
    return best;
}

/* Counts places and not rows, since copies of a row that is round by chance are no evidence. */
static void drop_unsupported(mixture *self)
{
    pp_precisions *found = self->found;
    double places[PP_MOST_PRECISIONS] = {0};
    double explained[PP_MOST_PRECISIONS] = {0};
    for (size_t i = 0; i < self->sample.n; i++) {
        const double *ratios = self->ratios + i * found->count;
        const size_t k = most_probable(found, ratios);
        if (k < found->count && self->first[i] == i) {
            places[k]++;
            explained[k] += found->coarse[k].share * ratios[k] / density_of(found, ratios);
        }
    }
    size_t kept = 0;
    for (size_t k = 0; k < found->count; k++) {
        if (explained[k] > LEAST_DEVIATIONS * sqrt(places[k])) {
            found->coarse[kept++] = found->coarse[k];
        }
    }
    found->count = kept;
}

static pp_status fit_mixture(const pp_job *job, pp_arena *memory, mixture *self)
{
    const size_t n = self->sample.n;
    self->ratios = PP_NEW(memory, double, n * self->found->count);
    self->first = PP_NEW(memory, uint32_t, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(self->sample, self->first, &distinct, job->err));
    estimate_shares(self);
    drop_unsupported(self);
    PP_TRY(pp_job_check(job));
    estimate_shares(self);
    return PP_OK;
}

static pp_status find_precisions(const pp_job *job, pp_arena *memory, mixture *self)
{
    const size_t n = self->sample.n;
    pp_precisions *found = self->found;
    self->weights = PP_NEW(memory, double, n);
    self->sorted[0] = PP_NEW(memory, double, n);
    self->sorted[1] = PP_NEW(memory, double, n);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    for (size_t i = 0; i < n; i++) {
        self->weights[i] = 1;
    }
    bool tied = false;
    for (size_t a = 0; a < found->axis_count; a++) {
        for (size_t i = 0; i < n; i++) {
            self->sorted[a][i] = pp_point(self->sample, i)[found->axes[a]];
        }
        pp_sort_reals(self->sorted[a], n);
        found->grains[a] = pp_column_grain(self->sorted[a], n);
        tied |= discount_defaults(self, a);
    }
    if (tied) {
        propose_all(self);
    }
    PP_TRY(pp_job_check(job));
    return found->count > 0 ? fit_mixture(job, memory, self) : PP_OK;
}

pp_status pp_find_precisions(const pp_job *job, pp_points sample, pp_precisions *self)
{
    pp_arena memory = {0};
    self->count = 0;
    const pp_status status =
        find_precisions(job, &memory, &(mixture){.sample = sample, .found = self});
    pp_arena_release(&memory);
    return status;
}

static double step_on_axis(const pp_precisions *self, size_t k, size_t which)
{
    if (k < self->count && self->coarse[k].rounds[which]) {
        return self->coarse[k].step;
    }
    return self->grains[which];
}

void pp_precisions_of_point(const pp_precisions *self, const double *point, double *steps)
{
    double ratios[PP_MOST_PRECISIONS];
    for (size_t k = 0; k < self->count; k++) {
        ratios[k] = likelihood_ratio(self, &self->coarse[k], point);
    }
    const size_t best = most_probable(self, ratios);
    for (size_t a = 0; a < self->axis_count; a++) {
        steps[self->axes[a]] = step_on_axis(self, best, a);
    }
}

double pp_usual_step(const pp_precisions *self, size_t which)
{
    double usual = INFINITY;
    for (size_t k = 0; k <= self->count; k++) {
        const double step = step_on_axis(self, k, which);
        double share_as_fine = self->fine_share;
        for (size_t other = 0; other < self->count; other++) {
            if (step_on_axis(self, other, which) <= step) {
                share_as_fine += self->coarse[other].share;
            }
        }
        if (share_as_fine >= USUAL_SHARE) {
            usual = pp_min(usual, step);
        }
    }
    return usual;
}
