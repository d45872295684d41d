#include "input/formats/wkt_column.h"

#include "input/values/scan.h"
#include "input/values/wkt_point.h"
#include "number.h"

#include <math.h>

static bool could_be_degrees(span text)
{
    while (skip_past(&text, "POINT")) {
        (void)take_run_of(&text, " ZMzm(");
        double x = 0;
        double y = 0;
        (void)parse_real(take_run_of(&text, "+-.0123456789eE"), &x);
        (void)take_run_of(&text, " ");
        (void)parse_real(take_run_of(&text, "+-.0123456789eE"), &y);
        if (fabs(x) > 360 || fabs(y) > 90) {
            return false;
        }
    }
    return true;
}

static bool has_usual_pair(const columns *input)
{
    size_t column = 0;
    for (role first = ROLE_X; first < ROLE_DECLINATION; first += 2) {
        if (columns_meaning(input, first, &column) && columns_meaning(input, first + 1, &column)) {
            return true;
        }
    }
    return false;
}

/* Whether --columns names a coordinate that the table lacks. */
static bool asks_for_more(const row_sink *sink)
{
    for (span rest = span_of(sink->asked.coordinates); rest.start;) {
        const span name = trim(take_piece(&rest, ','));
        size_t column = 0;
        if (is_horizontal(role_of(name)) && !columns_find(&sink->out->columns, name, &column)) {
            return true;
        }
    }
    return false;
}

static outcome add_columns(row_sink *sink, span first, span rest, size_t dim)
{
    columns *input = &sink->out->columns;
    const bool planar =
        sink->asked.coordinates && has_word(span_of(sink->asked.coordinates), "x y");
    const bool degrees = !planar && could_be_degrees(first) && could_be_degrees(rest);
    if (degrees) {
        complain("%s: the WKT points are taken as longitude and latitude; if they are not, give "
                 "--columns x,y",
                 sink->file);
    }
    TRY(columns_add_all(input, degrees ? "longitude latitude" : "x y"));
    return dim == 3 ? columns_add_all(input, "z") : DONE;
}

static wkt_column column_at(const column_sample *samples, size_t column)
{
    span coordinates[3];
    (void)parse_wkt_point(samples[column].point, coordinates);
    return (wkt_column){column, coordinates[2].length > 0 ? 3 : 2};
}

outcome wkt_column_find(row_sink *sink, const column_sample *samples, span rest, wkt_column *out)
{
    const columns *input = &sink->out->columns;
    size_t column = NO_COLUMN;
    size_t count = 0;
    for (size_t i = 0; i < input->count; i++) {
        if (samples[i].point.length > 0) {
            column = i;
            count++;
        }
    }
    const char *asked = sink->asked.coordinates;
    size_t named = NO_COLUMN;
    if (asked && columns_find(input, span_of(asked), &named) && samples[named].point.length > 0) {
        column = named;
        sink->asked.coordinates = NULL;
    } else if (count != 1 || (asked ? !asks_for_more(sink) : has_usual_pair(input))) {
        return DONE;
    }
    *out = column_at(samples, column);
    return add_columns(sink, samples[column].point, rest, out->dim);
}

void wkt_column_split(const wkt_column *self, const span *row, span *coordinates)
{
    span found[3];
    const bool valid = parse_wkt_point(row[self->column], found);
    for (size_t j = 0; j < self->dim; j++) {
        coordinates[j] = valid ? found[j] : row[self->column];
    }
}
