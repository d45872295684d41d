/* What a host may do around a call: fork, and set a locale. */
#include "embedding/calls.h"

#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static outcome *run_all(void)
{
    outcome *found = SCRATCH(outcome, all_calls().count);
    for (size_t i = 0; i < all_calls().count; i++) {
        found[i] = run_call(&all_calls().items[i], NULL);
    }
    return found;
}

static const outcome *first_outcomes(void)
{
    static const outcome *found;
    found = found ? found : run_all();
    return found;
}

static int count_changes(const void *context)
{
    const outcome *before = context;
    const outcome *after = run_all();
    int changes = 0;
    for (size_t i = 0; i < all_calls().count; i++) {
        if (!is_same_outcome(&before[i], &after[i])) {
            print_error("%s has changed\n", all_calls().items[i].name);
            changes += changes < 100;
        }
    }
    return changes;
}

/* Otherwise the other tests here could pass on refusals alone. */
TEST(every_method_and_process_gives_sound_answers)
{
    const outcome *found = first_outcomes();
    for (size_t i = 0; i < all_calls().count; i++) {
        if (!found[i].sound) {
            fail_msg("%s is not sound", all_calls().items[i].name);
        }
    }
    for (size_t d = 0; descriptor_at(d); d++) {
        size_t answered = 0;
        for (size_t i = 0; i < all_calls().count; i++) {
            const char *name = all_calls().items[i].made_from.method;
            answered +=
                strcmp(name, pp_method_name(descriptor_at(d))) == 0 && found[i].status == PP_OK;
        }
        assert_true(answered >= 3);
    }
}

/* The parent has used our threads and OpenBLAS's, which the child does not inherit. */
TEST(calls_work_after_fork)
{
    const outcome *before = first_outcomes();
    FOR_EACH_CALL(each)
    {
        assert_ok(pp_model_set_int(each->model, "threads", 2, NULL));
    }
    assert_ok(run_call(all_calls().items, NULL).status);
    assert_int_equal(status_of_child(count_changes, before), 0);
    FOR_EACH_CALL(each)
    {
        assert_ok(pp_model_reset(each->model, "threads", NULL));
    }
}

static void run_command(char *const *words)
{
    pid_t child = 0;
    int status = 0;
    assert_int_equal(posix_spawnp(&child, words[0], NULL, NULL, words, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

/* Few machines have such a locale installed, so this compiles one. */
static void adopt_decimal_comma(void)
{
    char folder[] = "/tmp/pointproc-locale-XXXXXX";
    char path[64];
    assert_non_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/comma", folder);
    run_command((char *[]){"localedef", "-i", "de_DE", "-f", "ISO-8859-1", path, NULL});
    assert_int_equal(setenv("LOCPATH", folder, 1), 0);
    const char *adopted = setlocale(LC_NUMERIC, "comma");
    assert_int_equal(unsetenv("LOCPATH"), 0);
    run_command((char *[]){"rm", "-r", folder, NULL});
    assert_non_null(adopted);
}

TEST(a_decimal_comma_changes_nothing)
{
    const outcome *before = first_outcomes();
    pp_model *model = model_with("knn", "");
    adopt_decimal_comma();
    assert_int_equal(count_changes(before), 0);
    pp_error err;
    assert_int_equal(pp_model_set_real(model, "threshold", 1.5, &err), PP_OUT_OF_RANGE);
    assert_mentions(err.message, "1.5");
    char hosts[8];
    (void)snprintf(hosts, sizeof hosts, "%g", 1.5);
    assert_string_equal(hosts, "1,5");
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    pp_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SILENT_TEST(every_method_and_process_gives_sound_answers),
        SILENT_TEST(calls_work_after_fork),
        SILENT_TEST(a_decimal_comma_changes_nothing),
    };
    return RUN_EMBEDDING_TESTS(tests);
}
