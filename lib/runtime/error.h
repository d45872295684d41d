/* Filling in the caller's pp_error. */
#ifndef PP_RUNTIME_ERROR_H
#define PP_RUNTIME_ERROR_H

#include <pointproc/base.h>

#include <stdarg.h>

#define PP_PRINTF(format_index, first_index) \
    __attribute__((format(printf, format_index, first_index)))

/* Each records a failure and has its status as value. They are macros so that the static analyser
 * sees which status comes back. */
#define PP_FAIL(err, code, ...) (pp_error_set(err, code, -1, __VA_ARGS__), (code))
#define PP_FAIL_AT(err, code, row, ...) \
    (pp_error_set(err, code, (int64_t)(row), __VA_ARGS__), (code))
#define PP_FAIL_MEMORY(err) \
    PP_FAIL(err, PP_OUT_OF_MEMORY, "out of memory: use fewer points, or free some memory")
#define PP_FAIL_NULL(err, names) \
    PP_FAIL(err, PP_INVALID_ARGUMENT, "%s: pass no NULL for %s", __func__, names)

/* Returns from the calling function if the step failed. Only for functions with nothing to free. */
#define PP_TRY(step)                          \
    do {                                      \
        const pp_status step_status = (step); \
        if (step_status != PP_OK) {           \
            return step_status;               \
        }                                     \
    } while (0)

void pp_error_clear(pp_error *err);
void pp_error_set(pp_error *err, pp_status code, int64_t index, const char *format, ...)
    PP_PRINTF(4, 5);

/* vsnprintf with a decimal point, whatever the host's locale. */
void pp_format(char *buffer, size_t size, const char *format, va_list arguments) PP_PRINTF(3, 0);

#endif
