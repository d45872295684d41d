/* A list of small calls that reaches every method and process, made from their descriptors. */
#ifndef TESTS_EMBEDDING_CALLS_H
#define TESTS_EMBEDDING_CALLS_H

#include "support.h"

/* `window` is one of window_kinds, or NULL. A size of 0 stands for the usual one. */
typedef struct {
    const char *method, *options;
    size_t dim, n;
    const char *window;
    bool marks, weights, rounded;
    bool errors; /* of location; the feature is then a sheet */
} recipe;

/* The handles last until the test program ends. */
typedef struct {
    recipe made_from;
    char name[200];
    pp_model *model;
    pp_dataset *data;  /* NULL for a process */
    pp_window *window; /* of a process, or NULL */
} call;

typedef struct {
    call *items;
    size_t count;
} call_list;

/* Each method and process in 2, 3 and 5 dimensions, in each kind of window, with each choice and
 * each flag; then the variants that take several options. Some are refused, as they should be. */
call_list all_calls(void);

/* One that is not in that list. */
const call *make_call(recipe wanted);

#define FOR_EACH_CALL(each)                                                                 \
    for (call * (each) = all_calls().items; (each) < all_calls().items + all_calls().count; \
         (each)++)

/* The methods, then the processes, then NULL. */
const pp_method *descriptor_at(size_t index);

/* Those that pp_dataset_estimate_window takes, then from KNOWN_KINDS on those of make_window. */
enum { KNOWN_KINDS = 8, WINDOW_KINDS = 13 };
extern const char *const window_kinds[WINDOW_KINDS];

/* A known window that holds most of the unit cube. A polygon is planar whatever `dim` is. */
pp_status make_window(const char *kind, size_t dim, pp_window **out, pp_error *err);
pp_status give_window(pp_dataset *data, const char *kind, pp_error *err);

/* Has the recipe's options, on top of those that keep the method brief. The caller releases it. */
pp_model *model_for(recipe wanted);

typedef struct {
    pp_status status;
    pp_error err;
    uint64_t digest; /* of every field, prediction and draw */
    bool sound;      /* all of those are finite, and a saved copy gives the same */
} outcome;

/* Fits or simulates, and then uses the result in every way that it offers, up to the first
 * failure. It asserts nothing, so that any thread or process may run it. */
outcome run_call(const call *wanted, pp_control *control);

/* Whether a failure has its status and a message, and is not a NaN that was caught in a result. */
bool is_explained(const outcome *failure);

/* The same status, and the same answer or message. */
bool is_same_outcome(const outcome *a, const outcome *b);

/* A test that fails if anything reaches stdout or stderr while it runs. */
#define SILENT_TEST(name) cmocka_unit_test_setup_teardown(name, begin_capture, end_capture)
int begin_capture(void **state);
int end_capture(void **state);

/* The exit status of a child process that runs `body`, or 128 and the signal that ended it. A
 * child that hangs is ended by SIGALRM. */
int status_of_child(int (*body)(const void *context), const void *context);

int release_calls(void **state);
#define RUN_EMBEDDING_TESTS(tests) cmocka_run_group_tests(tests, NULL, release_calls)

#endif
