#include "complain.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

void complain(const char *format, ...)
{
    char message[2048] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *c = message; *c; c++) {
        if (iscntrl((unsigned char)*c)) {
            *c = '?';
        }
    }
    (void)fprintf(stderr, "pointproc: %s\n", message);
}

outcome from_library(pp_status status, const pp_error *err)
{
    switch (status) {
    case PP_OK:
        return DONE;
    case PP_INVALID_ARGUMENT:
    case PP_UNKNOWN_NAME:
    case PP_WRONG_TYPE:
    case PP_OUT_OF_RANGE:
        return FAIL(BAD_USAGE, "%s", err->message);
    default:
        return FAIL(BAD_DATA, "%s", err->message);
    }
}
