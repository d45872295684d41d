/* The catalogue format of the Southern California Seismic Network. */
#include "input/formats/events.h"
#include "input/values/scan.h"

#include <math.h>

/* The fields of a line, in order. */
enum {
    LATITUDE = TIME_PARTS,
    LATITUDE_MINUTES,
    LONGITUDE,
    LONGITUDE_MINUTES,
    QUALITY,
    MAGNITUDE,
    DEPTH,
    PHASES,
    RMS,
    ID,
    FIELDS
};

/* The column at which each field begins, with the blanks before it, and the end of the last. */
static const size_t first_columns[FIELDS + 1] = {1,  5,  8,  11, 15, 18, 24, 29, 34,
                                                 38, 44, 46, 54, 60, 63, 72, 90};

/* A minus sign may stand in the place of the space before it. */
static span take_field(span *line)
{
    span rest = *line;
    const span word = take_word(&rest);
    *line = trim(*line);
    size_t length = word.length > 0;
    while (length < word.length && word.start[length] != '-') {
        length++;
    }
    return take_bytes(line, length);
}

static double degrees_of(const span *fields, double most)
{
    const double degrees = number_in(fields[0]);
    const double minutes = number_in(fields[1]);
    if (degrees != floor(degrees) || fabs(degrees) > most || !(minutes >= 0 && minutes <= 60)) {
        return NAN;
    }
    return copysign(fabs(degrees) + minutes / 60, degrees);
}

static bool begins_event(span line)
{
    return count_digits(trim(line)) == 4;
}

static bool are_valid(const span *fields)
{
    for (size_t i = 0; i < FIELDS; i++) {
        const bool omitted = i >= QUALITY && fields[i].length == 0;
        const bool fits =
            i == QUALITY ? is_among(fields[i], "a b c d e z") : !isnan(number_in(fields[i]));
        if (!fits && !omitted) {
            return false;
        }
    }
    return !isnan(degrees_of(fields + LONGITUDE, 180) + degrees_of(fields + LATITUDE, 90));
}

/* For a line whose spacing may have been changed. */
static bool split_at_blanks(span line, span *fields)
{
    for (size_t i = 0; i < FIELDS; i++) {
        fields[i] = take_field(&line);
    }
    return fields[ID].length > 0 && trim(line).length == 0 && are_valid(fields);
}

/* For a line with a blank field, or with 100 phases or more, which touch the depth. */
static bool split_at_columns(span line, span *fields)
{
    for (size_t i = 0; i < FIELDS; i++) {
        fields[i] =
            text_in_columns(line, first_columns[i], first_columns[i + 1] - first_columns[i]);
    }
    return fields[ID].length > 0 && trim(line).length < first_columns[FIELDS] && are_valid(fields);
}

static bool parse(span line, buffer *event)
{
    static const size_t copied[] = {DEPTH,  MAGNITUDE,        YEAR, MONTH,   DAY,    HOUR,
                                    MINUTE, SECOND_OF_MINUTE, ID,   QUALITY, PHASES, RMS};
    span fields[FIELDS];
    if (!split_at_blanks(line, fields) && !split_at_columns(line, fields)) {
        return false;
    }
    if (event) {
        event_add_number(event, degrees_of(fields + LONGITUDE, 180));
        event_add_number(event, degrees_of(fields + LATITUDE, 90));
        for (size_t i = 0; i < sizeof copied / sizeof copied[0]; i++) {
            buffer_add_string(event, fields[copied[i]]);
        }
    }
    return true;
}

static const line_format lines = {EVENT_COLUMNS TIME_PART_COLUMNS "id quality phases rms",
                                  begins_event, parse};

static bool recognises(span start)
{
    return event_lines_recognise(&lines, start);
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    return event_lines_read(&lines, reader, sink);
}

const input_format scsn_format = {"SCSN", recognises, .read = read_events};
