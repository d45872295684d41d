/* Gives a target's bytes to the program's readers. */
#ifndef TESTS_FUZZ_AS_FILE_H
#define TESTS_FUZZ_AS_FILE_H

#include "input/formats/csv.h"
#include "target.h"

static inline bool read_as_file(const uint8_t *bytes, size_t size, outcome (*read)(csv_reader *))
{
    FILE *in = size > 0 ? fmemopen((void *)bytes, size, "r") : NULL;
    if (!in) {
        return false;
    }
    csv_reader reader;
    const bool accepted = csv_open(&reader, in, "input") == DONE && read(&reader) == DONE;
    csv_close(&reader);
    (void)fclose(in);
    return accepted;
}

#endif
