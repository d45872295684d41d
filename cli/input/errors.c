#include "input/errors.h"

#include "globe.h"
#include "input/error_columns.h"
#include "input/units.h"
#include "input/vertical.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A study in km seldom reaches so far from its origin, and one in metres seldom stays within it. */
#define FURTHEST_KM 2000

/* For points whose columns state no unit, when their errors' columns do. */
static double guess_unit_of_points(const table *input, double unit_of_errors)
{
    double unit = unit_of_errors;
    if (unit == UNIT_KM || unit == UNIT_METRE) {
        unit = UNIT_KM;
        for (size_t j = 0; j < input->choice.dim; j++) {
            const interval range = range_of_coordinate(input, j);
            if (fmax(-range.least, range.greatest) > FURTHEST_KM) {
                unit = UNIT_METRE;
            }
        }
    }
    complain("the coordinates state no unit, and for --errors are taken as %s; a name such as x_m "
             "or x_km states one",
             unit_symbol(unit));
    return unit;
}

/* What brings a length in each column into the unit of the points. */
static outcome find_factors(const loaded *source, double *factors)
{
    const table *input = &source->input;
    double unit = unit_of_points(source);
    for (size_t i = 0; i < input->choice.error_count; i++) {
        const quantity *column = &input->choice.errors[i];
        if (source->projection && !globe_is_sky(source) &&
            measure_name_of(column->name).in_degrees) {
            return FAIL(BAD_USAGE, "'%.40s' is in degrees: give --errors columns in km or metres",
                        column->name);
        }
        const double own = unit_of_column(&input->columns, column->column);
        if (own != UNIT_UNSTATED && unit == UNIT_UNSTATED) {
            unit = guess_unit_of_points(input, own);
        }
        factors[i] = own == UNIT_UNSTATED ? 1 : own / unit;
    }
    return DONE;
}

/* Catalogues write an error that they lack as nothing, 0 or -1. To keep the rest of such a row
 * would claim that it is exact along one axis, so this returns false and leaves the matrix zero. */
static bool fill_covariance(const error_layout *plan, const double *factors, const double *cells,
                            size_t dim, double *matrix)
{
    for (size_t j = 0; j < dim; j++) {
        if (!(cells[plan->at[j][j].column] > 0)) {
            return false;
        }
    }
    for (size_t j = 0; j < dim; j++) {
        for (size_t k = j; k < dim; k++) {
            const error_entry *entry = &plan->at[j][k];
            if (entry->column == NO_COLUMN || isnan(cells[entry->column])) {
                continue;
            }
            const double cell = cells[entry->column];
            const double factor = factors[entry->column];
            const double value = factor * factor * (entry->squared ? cell : cell * cell);
            matrix[j * dim + k] = matrix[k * dim + j] = entry->negated ? -value : value;
        }
    }
    return true;
}

static void fill_covariances(const table *input, const error_layout *plan, const double *factors,
                             double *covariances)
{
    const size_t dim = input->choice.dim;
    const double width = fmax(extent_of_coordinate(input, 0), extent_of_coordinate(input, 1));
    size_t used = 0;
    size_t known = 0;
    size_t too_wide = 0;
    for (size_t row = 0; row < input->n; row++) {
        if (input->fates[row] == ROW_USED) {
            double *matrix = covariances + row * dim * dim;
            used++;
            known += fill_covariance(plan, factors, input->errors + row * input->choice.error_count,
                                     dim, matrix);
            too_wide += sqrt(matrix[0]) > width;
        }
    }
    if (known < used) {
        complain("%zu of %zu points have an error that is missing or zero, and are kept with none "
                 "stated",
                 used - known, used);
    }
    if (width > 0 && 2 * too_wide > known) {
        complain("warning: most errors are wider than the whole pattern. If they are in metres, "
                 "say so in the columns' names, as in error_m");
    }
}

outcome errors_attach(const loaded *source)
{
    const table *input = &source->input;
    if (input->choice.error_count == 0) {
        return DONE;
    }
    error_layout plan;
    double factors[MOST_ERROR_COLUMNS] = {0};
    TRY(error_layout_find(source, &plan));
    TRY(find_factors(source, factors));
    double *covariances =
        calloc(input->n, input->choice.dim * input->choice.dim * sizeof *covariances);
    if (!covariances) {
        return FAIL_MEMORY();
    }
    fill_covariances(input, &plan, factors, covariances);
    pp_error err;
    const pp_status status = pp_dataset_set_errors(source->data, covariances, input->n, &err);
    free(covariances);
    return from_library(status, &err);
}
