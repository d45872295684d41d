/* Several statistics, joined into one p-value. Each row is scored by the sum of one over its ranks.
 * Every step treats the data and the simulations alike, so the data's rank in that score is exact.
 */
#include "estimators/uniformity/parts.h"
#include "estimators/uniformity/windowless.h"
#include "numeric/order.h"

typedef struct {
    const char *name;
    size_t column;
    double sign; /* of a departure */
    bool regular;
} part;

static const part parts[] = {
    {"volumes about the centre", PP_PART_CENTRE, 1, false},
    {"trend", PP_PART_TREND, 1, false},
    {"many pairs, smallest scale", PP_PART_PAIRS, 1, false},
    {"many pairs, small scale", PP_PART_PAIRS + 1, 1, false},
    {"many pairs, large scale", PP_PART_PAIRS + 2, 1, false},
    {"many pairs, largest scale", PP_PART_PAIRS + 3, 1, false},
    {"near first neighbours", PP_PART_FIRST, -1, false},
    {"near eighth neighbours", PP_PART_EIGHTH, -1, false},
    {"far first neighbours", PP_PART_FIRST, 1, true},
    {"no close pair", PP_PART_LEAST, 1, true},
    {"few pairs, small scale", PP_PART_PAIRS + 1, -1, true},
};

enum { PART_COUNT = PP_COUNT_OF(parts) };

/* Scratch, with a slot for each row. */
typedef struct {
    pp_ranked *ranked;
    double *scores;
} tally;

/* Points that happen to lie near the centre have more neighbours. Taking out that regression leaves
 * less noise; the volumes about the centre see what it takes. */
static void list_values(const pp_null *null, part chosen, pp_ranked *ranked)
{
    const double rows = (double)null->rows;
    double means[2] = {0, 0};
    double products[2] = {0, 0};
    for (const double *row = null->values; row < null->values + null->rows * PP_PARTS;
         row += PP_PARTS) {
        means[0] += row[chosen.column] / rows;
        means[1] += row[PP_PART_SPREAD] / rows;
    }
    /* The most extreme row could set the slope by itself, so each is held to 4 mean deviations. */
    double limits[2] = {0, 0};
    for (const double *row = null->values; row < null->values + null->rows * PP_PARTS;
         row += PP_PARTS) {
        limits[0] += 4 * fabs(row[chosen.column] - means[0]) / rows;
        limits[1] += 4 * fabs(row[PP_PART_SPREAD] - means[1]) / rows;
    }
    for (const double *row = null->values; row < null->values + null->rows * PP_PARTS;
         row += PP_PARTS) {
        const double spread = pp_clamp(row[PP_PART_SPREAD] - means[1], -limits[1], limits[1]);
        products[0] += spread * pp_clamp(row[chosen.column] - means[0], -limits[0], limits[0]);
        products[1] += spread * spread;
    }
    const bool adjusted =
        chosen.column >= PP_PART_PAIRS && chosen.column != PP_PART_LEAST && products[1] > 0;
    for (size_t i = 0; i < null->rows; i++) {
        const double *row = null->values + i * PP_PARTS;
        const double spread = pp_clamp(row[PP_PART_SPREAD] - means[1], -limits[1], limits[1]);
        const double shift = adjusted ? spread * products[0] / products[1] : 0;
        ranked[i] = (pp_ranked){chosen.sign * (row[chosen.column] - shift), null->rows - 1 - i};
    }
}

/* Adds each row's surprise, which is one over its rank as a share, and returns the data's rank. The
 * first goes further by its lead, as if the tail were exponential. Rows are listed backwards, so
 * that the data lose ties. */
static size_t add_surprises(const pp_null *null, part chosen, const tally *work,
                            double *data_surprise)
{
    const size_t rows = null->rows;
    list_values(null, chosen, work->ranked);
    pp_sort_ranked(work->ranked, rows);
    const pp_ranked *ranked = work->ranked;
    const double unit = (ranked[rows / 20 + 1].score - ranked[rows / 4 + 1].score) / log(5);
    const double lead = unit > 0 ? (ranked[0].score - ranked[1].score) / unit : 0;
    size_t data_rank = 0;
    for (size_t rank = 0; rank < rows; rank++) {
        const size_t row = rows - 1 - ranked[rank].index;
        const double surprise = (double)rows / (double)(rank + 1) *
                                (rank == 0 ? exp(pp_min(lead, 300 + log1p(lead))) : 1);
        work->scores[row] += surprise;
        data_rank = row == 0 ? rank + 1 : data_rank;
        *data_surprise = row == 0 ? surprise : *data_surprise;
    }
    return data_rank;
}

static bool is_wanted(const pp_trial *trial, part chosen)
{
    return trial->alternative == PP_EITHER || chosen.regular == (trial->alternative == PP_REGULAR);
}

/* The statistic is the log of the data's mean surprise. */
static void judge(const pp_trial *trial, const pp_null *null, const tally *work,
                  pp_outcome *outcome)
{
    double greatest[2] = {0, 0};
    size_t used = 0;
    for (int wanted = 0; wanted < 2; wanted++) { /* the others only show the direction */
        for (size_t row = 0; row < null->rows; row++) {
            work->scores[row] = 0;
        }
        for (size_t k = 0; k < PART_COUNT; k++) {
            if (is_wanted(trial, parts[k]) == wanted) {
                double surprise = 0;
                const size_t rank = add_surprises(null, parts[k], work, &surprise);
                greatest[parts[k].regular] = pp_max(greatest[parts[k].regular], surprise);
                pp_result_texts(trial->result, "part_names")[k] = parts[k].name;
                pp_result_reals(trial->result, "part_p_values")[k] =
                    (double)rank / (double)null->rows;
                used += (size_t)wanted;
            }
        }
    }
    *outcome = (pp_outcome){log(work->scores[0] / (double)used),
                            0,
                            greatest[1] > greatest[0],
                            "simulated",
                            null->rows - 1,
                            false};
    pp_null_tails(trial, work->scores, null->rows, 1, &outcome->p_value, &greatest[0]);
}

pp_status pp_test_combined(const pp_trial *trial, pp_outcome *outcome)
{
    if (!trial->domain->window) {
        return pp_test_windowless(trial, outcome);
    }
    pp_parts plan;
    PP_TRY(pp_parts_plan(trial, &plan));
    PP_TRY(pp_result_extend(trial->result, (pp_extent[]){{"parts", PART_COUNT}, {0}},
                            trial->job->err));
    const tally work = {PP_NEW(trial->memory, pp_ranked, trial->simulations + 1),
                        PP_NEW(trial->memory, double, trial->simulations + 1)};
    pp_null null = {.measure = pp_parts_measure, .plan = &plan, .width = PP_PARTS};
    for (size_t rows = 0; (rows = pp_null_wanted(trial, &null, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(trial, &null, rows));
        judge(trial, &null, &work, outcome);
    }
    return PP_OK;
}
