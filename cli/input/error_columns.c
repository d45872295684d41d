#include "input/error_columns.h"

#include "input/units.h"

#include <string.h>

/* VERTICAL runs the way that the points' own vertical coordinate does. */
typedef enum { NO_AXIS, EAST, NORTH, VERTICAL, UP, DOWN, HORIZONTAL, FIRST, SECOND, THIRD } axis;

/* A word comes before any shorter one that it ends in. */
static const struct {
    const char *ending;
    axis meaning;
} axis_endings[] = {
    {"longitude", EAST}, {"latitude", NORTH},   {"easting", EAST},
    {"northing", NORTH}, {"east", EAST},        {"north", NORTH},
    {"long", EAST},      {"lon", EAST},         {"lat", NORTH},
    {"depth", DOWN},     {"dep", DOWN},         {"down", DOWN},
    {"up", UP},          {"vert", VERTICAL},    {"vertical", VERTICAL},
    {"hor", HORIZONTAL}, {"horiz", HORIZONTAL}, {"horizontal", HORIZONTAL},
    {"x", EAST},         {"y", NORTH},          {"z", VERTICAL},
    {"e", EAST},         {"n", NORTH},          {"u", UP},
    {"d", DOWN},         {"v", VERTICAL},       {"h", HORIZONTAL},
    {"1", FIRST},        {"2", SECOND},         {"3", THIRD},
};

static const char *const error_endings[] = {
    "uncertainty", "covariance", "variance", "stderr", "error", "sigma", "err",
    "unc",         "std",        "cov",      "var",    "sd",    "se"};

/* The last two axes in a name: "cov_xz" has both, "depthError" only the second. */
typedef struct {
    axis first, second;
    bool is_variance;
} named_axes;

static bool drop_ending(char *stem, const char *ending)
{
    const size_t length = strlen(stem);
    if (length < strlen(ending) || strcmp(stem + length - strlen(ending), ending) != 0) {
        return false;
    }
    stem[length - strlen(ending)] = '\0';
    return true;
}

static axis drop_axis(char *stem)
{
    for (size_t i = 0; i < sizeof axis_endings / sizeof axis_endings[0]; i++) {
        if (drop_ending(stem, axis_endings[i].ending)) {
            return axis_endings[i].meaning;
        }
    }
    return NO_AXIS;
}

static named_axes axes_in(const char *name)
{
    measure_name parts = measure_name_of(name);
    named_axes found = {.is_variance = strstr(parts.stem, "var")};
    if (strncmp(parts.stem, "column", strlen("column")) == 0) { /* from a file with no header */
        return found;
    }
    for (size_t i = 0; i < sizeof error_endings / sizeof error_endings[0]; i++) {
        if (drop_ending(parts.stem, error_endings[i])) {
            break;
        }
    }
    found.second = drop_axis(parts.stem);
    found.first = drop_axis(parts.stem);
    return found;
}

static bool is_vertical(const loaded *source, size_t j)
{
    const choice *used = &source->input.choice;
    if (used->coordinates[j].meaning == ROLE_DEPTH ||
        strcmp(measure_name_of(used->coordinates[j].name).stem, "z") == 0) {
        return true;
    }
    return j == 2 && !is_horizontal(used->coordinates[j].meaning);
}

/* The projection puts longitude first, wherever --columns had it. */
static size_t as_asked(const loaded *source, size_t j)
{
    if (source->swapped && j == source->east) {
        return source->north;
    }
    return source->swapped && j == source->north ? source->east : j;
}

/* Whether the dataset's coordinate j runs along the axis. */
static bool runs_along(const loaded *source, size_t j, axis named)
{
    if (named >= FIRST) {
        return j == as_asked(source, (size_t)(named - FIRST));
    }
    if (named == VERTICAL || named == UP || named == DOWN) {
        return is_vertical(source, j);
    }
    if (named == NO_AXIS || is_vertical(source, j)) {
        return false;
    }
    const role meaning = source->input.choice.coordinates[j].meaning;
    bool northward = j > 0;
    if (is_horizontal(meaning)) {
        northward = meaning == ROLE_Y || meaning == ROLE_LATITUDE || meaning == ROLE_DECLINATION;
    }
    return named == HORIZONTAL || northward == (named == NORTH);
}

static bool is_reversed(const loaded *source, size_t j, axis named)
{
    const bool downward =
        source->vertical.is_depth || source->input.choice.coordinates[j].meaning == ROLE_DEPTH;
    return named == (downward ? UP : DOWN);
}

/* How well a reading of the columns fits the coordinates. */
typedef enum { UNREADABLE, INCOMPLETE, COMPLETE } reading;

