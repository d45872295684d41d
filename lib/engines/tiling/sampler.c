#include "engines/tiling/sampler.h"

#include "engines/tiling/chain.h"
#include "runtime/scalar.h"

#include <string.h>

/* Burn-in starts as if there were only this many points, and takes in the rest over its first half.
 * The chains thus settle the broad shapes while those can still change. */
#define FIRST_POINTS 200.0

/* Above this R-hat, the chains differ from each other by more than each varies. */
#define STUCK_R_HAT 1.5
/* In log-likelihood. Settled chains of a small pattern wander by less. */
#define NOTABLE_GAIN 10.0

enum {
    /* Split R-hat needs two draws in each half of a chain. */
    LEAST_DRAWS = 4,
    /* The threads meet and progress is reported after this many moves, some hundredths of a
     * second. */
    MOVES_PER_BATCH = 8192,
    /* A chain looks for a request to stop this often, which is well within a millisecond as a
     * rule. */
    MOVES_PER_CHECK = 64,
    /* In fewer moves than this many times the burn-in, the pace of mixing cannot be judged. */
    BURN_INS_TO_JUDGE_PACE = 4,
};

/* One stretch of work for every chain. */
typedef struct {
    const pp_job *job;
    pp_sampler *sampler;
    size_t moves; /* before each draw, or in all if there are no draws */
    size_t draws;
    size_t *done; /* by each chain: draws */
} batch;

/* Sets the weights of the likelihood and of the boundary for a point in burn-in. `rest` falls from
 * 1 to 0 over the first half of burn-in, and to -1 over the second. */
static void temper(const pp_sampler *sampler, size_t moves, pp_chain *chain)
{
    const double first = pp_min(FIRST_POINTS / (double)sampler->plan->total, 1);
    const double rest =
        chain->burning ? 1 - 2 * (double)moves / (double)sampler->schedule.burn_in : -1;
    const double share = pow(first, pp_max(rest, 0));
    chain->settling = rest > 0;
    chain->weight = share * sampler->plan->weight;
    /* The cost of boundary lags, or it would erase a feature before the data speak for it. */
    chain->edge_cost = share * pp_clamp(0.5 - rest, 0.5, 1) * sampler->plan->edge_cost;
}

/* Makes the moves of one batch or draw. Returns false if the job is to wrap up, or memory has run
 * out. */
static bool advance(const batch *self, pp_chain *chain)
{
    for (size_t move = 0; move < self->moves; move++) {
        if (move % MOVES_PER_CHECK == 0 &&
            (pp_job_should_wrap_up(self->job) || chain->voronoi.memory.failed)) {
            return false;
        }
        if (chain->burning && move % MOVES_PER_CHECK == 0) {
            temper(self->sampler, self->sampler->moves + move, chain);
        }
        pp_chain_move(chain);
    }
    return true;
}

static void run_chain(void *context, size_t index, size_t worker)
{
    (void)worker;
    const batch *self = context;
    pp_runner *runner = self->sampler->runners[index];
    size_t done = 0;
    while (advance(self, &runner->chain) && done < self->draws) {
        pp_chain_record(&runner->chain, &runner->draws[self->sampler->kept + done]);
        if (++done == self->draws) {
            break;
        }
    }
    self->done[index] = done;
}

static pp_status run_batch(batch *self, size_t moves, size_t draws)
{
    pp_sampler *sampler = self->sampler;
    self->moves = moves;
    self->draws = draws;
    pp_pool_run(self->job->pool, sampler->schedule.chains, run_chain, self);
    sampler->moves += moves * pp_max_size(draws, 1);
    for (size_t i = 0; i < sampler->schedule.chains; i++) {
        if (sampler->runners[i]->chain.voronoi.memory.failed) {
            return PP_FAIL_MEMORY(self->job->err);
        }
        draws = pp_min_size(draws, self->done[i]);
    }
    sampler->kept += draws;
    sampler->interrupted = pp_job_should_wrap_up(self->job);
    /* The length of the run is not known in advance and its rounds double, so progress is reported
     * on a logarithmic scale. */
    pp_job_progress(self->job, log1p((double)sampler->moves / MOVES_PER_BATCH) /
                                   log1p((double)sampler->schedule.most_moves / MOVES_PER_BATCH));
    return pp_job_check(self->job);
}

