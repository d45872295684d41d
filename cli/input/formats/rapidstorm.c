/* The tables of rapidSTORM, whose first line is a comment that describes each column in XML. */
#include "input/formats/delimited.h"
#include "input/formats/format.h"
#include "input/values/scan.h"

static bool recognises(span start)
{
    (void)take_run_of(&start, " \t\r\n");
    return take_prefix(&start, "# <localizations ");
}

static span attribute(span element, const char *opening)
{
    return skip_past(&element, opening) ? take_piece(&element, '"') : span_of("");
}

/* Position-1-0 becomes y_nm, and Position-1-0-uncertainty y_error_nm. Others keep their names. */
static outcome add_column(span element, columns *out)
{
    const span identifier = attribute(element, " identifier=\"");
    span rest = identifier;
    double axis = 0;
    if (!take_prefix(&rest, "Position-") || !take_digits(&rest, 1, &axis) || axis > 2) {
        return columns_add(out, identifier);
    }
    char name[32];
    (void)snprintf(name, sizeof name, "%c%s%s", "xyz"[(size_t)axis],
                   contains(rest, "uncertainty") ? "_error" : "",
                   span_is(attribute(element, " unit=\""), "nanometer") ? "_nm" : "");
    return columns_add(out, span_of(name));
}

static outcome read_localisations(csv_reader *reader, row_sink *sink)
{
    span header = span_of("");
    while (header.start && trim(header).length == 0) {
        TRY(csv_take_line(reader, &header));
    }
    while (header.start && skip_past(&header, "<field")) {
        TRY(add_column(take_piece(&header, '>'), &sink->out->columns));
    }
    return delimited_read_as(reader, (layout){' ', .data_line = 1}, false, sink);
}

const input_format rapidstorm_format = {"rapidSTORM", recognises, .read = read_localisations};
