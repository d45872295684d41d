#include "input/layout.h"

#include "input/names.h"
#include "input/values/angles.h"
#include "input/values/scan.h"
#include "input/values/times.h"
#include "input/values/wkt_point.h"
#include "number.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

/* Only the start of a file is examined, and these limits keep that quick whatever it holds. */
enum {
    MOST_LINES = 1000,         /* the rows must begin within so many lines */
    LONGEST_BANNER = 40,       /* the lines that may lie between a title and the header */
    LONGEST_BROKEN_CELL = 200, /* bytes; a quote that stays open for longer is a stray one */
    LONGEST_INDENT = 64,       /* the bytes of blanks that may come before an opening quote */
    LONGEST_NAME = 64,         /* the bytes of a name that is searched for words */
    LONGEST_TRAILER = 256      /* the bytes that may follow a row of totals */
};

/* How much a line looks like a header, from least to most. */
typedef enum { NOT_A_HEADER, COULD_BE_HEADER, NAMES_COORDINATES } header_rating;

typedef struct {
    span at[MOST_LINES];
    size_t count;
} lines;

/* The kinds of cell in a line, when it is split at one delimiter. */
typedef struct {
    size_t cells, values, gaps, coordinates, with_comma, with_point;
} cell_counts;

/* Steps past a quoted cell that begins here and closes soon, which may hold line ends. Otherwise
 * steps past one character. */
static const char *step_over(const char *at, const char *line, const char *end)
{
    if (*at != '"' || (at > line && !strchr(",;\t|", at[-1]))) {
        return at + 1;
    }
    for (const char *c = at + 1; c < end && c < at + LONGEST_BROKEN_CELL; c++) {
        if (*c == '"' && (++c == end || *c != '"')) {
            return c == end || strchr(",;\t|\r\n", *c) ? c : at + 1;
        }
    }
    return at + 1;
}

static size_t count_line_ends(span text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        count += text.start[i] == '\r' ||
                 (text.start[i] == '\n' && (i == 0 || text.start[i - 1] != '\r'));
    }
    return count;
}

static void cut_lines(span text, lines *out)
{
    const char *end = text.start + text.length;
    out->count = 0;
    for (const char *at = text.start; at < end && out->count < MOST_LINES;) {
        const char *stop = at;
        while (stop < end && *stop != '\n' && *stop != '\r') {
            stop = step_over(stop, at, end);
        }
        out->at[out->count++] = (span){at, (size_t)(stop - at)};
        at = stop + (stop < end) + (stop + 1 < end && stop[0] == '\r' && stop[1] == '\n');
    }
}

