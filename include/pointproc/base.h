/* Statuses, errors, handles and the version. */
#ifndef POINTPROC_BASE_H
#define POINTPROC_BASE_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define PP_API __attribute__((visibility("default")))
#else
#define PP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The version of these headers. The number is major * 10000 + minor * 100 + patch. */
#define PP_VERSION_MAJOR 1
#define PP_VERSION_MINOR 1
#define PP_VERSION_PATCH 0
#define PP_VERSION_NUMBER (PP_VERSION_MAJOR * 10000 + PP_VERSION_MINOR * 100 + PP_VERSION_PATCH)

/* A later release may add statuses: take any that is not PP_OK as a failure. */
typedef int32_t pp_status;

#define PP_OK 0
#define PP_INVALID_ARGUMENT 1 /* a NULL pointer, or sizes that do not agree */
#define PP_UNKNOWN_NAME 2     /* no such method, option, choice or field */
#define PP_WRONG_TYPE 3       /* the option or field has another type or shape */
#define PP_OUT_OF_RANGE 4     /* an option's value, alone or beside another's */
#define PP_BAD_DATA 5         /* the points cannot be used for this request */
#define PP_LIMIT_EXCEEDED 6   /* the input is past a stated limit */
#define PP_OUT_OF_MEMORY 7
#define PP_CANCELLED 8
#define PP_UNSUPPORTED 9 /* the method does not offer this */
#define PP_FAILED 10     /* valid input, but the computation broke down */

/* What went wrong. It belongs to the caller; every call resets it. Its size never changes. */
typedef struct {
    pp_status code;
    char message[476]; /* NUL-terminated English: the cause and the cure */
    int64_t index;     /* the row at fault, counted from 0, or -1 */
    int64_t reserved[3];
} pp_error;

typedef struct pp_dataset pp_dataset; /* points and their window */
typedef struct pp_model pp_model;     /* a method and its settings */
typedef struct pp_result pp_result;   /* what a fit found */
typedef struct pp_window pp_window;   /* a region of space */
typedef struct pp_control pp_control; /* progress and cancellation of one call */

/* The name of a status, such as "PP_BAD_DATA". A constant string, never NULL. */
PP_API const char *pp_status_name(pp_status status);

/* The version of the library that is running, such as "1.2.3". A constant string. */
PP_API const char *pp_version(void);

/* The same as a number. A program needs a library whose number is at least its PP_VERSION_NUMBER.
 */
PP_API int32_t pp_version_number(void);

#ifdef __cplusplus
}
#endif

#endif
