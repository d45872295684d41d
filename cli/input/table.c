#include "input/table.h"

#include "input/formats/geojson.h"
#include "input/times.h"
#include "number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool resize(double **values, size_t count)
{
    double *resized = realloc(*values, count * sizeof *resized);
    if (resized) {
        *values = resized;
    }
    return resized;
}

static outcome make_room(table *self)
{
    if (self->n == self->capacity) {
        const size_t capacity = self->capacity ? 2 * self->capacity : 1024;
        bool resized = resize(&self->coords, capacity * self->choice.dim);
        for (size_t i = 0; i < EXTRA_COUNT; i++) {
            resized &= !self->choice.has_extra[i] || resize(&self->extras[i], capacity);
        }
        if (self->choice.error_count > 0) {
            resized &= resize(&self->errors, capacity * self->choice.error_count);
        }
        uint8_t *fates = resized ? realloc(self->fates, capacity) : NULL;
        if (!fates) {
            return FAIL_MEMORY();
        }
        self->fates = fates;
        self->capacity = capacity;
    }
    return DONE;
}

static bool is_nan_or_infinity(span cell)
{
    const size_t sign = cell.length > 0 && (*cell.start == '-' || *cell.start == '+');
    const span word = {cell.start + sign, cell.length - sign};
    return span_is(word, "nan") || span_is(word, "inf") || span_is(word, "infinity");
}

static const char *describe_bad_number(span cell)
{
    double value = 0;
    if (parse_real(cell, &value)) {
        return "is past the limit of 1e60";
    }
    return is_nan_or_infinity(cell) ? "is not finite" : "is not a number";
}

static outcome fail_malformed(const csv_reader *reader, const table *self, const quantity *wanted)
{
    const span cell = trim(reader->cells[wanted->column]);
    return FAIL(
        BAD_DATA, "%s, line %zu (row %zu), column '%.60s': '%.*s' %s; correct or remove the row",
        reader->name, reader->line, self->n + 1, self->columns.names[wanted->column], SHOWN(cell),
        wanted->kind == PLAIN && wanted->meaning != ROLE_TIME && !wanted->in_years
            ? describe_bad_number(cell)
            : "does not give a time such as 2005-10-08T03:50:40");
}

static outcome read_value(const csv_reader *reader, table *self, const quantity *wanted,
                          double *value)
{
    uint8_t *fate = &self->fates[self->n];
    const cell_status found = quantity_read(wanted, reader->cells, self->decimal_comma, value);
    if (found == MISSING && *fate == ROW_USED) {
        *fate = ROW_LACKING;
    }
    if (found == MALFORMED && *fate != ROW_FILTERED) {
        return fail_malformed(reader, self, wanted);
    }
    return DONE;
}

/* A row that lacks an error is still used. */
static outcome read_errors(const csv_reader *reader, table *self)
{
    const choice *used = &self->choice;
    for (size_t i = 0; i < used->error_count; i++) {
        const quantity *wanted = &used->errors[i];
        double *value = &self->errors[self->n * used->error_count + i];
        const cell_status found = quantity_read(wanted, reader->cells, self->decimal_comma, value);
        if (found == MALFORMED && self->fates[self->n] == ROW_USED &&
            !span_is(trim(reader->cells[wanted->column]), "nan")) {
            return fail_malformed(reader, self, wanted);
        }
        if (found != PRESENT) {
            *value = NAN;
        }
    }
    return DONE;
}

static outcome read_point(const csv_reader *reader, table *self)
{
    const choice *used = &self->choice;
    self->fates[self->n] = ROW_USED;
    for (size_t i = 0; i < used->filter_count; i++) {
        bool passes = false;
        if (filter_apply(&used->filters[i], reader->cells, self->decimal_comma, &passes) ==
            MALFORMED) {
            return fail_malformed(reader, self, &used->filters[i].subject);
        }
        if (!passes) {
            self->fates[self->n] = ROW_FILTERED;
        }
    }
    for (size_t j = 0; j < used->dim; j++) {
        TRY(read_value(reader, self, &used->coordinates[j],
                       &self->coords[self->n * used->dim + j]));
    }
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        if (used->has_extra[i]) {
            TRY(read_value(reader, self, &used->extras[i], &self->extras[i][self->n]));
        }
    }
    TRY(read_errors(reader, self));
    self->n++;
    return DONE;
}

