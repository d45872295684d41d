/* A result to and from bytes. Every later release reads them, on any machine. */
#ifndef POINTPROC_SAVED_H
#define POINTPROC_SAVED_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the result to the caller's `bytes`, which has room for `capacity`, and sets `size` to the
 * number written. If `bytes` is NULL it only sets `size`, to the room that is needed. `note` is any
 * text to keep with the result, such as what its coordinates were; NULL keeps the note that it has.
 *
 * PP_INVALID_ARGUMENT: `capacity` is too small. */
PP_API pp_status pp_result_to_bytes(const pp_result *result, const char *note, uint8_t *bytes,
                                    size_t capacity, size_t *size, pp_error *err);

/* Makes a result with the same fields and predictions as the one that was saved. It predicts
 * on one thread. The bytes are not kept. Release it with pp_result_destroy.
 *
 * Another release may have saved other fields and options. Those that this one does not know are
 * passed over. A missing option takes its default. A missing field holds zeros or empty texts, and
 * a sentence in the field `warnings` names it.
 *
 * PP_BAD_DATA: the bytes are not a saved result, or are truncated or altered.
 * PP_UNSUPPORTED: a later release wrote them in a way that this one does not know.
 * PP_LIMIT_EXCEEDED: the missing fields would be vastly larger than the bytes. */
PP_API pp_status pp_result_from_bytes(const uint8_t *bytes, size_t size, pp_result **out,
                                      pp_error *err);

/* The note that was saved with the result, borrowed from it. "" if there is none, and for NULL. */
PP_API const char *pp_result_note(const pp_result *result);

#ifdef __cplusplus
}
#endif

#endif
