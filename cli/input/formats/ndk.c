/* The ndk format of the Global CMT project, which gives an event five lines. */
#include "input/formats/events.h"
#include "input/values/scan.h"

#include <math.h>
#include <stdlib.h>

#define KM_PER_DEGREE 111.2

/* The columns are in the order of the lines. */
#define COLUMNS                                                                              \
    "longitude latitude depth time mb ms place id centroid_longitude centroid_latitude "     \
    "centroid_depth centroid_east_error_km centroid_north_error_km centroid_depth_error_km " \
    "mag strike dip rake"

enum { HYPOCENTRE_LINE, NAME_LINE, CENTROID_LINE, TENSOR_LINE, AXES_LINE, LINES };

enum { CATALOGUE_WIDTH = 4 }; /* the code that comes before the date */

static bool take_numbers(span *line, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = number_in(take_word(line));
        if (isnan(values[i])) {
            return false;
        }
    }
    return true;
}

static bool take_date(span *line, span *date)
{
    double years = 0;
    *line = trim(*line);
    for (size_t i = 0; i < CATALOGUE_WIDTH && line->length > 0 && *line->start != ' '; i++) {
        (void)take_bytes(line, 1);
    }
    *date = take_word(line);
    return parse_time(*date, &years);
}

static bool add_hypocentre(span line, buffer *event)
{
    enum { LATITUDE, LONGITUDE, DEPTH, MB, MS, COUNT };
    double values[COUNT];
    span date;
    const bool dated = take_date(&line, &date);
    const span clock = take_word(&line);
    if (!dated || !is_clock(clock) || !take_numbers(&line, values, COUNT)) {
        return false;
    }
    event_add_number(event, values[LONGITUDE]);
    event_add_number(event, values[LATITUDE]);
    event_add_number(event, values[DEPTH]);
    buffer_add(event, date);
    buffer_add_byte(event, ' ');
    buffer_add_string(event, clock);
    event_add_number(event, values[MB]);
    event_add_number(event, values[MS]);
    buffer_add_string(event, trim(line));
    return true;
}

/* For a line on which a large error touches the value before it. */
static bool take_centroid_by_width(span line, double *values)
{
    static const size_t widths[] = {9, 4, 7, 5, 8, 5, 6, 5};
    size_t column = 1;
    for (size_t i = 0; i < sizeof widths / sizeof widths[0]; column += widths[i++]) {
        values[i] = number_in(text_in_columns(line, column, widths[i]));
        if (isnan(values[i])) {
            return false;
        }
    }
    return true;
}

/* Each value is followed by its standard error, in the same unit. */
static bool add_centroid(span line, buffer *event)
{
    enum { LATITUDE = 2, LONGITUDE = 4, DEPTH = 6, COUNT = 8 };
    double values[COUNT];
    line = trim(line);
    if (!take_prefix(&line, "CENTROID:")) {
        return false;
    }
    span words = line;
    if (!take_numbers(&words, values, COUNT) && !take_centroid_by_width(line, values)) {
        return false;
    }
    event_add_number(event, values[LONGITUDE]);
    event_add_number(event, values[LATITUDE]);
    event_add_number(event, values[DEPTH]);
    event_add_number(event,
                     values[LONGITUDE + 1] * KM_PER_DEGREE * cos(values[LATITUDE] * M_PI / 180));
    event_add_number(event, values[LATITUDE + 1] * KM_PER_DEGREE);
    event_add_number(event, values[DEPTH + 1]);
    return true;
}

/* Three principal axes come before the scalar moment, in dyne cm, and the first nodal plane. */
static bool add_mechanism(span line, double exponent, buffer *event)
{
    enum { MOMENT = 9, STRIKE, DIP, RAKE, COUNT };
    double values[COUNT];
    (void)take_word(&line);
    if (!take_numbers(&line, values, COUNT)) {
        return false;
    }
    const double magnitude = (log10(values[MOMENT]) + exponent - 16.1) / 1.5; /* defines Mw */
    event_add_number(event, values[MOMENT] > 0 ? round(100 * magnitude) / 100 : NAN);
    for (size_t i = STRIKE; i <= RAKE; i++) {
        event_add_number(event, values[i]);
    }
    return true;
}

static bool add_line(span line, size_t index, double *exponent, buffer *event)
{
    switch (index) {
    case HYPOCENTRE_LINE:
        return add_hypocentre(line, event);
    case NAME_LINE:
        buffer_add_string(event, take_word(&line));
        return true;
    case CENTROID_LINE:
        return add_centroid(line, event);
    case TENSOR_LINE:
        line = trim(line);
        return take_digits(&line, 2, exponent) > 0;
    default:
        return add_mechanism(line, *exponent, event);
    }
}

static outcome read_lines(csv_reader *reader, row_sink *sink, buffer *event)
{
    size_t index = 0;
    double exponent = 0;
    span line;
    TRY(csv_take_line(reader, &line));
    while (line.start) {
        const bool filled = trim(line).length > 0 && !is_comment(line);
        if (filled && !add_line(line, index++, &exponent, event)) {
            return event_fail_line(reader, sink);
        }
        if (index == LINES) {
            TRY(event_finish(event, COLUMNS, reader->line, sink));
            index = 0;
        }
        TRY(csv_take_line(reader, &line));
    }
    return index == 0 ? DONE : event_fail_line(reader, sink);
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    buffer event = {0};
    const outcome status = read_lines(reader, sink, &event);
    free(event.bytes);
    return status;
}

static bool recognises(span start)
{
    bool dated = false;
    for (span rest = opening_lines(start); rest.length > 0;) {
        span line = trim(take_line(&rest));
        span date;
        if (dated && take_prefix(&line, "CENTROID: ")) {
            return true;
        }
        dated |= take_date(&line, &date);
    }
    return false;
}

const input_format ndk_format = {"Global CMT ndk", recognises, .read = read_events};
