#include "input/values/wkt_point.h"

#include "input/values/scan.h"

bool parse_wkt_point(span text, span coordinates[3])
{
    coordinates[0] = coordinates[1] = coordinates[2] = span_of("");
    text = trim(text);
    if (take_prefix(&text, "SRID=")) {
        (void)take_run_of(&text, "0123456789; ");
    }
    if (!take_prefix(&text, "POINT")) {
        return false;
    }
    const span axes = trim(take_run_of(&text, " ZMzm"));
    if (span_is(text, "EMPTY")) {
        return true;
    }
    if (!take_one_of(&text, "(") || text.length == 0 || text.start[text.length - 1] != ')') {
        return false;
    }
    text.length--;
    coordinates[0] = take_word(&text);
    coordinates[1] = take_word(&text);
    if (!span_is(axes, "M")) { /* a measure is not a coordinate */
        coordinates[2] = take_word(&text);
    }
    (void)take_word(&text);
    return coordinates[1].length > 0 && trim(text).length == 0;
}
