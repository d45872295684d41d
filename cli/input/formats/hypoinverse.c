/* The summary lines of Hypoinverse, in its own layout and in HYPO71's, with four-digit years. */
#include "input/formats/events.h"
#include "input/values/scan.h"

#include <math.h>

enum {
    LATITUDE = TIME_PARTS,
    SOUTH,
    LATITUDE_MINUTES,
    LONGITUDE,
    EAST,
    LONGITUDE_MINUTES,
    DEPTH,
    MAGNITUDE,
    CODA_MAGNITUDE,
    AMPLITUDE_MAGNITUDE,
    PHASES,
    GAP,
    RMS,
    HORIZONTAL_ERROR,
    DEPTH_ERROR,
    ID,
    FIELDS
};

/* A Fortran field: its first column from 1, its width, and the decimals it has without a point. */
typedef struct {
    size_t column, width;
    int decimals;
} fixed_field;

static const fixed_field own_layout[FIELDS] = {
    {1, 4, 0},  {5, 2, 0},  {7, 2, 0},  {9, 2, 0},  {11, 2, 0}, {13, 4, 2},  {17, 2, 0}, {19, 1, 0},
    {20, 4, 2}, {24, 3, 0}, {27, 1, 0}, {28, 4, 2}, {32, 5, 2}, {148, 3, 2}, {71, 3, 2}, {37, 3, 2},
    {40, 3, 0}, {43, 3, 0}, {49, 4, 2}, {86, 4, 2}, {90, 4, 2}, {137, 10, 0}};

static const fixed_field hypo71_layout[FIELDS] = {
    {1, 4, 0},  {5, 2, 0},  {7, 2, 0},  {10, 2, 0}, {12, 2, 0}, {14, 6, 2}, {20, 3, 0}, {23, 1, 0},
    {24, 5, 2}, {29, 4, 0}, {33, 1, 0}, {34, 5, 2}, {39, 7, 2}, {48, 5, 2}, {48, 5, 2}, {48, 5, 2},
    {53, 3, 0}, {56, 4, 0}, {65, 5, 2}, {70, 5, 2}, {75, 5, 2}, {84, 10, 0}};

static span text_of(span line, fixed_field field)
{
    return text_in_columns(line, field.column, field.width);
}

static double value_of(span line, fixed_field field)
{
    const span text = text_of(line, field);
    return contains(text, ".") ? number_in(text) : number_in(text) / pow(10, field.decimals);
}

/* Up to the depth, a field is blank or a number that ends in its last column. Only HYPO71's layout
 * has decimal points, and it has them all. */
static bool fits(span line, const fixed_field *fields)
{
    if (line.length + 1 < fields[DEPTH].column + fields[DEPTH].width) {
        return false;
    }
    for (size_t i = 0; i <= DEPTH; i++) {
        const span text = text_of(line, fields[i]);
        const bool pointed = fields == hypo71_layout && fields[i].decimals > 0;
        const bool numeric = !isnan(number_in(text)) && contains(text, ".") == pointed &&
                             is_digit(line.start[fields[i].column + fields[i].width - 2]);
        const bool lettered = i == SOUTH || i == EAST;
        if (lettered && text.length > 0 && !is_among(text, i == SOUTH ? "n s" : "e w")) {
            return false;
        }
        if (!lettered && !numeric && (text.length > 0 || i < TIME_PARTS)) {
            return false;
        }
    }
    return value_of(line, fields[MONTH]) <= 12 && value_of(line, fields[DAY]) <= 31 &&
           !(value_of(line, fields[LATITUDE_MINUTES]) > 60) &&
           !(value_of(line, fields[LONGITUDE_MINUTES]) > 60);
}

/* In an archive file, the line that ends an event's phases has its id far to the right. */
static bool begins_event(span line)
{
    if (text_in_columns(line, 1, 6).length == 0) {
        return false;
    }
    line = trim(line);
    return count_digits(line) >= 8 || (count_digits(line) >= 4 && line.length > 8 &&
                                       is_digit(line.start[5]) && is_digit(line.start[7]));
}

/* A line without a preferred magnitude has 0 for either of the others that it lacks. */
static double magnitude_of(const double *values)
{
    if (!isnan(values[MAGNITUDE])) {
        return values[MAGNITUDE];
    }
    if (fabs(values[CODA_MAGNITUDE]) > 0) {
        return values[CODA_MAGNITUDE];
    }
    return values[AMPLITUDE_MAGNITUDE] == 0 ? NAN : values[AMPLITUDE_MAGNITUDE];
}

static void add_event(span line, const fixed_field *fields, buffer *event)
{
    double values[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        values[i] = value_of(line, fields[i]);
    }
    const double longitude = values[LONGITUDE] + values[LONGITUDE_MINUTES] / 60;
    const double latitude = values[LATITUDE] + values[LATITUDE_MINUTES] / 60;
    event_add_number(event, span_is(text_of(line, fields[EAST]), "E") ? longitude : -longitude);
    event_add_number(event, span_is(text_of(line, fields[SOUTH]), "S") ? -latitude : latitude);
    event_add_number(event, values[DEPTH]);
    event_add_number(event, magnitude_of(values));
    for (size_t i = 0; i < TIME_PARTS; i++) {
        event_add_number(event, values[i]);
    }
    for (size_t i = PHASES; i < ID; i++) {
        event_add_number(event, values[i]);
    }
    buffer_add_string(event, text_of(line, fields[ID]));
}

static bool parse(span line, buffer *event)
{
    const fixed_field *fields = fits(line, own_layout) ? own_layout : hypo71_layout;
    if (!fits(line, fields)) {
        return false;
    }
    if (event) {
        add_event(line, fields, event);
    }
    return true;
}

static const line_format lines = {EVENT_COLUMNS TIME_PART_COLUMNS
                                  "phases gap rms horizontal_error_km depth_error_km id",
                                  begins_event, parse};

static bool recognises(span start)
{
    return event_lines_recognise(&lines, start);
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    return event_lines_read(&lines, reader, sink);
}

const input_format hypoinverse_format = {"Hypoinverse", recognises, .read = read_events};
