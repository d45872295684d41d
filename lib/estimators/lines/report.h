/* Writing the lines that were found into a result. */
#ifndef PP_ESTIMATORS_LINES_REPORT_H
#define PP_ESTIMATORS_LINES_REPORT_H

#include "estimators/lines/search.h"

#define PP_NO_TIME SIZE_MAX

/* `lines` holds pp_line and `rejections` pp_rejection. `time` is a coordinate, or PP_NO_TIME.
 * Allocates the result. */
pp_status pp_lines_report(pp_arena *memory, const pp_dataset *data, size_t time,
                          const pp_list *lines, const pp_list *rejections, pp_result *result,
                          pp_error *err);

#endif
