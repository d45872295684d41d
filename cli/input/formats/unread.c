/* XML and JSON that hold points in no format that is read, and that could pass for a bad table. */
#include "input/formats/format.h"
#include "input/values/scan.h"

static bool is_xml(span start)
{
    (void)take_run_of(&start, " \t\r\n");
    return take_prefix(&start, "<?xml") || take_prefix(&start, "<kml") ||
           take_prefix(&start, "<gpx");
}

static bool is_json_list(span start)
{
    (void)take_run_of(&start, " \t\r\n");
    const bool opens = take_one_of(&start, "[");
    (void)take_run_of(&start, " \t\r\n");
    return opens && take_one_of(&start, "{");
}

static bool recognises(span start)
{
    return is_xml(start) || is_json_list(start);
}

static outcome refuse(csv_reader *reader, row_sink *sink)
{
    if (is_xml(csv_rest(reader))) {
        return FAIL(BAD_DATA,
                    "%s is XML, but not QuakeML. Convert KML, GPX or GML first, as with: ogr2ogr "
                    "-f CSV -lco GEOMETRY=AS_XY points.csv FILE",
                    sink->file);
    }
    return FAIL(BAD_DATA, "%s is a list in JSON, but not GeoJSON: save it as CSV", sink->file);
}

const input_format unread_format = {"XML or JSON", recognises, .read = refuse};
