#include "arguments.h"

#include "number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const flag output_flags[OUTPUT_FLAGS] = {FLAG_SAVE,  FLAG_POINTS, FLAG_GEOJSON, FLAG_MESH,
                                         FLAG_PARTS, FLAG_RASTER, FLAG_PLOT};

const flag_description program_flags[FLAG_COUNT] = {
    [FLAG_COLUMNS] = {"columns",
                      "A,B,...",
                      {"The coordinates, by name or number; by default found by their names", NULL,
                       "The coordinates, by name or number; by default those of the fit"}},
    [FLAG_DEPTH] = {"depth",
                    "",
                    {"Add the file's depth as a third coordinate, or take the third as one", NULL,
                     "As in the fit, which implies it"}},
    [FLAG_WHERE] = {"where",
                    "TEST",
                    {"Keep the rows that pass, such as 'mag>=4.5'; may be repeated", NULL,
                     "Predict for the rows that pass"}},
    [FLAG_PROJECTION] = {"projection",
                         "NAME",
                         {"auto, for longitude and latitude by their names; equal-area; or none"}},
    [FLAG_ROUNDING] = {"rounding",
                       "A,B,...",
                       {"Step of each coordinate as written, such as 0.1 or 1/60; default auto"}},
    [FLAG_PLOT] = {"plot",
                   "OUT.png",
                   {"Draw the result, as PNG, SVG, PDF or an HTML page to explore"}},
    [FLAG_GEOJSON] = {"geojson",
                      "OUT.geojson",
                      {"Write the parts, segments, ellipses, chains, outlines, cells or hull"}},
    [FLAG_MESH] = {"mesh", "OUT.vtk", {"Write the curves and sheets of detect, as VTK or OBJ"}},
    [FLAG_PARTS] = {"parts", "OUT.csv", {"Write the table of the parts of detect"}},
    [FLAG_RASTER] = {"raster", "OUT.asc", {"Write a prediction as an ESRI ASCII grid"}},
    [FLAG_RASTER_OF] = {"raster-of", "NAME", {"Which prediction; default the method's first"}},
    [FLAG_RASTER_SIZE] = {"raster-size", "N", {"Cells along its longer side; default 256"}},
    [FLAG_MARKS] = {"marks", "COLUMN", {"A score for each point, for a method that can use one"}},
    [FLAG_WEIGHTS] = {"weights",
                      "COLUMN",
                      {"How many points each row stands for, for a method that can use that"}},
    [FLAG_ERRORS] = {"errors",
                     "A,B,...",
                     {"Location errors: horizontal and vertical, by axis, or a covariance"}},
    [FLAG_START] = {"start", "COLUMN", {"Gives start_labels, for a method that has them"}},
    [FLAG_WINDOW] = {"window",
                     "WINDOW",
                     {"The region that was observed; default box, or in uniformity unknown",
                      "The region to fill; default the unit square"}},
    [FLAG_DROP_OUTSIDE] = {"drop-outside",
                           "",
                           {"Leave out points that are outside a known window"}},
    [FLAG_JSON] = {"json",
                   "",
                   {"Print the result's fields as JSON, and no report",
                    "Print the result's fields as JSON, and not the points"}},
    [FLAG_POINTS] = {"points",
                     "OUT.csv",
                     {"Write every row with its per-point fields; - for standard output",
                      "Write the points there, and not to standard output",
                      "Write the rows there, and not to standard output"}},
    [FLAG_SAVE] = {"save", "OUT.ppr", {"Keep the result, for pointproc predict"}},
    [FLAG_THREADS] = {"threads", "N", {NULL, NULL, "Threads to use; default all cores"}},
};

bool is_process(const pp_method *method)
{
    const pp_method *process = NULL;
    return pp_process_find(pp_method_name(method), &process, NULL) == PP_OK;
}

bool has_depth_option(const pp_method *method)
{
    const pp_option *option = NULL;
    return pp_method_find_option(method, "depth", &option, NULL) == PP_OK;
}

command command_of(const pp_method *method)
{
    if (!method) {
        return PREDICTING;
    }
    return is_process(method) ? SIMULATING : FITTING;
}

/* One flag: --name, --name value or --name=value. */
typedef struct {
    span written;
    char name[64]; /* with underscores for hyphens */
    const char *value;
} given_flag;

static given_flag split_flag(const char *argument)
{
    span rest = span_of(argument);
    given_flag given = {.written = take_piece(&rest, '=')};
    given.value = rest.start;
    for (size_t i = 0; i + 2 < given.written.length && i + 1 < sizeof given.name; i++) {
        given.name[i] = (char)(argument[i + 2] == '-' ? '_' : argument[i + 2]);
    }
    return given;
}

static outcome take_value(given_flag *given, char *const **next)
{
    if (!given->value && **next && strncmp(**next, "--", 2) != 0) {
        given->value = *(*next)++;
    }
    if (!given->value || !*given->value) {
        return FAIL(BAD_USAGE, "%.*s needs a value", SHOWN(given->written));
    }
    return DONE;
}

/* An option that is 0 or 1 needs no value. */
static void imply_one(given_flag *given, const char *next)
{
    const bool digit_follows = next && (strcmp(next, "0") == 0 || strcmp(next, "1") == 0);
    if (!given->value && !digit_follows) {
        given->value = "1";
    }
}

/* It stands for a method's option too, so it may be written as one. */
static outcome read_depth(given_flag *given, char *const **next, request *out)
{
    imply_one(given, **next);
    TRY(take_value(given, next));
    if (strcmp(given->value, "1") == 0) {
        out->depth = DEPTH_ASKED;
    } else if (strcmp(given->value, "0") != 0) {
        return FAIL(BAD_USAGE, "--depth takes no column: name it third in --columns");
    } else if (out->depth != DEPTH_IGNORED) {
        out->depth = DEPTH_REFUSED;
    }
    return DONE;
}

