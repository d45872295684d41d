#include "input/formats/formats.h"

#include "input/formats/delimited.h"
#include "input/values/scan.h"
#include "number.h"

#include <string.h>

static const input_format delimited_format = {.read = delimited_read};

/* The first that recognises a text reads it. */
static const input_format *const formats[] = {
    &geojson_format,     /* RFC 7946 */
    &quakeml_format,     /* FDSN event services */
    &rapidstorm_format,  /* localisation microscopy */
    &elyra_format,       /* localisation microscopy */
    &nonlinloc_format,   /* .hyp */
    &ndk_format,         /* Global CMT */
    &isc_format,         /* the ISC Bulletin's CSV */
    &scsn_format,        /* Southern California */
    &hypoinverse_format, /* summary lines */
    &unread_format,      /* refused by name */
};

const input_format *format_of_text(span start)
{
    for (size_t i = 0; i < sizeof formats / sizeof formats[0]; i++) {
        if (formats[i]->recognises(start)) {
            return formats[i];
        }
    }
    return &delimited_format;
}

static table_rating rate_delimited(span start)
{
    span cells[MOST_CELLS];
    const layout found = layout_find(start, NULL, cells);
    size_t coordinates = 0;
    const size_t names = found.header.length > 0 ? layout_split_header(&found, cells) : 0;
    for (size_t i = 0; i < names; i++) {
        coordinates += is_horizontal(role_of(cells[i])) || likely_role_of(cells[i]) != NO_ROLE;
    }
    (void)take_bytes(&start, found.data_at);
    const span row = take_line(&start);
    const size_t count = layout_split_line(row, found.delimiter, cells);
    size_t numbers = 0;
    for (size_t i = 0; i < count; i++) {
        double value = 0;
        numbers += parse_real(cells[i], &value) || parse_real_with_comma(cells[i], &value);
    }
    if ((coordinates >= 2 && numbers > 0) || (names == 0 && numbers >= 2 && numbers == count) ||
        contains(row, "POINT(") || contains(row, "POINT (")) {
        return TABLE_OF_POINTS;
    }
    return numbers >= 2 || coordinates >= 2 ? SOME_TABLE : NO_TABLE;
}

table_rating format_rate(span start)
{
    (void)take_prefix(&start, "\xEF\xBB\xBF");
    start.length = strlen(start.start);
    const input_format *format = format_of_text(start);
    if (format == &unread_format) {
        return NO_TABLE;
    }
    if (format == &geojson_format) {
        return contains(start, "Point\"") ? TABLE_OF_POINTS : NO_TABLE;
    }
    return format == &delimited_format ? rate_delimited(start) : TABLE_OF_POINTS;
}
