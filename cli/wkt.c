#include "wkt.h"

#include "number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VERTICES = 1000000,
    MOST_RINGS = 10000,
    LONGEST_TOKEN = 63
}; /* the first two are the library's */

typedef struct {
    FILE *in;
    const char *name;
    size_t line;
    char token[LONGEST_TOKEN + 1]; /* the next: a word, a number or a mark; empty at the end */
    double *coords;
    size_t *sizes;
    size_t vertices, rings;
    size_t width; /* the numbers in the first vertex */
} parser;

static bool is_mark(int c)
{
    return c == '(' || c == ')' || c == ',' || c == ';';
}

static void advance(parser *self)
{
    int c = getc(self->in);
    for (; isspace(c); c = getc(self->in)) {
        self->line += c == '\n';
    }
    size_t length = 0;
    for (; c != EOF && !isspace(c) && !(is_mark(c) && length > 0) && length < LONGEST_TOKEN;
         c = getc(self->in)) {
        self->token[length++] = (char)(c == '\0' ? '?' : c);
        if (is_mark(c)) {
            c = EOF;
            break;
        }
    }
    (void)ungetc(c, self->in);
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
    return FAIL(BAD_DATA, "%s, line %zu: found '%s' where WKT has %s; export the polygon again",
                self->name, self->line, *self->token ? self->token : "the end", wanted);
}

static outcome expect(parser *self, const char *token)
{
    return take(self, token) ? DONE : fail_expecting(self, token);
}

static outcome read_vertex(parser *self)
{
    size_t count = 0;
    for (double value = 0; count < 4 && parse_real(span_of(self->token), &value); count++) {
        if (count < 2) {
            self->coords[2 * self->vertices + count] = value;
        }
        advance(self);
    }
    self->vertices++;
    self->sizes[self->rings]++;
    self->width = self->width ? self->width : count;
    return count >= 2 && count == self->width
               ? DONE
               : fail_expecting(self, "the same count of numbers in every vertex, from 2 to 4");
}

/* A list in brackets: of vertices at depth 0, and otherwise of lists.
 * NOLINTNEXTLINE(misc-no-recursion): at most three deep */
static outcome read_list(parser *self, size_t depth)
{
    TRY(expect(self, "("));
    do {
        if (self->vertices == MOST_VERTICES || self->rings == MOST_RINGS) {
            return FAIL(BAD_DATA, "%s is past the limit of %d rings or %d vertices: simplify it",
                        self->name, MOST_RINGS, MOST_VERTICES);
        }
        TRY(depth == 0 ? read_vertex(self) : read_list(self, depth - 1));
    } while (take(self, ","));
    self->rings += depth == 0;
    return expect(self, ")");
}

static outcome read_geometry(parser *self, pp_window **window)
{
    advance(self);
    if (strncmp(self->token, "\xEF\xBB\xBF", 3) == 0) {
        memmove(self->token, self->token + 3, sizeof self->token - 3);
    }
    if (strncmp(self->token, "SRID=", strlen("SRID=")) == 0) {
        advance(self);
        TRY(expect(self, ";"));
    }
    const size_t depth = take(self, "POLYGON") ? 1 : take(self, "MULTIPOLYGON") ? 2 : 0;
    if (depth == 0 || take(self, ",")) { /* a CSV header may begin with the word */
        return DONE;
    }
    (void)(take(self, "Z") || take(self, "M") || take(self, "ZM"));
    TRY(read_list(self, depth));
    if (*self->token) {
        return fail_expecting(self, "nothing more");
    }
    pp_error err;
    return from_library(
        pp_window_create_polygon(self->coords, self->sizes, self->rings, window, &err), &err);
}

outcome wkt_read(FILE *in, const char *name, pp_window **window)
{
    /* Pages that are never written cost nothing. */
    parser self = {.in = in,
                   .name = name,
                   .line = 1,
                   .coords = calloc(2 * MOST_VERTICES, sizeof(double)),
                   .sizes = calloc(MOST_RINGS, sizeof(size_t))};
    const outcome status = self.coords && self.sizes ? read_geometry(&self, window) : FAIL_MEMORY();
    free(self.coords);
    free(self.sizes);
    return status;
}
