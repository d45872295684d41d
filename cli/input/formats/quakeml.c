/* QuakeML, streamed through expat. An event gives its preferred origin and magnitude. */
#include "input/formats/events.h"
#include "input/values/scan.h"

#include <ctype.h>
#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COLUMNS                                                                         \
    EVENT_COLUMNS                                                                       \
    "time horizontal_error_km depth_error_km min_horizontal_error_km "                  \
    "max_horizontal_error_km max_error_azimuth longitude_error_deg latitude_error_deg " \
    "time_error_s phases gap rms mag_error magType id type place"

enum {
    DEEPEST_NESTING = 2048, /* as for JSON; QuakeML itself needs eight levels */
    LONGEST_PATH = 96,      /* longer than any in the table below */
    XML_BLOCK = 1 << 18     /* expat copies what it is given */
};

/* The fields of an origin, then those of a magnitude, then those of the event itself. */
enum {
    ORIGIN_ID,
    LONGITUDE,
    LATITUDE,
    DEPTH,
    TIME,
    HORIZONTAL_ERROR,
    DEPTH_ERROR,
    MINOR_ERROR,
    MAJOR_ERROR,
    ERROR_AZIMUTH,
    LONGITUDE_ERROR,
    LATITUDE_ERROR,
    TIME_ERROR,
    PHASES,
    GAP,
    RMS,
    MAGNITUDE_ID,
    MAGNITUDE,
    MAGNITUDE_ERROR,
    MAGNITUDE_TYPE,
    EVENT_ID,
    EVENT_TYPE,
    PLACE,
    PREFERRED_ORIGIN,
    PREFERRED_MAGNITUDE,
    FIELDS
};

/* From the event. An id is an attribute of its element, and any other field is the text. */
static const char *const paths[FIELDS] = {
    [ORIGIN_ID] = "/origin",
    [LONGITUDE] = "/origin/longitude/value",
    [LATITUDE] = "/origin/latitude/value",
    [DEPTH] = "/origin/depth/value",
    [TIME] = "/origin/time/value",
    [HORIZONTAL_ERROR] = "/origin/originUncertainty/horizontalUncertainty",
    [DEPTH_ERROR] = "/origin/depth/uncertainty",
    [MINOR_ERROR] = "/origin/originUncertainty/minHorizontalUncertainty",
    [MAJOR_ERROR] = "/origin/originUncertainty/maxHorizontalUncertainty",
    [ERROR_AZIMUTH] = "/origin/originUncertainty/azimuthMaxHorizontalUncertainty",
    [LONGITUDE_ERROR] = "/origin/longitude/uncertainty",
    [LATITUDE_ERROR] = "/origin/latitude/uncertainty",
    [TIME_ERROR] = "/origin/time/uncertainty",
    [PHASES] = "/origin/quality/usedPhaseCount",
    [GAP] = "/origin/quality/azimuthalGap",
    [RMS] = "/origin/quality/standardError",
    [MAGNITUDE_ID] = "/magnitude",
    [MAGNITUDE] = "/magnitude/mag/value",
    [MAGNITUDE_ERROR] = "/magnitude/mag/uncertainty",
    [MAGNITUDE_TYPE] = "/magnitude/type",
    [EVENT_ID] = "",
    [EVENT_TYPE] = "/type",
    [PLACE] = "/description/text",
    [PREFERRED_ORIGIN] = "/preferredOriginID",
    [PREFERRED_MAGNITUDE] = "/preferredMagnitudeID",
};

typedef struct {
    XML_Parser parser;
    row_sink *sink;
    outcome status;
    uint32_t fields_by_length[LONGEST_PATH]; /* a bit for each field whose path is so long */
    size_t depth, event_depth;               /* the second is 0 outside an event */
    size_t skipped;                          /* the open elements that are too deep for the path */
    size_t prefix;                           /* the length of the event's own namespace prefix */
    char path[LONGEST_PATH];
    size_t path_length;
    bool in_field;
    buffer found; /* a string for each of the event's fields, after a byte that is its number + 1 */
    buffer event;
    size_t unmatched;   /* the events that lack the origin or magnitude that they prefer */
    size_t quiet_bytes; /* those given to expat since it last reported an element */
} quakeml;

static size_t line_of(const quakeml *self)
{
    return XML_GetCurrentLineNumber(self->parser);
}

static void stop(quakeml *self, outcome status)
{
    self->status = status;
    (void)XML_StopParser(self->parser, XML_FALSE);
}

static void refuse(quakeml *self, const char *fault)
{
    if (self->status == DONE) {
        stop(self, FAIL(BAD_DATA, "%s, line %zu: %s; export the QuakeML again", self->sink->file,
                        line_of(self), fault));
    }
}

static span stripped(span text)
{
    while (text.length > 0 && isspace((unsigned char)*text.start)) {
        (void)take_bytes(&text, 1);
    }
    while (text.length > 0 && isspace((unsigned char)text.start[text.length - 1])) {
        text.length--;
    }
    return text;
}

