/* The pointproc program. */
#include "arguments.h"
#include "help.h"
#include "json.h"
#include "output.h"
#include "points.h"
#include "report.h"
#include "watch.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Everything that one run owns. */
typedef struct {
    pp_model *model;
    table input;
    pp_dataset *data;
    pp_result *result;
} run;

static outcome make_model(const pp_method *method, pp_model **model)
{
    pp_error err;
    TRY(from_library(pp_model_create(pp_method_name(method), model, &err), &err));
    /* If the count is unknown or absurd this fails, and the one thread of the default stays. */
    (void)pp_model_set_int(*model, "threads", sysconf(_SC_NPROCESSORS_ONLN), NULL);
    return DONE;
}

static outcome load(const request *asked, run *self)
{
    pp_error err;
    table *input = &self->input;
    TRY(table_read(asked->file, asked->flags[FLAG_COLUMNS], asked->flags[FLAG_POINTS], input));
    TRY(from_library(
        pp_dataset_create(input->coords, input->n, input->columns.dim, &self->data, &err), &err));
    free(input->coords);
    input->coords = NULL;
    const char *window = asked->flags[FLAG_WINDOW];
    return window ? from_library(pp_dataset_estimate_window(self->data, window, &err), &err) : DONE;
}

static bool points_take_stdout(const request *asked)
{
    return asked->flags[FLAG_POINTS] && strcmp(asked->flags[FLAG_POINTS], "-") == 0;
}

static outcome check_request(const request *asked, const pp_method *method)
{
    if (!asked->file) {
        return FAIL(BAD_USAGE, "no file is given: use pointproc %s FILE, with - for standard input",
                    pp_method_name(method));
    }
    if (points_take_stdout(asked) && asked->flags[FLAG_JSON]) {
        return FAIL(BAD_USAGE,
                    "--json and --points - both want standard output: give --points a file");
    }
    return asked->flags[FLAG_POINTS] ? output_check(asked->flags[FLAG_POINTS], asked->file) : DONE;
}

static outcome run_method(const pp_method *method, char *const *arguments, run *self)
{
    request asked;
    TRY(make_model(method, &self->model));
    TRY(arguments_read(arguments, method, self->model, &asked));
    TRY(check_request(&asked, method));
    TRY(load(&asked, self));
    TRY(watch_fit(self->model, self->data, &self->result));
    if (asked.flags[FLAG_POINTS]) {
        TRY(points_write(asked.flags[FLAG_POINTS], &self->input, self->result));
    }
    if (asked.flags[FLAG_JSON]) {
        json_write(stdout, self->result);
    } else {
        report_write(points_take_stdout(&asked) ? stderr : stdout, &self->input.columns,
                     self->result);
    }
    return DONE;
}

static bool is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static outcome dispatch(char *const *arguments)
{
    if (!arguments[0] || is_help(arguments[0])) {
        help_for_program(arguments[0] ? stdout : stderr);
        return arguments[0] ? DONE : BAD_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        printf("pointproc %s\n", pp_version());
        return DONE;
    }
    pp_error err;
    const pp_method *method = NULL;
    TRY(from_library(pp_method_find(arguments[0], &method, &err), &err));
    for (size_t i = 1; arguments[i]; i++) {
        if (is_help(arguments[i])) {
            help_for_method(stdout, method);
            return DONE;
        }
    }
    run self = {0};
    const outcome status = run_method(method, arguments + 1, &self);
    pp_result_destroy(self.result);
    pp_dataset_destroy(self.data);
    table_release(&self.input);
    pp_model_destroy(self.model);
    return status;
}

int main(int argc, char **argv)
{
    /* A closed pipe or a limit on file size is then an error of the write, and is reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    const outcome status = dispatch(argv + (argc > 0));
    output standard = {.stream = stdout, .name = "standard output"};
    return (int)(status == DONE ? output_finish(&standard) : status);
}