/* Decimal commas become points, as the rows are written with commas between their cells. */
static void keep_row(const csv_reader *reader, const table *self, FILE *kept)
{
    for (size_t i = 0; i < self->columns.count; i++) {
        double value = 0;
        (void)fputs(i > 0 ? "," : "", kept);
        if (self->decimal_comma && parse_real_with_comma(trim(reader->cells[i]), &value)) {
            for (size_t k = 0; k < reader->cells[i].length; k++) {
                (void)putc(reader->cells[i].start[k] == ',' ? '.' : reader->cells[i].start[k],
                           kept);
            }
        } else {
            csv_write_cell(kept, reader->cells[i]);
        }
    }
    (void)putc('\0', kept);
}

/* Empty cells at the end of a row do not count. */
static bool has_cell_count(const csv_reader *reader, size_t count)
{
    size_t filled = reader->cell_count;
    while (filled > count && trim(reader->cells[filled - 1]).length == 0) {
        filled--;
    }
    return filled == count;
}

/* Whether the record is a total, a source or a footnote. Such a remark has no coordinate, and
 * either has words where one should be or has too few cells for a row. */
static bool is_remark(const csv_reader *reader, const table *self, bool follows_one)
{
    double value = 0;
    const span first = trim(reader->cells[0]);
    if (layout_is_total(first, csv_rest(reader), reader->delimiter)) {
        return true;
    }
    const bool whole = reader->cell_count >= self->columns.count;
    size_t numbers = 0;
    bool worded = !whole && !parse_real(first, &value) && !parse_real_with_comma(first, &value) &&
                  !parse_time(first, span_of(""), &value);
    for (size_t j = 0; j < self->choice.dim; j++) {
        const size_t column = self->choice.coordinates[j].column;
        const span cell = column < reader->cell_count ? trim(reader->cells[column]) : span_of("");
        const size_t sign = cell.length > 1 && strchr("+-.", *cell.start);
        const bool numeric = cell.length > 0 && isdigit((unsigned char)cell.start[sign]);
        numbers += numeric;
        worded |= whole && !numeric && !is_missing(cell) && !is_nan_or_infinity(cell) &&
                  !parse_real(cell, &value);
    }
    return (worded || follows_one) && numbers < (whole ? 1 : self->choice.dim);
}

/* Remarks are allowed only after the last row. */
static outcome read_rows(csv_reader *reader, table *self, FILE *kept)
{
    size_t remark = 0; /* the line of the first remark */
    while (reader->cell_count > 0) {
        const bool whole = has_cell_count(reader, self->columns.count);
        if (self->n > 0 && is_remark(reader, self, remark)) {
            if (remark == 0) {
                remark = reader->line;
            }
        } else if (remark) {
            return FAIL(BAD_DATA,
                        "%s, line %zu: text stands where a row should be, and is not a number; "
                        "correct or remove it",
                        reader->name, remark);
        } else if (!whole) {
            return FAIL(
                BAD_DATA,
                "%s, line %zu: %zu columns where the table has %zu; correct or remove the row",
                reader->name, reader->line, reader->cell_count, self->columns.count);
        } else {
            TRY(make_room(self));
            TRY(read_point(reader, self));
            if (kept) {
                keep_row(reader, self, kept);
            }
        }
        TRY(csv_next(reader));
    }
    if (remark) {
        complain("%s: the text from line %zu on is not a row, and is left out", reader->name,
                 remark);
    }
    if (reader->commented_rows > 0) {
        complain(
            "%s: %zu lines among the rows begin with #, %% or //, and are left out as comments",
            reader->name, reader->commented_rows);
    }
    return DONE;
}

/* The header's cells must be copied before the reader moves on, and the formats with no header are
 * known only by a row. */
static outcome name_columns(csv_reader *reader, layout found, table *self)
{
    if (found.header.length > 0) {
        (void)layout_split_header(&found, reader->cells);
        TRY(columns_name(&found, reader->cells, NULL, &self->columns));
    }
    self->decimal_comma = found.decimal_comma;
    reader->delimiter = found.delimiter;
    reader->at += found.data_at;
    reader->next_line = found.data_line;
    TRY(csv_next(reader));
    if (reader->cell_count == 0) {
        return FAIL(BAD_DATA, "%s has no rows%s, so there are no points: give at least one",
                    reader->name,
                    reader->commented_rows > 0 ? " but comments, which begin with #, % or //" : "");
    }
    found.columns = reader->cell_count;
    if (found.header.length > 0) {
        return DONE;
    }
    return columns_name(&found, NULL, reader->cells, &self->columns);
}

