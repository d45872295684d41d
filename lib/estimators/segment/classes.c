#include "estimators/segment/classes.h"

#include "numeric/special.h"
#include "runtime/scalar.h"

/* Fewer tiles draw a straight edge better, but each site is then held fast by a long side, and the
 * chains do not mix. */
#define NU_PER_ROOT_POINT 6.0

/* While the tiles settle, each step up is at least this multiple of the clutter's rate. A feature
 * then has 2.5 times the clutter's density, about the faintest that is found in a narrow band. */
#define SETTLING_STEP 1.5

/* What the tiles of each class hold between them, times the weight of the likelihood. */
typedef struct {
    double counts[PP_MOST_CLASSES][PP_MOST_KINDS], exposures[PP_MOST_CLASSES];
    double all_counts[PP_MOST_KINDS], all_exposure;
} totals;

static const pp_class_prior *prior_of(const pp_chain *chain)
{
    return chain->plan->model->prior;
}

static void derive(const pp_chain *chain, pp_class_state *state)
{
    double rates[PP_MOST_KINDS] = {0};
    for (size_t c = 0; c < chain->plan->model->classes; c++) {
        state->totals[c] = 0;
        for (size_t j = 0; j < prior_of(chain)->kinds; j++) {
            rates[j] += c == 0 || !state->none ? state->increments[c][j] : 0;
            state->log_rates[c][j] = log(rates[j]);
            state->totals[c] += rates[j];
        }
    }
}

/* The clutter starts below the mean rate of 1 and each step up above it. Both vary by up to a half,
 * so that the chains start apart. */
static void start(pp_chain *chain)
{
    pp_class_state *state = chain->state;
    for (size_t i = 0; i < PP_MOST_CLASSES * PP_MOST_KINDS; i++) {
        state->increments[i / PP_MOST_KINDS][i % PP_MOST_KINDS] =
            (i < PP_MOST_KINDS ? 0.5 : 1.5) * (1 + pp_random_uniform(&chain->random) / 2) /
            (double)prior_of(chain)->kinds;
    }
    derive(chain, state);
}

/* n log(rate) - rate * area. The paper prints the second term without its sign. */
static double log_likelihood(const pp_chain *chain, const pp_tile_contents *contents, size_t class_)
{
    const pp_class_state *state = chain->state;
    double sum = -state->totals[class_] * pp_exposure(chain, contents);
    for (size_t j = 0; j < prior_of(chain)->kinds; j++) {
        sum += contents->counts[j] * state->log_rates[class_][j];
    }
    return sum;
}

static double score(const pp_chain *chain, const pp_tile_contents *contents, size_t class_)
{
    return chain->weight * log_likelihood(chain, contents, class_);
}

static totals add_up(const pp_chain *chain)
{
    totals sum = {0};
    for (size_t place = 0; place < chain->voronoi.count; place++) {
        const pp_tile_contents *contents = pp_contents_at(chain, place);
        const size_t c = chain->classes[chain->voronoi.order[place]];
        sum.exposures[c] += chain->weight * pp_exposure(chain, contents);
        sum.all_exposure += chain->weight * pp_exposure(chain, contents);
        for (size_t j = 0; j < prior_of(chain)->kinds; j++) {
            sum.counts[c][j] += chain->weight * contents->counts[j];
            sum.all_counts[j] += chain->weight * contents->counts[j];
        }
    }
    return sum;
}

static double log_gamma_density(double x, double shape, double rate)
{
    return shape * log(rate * x) - log(x) - rate * x - pp_log_gamma(shape);
}

/* The joint log density of the points of kind j and their increments, if there is a feature. */
static double log_joint(const pp_chain *chain, const totals *sum, const pp_class_state *state,
                        size_t j)
{
    const pp_class_prior *prior = prior_of(chain);
    double rate = 0;
    double joint = 0;
    for (size_t c = 0; c < chain->plan->model->classes; c++) {
        rate += state->increments[c][j];
        joint += sum->counts[c][j] * log(rate) - sum->exposures[c] * rate +
                 log_gamma_density(state->increments[c][j], prior->shape, 1 / prior->scale);
    }
    return joint;
}

/* The rates of the classes are proposed each from its own gamma, as if they were not ordered. That
 * is close to their conditional distribution. Returns the log of the joint density over the
 * proposal's, for the increments in `state`, which it first draws if `fresh`. */
static double weigh_rates(pp_chain *chain, const totals *sum, pp_class_state *state, size_t j,
                          bool fresh)
{
    const pp_class_prior *prior = prior_of(chain);
    double proposal = 0;
    double below = 0;
    for (size_t c = 0; c < chain->plan->model->classes; c++) {
        const double shape = sum->counts[c][j] + prior->shape;
        const double rate = sum->exposures[c] + 1 / (prior->scale * (double)(c + 1));
        if (fresh) {
            state->increments[c][j] = pp_random_gamma(&chain->random, shape) / rate - below;
        }
        if (!(state->increments[c][j] > 0)) {
            return -INFINITY;
        }
        below += state->increments[c][j];
        proposal += log_gamma_density(below, shape, rate);
    }
    return log_joint(chain, sum, state, j) - proposal;
}

/* With only clutter, its rate is conjugate, and the other increments follow their prior. */
static void draw_plain_rates(pp_chain *chain, const totals *sum, pp_class_state *state)
{
    const pp_class_prior *prior = prior_of(chain);
    for (size_t c = 0; c < chain->plan->model->classes; c++) {
        for (size_t j = 0; j < prior->kinds; j++) {
            state->increments[c][j] =
                pp_random_gamma(&chain->random, prior->shape + (c == 0) * sum->all_counts[j]) /
                (1 / prior->scale + (c == 0) * sum->all_exposure);
        }
    }
}

