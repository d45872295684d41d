#include "input/table.h"

#include "input/formats/formats.h"

#include <errno.h>
#include <string.h>

outcome table_open(csv_reader *reader, FILE *in, const char *name)
{
    return csv_open(reader, in, name, format_rate);
}

outcome table_read_from(csv_reader *reader, const column_request *asked, bool keep_rows, table *out)
{
    *out = (table){0};
    const input_format *format = format_of_text(csv_rest(reader));
    out->columns.format = format->name;
    reader->ends_at_nul = format->ends_at_nul;
    TRY(csv_check_text(reader));
    row_sink sink = {out, *asked, keep_rows, reader->name, "line"};
    TRY(format->read(reader, &sink));
    return out->n > 0 ? DONE : rows_fail_none(&sink);
}

outcome table_read(const char *path, const column_request *asked, bool keep_rows, table *out)
{
    *out = (table){0};
    const bool piped = strcmp(path, "-") == 0;
    FILE *in = piped ? stdin : fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open %s: %s", path, strerror(errno));
    }
    csv_reader reader;
    outcome status = table_open(&reader, in, piped ? "standard input" : path);
    if (status == DONE) {
        status = table_read_from(&reader, asked, keep_rows, out);
    }
    csv_close(&reader);
    if (!piped) {
        (void)fclose(in);
    }
    return status;
}
