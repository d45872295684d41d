#include "csv.h"

#include "number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define BUFFER_SIZE ((size_t)2 * LONGEST_RECORD)

/* Keeps more than a whole record in the buffer, unless the stream ends first. */
static outcome refill(csv_reader *reader)
{
    const size_t left = reader->filled - reader->at;
    if (left > LONGEST_RECORD + 1 || feof(reader->in)) {
        return DONE;
    }
    memmove(reader->buffer, reader->buffer + reader->at, left);
    reader->at = 0;
    reader->filled = left + fread(reader->buffer + left, 1, BUFFER_SIZE - left, reader->in);
    reader->buffer[reader->filled] = '\n'; /* stops every scan */
    if (ferror(reader->in)) {
        return FAIL(BAD_DATA, "cannot read %s: %s", reader->name, strerror(errno));
    }
    if (memchr(reader->buffer + left, '\0', reader->filled - left)) {
        return FAIL(BAD_DATA, "%s is not UTF-8 text: save it as CSV in UTF-8", reader->name);
    }
    return DONE;
}

outcome csv_open(csv_reader *reader, FILE *in, const char *name)
{
    *reader = (csv_reader){.in = in, .name = name, .next_line = 1};
    reader->buffer = calloc(BUFFER_SIZE + 1, 1);
    reader->cells = calloc(MOST_CELLS, sizeof *reader->cells);
    if (!reader->buffer || !reader->cells) {
        return FAIL_MEMORY();
    }
    TRY(refill(reader));
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strncmp(reader->buffer, byte_order_mark, strlen(byte_order_mark)) == 0) {
        reader->at = strlen(byte_order_mark);
    }
    return DONE;
}

void csv_close(csv_reader *reader)
{
    free(reader->buffer);
    free(reader->cells);
}

static bool ends_cell(char c)
{
    return c == ',' || c == '\n' || c == '\r';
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
            return at + strspn(at, " \t");
        }
        reader->next_line += *at == '\n';
        *copy++ = *at;
    }
    return NULL;
}

/* Returns the character that ends the cell, or NULL if its quotes are wrong. */
static char *read_cell(csv_reader *reader, char *at, span *cell)
{
    cell->start = at;
    while (*at == ' ') {
        at++;
    }
    if (*at == '"') {
        at = read_quoted(reader, at, cell);
        return at && ends_cell(*at) ? at : NULL;
    }
    while (!ends_cell(*at)) {
        at++;
    }
    cell->length = (size_t)(at - cell->start);
    return at;
}

static outcome read_record(csv_reader *reader)
{
    char *const start = reader->buffer + reader->at;
    char *at = start;
    reader->line = reader->next_line;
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
    } while (*at++ == ',');
    if (at - start > LONGEST_RECORD) {
        return FAIL(BAD_DATA,
                    "%s, line %zu: longer than the limit of %d bytes; give one point a line",
                    reader->name, reader->line, LONGEST_RECORD);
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

static bool is_formula(span text)
{
    double value = 0;
    text = trim(text);
    return text.length > 1 && strchr("=+-@\r", *text.start) && !parse_real(text, &value);
}

void csv_write_cell(FILE *out, span text)
{
    bool quoted = false;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.start[i];
        /* Some spreadsheets split at a semicolon or a tab, which would start a new cell. */
        quoted |= ends_cell(c) || c == '"' || c == ';' || c == '\t';
    }
    (void)fputs(quoted ? "\"" : "", out);
    (void)fputs(is_formula(text) ? "'" : "", out);
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] == '"') {
            (void)putc_unlocked('"', out);
        }
        (void)putc_unlocked(text.start[i], out);
    }
    (void)fputs(quoted ? "\"" : "", out);
}
