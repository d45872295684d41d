#include "input/values/sample.h"

#include "input/values/scan.h"
#include "input/values/times.h"
#include "input/values/wkt_point.h"
#include "number.h"

#include <math.h>

/* By chance, up to 60 % of other numbers pass for a clock, and fewer for a date. */
#define LEAST_SHARE 0.9

void sample_add(column_sample *self, span cell)
{
    cell = trim(cell);
    if (lacks_number(cell)) {
        return;
    }
    if (self->values++ == 0) {
        self->first = cell;
    }
    span coordinates[3];
    if (self->point.length == 0 && parse_wkt_point(cell, coordinates) &&
        coordinates[0].length > 0) {
        self->point = cell;
    }
    double value = 0;
    if (!parse_real(cell, &value) && !parse_real_with_comma(cell, &value)) {
        return;
    }
    calendar_time time = {0};
    self->numbers++;
    self->fractions += value != floor(value);
    self->compact_dates += is_compact_date(cell);
    self->short_clocks += read_bare_clock(cell, 4, &time);
    self->long_clocks += read_bare_clock(cell, 6, &time);
    self->largest = fmax(self->largest, fabs(value));
    if (count_digits(cell) > self->most_digits) {
        self->most_digits = count_digits(cell);
    }
}

span sample_first(const column_sample *self)
{
    return self->values > 0 ? self->first : span_of("");
}

bool sample_is_mostly(const column_sample *self, size_t count)
{
    return count > 0 && (double)count >= LEAST_SHARE * (double)self->values;
}
