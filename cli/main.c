/* The pointproc program. */
#include "arguments.h"
#include "degrees.h"
#include "help.h"
#include "input/load.h"
#include "input/window.h"
#include "output/attributes.h"
#include "output/geojson.h"
#include "output/json.h"
#include "output/mesh.h"
#include "output/output.h"
#include "output/parts.h"
#include "output/paths.h"
#include "output/points.h"
#include "output/raster.h"
#include "plot/plot.h"
#include "predict.h"
#include "process/allocator.h"
#include "process/startup.h"
#include "reports/report.h"
#include "saved.h"
#include "watch.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Everything that one run owns. */
typedef struct {
    pp_model *model;
    pp_window *window;
    loaded source;
    pp_result *result;
    view shown;
} run;

static outcome make_model(const pp_method *method, pp_model **model)
{
    pp_error err;
    TRY(from_library(pp_model_create(pp_method_name(method), model, &err), &err));
    /* If the count is unknown or absurd this fails, and the one thread of the default stays. */
    (void)pp_model_set_int(*model, "threads", sysconf(_SC_NPROCESSORS_ONLN), NULL);
    return DONE;
}

static size_t count_on_stdout(const request *asked)
{
    size_t count = asked->flags[FLAG_JSON] != NULL;
    for (size_t i = 0; i < OUTPUT_FLAGS; i++) {
        const char *path = asked->flags[output_flags[i]];
        count += path && path_is_standard_output(path);
    }
    return count;
}

static outcome check_outputs(const request *asked, const pp_method *method)
{
    if (count_on_stdout(asked) > 1) {
        return FAIL(BAD_USAGE, "two outputs both want standard output: give one a file");
    }
    for (size_t i = 0; i < OUTPUT_FLAGS; i++) {
        const char *path = asked->flags[output_flags[i]];
        for (size_t other = 0; path && other < i; other++) {
            if (asked->flags[output_flags[other]] &&
                path_is_same_output(path, asked->flags[output_flags[other]])) {
                return FAIL(BAD_USAGE, "two outputs both want %s: name another file for one", path);
            }
        }
        TRY(path ? output_check(path, asked->file) : DONE);
        TRY(path ? output_check(path, asked->flags[FLAG_WINDOW]) : DONE);
    }
    TRY(asked->flags[FLAG_PLOT] ? plot_check(asked->flags[FLAG_PLOT]) : DONE);
    if ((asked->flags[FLAG_MESH] || asked->flags[FLAG_PARTS]) && !has_parts(method)) {
        return FAIL(BAD_USAGE, "%s finds no parts: use detect, or leave out --mesh and --parts",
                    pp_method_name(method));
    }
    if (asked->flags[FLAG_MESH]) {
        TRY(mesh_check(asked->flags[FLAG_MESH]));
    }
    return raster_check(asked, method);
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
    return check_outputs(asked, method);
}

/* Tells a method which coordinate is time. One that has no such option refuses, to no harm. */
static void name_time_axis(const choice *used, pp_model *model)
{
    for (size_t j = 0; j < used->dim; j++) {
        if (quantity_is_time(&used->coordinates[j]) ||
            span_is(span_of(used->coordinates[j].name), "days")) {
            (void)pp_model_set_int(model, "time_axis", (int64_t)j + 1, NULL);
        }
    }
}

/* Fits, or simulates if there are no data. The library reports a lack of memory itself, and can
 * make do with fewer threads. */
static outcome compute(run *self)
{
    allocator_allow_failure(true);
    const outcome status = watch_run(self->model, self->source.data, self->window, &self->result);
    allocator_allow_failure(false);
    return status;
}

static outcome write_output(const request *asked, flag kind, const run *self)
{
    const char *path = asked->flags[kind];
    const loaded *source = &self->source;
    switch (kind) {
    case FLAG_SAVE:
        return saved_write(path, source, self->result);
    case FLAG_POINTS:
        return points_write(path, &source->input, source->data, &self->shown);
    case FLAG_GEOJSON:
        return geojson_write(path, source, &self->shown);
    case FLAG_MESH:
        return mesh_write(path, source, &self->shown);
    case FLAG_PARTS:
        return parts_write(path, source, &self->shown);
    case FLAG_RASTER:
        return raster_write(asked, source, self->result);
    default:
        return plot_write(path, source, &self->shown);
    }
}

/* Writes either the output that goes to standard output, or all the others. */
static outcome write_some_outputs(const request *asked, bool standard, const run *self)
{
    for (size_t i = 0; i < OUTPUT_FLAGS; i++) {
        const char *path = asked->flags[output_flags[i]];
        if (path && path_is_standard_output(path) == standard) {
            TRY(write_output(asked, output_flags[i], self));
        }
    }
    return DONE;
}

/* Files come first, since a reader such as head ends the program when it has had enough. */
static outcome write_outputs(const request *asked, const run *self)
{
    TRY(write_some_outputs(asked, false, self));
    (void)signal(SIGPIPE, SIG_DFL);
    TRY(write_some_outputs(asked, true, self));
    if (!asked->flags[FLAG_JSON]) {
        report_write(count_on_stdout(asked) > 0 ? stderr : stdout, &self->source, &self->shown);
    }
    return DONE;
}

