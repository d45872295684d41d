/* One cell, as a time, an angle or a WKT point. */
#include "input/values/angles.h"
#include "input/values/sample.h"
#include "input/values/times.h"
#include "input/values/wkt_point.h"
#include "target.h"

#include <math.h>
#include <stdlib.h>

bool accepts(const uint8_t *bytes, size_t size)
{
    const span cell = {(const char *)bytes, size};
    column_sample sample = {0};
    sample_add(&sample, cell);

    double years = 0;
    const bool is_time = parse_any_time(cell, &years);
    angle found;
    const bool is_angle = parse_angle(cell, &found);
    if ((is_time && !(fabs(years) < 10001)) || (is_angle && !(fabs(found.degrees) < 362))) {
        abort();
    }
    span coordinates[3];
    return parse_wkt_point(cell, coordinates) || is_clock(cell) || is_time || is_angle;
}

FUZZ_ENTRY
