/* The method `uniformity`: its descriptor, the choice of test and the verdict. */
#include "estimators/uniformity/uniformity.h"

#include "estimators/caveats.h"
#include "estimators/uniformity/null.h"
#include "estimators/uniformity/sequence.h"

#include <string.h>

enum {
    COMBINED,
    VOLUME,
    MST,
    TWO_SAMPLE,
    HOPKINS,
    COX_LEWIS,
    CLARK_EVANS,
    QUADRAT,
    SMALL_DISTANCE,
    RIPLEY
};
enum {
    VERDICT_SIZE = 160,          /* holds the longest finding and its two numbers */
    MOST_HEURISTIC_POINTS = 500, /* the heuristic compares every proposal with every point */

    /* A small error_rate raises the simulations until this many ranks reject, up to a limit that
     * bounds the time at 100 times that of the first simulations. */
    REJECTING_RANKS = 5,
    MOST_SIMULATIONS_FOR_LEVEL = 19999
};

/* Two p-values that differ by less than this factor differ only by rounding. */
#define ROUNDING_FACTOR (1 + 1e-9)

static const char *const test_names[] = {"combined",       "volume",    "mst",         "two-sample",
                                         "hopkins",        "cox-lewis", "clark-evans", "quadrat",
                                         "small-distance", "ripley",    NULL};
static pp_test *const tests[] = {pp_test_combined,    pp_test_volume,  pp_test_mst,
                                 pp_test_two_sample,  pp_test_hopkins, pp_test_cox_lewis,
                                 pp_test_clark_evans, pp_test_quadrat, pp_test_small_distance,
                                 pp_test_ripley};

/* Only some tests use these options. Each has a bit for every test that uses it. */
static const struct {
    const char *name;
    unsigned tests;
} specific_options[] = {
    {"sequence", 1U << VOLUME},
    {"placement", 1U << VOLUME},
    {"point", 1U << VOLUME},
    {"axis", 1U << VOLUME},
    {"origins", 1U << VOLUME | 1U << HOPKINS | 1U << COX_LEWIS},
    {"samples", 1U << MST},
    {"torus", 1U << MST},
    {"sampler", 1U << MST},
    {"quadrats", 1U << QUADRAT},
    {"radius", 1U << SMALL_DISTANCE | 1U << RIPLEY},
};

static pp_status check_request(const pp_model *model, const pp_dataset *data, size_t test,
                               pp_error *err)
{
    for (size_t i = 0; i < PP_COUNT_OF(specific_options); i++) {
        if (pp_model_is_given(model, specific_options[i].name) &&
            !(specific_options[i].tests >> test & 1)) {
            return PP_FAIL(err, PP_OUT_OF_RANGE,
                           "the %s test does not use %s: leave it unset, or choose another test",
                           test_names[test], specific_options[i].name);
        }
    }
    if ((test == TWO_SAMPLE) != (data->marks != NULL)) {
        return PP_FAIL(err, PP_UNSUPPORTED,
                       "marks give the two groups of the two-sample test: set both the marks and "
                       "that test, or neither");
    }
    if (data->window && pp_model_size(model, "sampler") != PP_SAMPLER_AUTOMATIC &&
        !(data->estimate && strstr(data->estimate, "hull"))) {
        return PP_FAIL(err, PP_OUT_OF_RANGE,
                       "sampler is for points whose window is unknown: leave one of the two unset");
    }
    return PP_OK;
}

/* Returns the number of points for which the first simulations take a few seconds. The numbers are
 * budgets of time. The first three tests cost about d + 2 for each point, the spanning-tree tests
 * build several trees for each pattern, and Ripley's test visits a fixed share of all pairs. */
static double usual_points(size_t test, size_t dim)
{
    switch (test) {
    case COMBINED:
        return 200000 / (double)(dim + 2);
    case VOLUME:
    case QUADRAT:
        return 400000 / (double)(dim + 2);
    case MST:
    case TWO_SAMPLE:
        return pp_affordable_points(dim) / 12;
    case RIPLEY:
        return pp_min(pp_affordable_points(dim), 2000);
    default:
        return pp_affordable_points(dim);
    }
}

/* Returns whether the volume or quadrat test has a formula for its p-value, and a quick formula for
 * its shares of the window. */
