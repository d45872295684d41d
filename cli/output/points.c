#include "output/points.h"

#include "field.h"
#include "output/output.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FIELDS = 32 }; /* several times the per-point fields of any method */

/* The per-point fields. Each takes `width` columns. */
typedef struct {
    struct {
        const char *name;
        field values;
        size_t width;
        bool numbered;
    } at[MOST_FIELDS];
    size_t count;
} appendix;

static void find_fields(const view *result, appendix *fields)
{
    const pp_method *method = pp_result_method(result->raw);
    fields->count = 0;
    for (size_t i = 0; pp_method_field_at(method, i) && fields->count < MOST_FIELDS; i++) {
        const pp_field *description = pp_method_field_at(method, i);
        if (pp_field_is_per_point(description)) {
            const field values = field_of(result, pp_field_name(description));
            fields->at[fields->count].name = pp_field_name(description);
            fields->at[fields->count].values = values;
            fields->at[fields->count].numbered =
                values.rank > 1 && strcmp(pp_field_shape(description), "rows,asked") != 0;
            fields->at[fields->count++].width = values.count / values.extents[0];
        }
    }
}

/* Writes `name`, or name.2, name.3, ... if the input has a column of that name already. */
static void write_new_name(FILE *out, const columns *taken, const char *name)
{
    char unique[128];
    size_t index = 0;
    (void)snprintf(unique, sizeof unique, "%s", name);
    for (size_t copy = 2; columns_named(taken, span_of(unique), &index) > 0; copy++) {
        (void)snprintf(unique, sizeof unique, "%s.%zu", name, copy);
    }
    (void)fprintf(out, ",%s", unique);
}

static void write_new_names(FILE *out, const columns *input, const appendix *fields)
{
    for (size_t f = 0; f < fields->count; f++) {
        for (size_t i = 0; i < fields->at[f].width; i++) {
            char numbered[96];
            (void)snprintf(numbered, sizeof numbered, "%s_%zu", fields->at[f].name, i);
            write_new_name(out, input, fields->at[f].numbered ? numbered : fields->at[f].name);
        }
    }
    (void)putc('\n', out);
}

static void write_values(FILE *out, const appendix *fields, size_t point, bool used)
{
    for (size_t f = 0; f < fields->count; f++) {
        for (size_t i = 0; i < fields->at[f].width; i++) {
            (void)putc(',', out);
            if (used) {
                field_write_number(out, &fields->at[f].values, point * fields->at[f].width + i);
            }
        }
    }
    (void)putc('\n', out);
}

static void write_rows(FILE *out, const table *input, const pp_dataset *data,
                       const appendix *fields)
{
    const char *at = input->rows.bytes;
    span shared = span_of("");
    for (size_t row = 0; row < input->n && !ferror(out); row++) {
        const span own = take_string(&at);
        const span changed = take_string(&at);
        const span surplus = take_string(&at);
        if (changed.length > 0) {
            shared = changed;
        }
        (void)fwrite(own.start, 1, own.length, out);
        (void)fwrite(shared.start, 1, shared.length, out);
        if (input->has_surplus) {
            (void)fprintf(out, ",%s", surplus.start);
        }
        write_values(out, fields, row,
                     data ? pp_dataset_uses_row(data, row) : input->fates[row] == ROW_USED);
    }
}

/* With no `data`, the table says which rows are used. */
static outcome write_table(const char *path, const table *input, const pp_dataset *data,
                           const appendix *fields)
{
    buffer names = {0};
    for (size_t i = 0; i < input->columns.count; i++) {
        buffer_add(&names, span_of(i > 0 ? "," : ""));
        csv_add_cell(&names, span_of(input->columns.names[i]));
    }
    output file;
    outcome status = names.failed ? FAIL_MEMORY() : output_begin(path, &file);
    if (status == DONE) {
        (void)fwrite(buffer_text(&names).start, 1, names.size, file.stream);
        if (input->has_surplus) {
            write_new_name(file.stream, &input->columns, "extra_cells");
        }
        write_new_names(file.stream, &input->columns, fields);
        write_rows(file.stream, input, data, fields);
        status = output_finish(&file);
    }
    free(names.bytes);
    return status;
}

outcome points_write(const char *path, const table *input, const pp_dataset *data,
                     const view *result)
{
    appendix fields;
    find_fields(result, &fields);
    return write_table(path, input, data, &fields);
}

outcome points_write_predicted(const char *path, const table *input, const pp_method *method,
                               const double *values)
{
    appendix fields = {.count = 0};
    for (; pp_method_prediction_at(method, fields.count); fields.count++) {
        fields.at[fields.count].name = pp_field_name(pp_method_prediction_at(method, fields.count));
        fields.at[fields.count].values =
            (field){.type = PP_TYPE_REAL, .reals = values + fields.count * input->n};
        fields.at[fields.count].width = 1;
    }
    return write_table(path, input, NULL, &fields);
}

outcome points_write_simulated(const char *path, const view *result)
{
    const field points = field_of(result, "points");
    const field truth = field_of(result, "truth");
    const size_t dim = points.extents[1];
    output file;
    TRY(output_begin(path, &file));
    for (size_t j = 0; j < dim; j++) {
        if (dim <= 3) {
            (void)fprintf(file.stream, "%c,", "xyz"[j]);
        } else {
            (void)fprintf(file.stream, "x%zu,", j + 1);
        }
    }
    (void)fputs("truth\n", file.stream);
    for (size_t row = 0; row < truth.count && !ferror(file.stream); row++) {
        for (size_t j = 0; j < dim; j++) {
            field_write_number(file.stream, &points, row * dim + j);
            (void)putc(',', file.stream);
        }
        field_write_number(file.stream, &truth, row);
        (void)putc('\n', file.stream);
    }
    return output_finish(&file);
}
