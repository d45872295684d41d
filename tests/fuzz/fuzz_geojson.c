/* GeoJSON, as points and as polygons. */
#include "as_file.h"
#include "input/formats/geojson.h"
#include "input/table.h"

static outcome read_points(csv_reader *reader)
{
    table points;
    const outcome status = table_read_from(reader, &(column_request){0}, true, &points);
    table_release(&points);
    return status;
}

static outcome read_polygons(csv_reader *reader)
{
    rings found = {0};
    const outcome status = geojson_read_rings(reader, &found);
    rings_release(&found);
    return status;
}

bool accepts(const uint8_t *bytes, size_t size)
{
    return read_as_file(bytes, size, read_points) || read_as_file(bytes, size, read_polygons);
}

FUZZ_ENTRY
