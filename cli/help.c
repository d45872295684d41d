#include "help.h"

#include "arguments.h"

#include <string.h>

enum { NAME_WIDTH = 28 }; /* of the column of flags and fields, before their help */

static void write_list(FILE *out, const pp_method *(*entry_at)(size_t index))
{
    for (size_t i = 0; entry_at(i); i++) {
        (void)fprintf(out, "  %-13s %s\n", pp_method_name(entry_at(i)),
                      pp_method_help(entry_at(i)));
    }
}

void help_for_program(FILE *out)
{
    (void)fputs("Finds structure in point patterns buried in clutter.\n\n"
                "Usage: pointproc METHOD FILE [FLAGS]\n"
                "       pointproc METHOD --help\n"
                "       pointproc simulate PROCESS [FLAGS]\n"
                "       pointproc simulate PROCESS --help\n"
                "       pointproc predict SAVED FILE [FLAGS]\n"
                "       pointproc --version\n\nMethods:\n",
                out);
    write_list(out, pp_method_at);
    (void)fputs("\nProcesses:\n", out);
    write_list(out, pp_process_at);
    (void)fputs(
        "\nFILE is delimited text, a catalogue, QuakeML or GeoJSON, or - for standard input.\n"
        "It may be packed with gzip, bzip2, xz or zip.\n"
        "Exit status: 0 done, even if nothing was found; 1 bad data; 2 bad usage.\n",
        out);
}

static void write_flag(FILE *out, const char *name, const char *value, const char *help)
{
    (void)fputs("  --", out);
    for (const char *c = name; *c; c++) {
        (void)putc(*c == '_' ? '-' : *c, out);
    }
    (void)fprintf(out, " %-*s %s\n", NAME_WIDTH - 3 - (int)strlen(name), value, help);
}

static void write_values(FILE *out, const pp_option *option)
{
    (void)fprintf(out, "  %*s ", NAME_WIDTH, "");
    if (pp_option_type(option) == PP_TYPE_TEXT) {
        (void)fprintf(out, "%s (the default)", pp_option_choice_at(option, 0));
        for (size_t i = 1; pp_option_choice_at(option, i); i++) {
            (void)fprintf(out, ", %s", pp_option_choice_at(option, i));
        }
        (void)putc('\n', out);
        return;
    }
    (void)fprintf(out, "%g to %g; default ", pp_option_minimum(option), pp_option_maximum(option));
    if (strcmp(pp_option_name(option), "threads") == 0) {
        (void)fputs("all cores\n", out);
    } else if (pp_option_is_automatic(option)) {
        (void)fputs("automatic\n", out);
    } else {
        (void)fprintf(out, "%g\n", pp_option_default(option));
    }
}

static void write_options(FILE *out, const pp_method *method)
{
    static const char *const placeholders[] = {[PP_TYPE_INT] = "N",
                                               [PP_TYPE_REAL] = "X",
                                               [PP_TYPE_TEXT] = "NAME",
                                               [PP_TYPE_FLAG] = "",
                                               [PP_TYPE_REALS] = "X,Y,..."};
    for (size_t i = 0; pp_method_option_at(method, i); i++) {
        const pp_option *option = pp_method_option_at(method, i);
        if (strcmp(pp_option_name(option), program_flags[FLAG_DEPTH].name) == 0) {
            continue; /* the program's flag sets it */
        }
        write_flag(out, pp_option_name(option), placeholders[pp_option_type(option)],
                   pp_option_help(option));
        if (pp_option_type(option) != PP_TYPE_FLAG) {
            write_values(out, option);
        }
    }
}

static void write_fields(FILE *out, const pp_method *method, int32_t per_point)
{
    for (size_t i = 0; pp_method_field_at(method, i); i++) {
        const pp_field *field = pp_method_field_at(method, i);
        if (per_point ? pp_field_is_per_point(field) : !pp_field_is_bulk(field)) {
            (void)fprintf(out, "  %-*s %s\n", NAME_WIDTH, pp_field_name(field),
                          pp_field_help(field));
        }
    }
}

static void write_program_flags(FILE *out, command which)
{
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (program_flags[i].help[which]) {
            write_flag(out, program_flags[i].name, program_flags[i].value,
                       program_flags[i].help[which]);
        }
    }
}

void help_for_predict(FILE *out)
{
    (void)fputs("Append a saved result's predictions to each row of a file.\n\n"
                "Usage: pointproc predict SAVED FILE [FLAGS]\n\n",
                out);
    write_program_flags(out, PREDICTING);
}

void help_for_method(FILE *out, const pp_method *method)
{
    const bool simulates = is_process(method);
    (void)fprintf(out, "%s.\n\nUsage: pointproc %s%s%s [FLAGS]\n\nInput and output:\n",
                  pp_method_help(method), simulates ? "simulate " : "", pp_method_name(method),
                  simulates ? "" : " FILE");
    write_program_flags(out, command_of(method));
    (void)fputs(
        "\nA known WINDOW is box:XMIN,XMAX,YMIN,YMAX,... or ball:X,Y,...,RADIUS, or a file with\n"
        "a polygon in GeoJSON or WKT, or with its vertices in CSV.\n",
        out);
    if (!simulates) {
        (void)fputs("An estimated one is box, unbiased-box, principal-box, ball, mean-ball, "
                    "ellipsoid,\nhull or tight-hull.\n",
                    out);
    }
    (void)fputs("\nOptions:\n", out);
    write_options(out, method);
    (void)fputs("\nFields of --json:\n", out);
    write_fields(out, method, 0);
    (void)fputs(simulates ? "\nColumns:\n" : "\nColumns that --points adds:\n", out);
    write_fields(out, method, 1);
    for (size_t i = 0; pp_method_prediction_at(method, i); i++) {
        const pp_field *field = pp_method_prediction_at(method, i);
        (void)fprintf(out, "%s  %-*s %s\n",
                      i == 0 ? "\nPredictions, for --raster and predict:\n" : "", NAME_WIDTH,
                      pp_field_name(field), pp_field_help(field));
    }
}
