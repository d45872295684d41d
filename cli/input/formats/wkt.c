#include "input/formats/wkt.h"

#include "input/values/scan.h"
#include "number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* A double needs at most 24 characters, so this leaves room for writers that print more digits. */
enum { LONGEST_TOKEN = 63 };

typedef struct {
    csv_reader *reader;
    span block;     /* taken from the reader, and not yet used */
    outcome status; /* of taking it */
    int ahead;      /* the character after the token, or EOF */
    size_t line;
    char token[LONGEST_TOKEN + 1]; /* the next word, number or mark; empty at the end */
    rings *out;
    size_t width; /* the numbers in the first vertex */
} parser;

static bool is_mark(int c)
{
    return c == '(' || c == ')' || c == ',' || c == ';' || c == '"' || c == '\'' || c == '|';
}

static int next_character(parser *self)
{
    if (self->block.length == 0 && self->status == DONE) {
        self->status = csv_take_block(self->reader, &self->block);
    }
    return self->block.length > 0 ? (unsigned char)*take_bytes(&self->block, 1).start : EOF;
}

static void advance(parser *self)
{
    for (; isspace(self->ahead); self->ahead = next_character(self)) {
        self->line += self->ahead == '\n';
    }
    size_t length = 0;
    bool ended = false;
    while (!ended && self->ahead != EOF && length < LONGEST_TOKEN) {
        self->token[length++] = (char)self->ahead;
        ended = is_mark(self->ahead);
        self->ahead = next_character(self);
        ended |= isspace(self->ahead) || is_mark(self->ahead);
    }
    self->token[length] = '\0';
}

static bool take(parser *self, const char *token)
{
    const bool found = span_is(span_of(self->token), token);
    if (found) {
        advance(self);
    }
    return found;
}

static outcome fail_expecting(const parser *self, const char *wanted)
{
    TRY(self->status);
    return FAIL(BAD_DATA, "%s, line %zu: found '%s' where WKT has %s; export the polygon again",
                self->reader->name, self->line, *self->token ? self->token : "the end", wanted);
}

static outcome expect(parser *self, const char *token)
{
    return take(self, token) ? DONE : fail_expecting(self, token);
}

static outcome read_vertex(parser *self)
{
    double numbers[4] = {0};
    size_t count = 0;
    for (; count < 4 && parse_real(span_of(self->token), &numbers[count]); count++) {
        advance(self);
    }
    if (self->width == 0) {
        self->width = count;
    }
    if (count < 2 || count != self->width) {
        return fail_expecting(self, "the same count of numbers in every vertex, from 2 to 4");
    }
    return rings_add(self->out, numbers[0], numbers[1]);
}

/* Reads a list in brackets, which holds vertices at depth 0 and lists at any other depth.
 * NOLINTNEXTLINE(misc-no-recursion): at most three deep */
static outcome read_list(parser *self, size_t depth)
{
    TRY(expect(self, "("));
    do {
        TRY(depth == 0 ? read_vertex(self) : read_list(self, depth - 1));
    } while (take(self, ","));
    rings_close(self->out);
    return expect(self, ")");
}

/* Returns the length of the keyword that opens a polygon here, or 0 if none does. */
static size_t keyword_length(const char *text)
{
    const size_t length = strlen("POLYGON");
    return strncasecmp(text, "POLYGON", length) == 0 ? length + strspn(text + length, " ZMzm") : 0;
}

bool is_wkt(const csv_reader *reader)
{
    const span text = csv_rest(reader);
    for (const char *c = text.start; c < text.start + text.length; c++) {
        if ((*c == 'P' || *c == 'p') && keyword_length(c) > 0 &&
            strchr("(\r\n", c[keyword_length(c)])) {
            return true;
        }
    }
    return false;
}

outcome wkt_read(csv_reader *reader, rings *out)
{
    parser self = {.reader = reader, .ahead = ' ', .line = 1, .out = out};
    for (advance(&self); *self.token;) {
        const bool several = strncasecmp(self.token, "MULTI", strlen("MULTI")) == 0;
        const char *word = self.token + (several ? strlen("MULTI") : 0);
        const bool opens = *word && keyword_length(word) == strlen(word);
        advance(&self);
        if (opens && !take(&self, "Z") && !take(&self, "M")) {
            (void)take(&self, "ZM");
        }
        if (opens && *self.token == '(') {
            self.width = 0;
            TRY(read_list(&self, several ? 2 : 1));
            (void)take(&self, ",");
            if (*self.token == '(') {
                return fail_expecting(&self, "no further ring");
            }
        }
    }
    return self.status;
}
