/* The combined test joins several statistics into one p-value. Each pattern is scored by the sum of
 * one over its ranks. Every step treats the data and the simulations alike, so the data's rank in
 * that score gives an exact p-value. */
#include "estimators/uniformity/parts.h"
#include "estimators/uniformity/windowless.h"
#include "numeric/order.h"

typedef struct {
    const char *name;
    size_t column;
    double sign; /* 1 if high values depart from uniformity, and -1 if low ones do */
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

/* The most extreme row could set a regression's slope by itself, so deviations are clipped at this
 * many mean absolute deviations. For normal values that is 3.2 standard deviations. */
#define CLIP_DEVIATIONS 4

/* Beyond this, a lead counts only by its logarithm, so that its exponential stays finite. */
#define GREATEST_LEAD 300

/* These arrays are scratch, with a slot for each row. */
typedef struct {
    pp_ranked *ranked;
    double *scores;
} workspace;

/* This is the mean of a column, and the limit at which deviations from it are clipped. */
typedef struct {
    double mean, limit;
} column_scale;

static column_scale scale_of(const pp_null_table *table, size_t column)
{
    column_scale scale = {0, 0};
    for (size_t i = 0; i < table->rows; i++) {
        scale.mean += table->values[i * PP_PARTS + column] / (double)table->rows;
    }
    for (size_t i = 0; i < table->rows; i++) {
        const double deviation = table->values[i * PP_PARTS + column] - scale.mean;
        scale.limit += CLIP_DEVIATIONS * fabs(deviation) / (double)table->rows;
    }
    return scale;
}

static double clipped_deviation(column_scale scale, double value)
{
    return pp_clamp(value - scale.mean, -scale.limit, scale.limit);
}

/* Lists one part's value in every row. Points that happen to lie near the centre have more
 * neighbours, so the parts that count neighbours are less noisy once their regression on the spread
 * is taken out. The volumes about the centre still detect a change in the spread itself. */
static void list_adjusted_values(const pp_null_table *table, part chosen, pp_ranked *ranked)
{
    const column_scale part_scale = scale_of(table, chosen.column);
    const column_scale spread_scale = scale_of(table, PP_PART_SPREAD);
    double sum_of_products = 0;
    double sum_of_squares = 0;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table->values + i * PP_PARTS;
        const double spread = clipped_deviation(spread_scale, row[PP_PART_SPREAD]);
        sum_of_products += spread * clipped_deviation(part_scale, row[chosen.column]);
        sum_of_squares += spread * spread;
    }
    const bool adjusted =
        chosen.column >= PP_PART_PAIRS && chosen.column != PP_PART_LEAST && sum_of_squares > 0;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table->values + i * PP_PARTS;
        const double spread = clipped_deviation(spread_scale, row[PP_PART_SPREAD]);
        const double shift = adjusted ? spread * sum_of_products / sum_of_squares : 0;
        /* Rows are numbered backwards, so that the data lose ties. */
        ranked[i] = (pp_ranked){chosen.sign * (row[chosen.column] - shift), table->rows - 1 - i};
    }
}

/* Returns the factor by which the first row is rarer than its rank shows, if the tail is taken as
 * exponential. Such a tail falls fivefold from its upper 25 % point to its upper 5 % point, which
 * gives its scale. */
static double lead_factor(const pp_ranked *ranked, size_t rows)
{
    const double scale = (ranked[rows / 20 + 1].score - ranked[rows / 4 + 1].score) / log(5);
    const double lead = scale > 0 ? (ranked[0].score - ranked[1].score) / scale : 0;
    return exp(pp_min(lead, GREATEST_LEAD + log1p(lead)));
}

/* Adds one over each row's p-value in one part to that row's score. Writes the data's term, and
 * returns the data's rank, counted from 1. */
static size_t add_inverse_p_values(const pp_null_table *table, part chosen, const workspace *work,
                                   double *data_term)
{
    const size_t rows = table->rows;
    list_adjusted_values(table, chosen, work->ranked);
    pp_sort_ranked(work->ranked, rows);
    size_t data_rank = 0;
    for (size_t rank = 0; rank < rows; rank++) {
        const size_t row = rows - 1 - work->ranked[rank].index;
        double term = (double)rows / (double)(rank + 1);
        if (rank == 0) {
            term *= lead_factor(work->ranked, rows);
        }
        work->scores[row] += term;
        if (row == 0) {
            data_rank = rank + 1;
            *data_term = term;
        }
    }
    return data_rank;
}

static bool is_wanted(const pp_test_request *request, part chosen)
{
    return request->alternative == PP_EITHER ||
           chosen.regular == (request->alternative == PP_REGULAR);
}

/* The statistic is the logarithm of the mean of the data's terms. The direction is that of the part
 * with the greatest term. */
static void combine_parts(const pp_test_request *request, const pp_null_table *table,
                          const workspace *work, pp_outcome *outcome)
{
    double greatest[2] = {0, 0}; /* among the clustered parts, and among the regular ones */
    size_t used = 0;
    /* The parts outside the alternative go first. They are reported, but their scores are dropped.
     */
    for (int wanted = 0; wanted < 2; wanted++) {
        for (size_t row = 0; row < table->rows; row++) {
            work->scores[row] = 0;
        }
        for (size_t k = 0; k < PART_COUNT; k++) {
            if (is_wanted(request, parts[k]) == wanted) {
                double term = 0;
                const size_t rank = add_inverse_p_values(table, parts[k], work, &term);
                greatest[parts[k].regular] = pp_max(greatest[parts[k].regular], term);
                pp_result_texts(request->result, "part_names")[k] = parts[k].name;
                pp_result_reals(request->result, "part_p_values")[k] =
                    (double)rank / (double)table->rows;
                used += (size_t)wanted;
            }
        }
    }
    *outcome = (pp_outcome){.statistic = log(work->scores[0] / (double)used),
                            .regular = greatest[1] > greatest[0],
                            .calibration = "simulated",
                            .simulations = table->rows - 1};
    double lower_tail = 0;
    pp_null_tails(request, work->scores, table->rows, 1, &outcome->p_value, &lower_tail);
}

pp_status pp_test_combined(const pp_test_request *request, pp_outcome *outcome)
{
    if (!request->domain->window) {
        return pp_test_windowless(request, outcome);
    }
    pp_parts plan;
    PP_TRY(pp_parts_plan(request, &plan));
    PP_TRY(pp_result_extend(request->result, (pp_extent[]){{"parts", PART_COUNT}, {0}},
                            request->job->err));
    const workspace work = {PP_NEW(request->memory, pp_ranked, request->simulations + 1),
                            PP_NEW(request->memory, double, request->simulations + 1)};
    pp_null_table table = {.measure = pp_parts_measure, .plan = &plan, .width = PP_PARTS};
    for (size_t rows = 0; (rows = pp_null_rows_wanted(request, &table, outcome->p_value)) > 0;) {
        PP_TRY(pp_null_fill(request, &table, rows));
        combine_parts(request, &table, &work, outcome);
    }
    return PP_OK;
}