/* Gives the entries that a column names to it. Returns false if one was taken already. */
static bool place_column(const loaded *source, size_t column, named_axes name, bool as_pair,
                         error_layout *out)
{
    const size_t dim = source->input.choice.dim;
    for (size_t j = 0; j < dim; j++) {
        for (size_t k = 0; k < dim; k++) {
            const bool first_fits = as_pair ? runs_along(source, j, name.first) : j == k;
            if (!first_fits || !runs_along(source, k, name.second)) {
                continue;
            }
            error_entry *entry = j < k ? &out->at[j][k] : &out->at[k][j];
            if (entry->column != NO_COLUMN) {
                return false;
            }
            *entry = (error_entry){column, as_pair || name.is_variance,
                                   j != k && is_reversed(source, j, name.first) !=
                                                 is_reversed(source, k, name.second)};
        }
    }
    return true;
}

/* A column about an axis that the points lack, such as the depth's error on a map, goes unused. */
static reading read_as(const loaded *source, const named_axes *names, bool as_pairs,
                       error_layout *out)
{
    const choice *used = &source->input.choice;
    for (size_t j = 0; j < MOST_ERROR_AXES; j++) {
        for (size_t k = 0; k < MOST_ERROR_AXES; k++) {
            out->at[j][k] = (error_entry){.column = NO_COLUMN};
        }
    }
    for (size_t i = 0; i < used->error_count; i++) {
        if (names[i].second == NO_AXIS || (as_pairs && names[i].first == NO_AXIS) ||
            !place_column(source, i, names[i], as_pairs, out)) {
            return UNREADABLE;
        }
    }
    for (size_t j = 0; j < used->dim; j++) {
        if (out->at[j][j].column == NO_COLUMN) {
            return INCOMPLETE;
        }
    }
    return COMPLETE;
}

static reading read_by_order(const loaded *source, named_axes *names, error_layout *out)
{
    const size_t dim = source->input.choice.dim;
    const size_t count = source->input.choice.error_count;
    if (count == dim * (dim + 1) / 2) {
        for (size_t j = 0, i = 0; j < dim; j++) {
            for (size_t k = j; k < dim; k++) {
                names[i++] = (named_axes){(axis)(FIRST + j), (axis)(FIRST + k), true};
            }
        }
        return read_as(source, names, true, out);
    }
    if (count != dim && count != dim - 1) {
        return UNREADABLE;
    }
    for (size_t i = 0; i < count; i++) {
        if (count == dim) {
            names[i].second = (axis)(FIRST + i);
        } else {
            names[i].second = i == 0 ? HORIZONTAL : VERTICAL;
        }
    }
    return read_as(source, names, false, out);
}

/* Many a name ends in an axis by chance, as "precision" does in n. One column alone is therefore
 * the horizontal error, unless its name plainly says otherwise. */
static bool may_be_horizontal(const choice *used)
{
    const measure_name name = measure_name_of(used->errors[0].name);
    return used->error_count == 1 && !strstr(name.stem, "dep") && !strstr(name.stem, "vert");
}

/* The names are those of a matrix only if its whole diagonal is among them. By itself, "ex" or
 * "sd_depth" looks like an entry too. */
static reading read_columns(const loaded *source, error_layout *out)
{
    const choice *used = &source->input.choice;
    named_axes names[MOST_ERROR_COLUMNS] = {0};
    for (size_t i = 0; i < used->error_count; i++) {
        names[i] = axes_in(used->errors[i].name);
    }
    const reading as_matrix = read_as(source, names, true, out);
    if (as_matrix == COMPLETE) {
        return COMPLETE;
    }
    const reading by_axis = read_as(source, names, false, out);
    if (by_axis == COMPLETE) {
        return COMPLETE;
    }
    if ((as_matrix == UNREADABLE && by_axis == UNREADABLE) || may_be_horizontal(used)) {
        return read_by_order(source, names, out);
    }
    return INCOMPLETE;
}

outcome error_layout_find(const loaded *source, error_layout *out)
{
    const size_t dim = source->input.choice.dim;
    if (dim != 2 && dim != MOST_ERROR_AXES) {
        return FAIL(BAD_USAGE, "--errors is for two or three coordinates: choose them with "
                               "--columns");
    }
    if (read_columns(source, out) == COMPLETE) {
        return DONE;
    }
    return FAIL(BAD_USAGE, "--errors does not give an error for each coordinate. Name %s",
                dim == 2 ? "the horizontal standard error, one for each axis, or the covariance's "
                           "xx,xy,yy"
                         : "the horizontal and vertical standard errors, one for each axis, or the "
                           "covariance's xx,xy,xz,yy,yz,zz");
}
