/* NonLinLoc's hypocentre files, which give an event a block of lines that begin with keywords. */
#include "input/formats/events.h"
#include "input/values/scan.h"

#include <math.h>
#include <stdlib.h>

#define COLUMNS                                              \
    EVENT_COLUMNS TIME_PART_COLUMNS                          \
        "phases gap rms horizontal_error_km depth_error_km " \
        "cov_xx_km2 cov_xy_km2 cov_xz_km2 cov_yy_km2 cov_yz_km2 cov_zz_km2 id status"

#define NO_MAGNITUDE (-9) /* it writes -9.9 for none */

enum {
    LONGITUDE = TIME_PARTS,
    LATITUDE,
    DEPTH,
    AMPLITUDE_MAGNITUDE,
    DURATION_MAGNITUDE,
    PHASES,
    GAP,
    RMS,
    XX,
    XY,
    XZ,
    YY,
    YZ,
    ZZ,
    ROTATION,
    FIELDS
};

/* A field is the number after a label, or a later one, on the line of a keyword. */
static const struct {
    const char *keyword, *label;
    size_t later;
} fields[FIELDS] = {
    {"GEOGRAPHIC", "OT", 0},   {"GEOGRAPHIC", "OT", 1},  {"GEOGRAPHIC", "OT", 2},
    {"GEOGRAPHIC", "OT", 3},   {"GEOGRAPHIC", "OT", 4},  {"GEOGRAPHIC", "OT", 5},
    {"GEOGRAPHIC", "Long", 0}, {"GEOGRAPHIC", "Lat", 0}, {"GEOGRAPHIC", "Depth", 0},
    {"QUALITY", "Mamp", 0},    {"QUALITY", "Mdur", 0},   {"QUALITY", "Nphs", 0},
    {"QUALITY", "Gap", 0},     {"QUALITY", "RMS", 0},    {"STATISTICS", "CovXX", 0},
    {"STATISTICS", "XY", 0},   {"STATISTICS", "XZ", 0},  {"STATISTICS", "YY", 0},
    {"STATISTICS", "YZ", 0},   {"STATISTICS", "ZZ", 0},  {"TRANSFORM", "RotCW", 0},
};

typedef struct {
    double values[FIELDS];
    bool open;
    bool awaits_place; /* whether it is said to be located, and has not yet said where */
    buffer names;      /* its id and its status, as strings */
    buffer event;
    size_t unlocated; /* the events whose status is REJECTED or ABORTED */
    bool is_flat;     /* whether a grid has no transformation to degrees */
} block;

/* Returns false if a number of the hypocentre is damaged. */
static bool read_fields(span keyword, span line, block *self)
{
    for (size_t i = 0; i < FIELDS; i++) {
        if (!span_equals(keyword, fields[i].keyword)) {
            continue;
        }
        span rest = line;
        while (rest.length > 0 && !span_equals(take_word(&rest), fields[i].label)) {
        }
        for (size_t k = 0; k < fields[i].later; k++) {
            (void)take_word(&rest);
        }
        const span word = take_word(&rest);
        self->values[i] = number_in(word);
        if (i <= DEPTH && isnan(self->values[i]) && !is_nan(word)) {
            return false;
        }
    }
    return true;
}

static void open_block(span line, block *self)
{
    self->open = true;
    for (size_t i = 0; i < FIELDS; i++) {
        self->values[i] = NAN;
    }
    self->names.size = 0;
    self->awaits_place = contains(line, "\"LOCATED\"");
    self->unlocated += !self->awaits_place;
    for (size_t i = 0; i < 2; i++) {
        const bool quoted = line.start && skip_past(&line, "\"");
        buffer_add_string(&self->names, quoted ? take_piece(&line, '"') : span_of(""));
    }
}

/* The covariance is along the grid's axes, so it is given only if those run east and north. */
static void close_block(block *self)
{
    const double *values = self->values;
    buffer *event = &self->event;
    const double magnitude =
        values[values[AMPLITUDE_MAGNITUDE] > NO_MAGNITUDE ? AMPLITUDE_MAGNITUDE
                                                          : DURATION_MAGNITUDE];
    for (size_t i = LONGITUDE; i <= DEPTH; i++) {
        event_add_number(event, values[i]);
    }
    event_add_number(event, magnitude > NO_MAGNITUDE ? magnitude : NAN);
    for (size_t i = 0; i < TIME_PARTS; i++) {
        event_add_number(event, values[i]);
    }
    for (size_t i = PHASES; i <= RMS; i++) {
        event_add_number(event, values[i]);
    }
    event_add_number(event, sqrt((values[XX] + values[YY]) / 2));
    event_add_number(event, sqrt(values[ZZ]));
    for (size_t i = XX; i <= ZZ; i++) {
        event_add_number(event, fabs(values[ROTATION]) > 0 ? NAN : values[i]);
    }
    buffer_add(event, buffer_text(&self->names));
    event->failed |= self->names.failed;
    self->open = false;
}

static outcome read_line(const csv_reader *reader, span line, row_sink *sink, block *self)
{
    const span keyword = take_word(&line);
    const bool opens = span_equals(keyword, "NLLOC");
    if (opens && !self->open) {
        open_block(line, self);
        return DONE;
    }
    if (span_equals(keyword, "END_NLLOC") && self->open) {
        if (self->awaits_place) {
            return event_fail_line(reader, sink);
        }
        close_block(self);
        return event_finish(&self->event, COLUMNS, reader->line, sink);
    }
    self->is_flat |= span_equals(keyword, "TRANSFORM") && contains(line, " NONE");
    const bool places = span_equals(keyword, "GEOGRAPHIC");
    self->awaits_place &= !places;
    if (opens || (places && !self->open) || !read_fields(keyword, line, self)) {
        return event_fail_line(reader, sink);
    }
    return DONE;
}

static outcome read_lines(csv_reader *reader, row_sink *sink, block *self)
{
    span line;
    TRY(csv_take_line(reader, &line));
    while (line.start) {
        TRY(read_line(reader, line, sink, self));
        TRY(csv_take_line(reader, &line));
    }
    if (self->open) {
        return event_fail_line(reader, sink);
    }
    if (self->unlocated > 0) {
        complain("%s: %zu events were rejected or aborted; --where status=LOCATED leaves them out",
                 reader->name, self->unlocated);
    }
    if (self->is_flat) {
        complain("warning: %s has TRANSFORM NONE, so its longitudes and latitudes are x and y in "
                 "km; give --projection none",
                 reader->name);
    }
    return DONE;
}

static outcome read_events(csv_reader *reader, row_sink *sink)
{
    block self = {0};
    const outcome status = read_lines(reader, sink, &self);
    free(self.names.bytes);
    free(self.event.bytes);
    return status;
}

static bool recognises(span start)
{
    for (span rest = opening_lines(start); rest.length > 0;) {
        span line = take_line(&rest);
        if (span_equals(take_word(&line), "NLLOC") && contains(line, " \"")) {
            return true;
        }
    }
    return false;
}

const input_format nonlinloc_format = {"NonLinLoc", recognises, .read = read_events};
