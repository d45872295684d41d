/* The host's threads and our own. These are the tests that run under ThreadSanitizer. */
#include "embedding/calls.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { HOST_THREADS = 16 };

typedef struct {
    const call *shared;
    pthread_barrier_t *start;
    outcome found;
} guest;

static void *run_guest(void *argument)
{
    guest *self = argument;
    (void)pthread_barrier_wait(self->start);
    self->found = run_call(self->shared, NULL);
    return NULL;
}

static void run_together(void *(*body)(void *), guest *guests)
{
    pthread_barrier_t start;
    pthread_t threads[HOST_THREADS];
    assert_int_equal(pthread_barrier_init(&start, NULL, HOST_THREADS), 0);
    for (size_t i = 0; i < HOST_THREADS; i++) {
        guests[i].start = &start;
        assert_int_equal(pthread_create(&threads[i], NULL, body, &guests[i]), 0);
    }
    for (size_t i = 0; i < HOST_THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        guests[i].start = NULL;
    }
    (void)pthread_barrier_destroy(&start);
}

TEST(sixteen_threads_on_one_dataset_get_the_serial_answer)
{
    FOR_EACH_CALL(each)
    {
        const char *window = each->made_from.window;
        if (each->made_from.n || (window && !strstr("known-polygon tight-hull", window)) ||
            (SANITIZED && (*each->made_from.options || window) &&
             (each - all_calls().items) % 4 != 0)) {
            continue;
        }
        guest guests[HOST_THREADS];
        for (size_t i = 0; i < HOST_THREADS; i++) {
            guests[i] = (guest){.shared = each};
        }
        run_together(run_guest, guests);
        const outcome serial = run_call(each, NULL);
        for (size_t i = 0; i < HOST_THREADS; i++) {
            if (!is_same_outcome(&guests[i].found, &serial)) {
                fail_msg("%s differs on thread %zu", each->name, i);
            }
        }
    }
}

static void assert_same_on_threads(const call *wanted)
{
    const outcome serial = run_call(wanted, NULL);
    assert_ok(pp_model_set_int(wanted->model, "threads", 3, NULL));
    const outcome threaded = run_call(wanted, NULL);
    assert_ok(pp_model_reset(wanted->model, "threads", NULL));
    if (!is_same_outcome(&serial, &threaded)) {
        fail_msg("%s depends on threads", wanted->name);
    }
}

TEST(our_threads_give_the_serial_answer)
{
    FOR_EACH_CALL(each)
    {
        assert_same_on_threads(each);
    }
}

/* With enough points for each loop to have several pieces. */
TEST(our_threads_share_out_large_calls)
{
    for (size_t i = 0; descriptor_at(i); i++) {
        const char *name = pp_method_name(descriptor_at(i));
        const call *large = make_call(pp_method_at(i) ? (recipe){name, "", .dim = 2, .n = 2500}
                                                      : (recipe){name, "n=20000", .dim = 2});
        assert_ok(run_call(large, NULL).status);
        assert_same_on_threads(large);
    }
}

typedef struct {
    pp_control *control;
    atomic_bool started, cancelled;
} race;

/* Holds the fit back, so that it cannot end before the request is made. */
static void wait_for_cancellation(const char *stage, double fraction, void *user_data)
{
    (void)stage;
    race *self = user_data;
    atomic_store(&self->started, fraction > 0);
    while (fraction > 0 && !atomic_load(&self->cancelled)) {
        (void)sched_yield();
    }
}

static void *cancel_once_started(void *argument)
{
    race *self = argument;
    while (!atomic_load(&self->started)) {
        (void)sched_yield();
    }
    pp_control_cancel(self->control);
    atomic_store(&self->cancelled, true);
    return NULL;
}

TEST(another_thread_may_cancel)
{
    race self = {0};
    pthread_t canceller;
    assert_ok(pp_control_create(&self.control, NULL));
    pp_control_set_progress(self.control, wait_for_cancellation, &self);
    const call *wanted = make_call((recipe){"intensity", "threads=3", .dim = 2});
    assert_int_equal(pthread_create(&canceller, NULL, cancel_once_started, &self), 0);
    const pp_status status = run_call(wanted, self.control).status;
    atomic_store(&self.started, true);
    assert_int_equal(pthread_join(canceller, NULL), 0);
    assert_int_equal(status, PP_CANCELLED);
    pp_control_destroy(self.control);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(sixteen_threads_on_one_dataset_get_the_serial_answer),
        SILENT_TEST(our_threads_give_the_serial_answer),
        SILENT_TEST(our_threads_share_out_large_calls),
        SILENT_TEST(another_thread_may_cancel),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
