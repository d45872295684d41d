/* Kinds of file that are not read, each with a command that converts it. */
#ifndef CLI_INPUT_PACKING_FOREIGN_H
#define CLI_INPUT_PACKING_FOREIGN_H

#include "complain.h"
#include "span.h"

/* These refuse such a file by name: the first by its start, and the second, for a zip, by the path
 * of a file in it. */
outcome foreign_check_start(const char *file, span start);
outcome foreign_check_member(const char *file, const char *path);

outcome foreign_refuse_zipped_shapefile(const char *file);

/* In any case. */
bool has_ending(const char *path, const char *ending);

bool has_signature(span start, size_t offset, span signature);

/* A signature may hold NULs. */
#define SIGNATURE(literal)           \
    {                                \
        literal, sizeof(literal) - 1 \
    }

#endif