/* Fills the fields from `id` to before `end` from the element with the preferred id, or else from
 * the first. Returns false if an id is preferred that no element has. */
static bool gather(const buffer *found, size_t id, size_t end, span preferred, span *fields)
{
    bool taking = false;
    bool matched = false;
    bool first = true;
    for (const char *at = found->bytes; at < found->bytes + found->size;) {
        const size_t field = (size_t)*at++ - 1;
        const span text = take_string(&at);
        if (field == id) {
            const bool matches =
                preferred.length > 0 && stripped(text).length == preferred.length &&
                memcmp(stripped(text).start, preferred.start, preferred.length) == 0;
            taking = !matched && (first || matches);
            matched |= matches;
            first = false;
            for (size_t i = id; taking && i < end; i++) {
                fields[i] = span_of("");
            }
        }
        if (taking && field >= id && field < end && fields[field].length == 0) {
            fields[field] = stripped(text);
        }
    }
    return matched || preferred.length == 0;
}

/* Adds a plain decimal with its point three places to the left, which is exact and far quicker
 * than printing. Returns false for any other text. */
static bool add_thousandth(buffer *event, span text)
{
    const span sign = take_bytes(&text, text.length > 0 && *text.start == '-');
    span whole = take_bytes(&text, count_digits(text));
    (void)take_one_of(&text, ".");
    if (whole.length == 0 || count_digits(text) < text.length) {
        return false;
    }
    buffer_add(event, sign);
    buffer_add(event, whole.length > 3 ? take_bytes(&whole, whole.length - 3) : span_of("0"));
    buffer_add(event, (span){".00", 4 - whole.length});
    buffer_add(event, whole);
    buffer_add(event, text);
    while (!event->failed && event->bytes[event->size - 1] == '0') {
        event->size--;
    }
    event->size -= !event->failed && event->bytes[event->size - 1] == '.';
    buffer_add_byte(event, '\0');
    return true;
}

/* QuakeML's lengths are in metres. What is not a number is kept, to be refused if it is used. */
static void add_km(buffer *event, span metres)
{
    if (add_thousandth(event, metres)) {
        return;
    }
    const double value = number_in(metres);
    if (isnan(value)) {
        buffer_add_string(event, metres);
    } else {
        event_add_number(event, value / 1000);
    }
}

static outcome finish_event(quakeml *self)
{
    if (self->found.failed) {
        return FAIL_MEMORY();
    }
    span fields[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        fields[i] = span_of("");
    }
    (void)gather(&self->found, EVENT_ID, FIELDS, span_of(""), fields);
    const bool has_magnitude =
        gather(&self->found, MAGNITUDE_ID, EVENT_ID, fields[PREFERRED_MAGNITUDE], fields);
    const bool has_origin =
        gather(&self->found, ORIGIN_ID, MAGNITUDE_ID, fields[PREFERRED_ORIGIN], fields);
    self->unmatched += !has_origin || !has_magnitude;
    if (fields[HORIZONTAL_ERROR].length == 0) {
        fields[HORIZONTAL_ERROR] = fields[MAJOR_ERROR];
    }
    buffer *event = &self->event;
    buffer_add_string(event, fields[LONGITUDE]);
    buffer_add_string(event, fields[LATITUDE]);
    add_km(event, fields[DEPTH]);
    buffer_add_string(event, fields[MAGNITUDE]);
    for (size_t i = TIME; i <= PLACE; i++) {
        if (i >= HORIZONTAL_ERROR && i <= MAJOR_ERROR) {
            add_km(event, fields[i]);
        } else if (i != MAGNITUDE_ID && i != MAGNITUDE) {
            buffer_add_string(event, fields[i]);
        }
    }
    self->found.size = 0;
    return event_finish(event, COLUMNS, self->sink->out->n + 1, self->sink);
}

static void end_field(quakeml *self)
{
    if (self->in_field) {
        buffer_add_byte(&self->found, '\0');
        self->in_field = false;
    }
}

/* Returns FIELDS if the open element is none. */
static size_t field_at_path(const quakeml *self)
{
    for (uint32_t rest = self->fields_by_length[self->path_length]; rest; rest &= rest - 1) {
        const size_t field = (size_t)__builtin_ctz(rest);
        if (memcmp(paths[field], self->path, self->path_length) == 0) {
            return field;
        }
    }
    return FIELDS;
}

static void begin_field(quakeml *self, const XML_Char **attributes)
{
    const size_t field = field_at_path(self);
    if (field == FIELDS) {
        return;
    }
    buffer_add_byte(&self->found, (char)(field + 1));
    self->in_field = true;
    if (field == ORIGIN_ID || field == MAGNITUDE_ID || field == EVENT_ID) {
        for (; *attributes; attributes += 2) {
            if (strcmp(attributes[0], "publicID") == 0) {
                buffer_add(&self->found, span_of(attributes[1]));
            }
        }
        end_field(self);
    }
}