static double log_plain_evidence(const pp_class_prior *prior, const totals *sum)
{
    double evidence = 0;
    for (size_t j = 0; j < prior->kinds; j++) {
        const double shape = prior->shape + sum->all_counts[j];
        evidence += pp_log_gamma(shape) - pp_log_gamma(prior->shape) -
                    shape * log(1 / prior->scale + sum->all_exposure) -
                    prior->shape * log(prior->scale);
    }
    return evidence;
}

/* A jump between "only clutter" and "a feature" on the same tiles, with new rates. */
static void switch_hypothesis(pp_chain *chain, const totals *sum, pp_class_state *state)
{
    const pp_class_prior *prior = prior_of(chain);
    pp_class_state featured = *state;
    double log_odds = log((1 - prior->none) / prior->none) - log_plain_evidence(prior, sum);
    for (size_t j = 0; j < prior->kinds; j++) {
        log_odds += weigh_rates(chain, sum, &featured, j, state->none);
    }
    if (log(pp_random_uniform(&chain->random)) < (state->none ? log_odds : -log_odds)) {
        featured.none = !state->none;
        *state = featured;
    }
}

/* The proposal above, then the paper's multiplicative steps, which work where rates nearly tie. */
static void update_rates(pp_chain *chain, const totals *sum, pp_class_state *state, size_t j)
{
    pp_class_state proposed = *state;
    const double log_ratio =
        weigh_rates(chain, sum, &proposed, j, true) - weigh_rates(chain, sum, state, j, false);
    if (pp_chain_accepts(chain, PP_RATES, log_ratio)) {
        *state = proposed;
    }
    const size_t c = pp_random_below(&chain->random, chain->plan->model->classes);
    const double before = state->increments[c][j];
    const double current = log_joint(chain, sum, state, j);
    /* The step in the log is up to three times a random scale. That runs from 1, for an increment
     * that the data hardly fix, down to the standard error of the class's log rate. */
    const double step = 3 * (2 * pp_random_uniform(&chain->random) - 1) *
                        pow(1 + sum->counts[c][j], -pp_random_uniform(&chain->random) / 2);
    state->increments[c][j] *= exp(step);
    if (!pp_chain_accepts(chain, PP_RATES, log_joint(chain, sum, state, j) - current + step)) {
        state->increments[c][j] = before;
    }
}

/* Burn-in assumes a feature: tiles that follow their prior would seldom find one that is there.
 * For the same reason the rates are kept apart until the tiles have settled. */
static void update(pp_chain *chain)
{
    pp_class_state *state = chain->state;
    const totals sum = add_up(chain);
    if (!chain->burning && prior_of(chain)->none > 0) {
        switch_hypothesis(chain, &sum, state);
    }
    if (state->none) {
        draw_plain_rates(chain, &sum, state);
    }
    for (size_t j = 0; !state->none && j < prior_of(chain)->kinds; j++) {
        update_rates(chain, &sum, state, j);
        for (size_t c = 1; chain->settling && c < chain->plan->model->classes; c++) {
            state->increments[c][j] =
                pp_max(state->increments[c][j], SETTLING_STEP * state->increments[0][j]);
        }
    }
    derive(chain, state);
}

static const char *const monitored[] = {"tiles",        "log_likelihood", "feature_area",
                                        "clutter_rate", "feature_rate",   NULL};

static void record(pp_chain *chain, pp_draw *draw)
{
    pp_class_state *state = chain->state;
    const double unit = chain->plan->unit_area;
    state->lowest = PP_MOST_CLASSES;
    for (size_t place = 0; place < chain->voronoi.count; place++) {
        state->lowest = pp_min_size(state->lowest,
                                    state->none ? 0 : chain->classes[chain->voronoi.order[place]]);
    }
    double area = 0;
    double expected = 0;
    draw->monitored[1] = -(double)chain->plan->total * log(unit);
    for (size_t place = 0; place < chain->voronoi.count; place++) {
        const pp_tile_contents *contents = pp_contents_at(chain, place);
        const size_t c = state->none ? 0 : chain->classes[chain->voronoi.order[place]];
        pp_drawn_tile *tile = (pp_drawn_tile *)draw->tiles.items + place;
        tile->rate = state->totals[c];
        tile->class_ = c > state->lowest ? c : 0;
        area += tile->class_ ? contents->area : 0;
        expected += tile->class_ ? contents->area * tile->rate : 0;
        draw->monitored[1] += log_likelihood(chain, contents, c);
    }
    draw->monitored[PP_FEATURE_AREA] = area;
    draw->monitored[PP_CLUTTER_RATE] = state->totals[state->lowest] / unit;
    draw->monitored[PP_FEATURE_RATE] = area > 0 ? expected / area / unit : 0;
}

pp_tile_model pp_class_model(const pp_class_prior *prior, size_t classes, double feature_share)
{
    pp_tile_model model = {monitored,
                           sizeof(pp_class_state),
                           prior,
                           classes,
                           {1 - feature_share},
                           NU_PER_ROOT_POINT,
                           start,
                           score,
                           update,
                           record};
    for (size_t c = 1; c < classes; c++) {
        model.class_priors[c] = feature_share / (double)(classes - 1);
    }
    return model;
}
