/* The pointproc program. */
#include "arguments.h"
#include "help.h"
#include "json.h"
#include "load.h"
#include "output.h"
#include "points.h"
#include "report.h"
#include "watch.h"
#include "window.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Everything that one run owns. */
typedef struct {
    pp_model *model;
    pp_window *window;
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

static bool points_take_stdout(const request *asked)
{
    return asked->flags[FLAG_POINTS] && strcmp(asked->flags[FLAG_POINTS], "-") == 0;
}

static outcome check_request(const request *asked, const pp_method *method)
{
    if (!asked->file && !is_process(method)) {
        return FAIL(BAD_USAGE, "no file is given: use pointproc %s FILE, with - for standard input",
                    pp_method_name(method));
    }
    if (asked->file && is_process(method)) {
        return FAIL(BAD_USAGE,
                    "simulate reads no file, but '%s' is given: to write one, use --points",
                    asked->file);
    }
    if (points_take_stdout(asked) && asked->flags[FLAG_JSON]) {
        return FAIL(BAD_USAGE,
                    "--json and --points - both want standard output: give --points a file");
    }
    if (asked->flags[FLAG_POINTS]) {
        TRY(output_check(asked->flags[FLAG_POINTS], asked->file));
        TRY(output_check(asked->flags[FLAG_POINTS], asked->flags[FLAG_WINDOW]));
    }
    return DONE;
}

/* Tells a method which coordinate is time. One that has no such option refuses, to no harm. */
static void name_time_axis(const columns *input, pp_model *model)
{
    static const char *const names[] = {"time", "t", "year", "days", "date"};
    for (size_t j = 0; j < input->dim; j++) {
        for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
            if (span_is(span_of(input->names[input->chosen[j]]), names[i])) {
                (void)pp_model_set_int(model, "time_axis", (int64_t)j + 1, NULL);
            }
        }
    }
}

static outcome fit(const request *asked, run *self)
{
    TRY(load_dataset(asked, self->window, &self->input, &self->data));
    if (asked->flags[FLAG_START]) {
        pp_error err;
        TRY(from_library(pp_model_set_reals(self->model, "start_labels",
                                            self->input.extras[EXTRA_START], self->input.n, &err),
                         &err));
    }
    if (!asked->gives_time_axis) {
        name_time_axis(&self->input.columns, self->model);
    }
    const outcome fitted = watch_run(self->model, self->data, NULL, &self->result);
    if (fitted == BAD_DATA) {
        (void)fputs("pointproc: the coordinates were, in order: ", stderr);
        report_columns(stderr, &self->input.columns);
        (void)putc('\n', stderr);
    }
    TRY(fitted);
    if (asked->flags[FLAG_POINTS]) {
        TRY(points_write(asked->flags[FLAG_POINTS], &self->input, self->data, self->result));
    }
    if (!asked->flags[FLAG_JSON]) {
        report_write(points_take_stdout(asked) ? stderr : stdout, &self->input.columns,
                     self->result);
    }
    return DONE;
}

static outcome simulate(const request *asked, run *self)
{
    if (asked->flags[FLAG_WINDOW] && !self->window) {
        return FAIL(BAD_USAGE,
                    "'%s' is not a known window: give box:XMIN,XMAX,YMIN,YMAX, ball:X,Y,RADIUS or "
                    "a polygon file",
                    asked->flags[FLAG_WINDOW]);
    }
    TRY(watch_run(self->model, NULL, self->window, &self->result));
    const char *path = asked->flags[FLAG_POINTS];
    return path || !asked->flags[FLAG_JSON]
               ? points_write_simulated(path ? path : "-", self->result)
               : DONE;
}

static outcome run_method(const pp_method *method, char *const *arguments, run *self)
{
    request asked;
    TRY(make_model(method, &self->model));
    TRY(arguments_read(arguments, method, self->model, &asked));
    TRY(check_request(&asked, method));
    TRY(window_read(asked.flags[FLAG_WINDOW], &self->window));
    TRY(is_process(method) ? simulate(&asked, self) : fit(&asked, self));
    if (asked.flags[FLAG_JSON]) {
        json_write(stdout, self->result);
    }
    return DONE;
}

static bool is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static outcome dispatch(char *const *arguments)
{
    const bool simulates = arguments[0] && strcmp(arguments[0], "simulate") == 0;
    arguments += simulates;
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
    TRY(from_library((simulates ? pp_process_find : pp_method_find)(arguments[0], &method, &err),
                     &err));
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
    pp_window_destroy(self.window);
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