static bool separates(char c, char delimiter)
{
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

static span unquoted(span cell)
{
    cell = trim(cell);
    return cell.length >= 2 && cell.start[0] == '"' && cell.start[cell.length - 1] == '"'
               ? (span){cell.start + 1, cell.length - 2}
               : cell;
}

/* Cuts one line into at most MOST_CELLS, without their quotes. With spaces between cells, a unit in
 * brackets stays with the name before it. */
static size_t split_line(span line, char delimiter, span *cells)
{
    line = delimiter == ' ' ? trim(line) : line;
    size_t count = 0;
    for (size_t at = 0; at <= line.length && count < MOST_CELLS; at++) {
        const size_t begin = at;
        const span rest =
            trim((span){line.start + at,
                        line.length - at < LONGEST_INDENT ? line.length - at : LONGEST_INDENT});
        const bool may_quote =
            rest.length > 0 && *rest.start == '"' &&
            memchr(rest.start + 1, '"', (size_t)(line.start + line.length - rest.start - 1));
        for (bool quoted = false;
             at < line.length && (quoted || !separates(line.start[at], delimiter)); at++) {
            quoted ^= may_quote && line.start[at] == '"';
        }
        if (delimiter == ' ' && count > 0 && at > begin && strchr("[(", line.start[begin])) {
            cells[count - 1].length = (size_t)(line.start + at - cells[count - 1].start);
        } else if (delimiter != ' ' || at > begin) {
            cells[count++] = unquoted((span){line.start + begin, at - begin});
        }
    }
    return count;
}

static bool names_a_coordinate(span cell, const char *wanted)
{
    for (span rest = span_of(wanted ? wanted : ""); rest.start;) {
        const span name = trim(take_piece(&rest, ','));
        if (name.length > 0 && name.length == cell.length &&
            strncasecmp(name.start, cell.start, cell.length) == 0) {
            return true;
        }
    }
    return is_horizontal(role_of(cell));
}

/* For a cell that is not a number. */
static bool is_other_value(span cell)
{
    double value = 0;
    span coordinates[3];
    return parse_time(cell, &value) || is_plainly_angle(cell) || parse_wkt_point(cell, coordinates);
}

static cell_counts count_cells(span line, char delimiter, span *cells)
{
    cell_counts found = {.cells = split_line(line, delimiter, cells)};
    for (size_t i = 0; i < found.cells; i++) {
        double value = 0;
        const bool plain = parse_real(cells[i], &value);
        const bool comma = !plain && delimiter != ',' && parse_real_with_comma(cells[i], &value);
        found.values += plain || comma || is_other_value(cells[i]);
        found.gaps += lacks_number(cells[i]);
        found.coordinates += !plain && is_horizontal(role_of(cells[i]));
        found.with_comma += comma;
        found.with_point += plain && memchr(cells[i].start, '.', cells[i].length);
    }
    return found;
}

/* Whether a line names two coordinates in several words each, as in Position X. */
static bool suggests_coordinates(span line, char delimiter, span *cells)
{
    const size_t count = delimiter == ' ' ? 0 : split_line(line, delimiter, cells);
    size_t suggested = 0;
    for (size_t i = 0; i < count; i++) {
        suggested += cells[i].length <= LONGEST_NAME && likely_role_of(cells[i]) != NO_ROLE;
    }
    return suggested > 1;
}

/* Finds the number of cells that most lines of values have, and sums the counts over those lines.
 */
static cell_counts count_typical_rows(const lines *text, char delimiter, span *cells, size_t *rows)
{
    cell_counts each[MOST_LINES];
    size_t votes[MOST_CELLS + 1] = {0};
    cell_counts sums = {0};
    for (size_t i = 0; i < text->count; i++) {
        each[i] =
            is_comment(text->at[i]) ? (cell_counts){0} : count_cells(text->at[i], delimiter, cells);
        if (each[i].values > 0) {
            votes[each[i].cells]++;
            if (votes[each[i].cells] >= votes[sums.cells]) {
                sums.cells = each[i].cells;
            }
        }
    }
    *rows = 0;
    for (size_t i = 0; i < text->count; i++) {
        sums.coordinates +=
            each[i].cells == sums.cells && each[i].values == 0 && each[i].cells > 1 &&
            (each[i].coordinates > 1 || suggests_coordinates(text->at[i], delimiter, cells));
        if (each[i].cells == sums.cells && each[i].values > 0) {
            ++*rows;
            sums.values += each[i].values;
            sums.with_comma += each[i].with_comma;
            sums.with_point += each[i].with_point;
        }
    }
    return sums;
}

/* The best delimiter gives many even rows, in which the greatest share of the cells are values, and
 * a header that fits them. The share moves the score by at most a half, so the number of rows comes
 * first. Rows with a single value count half, and a header of coordinates counts double. A tie goes
 * to the earlier delimiter. */
static layout choose_delimiter(const lines *text, span *cells)
{
    layout best = {.delimiter = ','};
    double best_score = 0;
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        size_t rows = 0;
        const cell_counts sums = count_typical_rows(text, *delimiter, cells, &rows);
        const double share = rows > 0 ? (double)sums.values / (double)(rows * sums.cells) : 0;
        const double score = (double)rows * (2 + share) * (sums.values > rows ? 1 : 0.5) *
                             (sums.coordinates > 0 ? 2 : 1);
        if (score > best_score * (1 + 1e-9) && (sums.cells > 1 || *delimiter == ',')) {
            best_score = score;
            best = (layout){*delimiter, sums.with_comma > (*delimiter == ';' ? 0 : sums.with_point),
                            .columns = sums.cells};
        }
    }
    return best;
}

/* Above numbers with spaces between them, names may have commas. */
static char header_delimiter(span line, const layout *table, span *cells)
{
    return (char)(table->delimiter == ' ' && split_line(line, ',', cells) == table->columns
                      ? ','
                      : table->delimiter);
}

/* For a cell that is a date: only the name of a month has three letters in a row before any clock.
 */
static bool names_a_month(span cell)
{
    size_t letters = 0;
    for (size_t i = 0; i < cell.length && cell.start[i] != ':' && letters < 3; i++) {
        letters = isalpha((unsigned char)cell.start[i]) ? letters + 1 : 0;
    }
    return letters == 3;
}

/* Rates a line as a header. Strips any comment mark, and any quotes around the whole, from `line`.
 */
