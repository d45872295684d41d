/* Delimited text, with its encodings, numbers and times. */
#include "as_file.h"
#include "input/table.h"

#include <math.h>
#include <stdlib.h>

static outcome read_with(csv_reader *reader, const column_request *asked)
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

static outcome read_unaided(csv_reader *reader)
{
    return read_with(reader, &(column_request){0});
}

static outcome read_times(csv_reader *reader)
{
    return read_with(reader, &(column_request){.coordinates = "time,lat",
                                               .extras = {"mag"},
                                               .filters = {"time>1970-01-02", "mag!=a"},
                                               .errors = "mag"});
}

bool accepts(const uint8_t *bytes, size_t size)
{
    return read_as_file(bytes, size, read_unaided) && read_as_file(bytes, size, read_times);
}

FUZZ_ENTRY
