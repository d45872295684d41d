/* Gives a target's bytes to the program's readers. */
#ifndef TESTS_FUZZ_AS_FILE_H
#define TESTS_FUZZ_AS_FILE_H

#include "input/table.h"
#include "target.h"

#include <math.h>
#include <stdlib.h>

static inline bool read_as_file(const uint8_t *bytes, size_t size, outcome (*read)(csv_reader *))
{
    FILE *in = size > 0 ? fmemopen((void *)bytes, size, "r") : NULL;
    if (!in) {
        return false;
    }
    csv_reader reader;
    const bool accepted = table_open(&reader, in, "input") == DONE && read(&reader) == DONE;
    csv_close(&reader);
    (void)fclose(in);
    return accepted;
}

static inline outcome read_points_with(csv_reader *reader, const column_request *asked)
{
    table points;
    const outcome status = table_read_from(reader, asked, true, &points);
    for (size_t i = 0; status == DONE && i < points.n * points.choice.dim; i++) {
        if (!isfinite(points.coords[i])) {
            abort();
        }
    }
    table_release(&points);
    return status;
}

#endif
