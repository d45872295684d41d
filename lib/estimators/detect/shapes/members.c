#include "estimators/detect/shapes/members.h"

#include "engines/gaussian/gaussian.h"
#include "numeric/linalg.h"

#include <math.h>
#include <string.h>

/* A point that is less likely than this to belong would cost time and change nothing. */
#define LEAST_PROBABILITY 0.03
/* An extent rests on the quantiles that leave this share of the weight at each end. */
#define EXTENT_TAIL 0.02
/* Where the members at an end are on average less likely than this to belong, they are the fringe
 * of something denser, and do not show how far the others reach. */
#define LEAST_AT_END 0.33
/* The scatter is kept above this share of the location errors, which cannot resolve less. */
#define LEAST_NET_SCATTER 0.05
/* A plane or a steady bend takes this many degrees of freedom from the residuals. */
#define FITTED_TERMS 3.0
#define HALVINGS ((size_t)10) /* which find a share to one part in 500 */
#define SCATTER_STEPS ((size_t)4)
/* The formulas for standard errors take the members' probabilities as known, but those come from
 * the same points. These factors bring the intervals near their stated coverage (./run bench
 * faults). */
#define SLOPE_INFLATION 1.1
#define SCATTER_INFLATION 1.15
#define EXTENT_INFLATION 1.3

static double probability_at(const pp_change *pieces, const double *background, size_t at)
{
    const double own = pieces->fit->scratch_at[at];
    return pp_min(own / (background ? background[at] + own : pieces->fit->total_at[at]), 1);
}

/* Takes every `stride`th point that may belong. With no room for them it only counts. */
static size_t take_members(const pp_change *pieces, const double *background, size_t stride,
                           pp_member *items)
{
    const pp_intensity_fit *fit = pieces->fit;
    size_t seen = 0;
    size_t taken = 0;
    for (size_t leaf = 0; leaf < pieces->leaves.count; leaf++) {
        const size_t end = pp_leaf_end(&pieces->leaves, leaf);
        for (size_t at = pieces->leaves.firsts[leaf]; at < end; at++) {
            const double probability = probability_at(pieces, background, at);
            if (probability < LEAST_PROBABILITY || seen++ % stride != 0) {
                continue;
            }
            if (items) {
                items[taken].weight = (double)stride * probability * fit->weights[at];
                items[taken].precision = items[taken].weight;
                items[taken].probability = probability;
                items[taken].error = pp_fit_error_at(fit, at);
                pp_kdtree_point(&fit->sites.tree, at, items[taken].point);
            }
            taken++;
        }
    }
    return taken;
}

pp_members pp_members_of(pp_arena *memory, const pp_change *pieces, const double *background,
                         size_t most)
{
    const size_t all = take_members(pieces, background, 1, NULL);
    const size_t room = pp_min_size(all, most);
    pp_members members = {.dim = pieces->fit->dim,
                          .items = PP_NEW(memory, pp_member, room),
                          .slots = PP_NEW(memory, pp_ranked, room)};
    if (!memory->failed && all > 0) {
        members.count = take_members(pieces, background, pp_groups_for(all, most), members.items);
    }
    return members;
}

double pp_members_weight(const pp_members *members)
{
    double points = 0;
    for (size_t i = 0; i < members->count; i++) {
        points += members->items[i].weight;
    }
    return points;
}

double pp_member_blur(const pp_member *member, size_t dim, const double *direction)
{
    double variance = 0;
    for (size_t i = 0; i < dim && member->error; i++) {
        variance += direction[i] * pp_dot(member->error + i * dim, direction, dim);
    }
    return pp_max(variance, 0);
}

/* The information about s^2. What is not known of which members belong takes from it (Louis 1982).
 */
static double information_of(const pp_members *members, double codimension, double scatter)
{
    double complete = 0;
    double missing = 0;
    for (size_t i = 0; i < members->count; i++) {
        const pp_member *member = &members->items[i];
        const double variance = scatter * scatter + member->blur;
        const double score = codimension * (member->squared / variance - 1) / 2;
        complete += member->precision / variance * codimension / 2;
        missing += member->precision / variance * (1 - member->probability) * score * score;
    }
    return pp_max(complete - missing, complete / 4);
}

