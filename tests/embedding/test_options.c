/* Every option at its limits and past them. */
#include "embedding/calls.h"
#include "embedding/shortage.h"

#include <signal.h>
#include <sys/time.h>

static double greatest_of(const pp_option *option)
{
    /* The greatest seed, 2^63 - 1, is no double. */
    const double maximum = pp_option_maximum(option);
    return maximum == 0x1p63 ? nextafter(maximum, 0) : maximum;
}

static void check_limits(pp_model *model, const pp_option *option)
{
    const char *name = pp_option_name(option);
    if (pp_option_type(option) == PP_TYPE_TEXT) {
        assert_ok(pp_model_set_text(model, name, pp_option_choice_at(option, 0), NULL));
        assert_int_equal(pp_model_set_text(model, name, "", NULL), PP_UNKNOWN_NAME);
        assert_int_equal(pp_model_set_int(model, name, 0, NULL), PP_WRONG_TYPE);
        return;
    }
    const double low = pp_option_minimum(option);
    const double high = pp_option_maximum(option);
    assert_ok(pp_model_set_real(model, name, low, NULL));
    assert_ok(pp_model_set_real(model, name, greatest_of(option), NULL));
    const double past[] = {nextafter(low, -INFINITY), nextafter(high, INFINITY), NAN, INFINITY,
                           -INFINITY};
    for (size_t i = 0; i < PP_COUNT_OF(past); i++) {
        pp_error err;
        assert_int_equal(pp_model_set_real(model, name, past[i], &err), PP_OUT_OF_RANGE);
        assert_mentions(err.message, name);
    }
    assert_int_equal(pp_model_set_int(model, name, INT64_MIN, NULL) == PP_OK, low <= -0x1p63);
    assert_int_equal(pp_model_set_int(model, name, INT64_MAX, NULL) == PP_OK, high >= 0x1p63);
    assert_int_equal(pp_model_set_text(model, name, "1", NULL), PP_WRONG_TYPE);
    const bool list = pp_option_type(option) == PP_TYPE_REALS;
    assert_int_equal(pp_model_set_reals(model, name, (double[]){low, high}, 2, NULL),
                     list ? PP_OK : PP_WRONG_TYPE);
    assert_int_not_equal(pp_model_set_reals(model, name, (double[]){low, NAN}, 2, NULL), PP_OK);
    if (pp_option_type(option) != PP_TYPE_REAL && !list) {
        assert_int_equal(pp_model_set_real(model, name, low + 0.5, NULL), PP_WRONG_TYPE);
    }
}

TEST(every_option_keeps_to_its_range_and_type)
{
    for (size_t d = 0; descriptor_at(d); d++) {
        pp_model *model = model_with(pp_method_name(descriptor_at(d)), "");
        for (size_t i = 0; pp_method_option_at(descriptor_at(d), i); i++) {
            check_limits(model, pp_method_option_at(descriptor_at(d), i));
        }
        pp_model_destroy(model);
    }
}

static pp_control *volatile running;

static void cancel_running(int signal_number)
{
    (void)signal_number;
    pp_control_cancel(running);
}

/* A limit may ask for days of work or terabytes. So the call is cancelled once it has had a little
 * time, and large blocks are refused. */
static outcome run_briefly(const call *wanted)
{
    const struct sigaction action = {.sa_handler = cancel_running, .sa_flags = SA_RESTART};
    const struct itimerval soon = {.it_value = {.tv_usec = SANITIZED ? 30000 : 100000}};
    pp_control *control = NULL;
    assert_ok(pp_control_create(&control, NULL));
    running = control;
    refuse_blocks_over((size_t)64 << 20);
    assert_int_equal(sigaction(SIGPROF, &action, NULL), 0);
    assert_int_equal(setitimer(ITIMER_PROF, &soon, NULL), 0);
    const outcome found = run_call(wanted, control);
    running = NULL;
    assert_int_equal(setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL), 0);
    pp_control_destroy(control);
    return found;
}

/* A list gets as many copies of the value as it could need for one feature, or for each row. */
static void set_to(const call *base, pp_model *model, const pp_option *option, double value)
{
    const char *name = pp_option_name(option);
    if (pp_option_type(option) != PP_TYPE_REALS) {
        assert_ok(pp_model_set_real(model, name, value, NULL));
        return;
    }
    const size_t dim = base->made_from.dim;
    size_t count = dim;
    if (strstr(name, "labels")) {
        count = pp_dataset_rows(base->data);
    } else if (strstr(name, "covariances")) {
        count = dim * dim;
    } else if (strstr(name, "weights")) {
        count = 1;
    }
    const pp_points copies = moved_points(uniform_points(count, 1, 1), 0, value);
    assert_ok(pp_model_set_reals(model, name, copies.coords, count, NULL));
}

/* Some options apply to one variant only, so this goes on until one takes it. */
static size_t count_faults_at(const pp_method *method, const pp_option *option, double value)
{
    FOR_EACH_CALL(each)
    {
        if (strcmp(each->made_from.method, pp_method_name(method)) != 0) {
            continue;
        }
        call extreme = *each;
        extreme.model = model_for(each->made_from);
        set_to(each, extreme.model, option, value);
        const long held = blocks_held();
        const outcome found = run_briefly(&extreme);
        assert_int_equal(blocks_held(), held);
        pp_model_destroy(extreme.model);
        if (found.status == PP_OK ? !found.sound : !is_explained(&found)) {
            print_error("%s, with %s at %g: %s \"%s\"\n", each->name, pp_option_name(option), value,
                        pp_status_name(found.status), found.err.message);
            return 1;
        }
        if (found.status != PP_OUT_OF_RANGE && found.status != PP_UNSUPPORTED) {
            break;
        }
    }
    return 0;
}

TEST(every_option_works_at_its_limits)
{
    size_t faults = 0;
    for (size_t d = 0; descriptor_at(d); d++) {
        for (size_t i = 0; pp_method_option_at(descriptor_at(d), i); i++) {
            const pp_option *option = pp_method_option_at(descriptor_at(d), i);
            /* A sanitizer takes seconds to start a thousand threads. */
            const bool is_slow =
                SANITIZED && d > 0 && strcmp(pp_option_name(option), "threads") == 0;
            if (pp_option_type(option) != PP_TYPE_TEXT && !is_slow) {
                faults += count_faults_at(descriptor_at(d), option, pp_option_minimum(option));
                faults += count_faults_at(descriptor_at(d), option, greatest_of(option));
            }
        }
    }
    assert_int_equal(faults, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(every_option_keeps_to_its_range_and_type),
        SILENT_TEST(every_option_works_at_its_limits),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