static header_rating rate_header(span *line, const layout *table, const char *wanted, span *cells)
{
    const bool commented = is_comment(*line);
    while (commented && line->length > 0 && strchr("#%/ \t", *line->start)) {
        *line = (span){line->start + 1, line->length - 1};
    }
    if (table->columns > 1 && split_line(*line, table->delimiter, cells) == 1) {
        *line = cells[0];
    }
    const cell_counts found = count_cells(*line, header_delimiter(*line, table, cells), cells);
    size_t words = 0;
    size_t coordinates = 0;
    size_t dates_in_words = 0;
    for (size_t i = 0; i < found.cells; i++) {
        double value = 0;
        const bool is_word = !lacks_number(cells[i]) && !parse_real(cells[i], &value) &&
                             strspn(cells[i].start, "-=_+") < cells[i].length;
        words += is_word;
        dates_in_words += names_a_month(cells[i]) && parse_time(cells[i], &value);
        coordinates += is_word && names_a_coordinate(cells[i], wanted);
    }
    if (coordinates > (found.values > 1) &&
        (found.cells == table->columns || (coordinates > 1 && found.values == 0 && !commented))) {
        return NAMES_COORDINATES;
    }
    const bool fits = found.cells == table->columns || table->columns == 0;
    const bool mostly_words = 2 * words > found.cells || words > 1;
    /* A column may be named after a date, as in a table of monthly readings. */
    const bool has_values = found.values > dates_in_words || words == dates_in_words;
    return fits && !has_values && mostly_words ? COULD_BE_HEADER : NOT_A_HEADER;
}

/* Whether a line under the header is a rule or a row of units. */
static bool is_rule_or_units(span line, char delimiter, span *cells)
{
    const cell_counts found = count_cells(line, delimiter, cells);
    bool marked = false;
    for (size_t i = 0; i < found.cells; i++) {
        marked |= cells[i].length > 0 && (strchr("[(", *cells[i].start) || is_unit(cells[i]) ||
                                          strspn(cells[i].start, "-=_+") >= cells[i].length);
    }
    return marked && found.values == 0;
}

/* Whether the coordinates are named further down, so that this line is a title with a number in it.
 */
static bool is_above_header(const lines *text, size_t index, const layout *table,
                            const char *wanted, span *cells)
{
    for (size_t i = index + 1; i < text->count && i <= index + LONGEST_BANNER; i++) {
        span line = text->at[i];
        if (rate_header(&line, table, wanted, cells) == NAMES_COORDINATES &&
            count_cells(line, table->delimiter, cells).values == 0) {
            return true;
        }
    }
    return false;
}

/* Whether the line is the header that pandas gives an array. That is 0,1,... in single digits,
 * perhaps after an empty cell, above numbers that are not whole. */
static bool is_numbering(const lines *text, size_t index, char delimiter, span *cells)
{
    const size_t count = split_line(text->at[index], delimiter, cells);
    const size_t first = count > 0 && cells[0].length == 0;
    bool numbered = count > first + 1 && count <= 10 && index + 1 < text->count;
    for (size_t i = first; i < count && numbered; i++) {
        numbered = cells[i].length == 1 && (size_t)(*cells[i].start - '0') == i - first;
    }
    for (size_t i = index + 1; numbered && i < text->count && i <= index + LONGEST_BANNER; i++) {
        const cell_counts found = count_cells(text->at[i], delimiter, cells);
        numbered = found.values == 0 || found.with_point == count - first;
    }
    return numbered;
}

static bool is_above_row(const lines *text, size_t index, const layout *table, span *cells)
{
    span next = text->at[index + 1 < text->count ? index + 1 : index];
    return rate_header(&next, table, NULL, cells) == NOT_A_HEADER;
}

