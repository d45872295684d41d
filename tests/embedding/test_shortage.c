/* When the system refuses memory or a thread: a status or the same answer, and nothing is lost. */
#include "embedding/calls.h"
#include "embedding/shortage.h"

#include "runtime/error.h"

enum { MOST_REQUESTS = 1 << 15, CHAIN_SLOTS = 1 << 16 };

typedef struct {
    const char *name;
    outcome (*run)(const void *subject);
    const void *subject;
} task;

static outcome run_listed_call(const void *subject)
{
    return run_call(subject, NULL);
}

static void check_refusal(task work, const outcome *expected, resource kind, size_t first,
                          size_t end)
{
    const long held = blocks_held();
    refuse_requests(kind, first, end);
    const outcome found = work.run(work.subject);
    const size_t requests = requests_for(kind);
    refuse_nothing();
    const bool reported = kind != THREADS && found.status == PP_OUT_OF_MEMORY &&
                          found.err.code == found.status && strstr(found.err.message, "memory");
    if (requests <= first || blocks_held() != held ||
        !(reported || is_same_outcome(&found, expected))) {
        fail_msg("%s, refused request %zu of %zu: %s \"%s\", and %ld blocks lost", work.name, first,
                 requests, pp_status_name(found.status), found.err.message, blocks_held() - held);
    }
}

/* How often this chain of calls has been asked about before. */
static size_t count_visit(uint64_t chain)
{
    static struct {
        uint64_t chain;
        size_t visits;
    } slots[CHAIN_SLOTS];
    size_t slot = (chain >> 20) % CHAIN_SLOTS;
    while (slots[slot].visits > 0 && slots[slot].chain != chain) {
        slot = (slot + 1) % CHAIN_SLOTS;
    }
    slots[slot].chain = chain;
    return slots[slot].visits++;
}

/* Refuses one request at a time. Simulations repeat theirs thousands of times, and variants share
 * most, so unless `every` is set a chain of calls is refused only the first two times that it is
 * met. The first time, it is also refused together with all that follow. */
static size_t refuse_in_turn(task work, resource kind, bool every)
{
    static uint64_t chains[MOST_REQUESTS];
    trace_requests(kind, chains, MOST_REQUESTS);
    const outcome expected = work.run(work.subject);
    const size_t requests = requests_for(kind);
    assert_true(requests <= MOST_REQUESTS);
    for (size_t i = 0; i < requests; i++) {
        const size_t visits = count_visit(chains[i]);
        if (every || visits < (SANITIZED ? 1 : 2)) {
            check_refusal(work, &expected, kind, i, i + 1);
        }
        if (visits == 0 && !SANITIZED) {
            check_refusal(work, &expected, kind, i, SIZE_MAX);
        }
    }
    refuse_nothing();
    return requests;
}

static bool is_plain(const call *each)
{
    const recipe *from = &each->made_from;
    return from->dim == 2 && !from->window && !*from->options;
}

TEST(each_allocation_of_a_call_may_fail)
{
    FOR_EACH_CALL(each)
    {
        /* The rounds of detect repeat the same requests hundreds of times. */
        const bool every =
            is_plain(each) && !SANITIZED && strcmp(each->made_from.method, "detect") != 0;
        const task work = {each->name, run_listed_call, each};
        assert_true(refuse_in_turn(work, OWN_MEMORY, every) > 0);
    }
}

TEST(each_allocation_of_qhull_may_fail)
{
    size_t requests = 0;
    FOR_EACH_CALL(each)
    {
        if (strstr("hull voronoi", each->made_from.method) || is_plain(each)) {
            const task work = {each->name, run_listed_call, each};
            requests +=
                refuse_in_turn(work, QHULL_MEMORY, !each->made_from.window && !each->made_from.n);
        }
    }
    assert_true(requests > 0);
}

/* The order of the workers' requests varies, but the pool's come first. */
TEST(threads_may_be_refused)
{
    enum { THREADS_WANTED = 3, REQUESTS_OF_A_POOL = 2 + THREADS_WANTED - 1 };
    FOR_EACH_CALL(each)
    {
        if (!is_plain(each) && !each->made_from.n) {
            continue;
        }
        const task work = {each->name, run_listed_call, each};
        const outcome serial = run_call(each, NULL);
        assert_ok(pp_model_set_int(each->model, "threads", THREADS_WANTED, NULL));
        for (size_t i = 0; i < REQUESTS_OF_A_POOL; i++) {
            check_refusal(work, &serial, THREADS, i, SIZE_MAX);
            check_refusal(work, &serial, OWN_MEMORY, i, i + 1);
        }
        assert_ok(pp_model_reset(each->model, "threads", NULL));
    }
}

typedef struct {
    pp_points points;
    const char *window;
} ingredients;

typedef struct {
    pp_control *control;
    pp_projection *projection;
    pp_model *model;
    pp_dataset *data;
    pp_window *window;
} handles;