static bool is_closed_form(const pp_model *model, const pp_dataset *data, pp_window_source source)
{
    size_t numbers = 0;
    (void)pp_model_reals(model, "point", &numbers);
    const bool framed =
        source == PP_WINDOW_BOX || (source == PP_WINDOW_KNOWN && data->window->shape->to_frame);
    const bool planar = data->points.dim == 2 && pp_model_size(model, "sequence") != PP_FROM_BORDER;
    return (framed || planar) && numbers <= data->points.dim &&
           pp_model_size_or(model, "origins", 1) == 1 &&
           pp_model_size(model, "placement") != PP_AT_MEAN;
}

/* Tests that need no simulation can take many more points. The factor of 25 allows the
 * spanning-tree tests 2,000,000 in the plane. */
static size_t most_points(const pp_model *model, const pp_dataset *data, size_t test)
{
    const char *kind = NULL;
    const pp_window_source source = pp_choose_window(model, data, &kind);
    const size_t dim = data->points.dim;
    const bool direct = !pp_model_is_given(model, "simulations") && source != PP_WINDOW_REFITTED;
    double most = usual_points(test, dim);
    if (test == MST && direct && source == PP_WINDOW_NONE) {
        most = MOST_HEURISTIC_POINTS;
    } else if (test == TWO_SAMPLE || (test == MST && direct)) {
        most = 25 * pp_affordable_points(dim);
    } else if (direct && (test == VOLUME || (test == QUADRAT && dim <= 3)) &&
               is_closed_form(model, data, source)) {
        most = PP_MAX_ROWS;
    }
    return pp_model_size_or(model, "max_points", (size_t)most);
}

static pp_status check_without_window(const pp_test_request *request, size_t test)
{
    const char *cause = "the window is unknown, and there are too many dimensions or too few "
                        "points to use their hull";
    if (pp_model_size(request->model, "sampler") == PP_SAMPLER_HEURISTIC) {
        cause = "the heuristic does not find the window";
    }
    if ((test != COMBINED && test != MST) || request->alternative == PP_REGULAR) {
        return PP_FAIL(request->job->err, PP_UNSUPPORTED,
                       "%s%s test is not valid here, because %s: give a window, or test for "
                       "clustering with combined or mst",
                       request->alternative == PP_REGULAR ? "against regularity, the " : "the ",
                       test_names[test], cause);
    }
    pp_result_warn(request->result,
                   "Only clustering was tested for, and cautiously, because %s. Give the window if "
                   "you know it.",
                   cause);
    return PP_OK;
}

PP_PRINTF(2, 3) static void write_verdict(char *verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pp_format(verdict, VERDICT_SIZE, format, arguments);
    va_end(arguments);
}

static const char *finding_of(size_t test, size_t alternative, bool rejected, bool regular)
{
    static const char *const found[2][2] = {
        {"the points are clustered, not uniform", "the points are more regular than uniform ones"},
        {"the two groups differ", "the two groups are more mixed than by chance"}};
    static const char *const not_found[2][3] = {
        {"there is no evidence that the points are other than uniform",
         "there is no evidence that the points are clustered",
         "there is no evidence that the points are regular"},
        {"there is no evidence that the two groups differ",
         "there is no evidence that the two groups differ",
         "there is no evidence that the two groups are more mixed than by chance"}};
    return rejected ? found[test == TWO_SAMPLE][regular]
                    : not_found[test == TWO_SAMPLE][alternative];
}

static pp_status report(const pp_test_request *request, size_t test, pp_outcome outcome)
{
    pp_result *result = request->result;
    const double level = pp_model_real(request->model, "error_rate");
    double least = 1e-300; /* the smallest p-value that the test can show */
    if (outcome.simulations > 0) {
        least = (1.0 + outcome.doubled) / (double)(outcome.simulations + 1);
    }
    const bool at_floor = outcome.p_value <= least * ROUNDING_FACTOR;
    /* Simulated p-values are multiples of `least`, so one below 1.5 times it is the smallest. */
    const bool undecided = least > level * ROUNDING_FACTOR && outcome.p_value < 1.5 * least;
    if (undecided && !pp_job_should_wrap_up(request->job)) {
        return PP_FAIL(request->job->err, PP_OUT_OF_RANGE,
                       "%zu simulations can show no p-value below %.2g, and the data reach that: "
                       "raise simulations or error_rate",
                       outcome.simulations, least);
    }
    char *verdict = PP_NEW(&result->memory, char, VERDICT_SIZE);
    if (!verdict) {
        return PP_FAIL_MEMORY(request->job->err);
    }
    const bool rejected = outcome.p_value <= level;
    bool regular = outcome.regular;
    if (rejected && request->alternative != PP_EITHER) {
        regular = request->alternative == PP_REGULAR;
    }
    const size_t tested =
        request->domain->window || test == TWO_SAMPLE ? request->alternative : PP_CLUSTERED;
    const char *finding = undecided ? "the test was finished too early to tell"
                                    : finding_of(test, tested, rejected, regular);
    write_verdict(verdict, "At the %g %% level, %s (p %s %.2g).", 100 * level, finding,
                  at_floor ? "<=" : "=", pp_max(outcome.p_value, least));
    *pp_result_texts(result, "verdict") = verdict;
    *pp_result_texts(result, "test") = test_names[test];
    *pp_result_texts(result, "direction") = regular ? "regular" : "clustered";
    *pp_result_texts(result, "calibration") = outcome.calibration;
    *pp_result_texts(result, "window") = request->domain->name;
    *pp_result_reals(result, "statistic") = outcome.statistic;
    *pp_result_reals(result, "p_value") = outcome.p_value;
    *pp_result_ints(result, "rejected") = rejected;
    *pp_result_ints(result, "n_tested") = (int64_t)request->domain->points.n;
    *pp_result_ints(result, "n_simulations") = (int64_t)outcome.simulations;
    return PP_OK;
}