static pp_status burn_in(batch *self)
{
    pp_sampler *sampler = self->sampler;
    while (sampler->moves < sampler->schedule.burn_in && !sampler->interrupted) {
        PP_TRY(run_batch(
            self, pp_min_size(MOVES_PER_BATCH, sampler->schedule.burn_in - sampler->moves), 0));
    }
    for (size_t i = 0; i < sampler->schedule.chains; i++) {
        pp_chain *chain = &sampler->runners[i]->chain;
        chain->burning = false;
        temper(sampler, sampler->moves, chain);
        memset(chain->tried, 0, sizeof chain->tried);
        memset(chain->accepted, 0, sizeof chain->accepted);
    }
    return PP_OK;
}

/* Draws `spacing` moves apart until `wanted` are kept, as far as the cap allows. */
static pp_status draw_until(batch *self, size_t spacing, size_t wanted)
{
    pp_sampler *sampler = self->sampler;
    const pp_schedule *schedule = &sampler->schedule;
    while (sampler->kept < wanted && sampler->moves + spacing <= schedule->most_moves &&
           !sampler->interrupted) {
        const size_t room =
            pp_min_size(wanted - sampler->kept, (schedule->most_moves - sampler->moves) / spacing);
        PP_TRY(
            run_batch(self, spacing, pp_min_size(room, pp_groups_for(MOVES_PER_BATCH, spacing))));
    }
    if (sampler->kept < LEAST_DRAWS) {
        return run_batch(self, 0, LEAST_DRAWS - sampler->kept);
    }
    return PP_OK;
}

static void assess_convergence(pp_sampler *sampler, double *values, double *work)
{
    sampler->worst = (pp_mixing){0, INFINITY};
    for (size_t m = 0; m < sampler->monitored; m++) {
        for (size_t i = 0; i < pp_sampler_count(sampler); i++) {
            values[i] = pp_sampler_draw(sampler, i)->monitored[m];
        }
        const pp_mixing mixing = sampler->mixings[m] =
            pp_measure_mixing(values, sampler->schedule.chains, sampler->kept, work);
        sampler->worst = (pp_mixing){pp_max(sampler->worst.r_hat, mixing.r_hat),
                                     pp_min(sampler->worst.effective_size, mixing.effective_size)};
    }
    sampler->converged = !sampler->interrupted && sampler->worst.r_hat <= sampler->schedule.r_hat &&
                         sampler->worst.effective_size >= sampler->schedule.effective_size;
}

/* The effective sample size grows at best in proportion to the moves, so this is the fewest that
 * the chains may need. */
static double moves_needed(const pp_sampler *sampler)
{
    return (double)sampler->moves * sampler->schedule.effective_size /
           pp_max(sampler->worst.effective_size, 1);
}

/* Whether every chain's log-likelihood is higher in the last third of its draws than in the first,
 * and by a notable amount on average. The map is then still improving, even if the chains will
 * never agree. */
static bool is_climbing(const pp_sampler *sampler)
{
    const size_t third = pp_max_size(sampler->kept / 3, 1);
    double mean_gain = 0;
    for (size_t c = 0; c < sampler->schedule.chains; c++) {
        const pp_draw *draws = sampler->runners[c]->draws;
        double gain = 0;
        for (size_t i = 0; i < third; i++) {
            gain +=
                (draws[sampler->kept - 1 - i].monitored[1] - draws[i].monitored[1]) / (double)third;
        }
        if (gain <= 0) {
            return false;
        }
        mean_gain += gain / (double)sampler->schedule.chains;
    }
    return mean_gain > NOTABLE_GAIN;
}

static bool is_hopeless(const pp_sampler *sampler)
{
    const pp_schedule *schedule = &sampler->schedule;
    return schedule->may_give_up && !sampler->converged && !sampler->interrupted &&
           sampler->moves >= BURN_INS_TO_JUDGE_PACE * schedule->burn_in && !is_climbing(sampler) &&
           (moves_needed(sampler) > (double)schedule->most_moves ||
            sampler->worst.r_hat > STUCK_R_HAT);
}

