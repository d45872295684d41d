#include "input/rows.h"

#include "input/values/scan.h"
#include "number.h"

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

static const char *describe_fault(const quantity *wanted, span cell)
{
    if (quantity_is_time(wanted) || wanted->in_years) {
        return "does not give a time such as 2005-10-08T03:50:40, with the whole year first and "
               "any zone as an offset";
    }
    double value = 0;
    if (parse_real(cell, &value)) {
        return fabs(value) > LARGEST_NUMBER ? "is past the limit of 1e60"
                                            : "lacks valid minutes or a compass letter after it";
    }
    (void)take_one_of(&cell, "+-");
    return is_among(cell, "inf infinity") ? "is not finite" : "is not a number";
}

static outcome fail_malformed(const row_sink *sink, const record *row, const quantity *wanted)
{
    const size_t column = quantity_faulty_column(wanted, row->cells);
    const span cell = trim(row->cells[column]);
    return FAIL(BAD_DATA,
                "%s, %s %zu (row %zu), column '%.60s': '%.*s' %s; correct or remove the row",
                sink->file, sink->counted, row->place, sink->out->n + 1,
                sink->out->columns.names[column], SHOWN(cell), describe_fault(wanted, cell));
}

static outcome read_value(const row_sink *sink, const record *row, const quantity *wanted,
                          double *value)
{
    table *self = sink->out;
    uint8_t *fate = &self->fates[self->n];
    const cell_status found = quantity_read(wanted, row->cells, self->decimal_comma, value);
    if (found == MISSING && *fate == ROW_USED) {
        *fate = ROW_LACKING;
    }
    if (found == MALFORMED && *fate != ROW_FILTERED) {
        return fail_malformed(sink, row, wanted);
    }
    return DONE;
}

/* A row that lacks an error is still used. */
static outcome read_errors(const row_sink *sink, const record *row)
{
    table *self = sink->out;
    const choice *used = &self->choice;
    for (size_t i = 0; i < used->error_count; i++) {
        const quantity *wanted = &used->errors[i];
        double *value = &self->errors[self->n * used->error_count + i];
        const cell_status found = quantity_read(wanted, row->cells, self->decimal_comma, value);
        if (found == MALFORMED && self->fates[self->n] == ROW_USED) {
            return fail_malformed(sink, row, wanted);
        }
        if (found != PRESENT) {
            *value = NAN;
        }
    }
    return DONE;
}

static outcome read_point(const row_sink *sink, const record *row)
{
    table *self = sink->out;
    const choice *used = &self->choice;
    self->fates[self->n] = ROW_USED;
    for (size_t i = 0; i < used->filter_count; i++) {
        bool passes = false;
        if (filter_apply(&used->filters[i], row->cells, self->decimal_comma, &passes) ==
            MALFORMED) {
            return fail_malformed(sink, row, &used->filters[i].subject);
        }
        if (!passes) {
            self->fates[self->n] = ROW_FILTERED;
        }
    }
    for (size_t j = 0; j < used->dim; j++) {
        TRY(read_value(sink, row, &used->coordinates[j], &self->coords[self->n * used->dim + j]));
    }
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        if (used->has_extra[i]) {
            TRY(read_value(sink, row, &used->extras[i], &self->extras[i][self->n]));
        }
    }
    TRY(read_errors(sink, row));
    self->n++;
    return DONE;
}

/* Decimal commas become points, as the rows are written with commas between their cells. */
static void keep_cells(table *self, const span *cells, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        double value = 0;
        if (i > 0) {
            buffer_add_byte(&self->rows, ',');
        }
        if (self->decimal_comma && parse_real_with_comma(trim(cells[i]), &value)) {
            span decimals = cells[i];
            buffer_add(&self->rows, take_piece(&decimals, ','));
            buffer_add_byte(&self->rows, '.');
            buffer_add(&self->rows, decimals);
        } else {
            csv_add_cell(&self->rows, cells[i]);
        }
    }
    buffer_add_byte(&self->rows, '\0');
}

static void keep_surplus(table *self, const record *row)
{
    buffer joined = {0};
    for (size_t i = 0; i < row->surplus_count; i++) {
        buffer_add(&joined, span_of(i > 0 ? "," : ""));
        buffer_add(&joined, row->surplus[i]);
    }
    csv_add_cell(&self->rows, buffer_text(&joined));
    self->rows.failed |= joined.failed;
    self->has_surplus = true;
    free(joined.bytes);
}

static outcome keep_row(table *self, const record *row)
{
    const size_t own = self->columns.count - row->shared;
    keep_cells(self, row->cells, 0, own);
    keep_cells(self, row->cells, own, row->continues ? own : self->columns.count);
    if (row->surplus_count > 0) {
        keep_surplus(self, row);
    }
    buffer_add_byte(&self->rows, '\0');
    return self->rows.failed ? FAIL_MEMORY() : DONE;
}

outcome rows_begin(row_sink *sink, const column_sample *samples)
{
    return choice_make(sink->file, &sink->out->columns, samples, &sink->asked, &sink->out->choice);
}

outcome rows_add(row_sink *sink, const record *row)
{
    TRY(make_room(sink->out));
    TRY(read_point(sink, row));
    return sink->keep_rows ? keep_row(sink->out, row) : DONE;
}

/* A column that is asked for by its number could be any. */
static bool mentions(const char *flag, span name)
{
    for (span rest = span_of(flag ? flag : ""); flag && rest.start;) {
        const span piece = trim(take_piece(&rest, ','));
        if (piece.length > 0 && strchr("+0123456789", *piece.start)) {
            return true;
        }
    }
    return flag && (name.length == 0 || contains(span_of(flag), name.start));
}

bool rows_may_use(const row_sink *sink, span name)
{
    const column_request *asked = &sink->asked;
    bool used = sink->keep_rows || role_of(name) != NO_ROLE || may_be_part_of_time(name) ||
                mentions(asked->coordinates, name) || mentions(asked->errors, name);
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        used |= mentions(asked->extras[i], name);
    }
    for (size_t i = 0; asked->filters[i]; i++) {
        used |= mentions(asked->filters[i], name);
    }
    return used;
}

outcome rows_fail_none(const row_sink *sink)
{
    return FAIL(BAD_DATA, "%s has no rows, so there are no points: give at least one", sink->file);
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
    free(self->rows.bytes);
}
