/* Prints what a program may ask for by name, one promise a line, so that an addition to the library
 * is only ever a new line. */
#include <pointproc/pointproc.h>

#include <stdio.h>

typedef const pp_method *(*method_list)(size_t index);
typedef const pp_field *(*field_list)(const pp_method *method, size_t index);

static const char *type_name(pp_type type)
{
    static const char *const names[] = {[PP_TYPE_INT] = "int",
                                        [PP_TYPE_REAL] = "real",
                                        [PP_TYPE_TEXT] = "text",
                                        [PP_TYPE_FLAG] = "flag",
                                        [PP_TYPE_REALS] = "reals"};
    return type >= PP_TYPE_INT && type <= PP_TYPE_REALS ? names[type] : "unknown";
}

static void print_options(const pp_method *method)
{
    const char *owner = pp_method_name(method);
    for (size_t i = 0; pp_method_option_at(method, i); i++) {
        const pp_option *option = pp_method_option_at(method, i);
        const char *name = pp_option_name(option);
        printf("%s option %s %s\n", owner, name, type_name(pp_option_type(option)));
        for (size_t j = 0; pp_option_choice_at(option, j); j++) {
            printf("%s option %s choice %s\n", owner, name, pp_option_choice_at(option, j));
        }
    }
}

static void print_fields(const pp_method *method, const char *kind, field_list field_at)
{
    for (size_t i = 0; field_at(method, i); i++) {
        const pp_field *field = field_at(method, i);
        printf("%s %s %s %s [%s]\n", pp_method_name(method), kind, pp_field_name(field),
               type_name(pp_field_type(field)), pp_field_shape(field));
    }
}

static void print_methods(const char *kind, method_list method_at)
{
    for (size_t i = 0; method_at(i); i++) {
        const pp_method *method = method_at(i);
        printf("%s %s\n", pp_method_name(method), kind);
        print_options(method);
        print_fields(method, "field", pp_method_field_at);
        print_fields(method, "prediction", pp_method_prediction_at);
    }
}

int main(void)
{
    print_methods("method", pp_method_at);
    print_methods("process", pp_process_at);
    return 0;
}
