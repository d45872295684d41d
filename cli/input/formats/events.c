#include "input/formats/events.h"

#include "input/values/scan.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>

enum {
    OPENING_LINES = 100,    /* several times the longest preamble of these formats */
    OPENING_BYTES = 1 << 16 /* keeps recognition quick where lines are very long */
};

void event_add_number(buffer *event, double value)
{
    if (!isnan(value)) {
        buffer_print(event, "%.15g", value);
    }
    buffer_add_byte(event, '\0');
}

static outcome begin_events(const span *cells, const char *names, row_sink *sink)
{
    column_sample samples[MOST_EVENT_CELLS] = {0};
    TRY(columns_add_all(&sink->out->columns, names));
    for (size_t i = 0; i < sink->out->columns.count; i++) {
        sample_add(&samples[i], cells[i]);
    }
    return rows_begin(sink, samples);
}

outcome event_finish(buffer *event, const char *names, size_t place, row_sink *sink)
{
    if (event->failed) {
        return FAIL_MEMORY();
    }
    span cells[MOST_EVENT_CELLS];
    const span text = buffer_text(event);
    const char *at = text.start;
    for (size_t i = 0; i < MOST_EVENT_CELLS; i++) {
        cells[i] = at < text.start + text.length ? take_string(&at) : span_of("");
    }
    event->size = 0;
    if (sink->out->n == 0) {
        TRY(begin_events(cells, names, sink));
    }
    return rows_add(sink, &(record){cells, .place = place});
}

double number_in(span text)
{
    double value = 0;
    return parse_real(trim(text), &value) ? value : NAN;
}

span text_in_columns(span line, size_t first, size_t width)
{
    if (line.length < first) {
        return span_of("");
    }
    (void)take_bytes(&line, first - 1);
    return trim((span){line.start, line.length < width ? line.length : width});
}

span opening_lines(span text)
{
    if (text.length > OPENING_BYTES) {
        text.length = OPENING_BYTES;
    }
    span rest = text;
    for (size_t i = 0; i < OPENING_LINES; i++) {
        (void)take_line(&rest);
    }
    return (span){text.start, text.length - rest.length};
}

bool event_lines_recognise(const line_format *format, span start)
{
    for (span rest = opening_lines(start); rest.length > 0;) {
        const span line = take_line(&rest);
        if (format->begins_event(line) && format->parse(line, NULL)) {
            return true;
        }
    }
    return false;
}

outcome event_fail_line(const csv_reader *reader, const row_sink *sink)
{
    return FAIL(
        BAD_DATA,
        "%s, line %zu: this is not what the %s format has here; correct or remove the event",
        reader->name, reader->line, sink->out->columns.format);
}

static outcome read_lines(const line_format *format, csv_reader *reader, row_sink *sink,
                          buffer *event)
{
    size_t others = 0;
    size_t first_other = 0;
    span line;
    TRY(csv_take_line(reader, &line));
    while (line.start) {
        if (format->begins_event(line)) {
            if (!format->parse(line, event)) {
                return event_fail_line(reader, sink);
            }
            TRY(event_finish(event, format->columns, reader->line, sink));
        } else if (trim(line).length > 0 && !is_comment(line)) {
            if (others++ == 0) {
                first_other = reader->line;
            }
        }
        TRY(csv_take_line(reader, &line));
    }
    if (others > 0) {
        complain("%s: lines that are not events are left out: %zu in all, from line %zu on",
                 reader->name, others, first_other);
    }
    return DONE;
}

outcome event_lines_read(const line_format *format, csv_reader *reader, row_sink *sink)
{
    buffer event = {0};
    const outcome status = read_lines(format, reader, sink, &event);
    free(event.bytes);
    return status;
}
