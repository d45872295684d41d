/* A file of points. */
#ifndef CLI_INPUT_TABLE_H
#define CLI_INPUT_TABLE_H

#include "input/rows.h"

/* Reads the file, or standard input for "-". Call table_release whatever the outcome. */
outcome table_read(const char *path, const column_request *asked, bool keep_rows, table *out);

/* Does the same from an open reader, which stays the caller's. */
outcome table_read_from(csv_reader *reader, const column_request *asked, bool keep_rows,
                        table *out);

/* Starts reading `in`, unpacked if need be. Call csv_close whatever the outcome. */
outcome table_open(csv_reader *reader, FILE *in, const char *name);

#endif
