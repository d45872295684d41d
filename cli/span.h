/* Pieces of text. */
#ifndef CLI_SPAN_H
#define CLI_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* A piece of text that need not end with a NUL. Borrowed. */
typedef struct {
    const char *start;
    size_t length;
} span;

static inline span span_of(const char *text)
{
    return (span){text, strlen(text)};
}

bool span_equals(span text, const char *word);

/* Whether the text is `word`, ignoring ASCII case. */
bool span_is(span text, const char *word);

/* Without the spaces and tabs at its ends. */
span trim(span text);

/* Takes the text up to the next `separator` off the front of `rest`. After the last piece,
 * rest->start is NULL. */
span take_piece(span *rest, char separator);

/* Such as #N/A or #DIV/0!. */
bool starts_with_spreadsheet_error(span line);

/* Whether it begins with #, % or //, and not with such an error. */
bool is_comment(span line);

/* Empty, or one of the usual marks for that. */
bool is_missing(span cell);

/* The arguments for "%.*s" in a message, which shows no more than the start of a long text. */
#define SHOWN(text) (int)((text).length < 60 ? (text).length : 60), (text).start

#endif
