#include "input/formats/delimited.h"

#include "input/formats/headerless.h"
#include "input/formats/wkt_column.h"
#include "input/values/angles.h"
#include "input/values/scan.h"
#include "number.h"

#include <stdlib.h>

typedef struct {
    csv_reader *reader;
    row_sink *sink;
    size_t count; /* of the file's own columns */
    bool ragged;
    wkt_column points;
    size_t rows_with_surplus;
    column_sample samples[MOST_CELLS]; /* their text is valid only until the second row is read */
    span cells[MOST_CELLS];
} delimited;

/* Empty cells at the end of a row do not count. */
static size_t count_filled(const delimited *self)
{
    size_t filled = self->reader->cell_count;
    while (filled > self->count && trim(self->reader->cells[filled - 1]).length == 0) {
        filled--;
    }
    return filled;
}

static bool starts_as_number(span cell)
{
    cell = trim(cell);
    const size_t sign =
        cell.length > 1 && (*cell.start == '+' || *cell.start == '-' || *cell.start == '.');
    return cell.length > 0 && is_digit(cell.start[sign]);
}

static bool is_words(span cell)
{
    double value = 0;
    angle degrees;
    (void)take_one_of(&cell, "+-");
    return !lacks_number(cell) && !is_among(cell, "inf infinity") && !parse_real(cell, &value) &&
           !parse_angle(cell, &degrees);
}

static span coordinate_cell(const delimited *self, size_t axis)
{
    size_t column = self->sink->out->choice.coordinates[axis].column;
    if (column >= self->count) {
        column = self->points.column;
    }
    return column < self->reader->cell_count ? trim(self->reader->cells[column]) : span_of("");
}

static bool holds_coordinate(span cell)
{
    double years = 0;
    return starts_as_number(cell) || is_plainly_angle(cell) || parse_time(cell, &years) ||
           (contains(cell, "(") && contains(cell, "POINT")) || span_is(cell, "POINT EMPTY");
}

/* Whether the record is a total, a source or a footnote. Such a remark has no coordinate, and
 * either has words where one should be or has too few cells for a row. */
static bool is_remark(const delimited *self, bool follows_one)
{
    const csv_reader *reader = self->reader;
    const size_t dim = self->sink->out->choice.dim;
    const span first = trim(reader->cells[0]);
    if (layout_is_total(first, csv_rest(reader), reader->delimiter)) {
        return true;
    }
    const bool whole = reader->cell_count >= self->count;
    if (whole && starts_as_number(coordinate_cell(self, 0))) {
        return false;
    }
    double value = 0;
    size_t numbers = 0;
    bool worded = !whole && !parse_real(first, &value) && !parse_real_with_comma(first, &value) &&
                  !parse_time(first, &value);
    for (size_t j = 0; j < dim; j++) {
        const span cell = coordinate_cell(self, j);
        const bool numeric = holds_coordinate(cell);
        numbers += numeric;
        worded |= whole && !numeric && is_words(cell);
    }
    return (worded || follows_one) && numbers < (whole ? 1 : dim);
}

/* Whether a row's surplus cells are at its end. A stray delimiter before a coordinate would push
 * numbers into the columns of text that follow it, so there must be such a column to tell by. */
static bool is_aligned(const delimited *self)
{
    const choice *used = &self->sink->out->choice;
    bool anchored = false;
    for (size_t i = 0; i < self->count; i++) {
        const span cell = trim(self->reader->cells[i]);
        double value = 0;
        const bool number = parse_real(cell, &value) || parse_real_with_comma(cell, &value);
        if (lacks_number(cell) || self->samples[i].values == 0) {
            continue;
        }
        if (number != (self->samples[i].numbers > 0)) {
            return false;
        }
        bool follows = !number;
        for (size_t j = 0; j < used->dim; j++) {
            follows &= i > used->coordinates[j].column;
        }
        anchored |= follows;
    }
    return anchored;
}

static outcome add_row(delimited *self)
{
    const csv_reader *reader = self->reader;
    const size_t filled = count_filled(self);
    record row = {reader->cells, .place = reader->line};
    if (filled != self->count && !self->ragged && (filled < self->count || !is_aligned(self))) {
        return FAIL(BAD_DATA,
                    "%s, line %zu: %zu columns where the table has %zu; correct or remove the row",
                    reader->name, reader->line, reader->cell_count, self->count);
    }
    if (filled > self->count) {
        row.surplus = reader->cells + self->count;
        row.surplus_count = filled - self->count;
        self->rows_with_surplus++;
    }
    if (filled < self->count || self->points.dim > 0) {
        for (size_t i = 0; i < self->count; i++) {
            self->cells[i] = i < filled ? reader->cells[i] : span_of("");
        }
        wkt_column_split(&self->points, self->cells, self->cells + self->count);
        row.cells = self->cells;
    }
    return rows_add(self->sink, &row);
}

static void report_left_out(const delimited *self, size_t remark)
{
    const csv_reader *reader = self->reader;
    if (remark) {
        complain("%s: the text from line %zu on is not a row, and is left out", reader->name,
                 remark);
    }
    if (reader->commented_rows > 0) {
        complain(
            "%s: %zu lines among the rows begin with #, %% or //, and are left out as comments",
            reader->name, reader->commented_rows);
    }
    if (self->rows_with_surplus > 0 && !self->ragged) {
        complain(
            "%s: %zu rows have more cells than there are columns; those at the end are not used",
            reader->name, self->rows_with_surplus);
    }
    if (reader->swallowing_line > 0) {
        complain(
            "warning: %s, line %zu: a quoted cell holds what looks like the next row; if it is "
            "one, remove the quotes",
            reader->name, reader->swallowing_line);
    }
}

