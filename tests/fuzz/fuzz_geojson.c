/* GeoJSON, as points and as polygons. */
#include "as_file.h"
#include "input/formats/geojson_rings.h"
#include "input/formats/json.h"

static outcome read_points(csv_reader *reader)
{
    return read_points_with(reader, &(column_request){0});
}

static outcome read_polygons(csv_reader *reader)
{
    if (!is_json(csv_rest(reader))) {
        return BAD_DATA;
    }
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