/* Names the columns and chooses among them. Leaves the reader on the first row. */
static outcome begin_table(csv_reader *reader, layout found, const column_request *asked,
                           table *self)
{
    if (found.starts_late) {
        return FAIL(BAD_DATA,
                    "%s has no row of numbers within the limit of its first 1000 lines: remove "
                    "what stands above the table",
                    reader->name);
    }
    if (found.header.length > LONGEST_RECORD || found.columns == MOST_CELLS) {
        found = (layout){found.delimiter, .data_line = 1}; /* so that the reader names the limit */
    }
    if (found.numbered) {
        complain("%s: the first row, 0,1, is taken for a header; if it is a point, put a header "
                 "above it",
                 reader->name);
    }
    TRY(name_columns(reader, found, self));
    span *typical = calloc((size_t)2 * MOST_CELLS, sizeof *typical);
    if (!typical) {
        return FAIL_MEMORY();
    }
    for (size_t i = 0; i < self->columns.count; i++) {
        typical[i] = i < reader->cell_count ? reader->cells[i] : span_of("");
    }
    layout_fill_gaps(csv_rest(reader), reader->delimiter, typical, self->columns.count,
                     typical + MOST_CELLS);
    const outcome status = choice_make(reader->name, &self->columns, typical, asked, &self->choice);
    free(typical);
    return status;
}

/* Closes a stream in memory. Returns `status`, unless that is DONE and the stream ran out of
 * memory. */
static outcome close_memory_stream(FILE *stream, outcome status)
{
    const bool overflowed = ferror(stream);
    if ((fclose(stream) != 0 || overflowed) && status == DONE) {
        return FAIL_MEMORY();
    }
    return status;
}

static outcome read_text(csv_reader *reader, layout found, const column_request *asked,
                         bool keep_rows, table *self)
{
    TRY(begin_table(reader, found, asked, self));
    if (!keep_rows) {
        return read_rows(reader, self, NULL);
    }
    FILE *kept = open_memstream(&self->rows, &self->rows_size);
    if (!kept) {
        return FAIL_MEMORY();
    }
    return close_memory_stream(kept, read_rows(reader, self, kept));
}

/* Reads the CSV into which the GeoJSON file `name` was converted. */
static outcome read_converted(char *text, size_t size, const char *name,
                              const column_request *asked, bool keep_rows, table *self)
{
    FILE *in = fmemopen(text, size, "r");
    if (!in) {
        return FAIL_MEMORY();
    }
    column_request positions = *asked;
    if (!positions.coordinates) {
        positions.coordinates = "longitude,latitude";
    }
    csv_reader rows;
    outcome status = csv_open(&rows, in, name);
    if (status == DONE) {
        status = read_text(&rows, layout_of_csv(csv_rest(&rows), rows.cells), &positions, keep_rows,
                           self);
    }
    self->columns.format = "GeoJSON";
    csv_close(&rows);
    (void)fclose(in);
    return status;
}

/* GeoJSON is converted to CSV in memory, so that columns and filters work as for any table. */
static outcome read_geojson(csv_reader *reader, const column_request *asked, bool keep_rows,
                            table *self)
{
    char *text = NULL;
    size_t size = 0;
    FILE *csv = open_memstream(&text, &size);
    if (!csv) {
        return FAIL_MEMORY();
    }
    bool has_third_position = false;
    outcome status =
        close_memory_stream(csv, geojson_read_points(reader, csv, &has_third_position));
    if (status == DONE) {
        status = read_converted(text, size, reader->name, asked, keep_rows, self);
        self->columns.has_third_position = has_third_position;
    }
    free(text);
    return status;
}

outcome table_read_from(csv_reader *reader, const column_request *asked, bool keep_rows, table *out)
{
    *out = (table){0};
    if (is_json(reader)) {
        return read_geojson(reader, asked, keep_rows, out);
    }
    const layout found = layout_find(csv_rest(reader), asked->coordinates, reader->cells);
    return read_text(reader, found, asked, keep_rows, out);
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
    outcome status = csv_open(&reader, in, piped ? "standard input" : path);
    if (status == DONE) {
        status = table_read_from(&reader, asked, keep_rows, out);
    }
    csv_close(&reader);
    if (!piped) {
        (void)fclose(in);
    }
    return status;
}

void table_release(table *self)
{
    columns_release(&self->columns);
    free(self->coords);
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        free(self->extras[i]);
    }
    free(self->errors);
    free(self->fates);
    free(self->rows);
}
