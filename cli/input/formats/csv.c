#include "input/formats/csv.h"

#include "input/values/scan.h"
#include "number.h"

#include <stdlib.h>
#include <string.h>

/* A refill keeps up to one record, so it always reads about two more. */
#define BUFFER_SIZE ((size_t)3 * LONGEST_RECORD)

/* The text is cut short at a NUL. */
static outcome fill(csv_reader *reader)
{
    const size_t left = reader->filled - reader->at;
    memmove(reader->buffer, reader->buffer + reader->at, left);
    reader->at = 0;
    reader->filled = left + text_read(&reader->source, reader->buffer + left, BUFFER_SIZE - left);
    const char *nul = memchr(reader->buffer + left, '\0', reader->filled - left);
    if (nul) {
        reader->filled = (size_t)(nul - reader->buffer);
        reader->met_nul = reader->source.ended = true;
    }
    reader->buffer[reader->filled] = '\n'; /* stops every scan */
    return reader->source.in->status;
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

outcome csv_check_text(const csv_reader *reader)
{
    if (!reader->met_nul || (reader->ends_at_nul && reader->filled > 0 &&
                             ends_line(reader->buffer[reader->filled - 1]))) {
        return DONE;
    }
    return FAIL(BAD_DATA, "%s is not text: save it as CSV in UTF-8", reader->name);
}

/* Keeps more than a whole record in the buffer, unless the stream ends first. */
static outcome refill(csv_reader *reader)
{
    if (reader->filled - reader->at > LONGEST_RECORD + 1 || reader->source.ended) {
        return DONE;
    }
    TRY(fill(reader));
    return csv_check_text(reader);
}

outcome csv_open(csv_reader *reader, FILE *in, const char *name, member_rating rate)
{
    *reader = (csv_reader){.delimiter = ',', .name = name, .next_line = 1};
    TRY(unpack_open(in, name, rate, &reader->source.in));
    reader->source = text_open(reader->source.in);
    reader->buffer = calloc(BUFFER_SIZE + 2, 1); /* a scan may look one past the final line end */
    reader->cells = calloc(MOST_CELLS, sizeof *reader->cells);
    if (!reader->buffer || !reader->cells) {
        return FAIL_MEMORY();
    }
    return fill(reader);
}

outcome csv_take_block(csv_reader *reader, span *block)
{
    TRY(refill(reader));
    *block = csv_rest(reader);
    reader->at = reader->filled;
    return DONE;
}

static outcome fail_long_line(const csv_reader *reader)
{
    return FAIL(BAD_DATA, "%s, line %zu: longer than the limit of %d bytes; give one point a line",
                reader->name, reader->line, LONGEST_RECORD);
}

outcome csv_take_line(csv_reader *reader, span *line)
{
    TRY(refill(reader));
    span rest = csv_rest(reader);
    *line = rest.length > 0 ? take_line(&rest) : (span){NULL, 0};
    reader->at = reader->filled - rest.length;
    reader->line = reader->next_line++;
    return line->length > LONGEST_RECORD ? fail_long_line(reader) : DONE;
}

span csv_rest(const csv_reader *reader)
{
    return (span){reader->buffer + reader->at, reader->filled - reader->at};
}

void csv_close(csv_reader *reader)
{
    bytes_close(reader->source.in);
    free(reader->buffer);
    free(reader->cells);
}

static bool ends_cell(char c, char delimiter)
{
    return c == delimiter || ends_line(c) || (c == '\t' && delimiter == ' ');
}

static char *skip_blanks(char *at, char delimiter)
{
    while (*at == ' ' || (*at == '\t' && delimiter != '\t')) {
        at++;
    }
    return at;
}

/* Reads from the opening quote at `at` to the closing one, undoubling quotes in place. Returns
 * what follows, or NULL if there is no closing quote. */
static char *read_quoted(csv_reader *reader, char *at, span *cell)
{
    const char *end = reader->buffer + reader->filled;
    char *copy = ++at;
    cell->start = copy;
    for (; at < end; at++) {
        if (*at == '"' && *++at != '"') {
            cell->length = (size_t)(copy - cell->start);
            return reader->delimiter == ' ' ? at : skip_blanks(at, reader->delimiter);
        }
        reader->next_line += *at == '\n';
        *copy++ = *at;
    }
    return NULL;
}

/* Returns the quote that closes the one at `at`, or NULL. */
static char *find_closing_quote(const csv_reader *reader, char *at)
{
    const char *end = reader->buffer + reader->filled;
    for (at++; at < end; at += 2) {
        at = memchr(at, '"', (size_t)(end - at));
        if (!at || at[1] != '"') {
            return at;
        }
    }
    return NULL;
}

/* Whether this line and the next, with quotes as ordinary characters, have the same number of cells
 * and share two columns of numbers. The cells before `quote` have been read. */
static bool are_two_rows(const csv_reader *reader, const char *quote)
{
    span rest = {quote, (size_t)(reader->buffer + reader->filled - quote)};
    span line = take_line(&rest);
    span next = take_line(&rest);
    size_t numbers = 0;
    for (size_t i = 0; line.start && next.start; i++) {
        const span above =
            i + 1 < reader->cell_count ? reader->cells[i] : take_piece(&line, reader->delimiter);
        const span below = take_piece(&next, reader->delimiter);
        double value = 0;
        numbers +=
            (parse_real(trim(above), &value) || parse_real_with_comma(trim(above), &value)) &&
            (parse_real(trim(below), &value) || parse_real_with_comma(trim(below), &value));
    }
    return !line.start && !next.start && numbers >= 2;
}

/* Whether the quote that begins a cell is only a character of it. Text with tabs or pipes is often
 * written without any quoting, and in any table a quote by itself may be a ditto mark. */
static bool is_plain_quote(csv_reader *reader, char *quote)
{
    const char delimiter = reader->delimiter;
    const bool may_be_plain =
        delimiter == '\t' || delimiter == '|' || ends_cell(quote[1], delimiter);
    char *closing = find_closing_quote(reader, quote);
    if (!closing) {
        return may_be_plain;
    }
    const size_t length = (size_t)(closing - quote);
    const bool spans_lines = memchr(quote, '\n', length) || memchr(quote, '\r', length);
    if (delimiter != ' ' && !ends_cell(*skip_blanks(closing + 1, delimiter), delimiter)) {
        return may_be_plain ||
               (!spans_lines && !memchr(quote, delimiter, length) && closing[1] == ' ');
    }
    if (!spans_lines || !are_two_rows(reader, quote)) {
        return false;
    }
    if (!may_be_plain && reader->swallowing_line == 0) {
        reader->swallowing_line = reader->line;
    }
    return may_be_plain;
}

/* Returns the character that ends the cell, or NULL if its quotes are wrong. With spaces between
 * cells that is the last of them, or the end of the line. */
static char *read_cell(csv_reader *reader, char *at, span *cell)
{
    const char delimiter = reader->delimiter;
    char *first = skip_blanks(at, delimiter);
    cell->start = delimiter == ' ' ? first : at;
    if (*first == '"' && !is_plain_quote(reader, first)) {
        at = read_quoted(reader, first, cell);
    } else {
        for (at = first; !ends_cell(*at, delimiter); at++) {
        }
        cell->length = (size_t)(at - cell->start);
    }
    if (!at || !ends_cell(*at, delimiter)) {
        return NULL;
    }
    char *next = delimiter == ' ' ? skip_blanks(at, delimiter) : at;
    return ends_line(*next) ? next : at;
}

static outcome read_record(csv_reader *reader)
{
    char *const start = reader->buffer + reader->at;
    char *at = start;
    reader->line = reader->next_line;
    /* A comment is passed over as one cell, whatever quotes and delimiters it has. */
    const char *first = skip_blanks(start, reader->delimiter);
    const span rest = {first, (size_t)(reader->buffer + reader->filled - first)};
    const bool commented = is_comment((span){first, ends_line(*first) ? 0 : 2}) &&
                           !starts_with_spreadsheet_error(rest);
    while (commented && !ends_line(*at)) {
        at++;
    }
    reader->commented_rows +=
        commented && first[1] != ' ' && memchr(start, reader->delimiter, (size_t)(at - start));
    do {
        if (reader->cell_count == MOST_CELLS) {
            return FAIL(BAD_DATA,
                        "%s, line %zu: more than the limit of %d columns; keep only those needed",
                        reader->name, reader->line, MOST_CELLS);
        }
        at = read_cell(reader, at, &reader->cells[reader->cell_count++]);
        if (!at) {
            return FAIL(BAD_DATA,
                        "%s, line %zu: the quotes in column %zu do not enclose it; close them, and "
                        "double any inside",
                        reader->name, reader->line, reader->cell_count);
        }
    } while (!ends_line(*at++));
    if (at - start > LONGEST_RECORD) {
        return fail_long_line(reader);
    }
    at += at[-1] == '\r' && *at == '\n';
    const size_t next = (size_t)(at - reader->buffer);
    reader->at = next < reader->filled ? next : reader->filled;
    reader->next_line++;
    return DONE;
}

outcome csv_next(csv_reader *reader)
{
    do {
        reader->cell_count = 0;
        TRY(refill(reader));
        if (reader->at == reader->filled) {
            return DONE;
        }
        TRY(read_record(reader));
    } while (reader->cell_count == 1 && trim(reader->cells[0]).length == 0);
    return DONE;
}

/* A spreadsheet passes over blanks and line breaks before it looks for a formula. */
static bool is_formula(span text)
{
    double value = 0;
    text = trim(text);
    if (text.length > 1 && *text.start == '\r') {
        return true;
    }
    (void)take_run_of(&text, " \t\r\n\v\f");
    return text.length > 1 && strchr("=+-@", *text.start) && !parse_real(text, &value);
}

/* Some spreadsheets split at a semicolon or a tab, which would start a new cell. A row whose first
 * cell began like a comment would be read as one. */
static bool needs_quotes(span text)
{
    bool quoted = false;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.start[i];
        quoted |= ends_cell(c, ',') || c == '"' || c == ';' || c == '\t';
    }
    return quoted || is_comment(text);
}

void csv_add_cell(buffer *out, span text)
{
    const bool quoted = needs_quotes(text);
    const bool legacy = !is_utf8(text);
    if (quoted) {
        buffer_add_byte(out, '"');
    }
    if (is_formula(text)) {
        buffer_add_byte(out, '\'');
    }
    if (!quoted && !legacy) {
        buffer_add(out, text);
        return;
    }
    for (size_t i = 0; i < text.length; i++) {
        char bytes[3] = {text.start[i], '"'};
        size_t count = text.start[i] == '"' ? 2 : 1;
        if (legacy && count == 1) {
            count = text_to_utf8((span){text.start + i, 1}, bytes);
        }
        buffer_add(out, (span){bytes, count});
    }
    if (quoted) {
        buffer_add_byte(out, '"');
    }
}
