/* Delimited text, with its encodings, numbers and times. */
#include "as_file.h"

static outcome read_unaided(csv_reader *reader)
{
    return read_points_with(reader, &(column_request){0});
}

static outcome read_times(csv_reader *reader)
{
    return read_points_with(reader, &(column_request){.coordinates = "time,lat",
                                                      .extras = {"mag"},
                                                      .filters = {"time>1970-01-02", "mag!=a"},
                                                      .errors = "mag"});
}

bool accepts(const uint8_t *bytes, size_t size)
{
    return read_as_file(bytes, size, read_unaided) && read_as_file(bytes, size, read_times);
}

FUZZ_ENTRY
