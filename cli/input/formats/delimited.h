/* Tables of delimited text, on which several formats are built. */
#ifndef CLI_INPUT_FORMATS_DELIMITED_H
#define CLI_INPUT_FORMATS_DELIMITED_H

#include "input/layout.h"
#include "input/rows.h"

/* Works out the layout, and reads the table. */
outcome delimited_read(csv_reader *reader, row_sink *sink);

/* Reads a table of a known layout, whose columns may have been named already. If it is `ragged`, a
 * row may have more cells than there are columns, or fewer. */
outcome delimited_read_as(csv_reader *reader, layout found, bool ragged, row_sink *sink);

#endif
