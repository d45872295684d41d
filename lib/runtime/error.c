#include "runtime/error.h"

#include <locale.h>
#include <stdio.h>

void pp_format(char *buffer, size_t size, const char *format, va_list arguments)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t hosts = plain ? uselocale(plain) : (locale_t)0;
    if (vsnprintf(buffer, size, format, arguments) < 0) {
        buffer[0] = '\0';
    }
    if (plain) {
        uselocale(hosts);
        freelocale(plain);
    }
}

void pp_error_clear(pp_error *err)
{
    if (err) {
        *err = (pp_error){.code = PP_OK, .index = -1};
    }
}

void pp_error_set(pp_error *err, pp_status code, int64_t index, const char *format, ...)
{
    if (!err) {
        return;
    }
    *err = (pp_error){.code = code, .index = index};
    va_list arguments;
    va_start(arguments, format);
    pp_format(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}

const char *pp_status_name(pp_status status)
{
#define NAMED(code) [code] = #code
    static const char *const names[] = {
        NAMED(PP_OK),
        NAMED(PP_INVALID_ARGUMENT),
        NAMED(PP_UNKNOWN_NAME),
        NAMED(PP_WRONG_TYPE),
        NAMED(PP_OUT_OF_RANGE),
        NAMED(PP_BAD_DATA),
        NAMED(PP_LIMIT_EXCEEDED),
        NAMED(PP_OUT_OF_MEMORY),
        NAMED(PP_CANCELLED),
        NAMED(PP_UNSUPPORTED),
        NAMED(PP_FAILED),
    };
    const size_t count = sizeof names / sizeof names[0];
    return status >= 0 && (size_t)status < count ? names[status] : "unknown status";
}
