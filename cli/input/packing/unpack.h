/* Opening a file that may be packed with gzip, bzip2, xz or zip. */
#ifndef CLI_INPUT_PACKING_UNPACK_H
#define CLI_INPUT_PACKING_UNPACK_H

#include "input/packing/bytes.h"

typedef enum { NO_TABLE, SOME_TABLE, TABLE_OF_POINTS } table_rating;

/* Rates a file in a zip by its start, after which there is a NUL. */
typedef table_rating (*member_rating)(span start);

/* `in` stays the caller's. Call bytes_close whatever the outcome. */
outcome unpack_open(FILE *in, const char *name, member_rating rate, byte_source **out);

#endif