/* Keeps every second draw of the last two thirds. What is dropped from the front is further
 * burn-in. */
static void thin(pp_sampler *sampler)
{
    const size_t kept = sampler->kept / 3;
    for (size_t c = 0; c < sampler->schedule.chains; c++) {
        pp_draw *draws = sampler->runners[c]->draws;
        for (size_t i = 0; i < kept; i++) {
            const pp_draw spare = draws[i];
            draws[i] = draws[sampler->kept + 1 - 2 * (kept - i)];
            draws[sampler->kept + 1 - 2 * (kept - i)] = spare;
        }
    }
    sampler->kept = kept;
}

static pp_status start_runner(const pp_job *job, pp_arena *memory, pp_sampler *sampler)
{
    pp_runner *runner = sampler->runners[sampler->started] = PP_NEW(memory, pp_runner, 1);
    if (!runner) {
        return PP_FAIL_MEMORY(job->err);
    }
    pp_job quiet = *job; /* the progress of a tessellation is not the sampler's */
    quiet.quiet = true;
    PP_TRY(pp_chain_start(&quiet, sampler->plan, (uint32_t)sampler->started++, &runner->chain));
    pp_arena *own = &runner->chain.voronoi.memory;
    const size_t state_size = sampler->plan->model->state_size;
    char *states = pp_arena_alloc(own, sampler->schedule.draws, state_size);
    runner->draws = PP_NEW(own, pp_draw, sampler->schedule.draws);
    for (size_t i = 0; !own->failed && i < sampler->schedule.draws; i++) {
        runner->draws[i] = (pp_draw){.tiles = {.memory = own}, .state = states + i * state_size};
    }
    return own->failed ? PP_FAIL_MEMORY(job->err) : pp_job_check(job);
}

pp_status pp_sampler_run(const pp_job *job, pp_arena *memory, pp_sampler *sampler)
{
    const pp_schedule *schedule = &sampler->schedule;
    batch work = {.job = job, .sampler = sampler, .done = PP_NEW(memory, size_t, schedule->chains)};
    double *values = PP_NEW(memory, double, 2 * schedule->chains * schedule->draws);
    sampler->runners = PP_NEW(memory, pp_runner *, schedule->chains);
    if (memory->failed) {
        return PP_FAIL_MEMORY(job->err);
    }
    while (sampler->plan->model->monitored[sampler->monitored]) {
        sampler->monitored++;
    }
    while (sampler->started < schedule->chains) {
        PP_TRY(start_runner(job, memory, sampler));
    }
    PP_TRY(burn_in(&work));
    const size_t first_round =
        pp_min_size(pp_max_size(schedule->fewest_moves, 2 * schedule->burn_in),
                    schedule->most_moves) -
        schedule->burn_in;
    for (size_t spacing = pp_max_size(first_round / schedule->draws, 1);; spacing *= 2) {
        /* A later round is also judged halfway, so as not to run much longer than it needs to. */
        const size_t halfway =
            sampler->kept > 0 ? (sampler->kept + schedule->draws) / 2 : schedule->draws;
        for (size_t look = 0; look < 2 && !sampler->converged && !sampler->gave_up; look++) {
            PP_TRY(draw_until(&work, spacing, look == 0 ? halfway : schedule->draws));
            assess_convergence(sampler, values, values + schedule->chains * schedule->draws);
            sampler->gave_up = is_hopeless(sampler);
        }
        /* A last round is begun only if it can make up for the draws that thinning drops. */
        if (sampler->converged || sampler->interrupted || sampler->gave_up ||
            sampler->moves + spacing * schedule->draws / 2 > schedule->most_moves) {
            return PP_OK;
        }
        thin(sampler);
    }
}

void pp_sampler_release(pp_sampler *sampler)
{
    for (size_t i = 0; i < sampler->started; i++) {
        pp_dynamic_voronoi_release(&sampler->runners[i]->chain.voronoi);
    }
}