/* Fisher's scoring for s^2, when each squared distance has the mean s^2 + blur. */
pp_estimate pp_members_scatter(const pp_members *members, size_t codimension, double scatter)
{
    for (size_t step = 0; step < SCATTER_STEPS; step++) {
        double total = 0;
        double squared = 0;
        double blur = 0;
        double weight = 0;
        for (size_t i = 0; i < members->count; i++) {
            pp_member *member = &members->items[i];
            const double variance = scatter * scatter + member->blur;
            const bool outlying = member->squared > PP_OUTLYING * PP_OUTLYING * variance;
            member->precision = outlying ? 0 : member->weight / variance;
            total += member->precision / variance;
            squared += member->precision / variance * member->squared;
            blur += member->precision / variance * member->blur;
            weight += outlying ? 0 : member->weight;
        }
        if (!(total > 0)) {
            return (pp_estimate){scatter, scatter};
        }
        squared *= weight / pp_max(weight - FITTED_TERMS, weight / 2);
        const double least =
            pp_max(LEAST_NET_SCATTER * sqrt(pp_min(blur, squared) / total), pp_least_sd(0));
        scatter = sqrt(pp_max((squared - blur) / total, least * least));
    }
    /* That of the root, to first order, unless the variance is known worse than to its own size. */
    const double variance_error =
        SCATTER_INFLATION / sqrt(information_of(members, (double)codimension, scatter));
    return (pp_estimate){scatter, pp_min(variance_error / (2 * scatter), sqrt(variance_error))};
}

/* The slots are sorted from the highest. Returns the score that has `weight` above it. */
static double score_below(const pp_members *members, size_t count, double weight)
{
    double above = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const double own = members->items[members->slots[i].index].weight;
        const double next = members->items[members->slots[i + 1].index].weight;
        const double share = (weight - above - own / 2) / ((own + next) / 2);
        if (share < 1) {
            return members->slots[i].score +
                   pp_max(share, 0) * (members->slots[i + 1].score - members->slots[i].score);
        }
        above += own;
    }
    return members->slots[count - 1].score;
}

/* How many of the sorted slots, from the first or from the last, are doubtful as a group. */
static size_t count_doubtful(const pp_members *members, size_t count, bool from_last)
{
    size_t doubtful = 0;
    double sum = 0;
    double lowest = 0;
    for (size_t i = 0; 2 * i + 2 < count; i++) {
        sum += members->items[members->slots[from_last ? count - 1 - i : i].index].probability -
               LEAST_AT_END;
        if (sum < lowest) {
            lowest = sum;
            doubtful = i + 1;
        }
    }
    return doubtful;
}

/* Leaves the slots of the members that count, from the highest score, and returns how many. */
static size_t sort_members(const pp_members *members)
{
    size_t count = 0;
    for (size_t i = 0; i < members->count; i++) {
        if (members->items[i].precision > 0) {
            members->slots[count++] = (pp_ranked){members->slots[i].score, i};
        }
    }
    pp_sort_ranked(members->slots, count);
    const size_t first = count_doubtful(members, count, false);
    count -= first + count_doubtful(members, count, true);
    memmove(members->slots, members->slots + first, count * sizeof *members->slots);
    return count;
}

pp_estimate pp_members_extent(const pp_members *members, double most_beyond, double ends[2])
{
    const size_t count = sort_members(members);
    ends[0] = ends[1] = 0;
    if (count < 2) {
        return (pp_estimate){0, 0};
    }
    double total = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = members->items[members->slots[i].index].weight;
        total += weight;
        squares += weight * weight;
    }
    /* The outermost of N even points leaves 1 / (N + 1) beyond it. */
    const double points = total * total / squares;
    const double tail = pp_max(pp_min(EXTENT_TAIL, most_beyond / points), 1 / (points + 1));
    const double high = score_below(members, count, tail * total);
    const double low = score_below(members, count, (1 - tail) * total);
    const double margin = (high - low) * pp_min(tail / (1 - 2 * tail), 1);
    ends[0] = low - margin;
    ends[1] = high + margin;
    /* A quantile's share has the binomial error, and the spacing of the points turns that into a
     * distance. The spacing is measured over four such errors inward. Each end is also out by the
     * margin's own guess at one spacing. */
    const double error = hypot(sqrt(tail / points), 1 / points);
    const double inward = pp_min(4 * error, 0.5 - pp_min(tail, 0.4));
    const double high_span = high - score_below(members, count, (tail + inward) * total);
    const double low_span = score_below(members, count, (1 - tail - inward) * total) - low;
    return (pp_estimate){ends[1] - ends[0],
                         EXTENT_INFLATION * hypot(high_span, low_span) * error / inward};
}

