#include "engines/tiling/tiling.h"

#include "geometry/neighbours/coincident.h"
#include "geometry/shapes/extent.h"
#include "runtime/scalar.h"

#include <string.h>

/* Of each place, on average. */
#define MOST_COPIES ((size_t)500)

static const char *const move_names[PP_MOVE_KINDS] = {"shift", "jump", "shift all", "birth",
                                                      "death", "flip", "rates"};

pp_status pp_tiling_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           pp_result *result, pp_dithered *dithered, pp_chain_plan *plan)
{
    const pp_model *model = &result->model;
    if (result->dim != 2) {
        return PP_FAIL(job->err, PP_UNSUPPORTED,
                       "%s works in two dimensions, and the points have %zu: choose two columns",
                       model->method->name, result->dim);
    }
    PP_TRY(pp_dither(job, memory, data, pp_model_real_or(model, "resolution", -1), dithered,
                     &result->window));
    plan->resolution = dithered->resolution.coarsest;
    uint32_t *first = PP_NEW(memory, uint32_t, data->points.n);
    return first ? pp_find_coincident(data->points, first, &plan->places, job->err)
                 : PP_FAIL_MEMORY(job->err);
}

/* Takes an even sample if the points are very many copies of a few places. Where in its cell a copy
 * lies is not known, so more of them would only sharpen edges that the rounding has made. */
static void sample_copies(pp_arena *memory, pp_result *result, pp_chain_plan *plan)
{
    const pp_points all = plan->points;
    const size_t count = MOST_COPIES * plan->places;
    plan->kept_share = 1;
    if (all.n <= count || plan->copies) {
        return;
    }
    double *coords = PP_NEW(memory, double, 2 * count);
    uint8_t *kinds = PP_NEW(memory, uint8_t, count);
    for (size_t i = 0; i < count && !memory->failed; i++) {
        const double *point = pp_scattered_point(all, i);
        memcpy(coords + 2 * i, point, 2 * sizeof *coords);
        kinds[i] = plan->kinds ? plan->kinds[(point - all.coords) / 2] : 0;
    }
    plan->points = (pp_points){coords, count, 2};
    plan->kinds = kinds;
    plan->total = count;
    plan->kept_share = (double)count / (double)all.n;
    pp_result_warn(
        result,
        "The %zu points lie on only %zu places, so the map was made from a sample of %zu of them.",
        all.n, plan->places, count);
}

void pp_tiling_plan(pp_arena *memory, pp_points points, pp_result *result, pp_chain_plan *plan)
{
    const pp_model *model = &result->model;
    plan->points = points;
    plan->total = 0;
    for (size_t i = 0; i < points.n; i++) {
        plan->total += plan->copies ? plan->copies[i] : 1;
    }
    plan->window = result->window;
    plan->fixed_tiles = pp_model_size_or(model, "tiles", 0);
    /* The default is at most half the limit on tiles, which leaves the count room to vary. */
    plan->least_nu = pp_model_real_or(
        model, "nu",
        pp_min(plan->model->nu_per_root_point * sqrt((double)plan->places), PP_MOST_TILES / 2.0));
    plan->nu_tail = pp_model_real(model, "nu_tail");
    plan->unit_area = plan->window->volume / (double)plan->total;
    /* The least area is kept positive so that rates stay finite, and is at most the whole
     * window. */
    plan->least_area =
        pp_clamp(pp_model_real_or(model, "min_area", plan->unit_area / 100) / plan->unit_area,
                 1e-12, (double)plan->total);
    plan->weight = pp_model_real(model, "likelihood_weight");
    sample_copies(memory, result, plan);
}

double pp_relative_rate(const pp_chain_plan *plan, double rate)
{
    return pp_clamp(rate * plan->unit_area, 1e-12, 1e12);
}

/* Burn-in grows with the square root of the places, as the default number of tiles does. Its
 * constant part, and the least length of a run, give small patterns some hundreds of moves for each
 * tile. The cap on moves bounds the time of a run that does not converge. */
static pp_schedule read_schedule(const pp_model *model, size_t places)
{
    const size_t usual_burn_in = 10000 + (size_t)(1000 * sqrt((double)places));
    const double needed =
        pp_max(pp_model_real(model, "min_moves"), 2 * pp_model_real_or(model, "burn_in", 0));
    const size_t most = pp_model_size_or(
        model, "max_moves",
        (size_t)pp_clamp(pp_max(8 * (double)usual_burn_in, 2 * needed), 1.5e6, 2e7));
    const size_t burn_in = pp_model_size_or(model, "burn_in", pp_min_size(usual_burn_in, most / 4));
    return (pp_schedule){.chains = pp_model_size(model, "chains"),
                         .draws = pp_model_size(model, "draws"),
                         .burn_in = pp_min_size(burn_in, most / 2),
                         .most_moves = most,
                         .may_give_up = !pp_model_is_given(model, "max_moves"),
                         .fewest_moves = pp_max_size(pp_model_size(model, "min_moves"), 20000),
                         .r_hat = pp_model_real(model, "max_r_hat"),
                         .effective_size = pp_model_real(model, "min_effective_size")};
}

