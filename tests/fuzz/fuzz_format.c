/* A file in any format and any packing. Each folder under formats/ has the seeds of one. */
#include "as_file.h"

static outcome read_unaided(csv_reader *reader)
{
    return read_points_with(reader, &(column_request){0});
}

static outcome read_hypocentres(csv_reader *reader)
{
    return read_points_with(reader, &(column_request){.filters = {"time>1970-01-02"},
                                                      .errors = "depth_error_km",
                                                      .depth = true});
}

bool accepts(const uint8_t *bytes, size_t size)
{
    const bool accepted = read_as_file(bytes, size, read_unaided);
    return read_as_file(bytes, size, read_hypocentres) || accepted;
}

FUZZ_ENTRY