/* Returns the line after the header, or without one the first row. */
static size_t find_header(const lines *text, const char *wanted, span *cells, layout *table)
{
    size_t first = 0;
    header_rating best = NOT_A_HEADER;
    bool settled = false; /* by a header that is no comment, and fits the rows */
    for (size_t i = 0; i < text->count; i++) {
        span line = text->at[i];
        const bool commented = is_comment(line);
        const header_rating rating = rate_header(&line, table, wanted, cells);
        const cell_counts found = count_cells(text->at[i], table->delimiter, cells);
        const bool bare = found.cells > 1 && found.values + found.gaps == found.cells &&
                          (found.values > 0 || cells[0].length > 0);
        const bool like_row = found.cells == table->columns && found.values > 0 &&
                              !(rating == COULD_BE_HEADER && best == NOT_A_HEADER &&
                                is_above_row(text, i, table, cells)) &&
                              (rating < NAMES_COORDINATES || best == NAMES_COORDINATES);
        if ((bare || like_row) && !commented &&
            (best == NAMES_COORDINATES || (bare && like_row) ||
             !is_above_header(text, i, table, wanted, cells))) {
            table->numbered =
                best == NOT_A_HEADER && is_numbering(text, i, table->delimiter, cells);
            return best > NOT_A_HEADER ? first : i + table->numbered;
        }
        if (!settled && rating > NOT_A_HEADER &&
            (rating > best ||
             (rating == best && (best == NAMES_COORDINATES || is_comment(text->at[first - 1]))))) {
            best = rating;
            table->header = line;
            settled = best == NAMES_COORDINATES && !commented && found.cells == table->columns;
            first = i + 1;
        }
        if (settled && rating == NAMES_COORDINATES) { /* a second header, in other words */
            first = i + 1;
        }
    }
    table->starts_late = best < NAMES_COORDINATES && text->count == MOST_LINES;
    return first;
}

/* R leaves the names of its rows without a heading. They are quoted, or count from 1. */
static bool has_row_names(const lines *text, size_t first, char delimiter, span *cells)
{
    bool counting = first + 1 < text->count;
    for (size_t i = 0; i < 2 && counting; i++) {
        counting = split_line(text->at[first + i], delimiter, cells) > 0 &&
                   span_equals(cells[0], i ? "2" : "1");
    }
    return counting || (first < text->count && *text->at[first].start == '"');
}

size_t layout_split_header(const layout *table, span *cells)
{
    cells[0] = span_of("");
    return table->row_names +
           split_line(table->header, table->header_delimiter, cells + table->row_names);
}

layout layout_find(span text, const char *wanted, span *cells)
{
    lines all;
    cut_lines(text, &all);
    layout table = choose_delimiter(&all, cells);
    size_t first = find_header(&all, wanted, cells, &table);
    if (table.header.length > 0) {
        while (first < all.count && is_rule_or_units(all.at[first], table.delimiter, cells)) {
            first++;
        }
        table.header_delimiter = header_delimiter(table.header, &table, cells);
        table.row_names =
            split_line(table.header, table.header_delimiter, cells) + 1 == table.columns &&
            has_row_names(&all, first, table.delimiter, cells);
        size_t count = layout_split_header(&table, cells);
        while (count > table.columns && count > 1 && cells[count - 1].length == 0) {
            count--;
        }
        table.columns = count;
    }
    if (first < all.count) {
        table.data_at = (size_t)(all.at[first].start - text.start);
    } else if (first > 0) {
        table.data_at = (size_t)(all.at[first - 1].start + all.at[first - 1].length - text.start);
    }
    table.data_line = 1 + count_line_ends((span){text.start, table.data_at});
    return table;
}

void layout_sample(span text, char delimiter, column_sample *samples, size_t count, span *cells)
{
    lines rest;
    cut_lines(text, &rest);
    for (size_t i = 0; i < rest.count; i++) {
        const bool fits =
            !is_comment(rest.at[i]) && split_line(rest.at[i], delimiter, cells) == count;
        for (size_t j = 0; fits && j < count; j++) {
            sample_add(&samples[j], cells[j]);
        }
    }
}

size_t layout_split_line(span line, char delimiter, span *cells)
{
    return split_line(line, delimiter, cells);
}

layout layout_under_header(span text, char delimiter, span *cells)
{
    const char *start = text.start;
    const span header = take_line(&text);
    return (layout){delimiter,
                    .decimal_comma = delimiter != ',',
                    .columns = split_line(header, delimiter, cells),
                    .header = header,
                    .header_delimiter = delimiter,
                    .data_at = (size_t)(text.start - start),
                    .data_line = 2};
}

static bool is_total(span cell)
{
    static const char *const words[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    cell.length -= cell.length > 0 && cell.start[cell.length - 1] == ':';
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (span_is(cell, words[i])) {
            return true;
        }
    }
    return false;
}

bool layout_is_total(span first, span rest, char delimiter)
{
    if (rest.length >= LONGEST_TRAILER || !is_total(first)) {
        return false;
    }
    lines below;
    cut_lines(rest, &below);
    for (size_t i = 0; i < below.count; i++) {
        span cells[LONGEST_TRAILER];
        if (count_cells(below.at[i], delimiter, cells).values > 1 && !is_total(cells[0])) {
            return false;
        }
    }
    return true;
}
