/* Stopping a call at each point at which it reports. bench/cancellation.py measures how soon. */
#include "embedding/calls.h"

enum { MOST_STOPS = SANITIZED ? 2 : 5 };

typedef struct {
    pp_control *control;
    void (*request)(pp_control *control);
    size_t reports, stop_at;
    bool was_done; /* the request came with the last report of a fit */
} watcher;

static void count_report(const char *stage, double fraction, void *user_data)
{
    (void)fraction;
    watcher *self = user_data;
    if (self->reports++ == self->stop_at) {
        self->was_done = strcmp(stage, "done") == 0;
        self->request(self->control);
    }
}

static outcome run_watched(const call *wanted, watcher *self)
{
    assert_ok(pp_control_create(&self->control, NULL));
    pp_control_set_progress(self->control, count_report, self);
    const outcome found = run_call(wanted, self->control);
    pp_control_destroy(self->control);
    return found;
}

static bool is_cancelled(const outcome *found, const watcher *self)
{
    return (found->status == PP_CANCELLED && found->err.code == PP_CANCELLED) ||
           (self->was_done && found->status == PP_OK);
}

static bool has_answer(const outcome *found, const watcher *self)
{
    (void)self;
    return found->status == PP_OK && found->sound;
}

static void stop_at_each_report(void (*request)(pp_control *),
                                bool (*is_right)(const outcome *, const watcher *))
{
    FOR_EACH_CALL(each)
    {
        watcher whole = {.stop_at = SIZE_MAX};
        if (run_watched(each, &whole).status != PP_OK) {
            continue;
        }
        /* Each call starts at another report, so that between them they meet all. */
        const size_t stride = pp_groups_for(whole.reports, MOST_STOPS);
        for (size_t i = (size_t)(each - all_calls().items) % stride; i < whole.reports;
             i += stride) {
            watcher stopped = {.request = request, .stop_at = i};
            const outcome found = run_watched(each, &stopped);
            if (!is_right(&found, &stopped)) {
                fail_msg("%s, stopped at report %zu of %zu: %s \"%s\"", each->name, i,
                         whole.reports, pp_status_name(found.status), found.err.message);
            }
        }
    }
}

TEST(a_cancelled_call_says_so)
{
    stop_at_each_report(pp_control_cancel, is_cancelled);
}

TEST(a_call_finished_early_has_an_answer)
{
    stop_at_each_report(pp_control_finish_early, has_answer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(a_cancelled_call_says_so),
        SILENT_TEST(a_call_finished_early_has_an_answer),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
