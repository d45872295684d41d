/* What the catalogues share whose rows are put together from fields, lines or elements. */
#ifndef CLI_INPUT_FORMATS_EVENTS_H
#define CLI_INPUT_FORMATS_EVENTS_H

#include "input/formats/format.h"

/* The columns with which every such catalogue begins. */
#define EVENT_COLUMNS "longitude latitude depth mag "
#define TIME_PART_COLUMNS "year month day hour minute second "

enum { MOST_EVENT_CELLS = 32 }; /* more than any of these formats has */

/* An event is a buffer with a string for each cell. This adds a number, or nothing for NaN. */
void event_add_number(buffer *event, double value);

/* Adds the event to the table, and empties it. The first names the columns, which are given with
 * spaces between them. */
outcome event_finish(buffer *event, const char *names, size_t place, row_sink *sink);

/* The number in a text, or NaN. */
double number_in(span text);

/* What a line has in `width` columns from `first`, which counts from 1, without blanks around it.
 */
span text_in_columns(span line, size_t first, size_t width);

/* The first lines of a text, within which a format must show itself. */
span opening_lines(span text);

/* A catalogue that has one event on a line. */
typedef struct {
    const char *columns;
    bool (*begins_event)(span line);
    bool (*parse)(span line, buffer *event); /* checks the line alone if `event` is NULL */
} line_format;

/* Whether one of the opening lines is an event. */
bool event_lines_recognise(const line_format *format, span start);

outcome event_lines_read(const line_format *format, csv_reader *reader, row_sink *sink);

outcome event_fail_line(const csv_reader *reader, const row_sink *sink);

#endif