static pp_status run(pp_test_request *request, size_t test)
{
    const pp_points points = request->domain->points;
    const double affordable =
        PP_FIRST_SIMULATIONS * usual_points(test, points.dim) / (double)points.n;
    const double needed = pp_min(REJECTING_RANKS / pp_model_real(request->model, "error_rate") - 1,
                                 MOST_SIMULATIONS_FOR_LEVEL);
    request->simulations = pp_model_size_or(
        request->model, "simulations",
        (size_t)pp_max(pp_clamp(affordable, PP_FIRST_SIMULATIONS, PP_MOST_SIMULATIONS), needed));
    PP_TRY(pp_result_allocate(request->result, (pp_extent[]){{0}}, request->job->err));
    if (!request->domain->window && test != TWO_SAMPLE) {
        PP_TRY(check_without_window(request, test));
    }
    pp_outcome outcome = {0};
    PP_TRY(tests[test](request, &outcome));
    if (outcome.simulations > 0 && outcome.simulations < request->simulations) {
        pp_warn_if_finished_early(request->job, "the p-value rests on fewer simulations",
                                  request->result);
    }
    return report(request, test, outcome);
}

static pp_status fit(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result)
{
    const size_t test = pp_model_size(model, "test");
    PP_TRY(check_request(model, data, test, job->err));
    if (test != TWO_SAMPLE) {
        PP_TRY(pp_warn_of_remote_rows(job, memory, data, result));
    }
    pp_domain domain;
    pp_test_request request = {job, memory, model, &domain, pp_model_size(model, "alternative"),
                               0,   result};
    pp_status status = pp_domain_build(job, memory, data, most_points(model, data, test),
                                       test == TWO_SAMPLE, result, &domain);
    if (status == PP_OK) {
        status = run(&request, test);
    }
    pp_domain_release(&domain);
    return status;
}

static const char *const alternatives[] = {"either", "clustered", "regular", NULL};
static const char *const scales[] = {"none", "standardise", "whiten", NULL};
static const char *const sequences[] = {"about-point", "marginal", "from-border", NULL};
static const char *const placements[] = {"centre", "mean", "random", NULL};
static const char *const samplers[] = {"auto", "hull", "heuristic", NULL};

