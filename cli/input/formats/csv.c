#include "input/formats/csv.h"

#include "number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A refill keeps up to one record, so it always reads about two more. */
#define BUFFER_SIZE ((size_t)3 * LONGEST_RECORD)

/* Keeps more than a whole record in the buffer, unless the stream ends first. */
static outcome refill(csv_reader *reader)
{
    const size_t left = reader->filled - reader->at;
    if (left > LONGEST_RECORD + 1 || reader->source.ended) {
        return DONE;
    }
    memmove(reader->buffer, reader->buffer + reader->at, left);
    reader->at = 0;
    reader->filled = left + text_read(&reader->source, reader->buffer + left, BUFFER_SIZE - left);
    reader->buffer[reader->filled] = '\n'; /* stops every scan */
    if (ferror(reader->source.in)) {
        return FAIL(BAD_DATA, "cannot read %s: %s", reader->name, strerror(errno));
    }
    if (memchr(reader->buffer + left, '\0', reader->filled - left)) {
        return FAIL(BAD_DATA, "%s is not text: save it as CSV in UTF-8", reader->name);
    }
    return DONE;
}

outcome csv_open(csv_reader *reader, FILE *in, const char *name)
{
    *reader = (csv_reader){.source = text_open(in), .delimiter = ',', .name = name, .next_line = 1};
    reader->buffer = calloc(BUFFER_SIZE + 1, 1);
    reader->cells = calloc(MOST_CELLS, sizeof *reader->cells);
    if (!reader->buffer || !reader->cells) {
        return FAIL_MEMORY();
    }
    return refill(reader);
}

size_t csv_take_bytes(csv_reader *reader, char *out, size_t size)
{
    if (reader->at == reader->filled && refill(reader) != DONE) {
        return 0;
    }
    const size_t count = size < reader->filled - reader->at ? size : reader->filled - reader->at;
    memcpy(out, reader->buffer + reader->at, count);
    reader->at += count;
    return count;
}

span csv_rest(const csv_reader *reader)
{
    return (span){reader->buffer + reader->at, reader->filled - reader->at};
}

void csv_close(csv_reader *reader)
{
    free(reader->buffer);
    free(reader->cells);
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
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

/* Returns the character that ends the cell, or NULL if its quotes are wrong. With spaces between
 * cells that is the last of them, or the end of the line. */
static char *read_cell(csv_reader *reader, char *at, span *cell)
{
    const char delimiter = reader->delimiter;
    char *first = skip_blanks(at, delimiter);
    cell->start = delimiter == ' ' ? first : at;
    if (*first == '"') {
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
    const bool commented =
        is_comment((span){first, ends_line(*first) ? 0 : 2}) && strncmp(first, "#N/A", 4) != 0;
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
        quoted |= ends_cell(c, ',') || c == '"' || c == ';' || c == '\t';
    }
    (void)fputs(quoted ? "\"" : "", out);
    (void)fputs(is_formula(text) ? "'" : "", out);
    const bool legacy = !is_utf8(text);
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] == '"') {
            (void)putc_unlocked('"', out);
        }
        if (legacy) {
            char bytes[3];
            (void)fwrite(bytes, 1, text_to_utf8((span){text.start + i, 1}, bytes), out);
        } else {
            (void)putc_unlocked(text.start[i], out);
        }
    }
    (void)fputs(quoted ? "\"" : "", out);
}