static double offset_of(const pp_member *member, size_t dim, const double *origin,
                        const double *direction)
{
    double offset = 0;
    for (size_t j = 0; j < dim; j++) {
        offset += (member->point[j] - origin[j]) * direction[j];
    }
    return offset;
}

pp_estimate pp_members_extent_along(const pp_members *members, const double *origin,
                                    const double *direction, double ends[2])
{
    for (size_t i = 0; i < members->count; i++) {
        members->slots[i].score = offset_of(&members->items[i], members->dim, origin, direction);
    }
    return pp_members_extent(members, INFINITY, ends);
}

/* Subtracts `factor` times the errors from a covariance, or as much of that as leaves it positive.
 * Errors that are overstated would otherwise turn the thinnest axis towards their own longest. */
static void take_out_errors(size_t dim, const double *errors, double factor, double *covariance)
{
    double taken = 0;
    double step = factor;
    for (size_t halving = 0; halving < HALVINGS && taken < factor; halving++) {
        double trial[PP_SPACE * PP_SPACE] = {0};
        for (size_t j = 0; j < dim * dim; j++) {
            trial[j] = covariance[j] - (taken + step) * errors[j];
        }
        taken += pp_cholesky(dim, trial, 0) ? step : 0;
        step /= 2;
    }
    for (size_t j = 0; j < dim * dim; j++) {
        covariance[j] -= taken * errors[j];
    }
}

bool pp_members_principal_axes(const pp_members *members, pp_piece *shape)
{
    const size_t dim = members->dim;
    double moments[PP_MOMENTS] = {0};
    double errors[PP_SPACE * PP_SPACE] = {0};
    for (size_t i = 0; i < members->count; i++) {
        const pp_member *member = &members->items[i];
        pp_sums_add(dim, members->items[0].point, member->point, member->precision, moments);
        for (size_t j = 0; j < dim * dim && member->error; j++) {
            errors[j] += member->precision * member->error[j];
        }
    }
    if (!(moments[0] > 0)) {
        return false;
    }
    pp_moments_from_sums(dim, members->items[0].point, moments);
    take_out_errors(dim, errors, 1 / moments[0], PP_COVARIANCE(moments, dim));
    return pp_piece_set_axes(shape, dim, moments);
}

double pp_members_slope_error(const pp_members *members, const double *origin, const double *along,
                              const double *across)
{
    double leverage = 0;
    double scatter = 0;
    double points = 0;
    for (size_t i = 0; i < members->count; i++) {
        const pp_member *member = &members->items[i];
        const double x = offset_of(member, members->dim, origin, along);
        const double y = offset_of(member, members->dim, origin, across);
        /* What is not known of whether it belongs takes from the information (Louis 1982). */
        const double score_squared = member->precision / member->weight * member->squared;
        leverage +=
            member->precision * x * x *
            (1 - (1 - member->probability) * pp_min(score_squared, PP_OUTLYING * PP_OUTLYING));
        scatter += member->precision * member->precision * x * x * y * y;
        points += member->precision > 0 ? member->weight : 0;
    }
    /* Fitted residuals are too small, and a few of them give a rough estimate. This allows for
     * both, about as Student's t does. */
    const double inflation = points / pp_max(points - 2 * (double)members->dim, 1);
    return leverage > 0 ? SLOPE_INFLATION * sqrt(scatter) / leverage * pp_max(inflation, 1)
                        : INFINITY;
}