static outcome set_number(pp_model *model, const given_flag *given)
{
    pp_error err;
    double real = 0;
    if (!parse_real(span_of(given->value), &real)) {
        return FAIL(BAD_USAGE, "%.*s takes a number, not '%s'", SHOWN(given->written),
                    given->value);
    }
    char *end = NULL;
    errno = 0;
    const long long whole =
        strtoll(given->value, &end, 10); /* a seed has more digits than a double */
    return from_library(*end == '\0' && errno == 0
                            ? pp_model_set_int(model, given->name, whole, &err)
                            : pp_model_set_real(model, given->name, real, &err),
                        &err);
}

static outcome set_list(pp_model *model, const given_flag *given)
{
    double *values = calloc(strlen(given->value) + 1, sizeof *values);
    size_t count = 0;
    outcome status = values ? DONE : FAIL_MEMORY();
    for (span rest = span_of(given->value); rest.start && status == DONE;) {
        if (!parse_real(trim(take_piece(&rest, ',')), &values[count++])) {
            status = FAIL(BAD_USAGE, "%.*s takes numbers joined by commas, not '%s'",
                          SHOWN(given->written), given->value);
        }
    }
    pp_error err;
    if (status == DONE) {
        status = from_library(pp_model_set_reals(model, given->name, values, count, &err), &err);
    }
    free(values);
    return status;
}

/* Whether the two differ only in a stretch of at most two letters, and agree in most. */
static bool is_near(const char *a, const char *b)
{
    size_t lengths[2] = {strlen(a), strlen(b)};
    size_t same = 0;
    while (a[same] && (a[same] == b[same] || (a[same] == '_' && b[same] == '-'))) {
        same++;
    }
    size_t shared = same;
    for (; lengths[0] > same && lengths[1] > same && a[lengths[0] - 1] == b[lengths[1] - 1];
         shared++) {
        lengths[0]--;
        lengths[1]--;
    }
    return lengths[0] <= same + 2 && lengths[1] <= same + 2 && 2 * shared >= strlen(b);
}

static outcome read_option(given_flag *given, char *const **next, const pp_method *method,
                           pp_model *model)
{
    pp_error err;
    const pp_option *option = NULL;
    if (pp_method_find_option(method, given->name, &option, &err) != PP_OK) {
        for (size_t i = 0; i < FLAG_COUNT; i++) {
            if (program_flags[i].help[command_of(method)] &&
                is_near(given->name, program_flags[i].name)) {
                return FAIL(BAD_USAGE, "there is no flag %.*s: did you mean --%s?",
                            SHOWN(given->written), program_flags[i].name);
            }
        }
        if (!method) {
            return FAIL(BAD_USAGE, "predict has no flag %.*s: see pointproc predict --help",
                        SHOWN(given->written));
        }
        for (char *c = strchr(err.message, '_'); c; c = strchr(c, '_')) {
            *c = '-';
        }
        return FAIL(BAD_USAGE, "%s (see pointproc %s%s --help)", err.message,
                    is_process(method) ? "simulate " : "", pp_method_name(method));
    }
    if (pp_option_type(option) == PP_TYPE_FLAG) {
        imply_one(given, **next);
    }
    TRY(take_value(given, next));
    if (pp_option_type(option) == PP_TYPE_TEXT) {
        return from_library(pp_model_set_text(model, given->name, given->value, &err), &err);
    }
    return pp_option_type(option) == PP_TYPE_REALS ? set_list(model, given)
                                                   : set_number(model, given);
}

static outcome add_filter(const char *text, request *out)
{
    for (size_t i = 0; i < MOST_FILTERS; i++) {
        if (!out->filters[i]) {
            out->filters[i] = text;
            return DONE;
        }
    }
    return FAIL(BAD_USAGE, "--where is limited to %d tests: give fewer", MOST_FILTERS);
}

static outcome read_flag(char *const **next, const pp_method *method, pp_model *model, request *out)
{
    given_flag given = split_flag(*(*next)++);
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (!program_flags[i].help[command_of(method)] ||
            !span_equals((span){given.written.start + 2, given.written.length - 2},
                         program_flags[i].name)) {
            continue;
        }
        if (i == FLAG_DEPTH) {
            return read_depth(&given, next, out);
        }
        if (*program_flags[i].value) {
            TRY(take_value(&given, next));
        } else if (given.value) {
            return FAIL(BAD_USAGE, "%.*s takes no value", SHOWN(given.written));
        }
        out->flags[i] = given.value ? given.value : "";
        return i == FLAG_WHERE ? add_filter(given.value, out) : DONE;
    }
    out->gives_time_axis |= strcmp(given.name, "time_axis") == 0;
    return read_option(&given, next, method, model);
}

outcome arguments_read(char *const *arguments, const pp_method *method, pp_model *model,
                       request *out)
{
    *out = (request){.depth = method && has_depth_option(method) ? DEPTH_BY_NAME : DEPTH_IGNORED};
    while (*arguments) {
        if (strncmp(*arguments, "--", 2) == 0) {
            TRY(read_flag(&arguments, method, model, out));
        } else if ((*arguments)[0] == '-' && (*arguments)[1] != '\0') {
            return FAIL(BAD_USAGE, "unknown flag %s: flags begin with two hyphens", *arguments);
        } else if (!method && !out->saved) {
            out->saved = *arguments++;
        } else if (out->file) {
            return FAIL(BAD_USAGE, "both '%s' and '%s' are given: give one file", out->file,
                        *arguments);
        } else {
            out->file = *arguments++;
        }
    }
    return DONE;
}
