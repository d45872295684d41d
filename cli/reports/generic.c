/* The report of a method that has none of its own, made from its table of fields. */
#include "reports/reports.h"

#include <inttypes.h>
#include <string.h>

enum { COLUMN_WIDTH = 11 }; /* holds any real to five digits, as in -1.2345e+06 */

/* The size that write_position resolves to a thousandth: 1e-4 degrees are about 10 m. */
#define POSITION_SIZE 0.1

static void write_value(FILE *out, const field *values, size_t index, int width)
{
    if (values->reals) {
        (void)fprintf(out, "%*.5g", width, values->reals[index]);
    } else if (values->ints) {
        (void)fprintf(out, "%*" PRId64, width, values->ints[index]);
    } else {
        (void)fprintf(out, "%*s", width, values->texts[index]);
    }
}

/* The heading and the verdict have given these. */
static bool is_already_shown(const field *values)
{
    return strcmp(values->name, "n_points") == 0 || strcmp(values->name, "dim") == 0 ||
           strcmp(values->name, "n_features") == 0 || strcmp(values->name, "warnings") == 0;
}

/* Whether the entries of an extent are the vertices, rings or triangles that make up shapes. */
static bool counts_geometry(const view *result, const char *extent)
{
    for (size_t i = 0; i < count_fields(result); i++) {
        const field pieces = field_at(result, i);
        const field vertices = field_subject(result, &pieces);
        const bool is_piece = pieces.role == PP_ROLE_RING_SIZE || pieces.role == PP_ROLE_TRIANGLE;
        if ((is_piece && field_runs_over(&pieces, extent)) ||
            ((is_piece || pieces.role == PP_ROLE_PATH_SIZE) &&
             field_runs_over(&vertices, extent))) {
            return true;
        }
    }
    return false;
}

/* Whether the field is a column of the table that has a line for each entry of the extent. */
static bool is_column(const field *values, const char *extent)
{
    if (!field_runs_over(values, extent) || pp_field_is_bulk(values->description) ||
        is_already_shown(values) || values->role == PP_ROLE_PATH_SIZE) {
        return false;
    }
    return values->rank == 1 || (values->rank == 2 && values->role == PP_ROLE_POSITION);
}

/* Line 0 is the heading. Positions have no fixed width, so they come last. */
static void write_line(FILE *out, const view *result, const char *extent, size_t line)
{
    for (size_t rank = 1; rank <= 2; rank++) {
        for (size_t i = 0; i < count_fields(result); i++) {
            const field column = field_at(result, i);
            if (column.rank != rank || !is_column(&column, extent)) {
                continue;
            }
            const int length = (int)strlen(column.name);
            const int width = length > COLUMN_WIDTH ? length : COLUMN_WIDTH;
            (void)fputs("  ", out);
            if (line == 0) {
                (void)fprintf(out, "%*s", rank == 1 ? width : 0, column.name);
            } else if (rank == 1) {
                write_value(out, &column, line - 1, width);
            } else {
                write_position(out, column.reals + (line - 1) * column.extents[1],
                               column.extents[1], POSITION_SIZE);
            }
        }
    }
    (void)putc('\n', out);
}

static void write_table(FILE *out, const view *result, const char *extent, size_t count)
{
    (void)fprintf(out, "\n%s", extent);
    write_line(out, result, extent, 0);
    for (size_t line = 1; line <= count && line <= MOST_LISTED; line++) {
        (void)fprintf(out, "%*zu", (int)strlen(extent), line);
        write_line(out, result, extent, line);
    }
    if (count > MOST_LISTED) {
        (void)fprintf(out, "and %zu more; --json lists them all.\n", count - MOST_LISTED);
    }
}

static size_t find_first_column(const view *result, const char *extent)
{
    size_t index = 0;
    for (; index < count_fields(result); index++) {
        const field column = field_at(result, index);
        if (is_column(&column, extent)) {
            break;
        }
    }
    return index;
}

void write_generic(FILE *out, const view *result)
{
    if (field_of(result, "n_features").name) {
        write_verdict(out, result);
    }
    for (size_t i = 0; i < count_fields(result); i++) {
        const field single = field_at(result, i);
        if (single.rank == 0 && !is_already_shown(&single)) {
            (void)fprintf(out, "%s: ", single.name);
            write_value(out, &single, 0, 0);
            (void)putc('\n', out);
        }
    }
    for (size_t i = 0; i < count_fields(result); i++) {
        const field column = field_at(result, i);
        const word extent = field_extent(&column);
        if (find_first_column(result, extent.text) == i && column.count > 0 &&
            !counts_geometry(result, extent.text)) {
            write_table(out, result, extent.text, column.extents[0]);
        }
    }
}
