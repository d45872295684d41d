#include "table.h"

#include "number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_COORDINATE 1e60 /* the library's limit, checked here so as to name the line */

static bool resize(double **values, size_t count)
{
    double *resized = realloc(*values, count * sizeof *resized);
    *values = resized ? resized : *values;
    return resized;
}

static outcome make_room(table *self)
{
    if (self->n == self->capacity) {
        const size_t capacity = self->capacity ? 2 * self->capacity : 1024;
        bool resized = resize(&self->coords, capacity * self->columns.dim);
        for (size_t i = 0; i < EXTRA_COUNT; i++) {
            resized &= !self->columns.has_extra[i] || resize(&self->extras[i], capacity);
        }
        uint8_t *lacking = resized ? realloc(self->lacking, capacity) : NULL;
        if (!lacking) {
            return FAIL_MEMORY();
        }
        self->lacking = lacking;
        self->capacity = capacity;
    }
    return DONE;
}

static const char *diagnose(span cell)
{
    double value = 0;
    if (parse_real(cell, &value)) {
        return "is past the limit of 1e60";
    }
    const size_t sign = *cell.start == '-' || *cell.start == '+';
    const span word = {cell.start + sign, cell.length - sign};
    const bool special = span_is(word, "nan") || span_is(word, "inf") || span_is(word, "infinity");
    return special ? "is not finite" : "is not a number";
}

static outcome read_number(const csv_reader *reader, const table *self, size_t column,
                           double *value, bool *complete)
{
    const span cell = trim(reader->cells[column]);
    if (parse_real(cell, value) && fabs(*value) <= LARGEST_COORDINATE) {
        return DONE;
    }
    if (cell.length > 0 && !span_is(cell, "NA")) {
        return FAIL(BAD_DATA,
                    "%s, line %zu (row %zu), column '%.60s': '%.*s' %s; correct or remove the row",
                    reader->name, reader->line, self->n + 1, self->columns.names[column],
                    SHOWN(cell), diagnose(cell));
    }
    *complete = false;
    *value = 0;
    return DONE;
}

static outcome read_point(const csv_reader *reader, const table *self, double *point,
                          bool *complete)
{
    const columns *used = &self->columns;
    *complete = true;
    for (size_t j = 0; j < used->dim; j++) {
        TRY(read_number(reader, self, used->chosen[j], &point[j], complete));
    }
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        TRY(used->has_extra[i]
                ? read_number(reader, self, used->extras[i], &self->extras[i][self->n], complete)
                : DONE);
    }
    return DONE;
}

static void keep_row(const csv_reader *reader, FILE *kept)
{
    for (size_t i = 0; i < reader->cell_count; i++) {
        (void)fputs(i > 0 ? "," : "", kept);
        csv_write_cell(kept, reader->cells[i]);
    }
    (void)putc('\0', kept);
}

static outcome add_row(const csv_reader *reader, table *self, FILE *kept)
{
    if (reader->cell_count != self->columns.count) {
        return FAIL(
            BAD_DATA,
            "%s, line %zu: %zu columns where the first line has %zu; correct or remove the row",
            reader->name, reader->line, reader->cell_count, self->columns.count);
    }
    bool complete = false;
    TRY(make_room(self));
    TRY(read_point(reader, self, self->coords + self->n * self->columns.dim, &complete));
    self->lacking[self->n++] = !complete;
    if (kept) {
        keep_row(reader, kept);
    }
    return DONE;
}

static outcome read_rows(csv_reader *reader, const wanted_columns *wanted, table *self, FILE *kept)
{
    TRY(csv_next(reader));
    if (reader->cell_count == 0) {
        return FAIL(BAD_DATA, "%s is empty, so there are no points: give at least one row",
                    reader->name);
    }
    TRY(columns_choose(reader, wanted, &self->columns));
    if (self->columns.has_header) {
        TRY(csv_next(reader));
    }
    while (reader->cell_count > 0) {
        TRY(add_row(reader, self, kept));
        TRY(csv_next(reader));
    }
    return DONE;
}

static outcome read_stream(FILE *in, const char *name, const wanted_columns *wanted, bool keep_rows,
                           table *self)
{
    FILE *kept = keep_rows ? open_memstream(&self->rows, &self->rows_size) : NULL;
    if (keep_rows && !kept) {
        return FAIL_MEMORY();
    }
    csv_reader reader;
    outcome status = csv_open(&reader, in, name);
    if (status == DONE) {
        status = read_rows(&reader, wanted, self, kept);
    }
    csv_close(&reader);
    const bool overflowed = kept && ferror(kept);
    if (kept && (fclose(kept) != 0 || overflowed) && status == DONE) {
        return FAIL_MEMORY();
    }
    return status;
}

outcome table_read(const char *path, const wanted_columns *wanted, bool keep_rows, table *out)
{
    *out = (table){0};
    if (strcmp(path, "-") == 0) {
        return read_stream(stdin, "standard input", wanted, keep_rows, out);
    }
    FILE *in = fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open %s: %s", path, strerror(errno));
    }
    const outcome status = read_stream(in, path, wanted, keep_rows, out);
    (void)fclose(in);
    return status;
}

void table_release(table *self)
{
    columns_release(&self->columns);
    free(self->coords);
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        free(self->extras[i]);
    }
    free(self->lacking);
    free(self->rows);
}