/* Remarks are allowed only after the last row. */
static outcome read_rows(delimited *self)
{
    csv_reader *reader = self->reader;
    size_t remark = 0; /* the line of the first remark */
    while (reader->cell_count > 0) {
        if (self->sink->out->n > 0 && is_remark(self, remark)) {
            remark = remark ? remark : reader->line;
        } else if (remark) {
            return FAIL(BAD_DATA,
                        "%s, line %zu: text stands where a row should be, and is not a number; "
                        "correct or remove it",
                        reader->name, remark);
        } else {
            TRY(add_row(self));
        }
        TRY(csv_next(reader));
    }
    report_left_out(self, remark);
    return DONE;
}

static const char *name_format(const layout *found, const span *header)
{
    if (header && found->delimiter == '|' && span_is(header[0], "EventID")) {
        return "FDSN text";
    }
    if (header && found->columns > 5 && span_is(header[0], "time") &&
        span_is(header[5], "magType")) {
        return "ComCat CSV";
    }
    switch (found->delimiter) {
    case ';':
        return "text with semicolons";
    case '\t':
        return "text with tabs";
    case '|':
        return "text with pipes";
    case ' ':
        return "text with spaces";
    default:
        return "CSV";
    }
}

static void undouble_quotes(char *name)
{
    const char *from = name;
    do {
        from += from[0] == '"' && from[1] == '"';
        *name++ = *from;
    } while (*from++);
}

static outcome name_from_header(const layout *found, span *header, columns *out)
{
    (void)layout_split_header(found, header);
    if (!out->format) {
        out->format = name_format(found, header);
    }
    for (size_t i = 0; i < found->columns; i++) {
        TRY(columns_add(out, trim(header[i])));
        undouble_quotes(out->names[i]);
    }
    return DONE;
}

static outcome name_without_header(const delimited *self, const layout *found, columns *out)
{
    const headerless_format *known = headerless_format_of(self->samples, self->count);
    span names = span_of(known ? known->columns : "");
    out->format = known ? known->name : name_format(found, NULL);
    for (size_t i = 0; i < self->count; i++) {
        char numbered[32];
        (void)snprintf(numbered, sizeof numbered, "column_%zu", i + 1);
        TRY(columns_add(out, known ? take_piece(&names, ' ') : span_of(numbered)));
    }
    return DONE;
}

/* Names the columns and chooses among them. Leaves the reader on the first row. The header's cells
 * must be copied before the reader moves on, and a format with no header is known by its rows. */
static outcome begin_table(delimited *self, const layout *found)
{
    csv_reader *reader = self->reader;
    columns *names = &self->sink->out->columns;
    if (found->header.length > 0) {
        TRY(name_from_header(found, reader->cells, names));
    }
    self->sink->out->decimal_comma = found->decimal_comma;
    reader->delimiter = found->delimiter;
    reader->at += found->data_at;
    reader->next_line += found->data_line - 1;
    TRY(csv_next(reader));
    if (reader->cell_count == 0) {
        return FAIL(BAD_DATA, "%s has no rows%s, so there are no points: give at least one",
                    reader->name,
                    reader->commented_rows > 0 ? " but comments, which begin with #, % or //" : "");
    }
    self->count = names->count > 0 ? names->count : reader->cell_count;
    for (size_t i = 0; i < self->count && i < reader->cell_count; i++) {
        sample_add(&self->samples[i], reader->cells[i]);
    }
    layout_sample(csv_rest(reader), reader->delimiter, self->samples, self->count, self->cells);
    if (names->count == 0) {
        TRY(name_without_header(self, found, names));
    }
    TRY(wkt_column_find(self->sink, self->samples, csv_rest(reader), &self->points));
    return rows_begin(self->sink, self->samples);
}

outcome delimited_read_as(csv_reader *reader, layout found, bool ragged, row_sink *sink)
{
    delimited *self = calloc(1, sizeof *self);
    if (!self) {
        return FAIL_MEMORY();
    }
    self->reader = reader;
    self->sink = sink;
    self->ragged = ragged;
    outcome status = begin_table(self, &found);
    if (status == DONE) {
        status = read_rows(self);
    }
    free(self);
    return status;
}

static bool is_header_past_limits(const layout *found, span *cells)
{
    if (found->header.length > LONGEST_RECORD) {
        return true;
    }
    if (found->header.length == 0 || layout_split_header(found, cells) < MOST_CELLS) {
        return false;
    }
    const span last = cells[MOST_CELLS - 1];
    span rest = found->header;
    (void)take_bytes(&rest, (size_t)(last.start + last.length - rest.start));
    (void)take_run_of(&rest, "\" \t");
    return rest.length > 0;
}

outcome delimited_read(csv_reader *reader, row_sink *sink)
{
    layout found = layout_find(csv_rest(reader), sink->asked.coordinates, reader->cells);
    if (found.starts_late) {
        return FAIL(BAD_DATA,
                    "%s has no row of numbers within the limit of its first 1000 lines: remove "
                    "what stands above the table",
                    reader->name);
    }
    if (is_header_past_limits(&found, reader->cells)) {
        found = (layout){found.delimiter, .data_line = 1}; /* so that the reader names the limit */
    }
    if (found.numbered) {
        complain("%s: the first row, 0,1, is taken for a header; if it is a point, put a header "
                 "above it",
                 reader->name);
    }
    return delimited_read_as(reader, found, false, sink);
}
