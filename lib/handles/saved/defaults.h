/* The fields that a saved result lacks, because the release that wrote it did not have them. */
#ifndef PP_HANDLES_SAVED_DEFAULTS_H
#define PP_HANDLES_SAVED_DEFAULTS_H

#include "handles/result.h"

/* Fills each such field with zeros or empty texts, in the shape that the other fields imply, and
 * adds a warning that names them. `saved_size` is the bytes that the other fields took. */
pp_status pp_result_supply_defaults(pp_result *result, size_t saved_size, pp_error *err);

#endif
