/* Prints the options, fields and predictions of a method or a process as Markdown. */
#include <pointproc/pointproc.h>

#include <stdio.h>

static const char *const type_names[] = {[PP_TYPE_INT] = "integer",
                                         [PP_TYPE_REAL] = "real",
                                         [PP_TYPE_TEXT] = "text",
                                         [PP_TYPE_FLAG] = "flag",
                                         [PP_TYPE_REALS] = "reals"};

static void print_values(const pp_option *option)
{
    const pp_type type = pp_option_type(option);
    if (type == PP_TYPE_TEXT) {
        for (size_t i = 0; pp_option_choice_at(option, i); i++) {
            printf("%s`%s`", i > 0 ? ", " : "", pp_option_choice_at(option, i));
        }
        printf(" | `%s`", pp_option_choice_at(option, 0));
        return;
    }
    if (type == PP_TYPE_FLAG) {
        printf("0 or 1 | ");
    } else {
        printf("%s, %g to %g | ", type_names[type], pp_option_minimum(option),
               pp_option_maximum(option));
    }
    if (pp_option_is_automatic(option)) {
        printf("unset");
    } else {
        printf("%g", pp_option_default(option));
    }
}

static void print_fields(const pp_method *method, const char *heading,
                         const pp_field *(*field_at)(const pp_method *, size_t))
{
    for (size_t i = 0; field_at(method, i); i++) {
        const pp_field *field = field_at(method, i);
        const char *shape = pp_field_shape(field);
        if (i == 0) {
            printf("\n| %s | Type | Holds |\n|---|---|---|\n", heading);
        }
        printf("| `%s` | %s%s%s%s | %s |\n", pp_field_name(field), type_names[pp_field_type(field)],
               *shape ? " [" : "", shape, *shape ? "]" : "", pp_field_help(field));
    }
}

int main(int argc, char **argv)
{
    const pp_method *method = NULL;
    if (argc != 2 ||
        (pp_method_find(argv[1], &method, NULL) && pp_process_find(argv[1], &method, NULL))) {
        return 2;
    }
    printf("| Option | Takes | Default | Sets |\n|---|---|---|---|\n");
    for (size_t i = 0; pp_method_option_at(method, i); i++) {
        const pp_option *option = pp_method_option_at(method, i);
        printf("| `%s` | ", pp_option_name(option));
        print_values(option);
        printf(" | %s |\n", pp_option_help(option));
    }
    print_fields(method, "Field", pp_method_field_at);
    print_fields(method, "Prediction", pp_method_prediction_at);
    return 0;
}
