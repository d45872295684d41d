/* From a file to a dataset with its window. */
#ifndef CLI_LOAD_H
#define CLI_LOAD_H

#include "arguments.h"
#include "table.h"

/* `known` is the window that was read, or NULL. Release `input` and `data` whatever the outcome. */
outcome load_dataset(const request *asked, const pp_window *known, table *input, pp_dataset **data);

#endif