static pp_status make_handles(const ingredients *from, handles *made, pp_error *err)
{
    const pp_points points = from->points;
    static const uint8_t mask[64] = {1};
    PP_TRY(pp_control_create(&made->control, err));
    PP_TRY(pp_projection_create(points.coords, 1, 0, &made->projection, err));
    PP_TRY(pp_model_create("mixture", &made->model, err));
    PP_TRY(pp_model_set_reals(made->model, "start_means", points.coords, 2, err));
    PP_TRY(pp_model_set_real(made->model, "start_means", 1, err));
    PP_TRY(pp_dataset_create(points.coords, points.n, points.dim, &made->data, err));
    PP_TRY(pp_dataset_set_marks(made->data, points.coords, points.n, err));
    PP_TRY(pp_dataset_set_weights(made->data, points.coords, points.n, err));
    PP_TRY(pp_dataset_set_rounding(made->data, points.coords, points.dim, err));
    PP_TRY(pp_dataset_leave_out(made->data, mask, points.n, err));
    PP_TRY(give_window(made->data, from->window, err));
    return pp_dataset_get_window(made->data, &made->window, err);
}

static outcome make_and_release_handles(const void *subject)
{
    handles made = {0};
    outcome self = {.sound = true};
    self.status = make_handles(subject, &made, &self.err);
    const double volume = pp_window_volume(made.window);
    memcpy(&self.digest, &volume, sizeof volume);
    pp_window_destroy(made.window);
    pp_dataset_destroy(made.data);
    pp_model_destroy(made.model);
    pp_projection_destroy(made.projection);
    pp_control_destroy(made.control);
    return self;
}

TEST(each_allocation_of_a_handle_may_fail)
{
    const size_t dims[] = {2, 3, 5};
    for (size_t d = 0; d < PP_COUNT_OF(dims); d++) {
        for (size_t kind = 0; kind < WINDOW_KINDS - (dims[d] != 2); kind++) {
            const ingredients from = {uniform_points(40, dims[d], 1), window_kinds[kind]};
            const task work = {window_kinds[kind], make_and_release_handles, &from};
            assert_ok(make_and_release_handles(&from).status);
            assert_true(refuse_in_turn(work, OWN_MEMORY, true) > 0);
            (void)refuse_in_turn(work, QHULL_MEMORY, true);
        }
    }
}

typedef struct {
    pp_points places, points;
    pp_projection *projection;
    pp_model *model;
} catalogue;

static pp_status fit_catalogue(const catalogue *from, pp_dataset **data, pp_result **result,
                               pp_error *err)
{
    PP_TRY(pp_dataset_create(from->points.coords, from->points.n, 2, data, err));
    PP_TRY(pp_dataset_set_places(*data, from->places.coords, from->places.n, from->projection, 0, 1,
                                 err));
    return pp_model_fit(from->model, *data, NULL, result, err);
}

static outcome fit_and_release_catalogue(const void *subject)
{
    pp_dataset *data = NULL;
    pp_result *result = NULL;
    outcome self = {.sound = true};
    self.status = fit_catalogue(subject, &data, &result, &self.err);
    if (self.status == PP_OK) {
        memcpy(&self.digest, reals_of(result, "probability"), sizeof self.digest);
    }
    pp_result_destroy(result);
    pp_dataset_destroy(data);
    return self;
}

/* Half of the places are coarse, and one of the others is listed ten times. */
TEST(each_allocation_for_rounded_and_repeated_places_may_fail)
{
    const char *const methods[] = {"knn", "cells", "mixture", "lines"};
    catalogue from = {.places = uniform_points(120, 2, 1), .points = uniform_points(120, 2, 1)};
    double *places = coords_of(from.places);
    for (size_t i = 0; i < 2 * from.places.n; i++) {
        if (i < 120) {
            places[i] = round(10 * places[i]) / 10;
        } else if (i >= 222) {
            places[i] = places[i - 2];
        }
    }
    assert_ok(pp_projection_create(places, 120, 0, &from.projection, NULL));
    assert_ok(pp_projection_forward(from.projection, places, 120, coords_of(from.points), NULL));
    for (size_t m = 0; m < PP_COUNT_OF(methods); m++) {
        from.model = model_for((recipe){methods[m], "", .dim = 2});
        const task work = {methods[m], fit_and_release_catalogue, &from};
        assert_ok(fit_and_release_catalogue(&from).status);
        assert_true(refuse_in_turn(work, OWN_MEMORY, false) > 0);
        pp_model_destroy(from.model);
    }
    pp_projection_destroy(from.projection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(each_allocation_of_a_call_may_fail),
        SILENT_TEST(each_allocation_of_a_handle_may_fail),
        SILENT_TEST(each_allocation_for_rounded_and_repeated_places_may_fail),
        SILENT_TEST(each_allocation_of_qhull_may_fail),
        SILENT_TEST(threads_may_be_refused),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
