/* Text in whatever encoding it was saved, as UTF-8. */
#ifndef CLI_INPUT_TEXT_H
#define CLI_INPUT_TEXT_H

#include "input/packing/bytes.h"
#include "span.h"

typedef enum { BYTES, UTF_16_LITTLE, UTF_16_BIG } encoding;

/* A stream without its byte-order mark, and with UTF-16 turned into UTF-8. */
typedef struct {
    byte_source *in;
    encoding encoding;
    unsigned char ahead[4096]; /* read, and not yet used */
    size_t ahead_at, ahead_count;
    bool ended;
} text_source;

text_source text_open(byte_source *in);

/* Fills all but at most 4 of `size` bytes, unless the stream ends. Returns how many. */
size_t text_read(text_source *self, char *out, size_t size);

/* Writes the text as it is if it is UTF-8, and otherwise takes it as Windows-1252. `out` has room
 * for three times its length. Returns the length. */
size_t text_to_utf8(span text, char *out);

bool is_utf8(span text);

/* Returns the text in UTF-8 as a string that the caller frees, or NULL without memory. */
char *text_copy(span text);

#endif