static void report_draws(const pp_sampler *sampler, size_t fewest, pp_result *result)
{
    const size_t count = pp_sampler_count(sampler);
    double *sites = pp_result_reals(result, "draw_sites");
    double *reaches = pp_result_reals(result, "draw_reaches");
    double *rates = pp_result_reals(result, "draw_rates");
    int64_t *classes = pp_result_ints(result, "draw_classes");
    for (size_t i = 0; i < count; i++) {
        const pp_draw *draw = pp_sampler_draw(sampler, i);
        pp_result_ints(result, "draw_sizes")[i] = (int64_t)draw->tiles.count;
        pp_result_reals(result, "tile_count_probabilities")[draw->tiles.count - fewest] +=
            1 / (double)count;
        for (size_t m = 0; m < sampler->monitored; m++) {
            pp_result_reals(result, "traces")[m * count + i] = draw->monitored[m];
        }
        const pp_drawn_tile *tile = draw->tiles.items;
        for (size_t left = draw->tiles.count; left-- > 0; tile++) {
            *sites++ = tile->site[0];
            *sites++ = tile->site[1];
            *reaches++ = tile->reach;
            *rates++ = tile->rate / sampler->plan->unit_area;
            *classes++ = (int64_t)tile->class_;
        }
    }
    for (size_t i = 0; i < pp_result_array(result, "tile_counts")->count; i++) {
        pp_result_ints(result, "tile_counts")[i] = (int64_t)(fewest + i);
    }
}

static const char *status_of(const pp_sampler *sampler)
{
    if (sampler->converged) {
        return "converged";
    }
    return sampler->interrupted ? "interrupted" : "move limit";
}

static const char *advice_for(const pp_sampler *sampler)
{
    if (sampler->interrupted) {
        return "The run was finished early.";
    }
    if (sampler->gave_up) {
        return "They were stopped early, since at their pace they would not have agreed within the "
               "usual number of moves. Set max_moves to run them for longer.";
    }
    return "Raise max_moves.";
}

static void report_mixing(const pp_sampler *sampler, pp_result *result)
{
    *pp_result_ints(result, "converged") = sampler->converged;
    *pp_result_texts(result, "status") = status_of(sampler);
    *pp_result_reals(result, "r_hat") = sampler->worst.r_hat;
    *pp_result_reals(result, "effective_size") = sampler->worst.effective_size;
    *pp_result_ints(result, "n_moves") = (int64_t)sampler->moves;
    for (size_t m = 0; m < sampler->monitored; m++) {
        pp_result_texts(result, "monitored_names")[m] = sampler->plan->model->monitored[m];
        pp_result_reals(result, "monitored_r_hat")[m] = sampler->mixings[m].r_hat;
        pp_result_reals(result, "monitored_effective_size")[m] = sampler->mixings[m].effective_size;
    }
    for (size_t move = 0; move < PP_MOVE_KINDS; move++) {
        double tried = 0;
        double accepted = 0;
        for (size_t i = 0; i < sampler->schedule.chains; i++) {
            tried += (double)sampler->runners[i]->chain.tried[move];
            accepted += (double)sampler->runners[i]->chain.accepted[move];
        }
        pp_result_texts(result, "move_names")[move] = move_names[move];
        pp_result_reals(result, "move_acceptance")[move] = accepted / pp_max(tried, 1);
    }
    if (!sampler->converged) {
        pp_result_warn(
            result,
            "The chains have not converged: R-hat is %.3g and the effective sample size %.0f. Each "
            "chain may show one of several good maps, so trust the bounds less than the means. %s",
            sampler->worst.r_hat, sampler->worst.effective_size, advice_for(sampler));
    }
}

pp_status pp_tiling_run(const pp_job *job, pp_arena *memory, const pp_chain_plan *plan,
                        const pp_extent *extents, pp_result *result, pp_sampler *sampler)
{
    *sampler = (pp_sampler){.plan = plan, .schedule = read_schedule(&result->model, plan->places)};
    pp_job_begin_stage(job, "sampling", 0, 0.9);
    PP_TRY(pp_sampler_run(job, memory, sampler));
    size_t fewest = SIZE_MAX;
    size_t most = 0;
    size_t total = 0;
    for (size_t i = 0; i < pp_sampler_count(sampler); i++) {
        const size_t size = pp_sampler_draw(sampler, i)->tiles.count;
        fewest = pp_min_size(fewest, size);
        most = pp_max_size(most, size);
        total += size;
    }
    pp_extent all[12] = {{"counts", most + 1 - fewest},     {"moves", PP_MOVE_KINDS},
                         {"monitored", sampler->monitored}, {"chains", sampler->schedule.chains},
                         {"draws", sampler->kept},          {"bulk", total}};
    for (size_t i = 0; extents[i].name; i++) {
        all[6 + i] = extents[i];
    }
    PP_TRY(pp_result_allocate(result, all, job->err));
    *pp_result_reals(result, "volume") = plan->window->volume;
    *pp_result_reals(result, "resolution") = plan->resolution;
    *pp_result_reals(result, "mean_tiles") = (double)total / (double)pp_sampler_count(sampler);
    report_draws(sampler, fewest, result);
    report_mixing(sampler, result);
    return pp_job_check(job);
}

pp_status pp_tiling_report_points(const pp_job *job, pp_points points, double *probability,
                                  pp_result *result)
{
    double *const outputs[PP_TILE_QUANTITIES] = {
        pp_result_reals(result, "intensity"), pp_result_reals(result, "intensity_sd"),
        pp_result_reals(result, "intensity_lower"), pp_result_reals(result, "intensity_upper"),
        probability};
    pp_job_begin_stage(job, "mapping", 0.9, 0.95);
    return pp_tiling_evaluate(job, result, points, outputs);
}
