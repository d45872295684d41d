/* The ISC Bulletin's CSV. A row has three more cells for each magnitude after its first. */
#include "input/formats/delimited.h"
#include "input/formats/events.h"
#include "input/values/scan.h"

/* Returns 0 if the line is not the header. A spreadsheet may have changed the commas. */
static char header_delimiter(span line)
{
    (void)take_run_of(&line, " \"");
    if (!take_prefix(&line, "EVENTID") || !contains(line, "DEPFIX")) {
        return 0;
    }
    (void)take_run_of(&line, " \"");
    const char delimiter = *line.start;
    return (char)(take_one_of(&line, ",;\t|") ? delimiter : 0);
}

static bool recognises(span start)
{
    for (span rest = opening_lines(start); rest.length > 0;) {
        if (header_delimiter(take_line(&rest))) {
            return true;
        }
    }
    return false;
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    span rest = csv_rest(reader);
    char delimiter = header_delimiter(take_line(&rest));
    while (!delimiter) {
        reader->at = reader->filled - rest.length;
        reader->next_line++;
        delimiter = header_delimiter(take_line(&rest));
    }
    const layout found = layout_under_header(csv_rest(reader), delimiter, reader->cells);
    return delimited_read_as(reader, found, true, sink);
}

const input_format isc_format = {"ISC CSV", recognises, .read = read_events};