static const pp_option options[] = {
    PP_TEXT_OPTION("test", test_names, "Which test"),
    PP_TEXT_OPTION("alternative", alternatives, "The departure to look for"),
    PP_REAL_OPTION("error_rate", 0.05, 1e-300, 1,
                   "The level of the verdict, of holes and of an envelope"),
    PP_TEXT_OPTION("scale", scales,
                   "Give the coordinates one spread, or also remove their correlation"),
    PP_AUTOMATIC_OPTION("simulations", PP_TYPE_INT, 19, 1e6,
                        "Uniform patterns to compare with; if unset, 199, and more if p is small"),
    PP_AUTOMATIC_OPTION("max_points", PP_TYPE_INT, 5, PP_MAX_ROWS,
                        "Most points to test, taken at random; if unset, what takes some seconds"),
    PP_RESOLUTION_OPTION,
    PP_TEXT_OPTION("sequence", sequences, "volume: how the sets grow"),
    PP_TEXT_OPTION("placement", placements, "volume: the point P about which they grow"),
    PP_LIST_OPTION("point", -PP_MAX_COORDINATE, PP_MAX_COORDINATE,
                   "volume: the coordinates of P, or of several, one after another"),
    PP_INT_OPTION("axis", 1, 1, PP_MAX_DIM,
                  "volume: the coordinate of the marginal sequence, from 1"),
    PP_AUTOMATIC_OPTION(
        "origins", PP_TYPE_INT, 1, 1e6,
        "hopkins, cox-lewis: sampling origins; volume: random placements to combine"),
    PP_AUTOMATIC_OPTION("samples", PP_TYPE_INT, 1, 1000, "mst: uniform samples to average over"),
    PP_FLAG_OPTION("torus", 0, "mst: join the opposite faces of a box"),
    PP_TEXT_OPTION("sampler", samplers, "mst: where samples come from if the window is unknown"),
    PP_AUTOMATIC_OPTION("quadrats", PP_TYPE_INT, 2, 1e6, "quadrat: cells along each axis"),
    PP_AUTOMATIC_OPTION("radius", PP_TYPE_REAL, 1e-60, 1e60,
                        "small-distance, ripley: the greatest distance that counts"),
    PP_COMMON_OPTIONS,
    {0},
};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    {"test", PP_TYPE_TEXT, "", "The test that was run", .role = PP_ROLE_PLAIN},
    {"verdict", PP_TYPE_TEXT, "", "The answer in one sentence", .role = PP_ROLE_PLAIN},
    {"statistic", PP_TYPE_REAL, "", "The test's own statistic", .role = PP_ROLE_PLAIN},
    {"p_value", PP_TYPE_REAL, "", "The chance of one as extreme among uniform points",
     .role = PP_ROLE_P_VALUE},
    {"rejected", PP_TYPE_FLAG, "", "Whether the p-value is at most error_rate",
     .role = PP_ROLE_PLAIN},
    {"direction", PP_TYPE_TEXT, "", "Which way the points lean: clustered or regular",
     .role = PP_ROLE_PLAIN},
    {"calibration", PP_TYPE_TEXT, "", "The p-value is exact, simulated, asymptotic or conservative",
     .role = PP_ROLE_PLAIN},
    {"n_simulations", PP_TYPE_INT, "", "Simulations behind a simulated p-value",
     .role = PP_ROLE_PLAIN},
    {"window", PP_TYPE_TEXT, "", "known, the kind of estimate, or none", .role = PP_ROLE_PLAIN},
    {"n_tested", PP_TYPE_INT, "", "Points tested, without those that define an estimated window",
     .role = PP_ROLE_PLAIN},
    {"part_names", PP_TYPE_TEXT, "parts", "combined: what was measured", .role = PP_ROLE_PLAIN},
    {"part_p_values", PP_TYPE_REAL, "parts", "combined: the p-value of each by itself",
     .role = PP_ROLE_P_VALUE},
    {"origins", PP_TYPE_REAL, "origins,dim", "volume: each placement of P",
     .role = PP_ROLE_POSITION},
    {"volume_curve", PP_TYPE_REAL, "tested",
     "volume: the share of the window that it takes to reach each point, rising; for the first "
     "placement",
     .role = PP_ROLE_SHARE},
    {"hole_centres", PP_TYPE_REAL, "holes,dim",
     "mst: the centres of large subtrees of added points, most significant first",
     .role = PP_ROLE_POSITION},
    {"hole_shares", PP_TYPE_REAL, "holes", "mst: about what share of the window each covers",
     .role = PP_ROLE_SHARE},
    {"hole_p_values", PP_TYPE_REAL, "holes", "mst: the chance of any subtree as large",
     .role = PP_ROLE_P_VALUE},
    {"radius", PP_TYPE_REAL, "", "small-distance, ripley: the greatest distance that counted",
     .role = PP_ROLE_LENGTH},
    {"radii", PP_TYPE_REAL, "radii", "ripley: distances", .role = PP_ROLE_LENGTH},
    {"k_function", PP_TYPE_REAL, "radii", "ripley: the edge-corrected K at each",
     .role = PP_ROLE_VOLUME},
    {"l_function", PP_TYPE_REAL, "radii", "ripley: the radius of a ball of volume K",
     .role = PP_ROLE_LENGTH},
    {"l_envelope", PP_TYPE_REAL, "radii,2", "ripley: the global envelope of L",
     .role = PP_ROLE_BOUNDS, .subject = "l_function"},
    {0},
};

const pp_method pp_method_uniformity = {
    .name = "uniformity",
    .help = "Test whether there is any structure at all, in any dimension",
    .options = options,
    .fields = fields,
    .optional_extents = "parts,origins,tested,holes,radii",
    .takes_marks = true,
    .fit = fit,
};