static outcome check_dimension(const request *asked, const pp_method *method, const loaded *source)
{
    if (source->input.choice.dim == 2) {
        return DONE;
    }
    if (asked->flags[FLAG_RASTER]) {
        return FAIL(BAD_USAGE, "--raster is for two coordinates: choose two with --columns");
    }
    if (asked->flags[FLAG_GEOJSON] && !(has_parts(method) && source->vertical.factor != 0)) {
        return FAIL(BAD_USAGE, "--geojson is for two coordinates, or in detect for two and then a "
                               "depth or a height: choose them with --columns");
    }
    return DONE;
}

static outcome fit(const request *asked, const pp_method *method, run *self)
{
    const table *input = &self->source.input;
    (void)signal(SIGPIPE, SIG_IGN); /* until the files are written */
    TRY(load(asked, &self->source));
    TRY(check_dimension(asked, method, &self->source));
    if (asked->flags[FLAG_START]) {
        pp_error err;
        TRY(from_library(pp_model_set_reals(self->model, "start_labels", input->extras[EXTRA_START],
                                            input->n, &err),
                         &err));
    }
    if (self->source.vertical.is_depth) {
        (void)pp_model_set_int(self->model, "depth", 1, NULL); /* where there is that option */
    }
    if (!asked->gives_time_axis) {
        name_time_axis(&input->choice, self->model);
    }
    if (input->choice.dim == 2 &&
        (asked->flags[FLAG_GEOJSON] || (asked->flags[FLAG_PLOT] && input->n <= MOST_DRAWN))) {
        (void)pp_model_set_int(self->model, "polygons", 1, NULL); /* where there is that option */
    }
    const outcome fitted = compute(self);
    if (fitted == BAD_DATA) {
        (void)fputs("pointproc: the coordinates were, in order: ", stderr);
        write_coordinate_names(stderr, &self->source);
        (void)putc('\n', stderr);
    }
    TRY(fitted);
    TRY(view_in_degrees(&self->source, self->result, &self->shown));
    return write_outputs(asked, self);
}

static outcome simulate(const request *asked, run *self)
{
    TRY(window_read(asked->flags[FLAG_WINDOW], NULL, &self->window));
    if (asked->flags[FLAG_WINDOW] && !self->window) {
        return FAIL(BAD_USAGE,
                    "'%s' is not a known window: give box:XMIN,XMAX,YMIN,YMAX, ball:X,Y,RADIUS or "
                    "a polygon file",
                    asked->flags[FLAG_WINDOW]);
    }
    TRY(compute(self));
    self->shown.raw = self->result;
    const char *path = asked->flags[FLAG_POINTS];
    if (!path && asked->flags[FLAG_JSON]) {
        return DONE;
    }
    return points_write_simulated(path ? path : "-", &self->shown);
}

static outcome run_method(const pp_method *method, char *const *arguments, run *self)
{
    request asked;
    TRY(make_model(method, &self->model));
    TRY(arguments_read(arguments, method, self->model, &asked));
    TRY(check_request(&asked, method));
    asked.plots_rows = plot_shows_rows(asked.flags[FLAG_PLOT]);
    TRY(is_process(method) ? simulate(&asked, self) : fit(&asked, method, self));
    if (asked.flags[FLAG_JSON]) {
        json_write(stdout, &self->source, &self->shown);
    }
    return DONE;
}

static bool is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static bool asks_for_help(char *const *arguments)
{
    while (*arguments && !is_help(*arguments)) {
        arguments++;
    }
    return *arguments;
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
    if (!simulates && strcmp(arguments[0], "predict") == 0) {
        if (!asks_for_help(arguments)) {
            return predict_run(arguments + 1);
        }
        help_for_predict(stdout);
        return DONE;
    }
    pp_error err;
    const pp_method *method = NULL;
    TRY(from_library((simulates ? pp_process_find : pp_method_find)(arguments[0], &method, &err),
                     &err));
    if (asks_for_help(arguments)) {
        help_for_method(stdout, method);
        return DONE;
    }
    run self = {0};
    const outcome status = run_method(method, arguments + 1, &self);
    pp_result_destroy(self.result);
    view_release(&self.shown);
    loaded_release(&self.source);
    pp_window_destroy(self.window);
    pp_model_destroy(self.model);
    return status;
}

int main(int argc, char **argv)
{
    startup_finish();
    /* A closed pipe ends the program quietly, whatever its parent had set. A limit on file size is
     * an error of the write, and is reported. */
    (void)signal(SIGPIPE, SIG_DFL);
    (void)signal(SIGXFSZ, SIG_IGN);
    const outcome status = dispatch(argv + (argc > 0));
    output standard = {.stream = stdout, .name = "standard output"};
    return (int)(status == DONE ? output_finish(&standard) : status);
}