static size_t prefix_length(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? (size_t)(colon + 1 - name) : 0;
}

/* An element with another prefix than the event's is an extension, and is on no path. */
static void extend_path(quakeml *self, const char *name, const XML_Char **attributes)
{
    const size_t length = strlen(name);
    if (self->skipped > 0 || prefix_length(name) != self->prefix ||
        self->path_length + 1 + length >= LONGEST_PATH) {
        self->skipped++;
        return;
    }
    self->path[self->path_length++] = '/';
    memcpy(self->path + self->path_length, name + self->prefix, length - self->prefix);
    self->path_length += length - self->prefix;
    begin_field(self, attributes);
}

static void XMLCALL on_start(void *context, const XML_Char *name, const XML_Char **attributes)
{
    quakeml *self = context;
    self->quiet_bytes = 0;
    end_field(self);
    if (++self->depth > DEEPEST_NESTING) {
        refuse(self, "elements are past the limit of 2048 levels of nesting");
    } else if (self->found.size > LONGEST_RECORD) {
        refuse(self, "an event's origins and magnitudes are past the limit of 1 MiB");
    } else if (self->event_depth > 0) {
        extend_path(self, name, attributes);
    } else if (strcmp(name + prefix_length(name), "event") == 0) {
        self->event_depth = self->depth;
        self->prefix = prefix_length(name);
        begin_field(self, attributes);
    }
}

static void XMLCALL on_end(void *context, const XML_Char *name)
{
    quakeml *self = context;
    if (self->status != DONE) {
        return;
    }
    end_field(self);
    if (self->depth-- == self->event_depth) {
        self->event_depth = 0;
        const outcome status = finish_event(self);
        if (status != DONE) {
            stop(self, status);
        }
    } else if (self->skipped > 0) {
        self->skipped--;
    } else if (self->event_depth > 0) {
        self->path_length -= strlen(name) - self->prefix + 1;
    }
}

static void XMLCALL on_text(void *context, const XML_Char *text, int length)
{
    quakeml *self = context;
    if (self->in_field) {
        buffer_add(&self->found, (span){text, (size_t)length});
    }
}

/* Without a document type there are no entities to load or to expand. */
static void XMLCALL on_doctype(void *context, const XML_Char *name, const XML_Char *system_id,
                               const XML_Char *public_id, int has_internal_subset)
{
    (void)name;
    if (system_id || public_id || has_internal_subset) {
        refuse(context, "a DOCTYPE is not read, since it may declare an entity");
    }
}

static outcome parse_block(quakeml *self, span block, bool last)
{
    self->quiet_bytes += block.length;
    if (XML_Parse(self->parser, block.start, (int)block.length, last) != XML_STATUS_OK) {
        const enum XML_Error error = XML_GetErrorCode(self->parser);
        if (error == XML_ERROR_NO_MEMORY) {
            return FAIL_MEMORY();
        }
        refuse(self, XML_ErrorString(error));
    } else if (self->quiet_bytes > LONGEST_RECORD) {
        refuse(self, "a tag or a text is past the limit of 1 MiB");
    }
    return self->status;
}

static outcome parse_all(quakeml *self, csv_reader *reader)
{
    span rest;
    TRY(csv_take_block(reader, &rest));
    (void)take_run_of(&rest, " \t\r\n"); /* expat allows none before the declaration */
    while (rest.length > 0) {
        TRY(parse_block(self, take_bytes(&rest, rest.length < XML_BLOCK ? rest.length : XML_BLOCK),
                        false));
        if (rest.length == 0) {
            TRY(csv_take_block(reader, &rest));
        }
    }
    TRY(parse_block(self, rest, true));
    if (self->unmatched > 0) {
        complain(
            "%s: %zu events lack the origin or magnitude that they prefer, and give their first",
            reader->name, self->unmatched);
    }
    return DONE;
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    /* UTF-16 has been converted already, whatever the declaration says. */
    quakeml self = {XML_ParserCreate(reader->source.encoding == BYTES ? NULL : "UTF-8"),
                    .sink = sink};
    if (!self.parser) {
        return FAIL_MEMORY();
    }
    for (size_t i = 0; i < FIELDS; i++) {
        self.fields_by_length[strlen(paths[i])] |= UINT32_C(1) << i;
    }
    sink->counted = "event";
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, on_start, on_end);
    XML_SetCharacterDataHandler(self.parser, on_text);
    XML_SetStartDoctypeDeclHandler(self.parser, on_doctype);
    const outcome status = parse_all(&self, reader);
    XML_ParserFree(self.parser);
    free(self.found.bytes);
    free(self.event.bytes);
    return status;
}

static bool recognises(span start)
{
    (void)take_run_of(&start, " \t\r\n");
    const span opening = opening_lines(start);
    return take_one_of(&start, "<") &&
           (contains(opening, "<quakeml") || contains(opening, ":quakeml"));
}

const input_format quakeml_format = {"QuakeML", recognises, .read = read_events};
