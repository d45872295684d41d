/* What a format of points provides, and the formats that there are. */
#ifndef CLI_INPUT_FORMATS_FORMAT_H
#define CLI_INPUT_FORMATS_FORMAT_H

#include "input/rows.h"

typedef struct {
    const char *name; /* for people; NULL if `read` gives it */
    bool (*recognises)(span start);
    outcome (*read)(csv_reader *reader, row_sink *sink);
    bool ends_at_nul; /* whether a line that begins with a NUL ends its table */
} input_format;

extern const input_format elyra_format, geojson_format, hypoinverse_format, isc_format, ndk_format,
    nonlinloc_format, quakeml_format, rapidstorm_format, scsn_format, unread_format;

#endif
