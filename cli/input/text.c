#include "input/text.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD };

/* UTF-16 writes a code above 0xFFFF as a high surrogate and then a low one (RFC 2781). */
enum { FIRST_HIGH_SURROGATE = 0xD800, FIRST_LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF };

static bool is_surrogate(uint32_t code)
{
    return code >= FIRST_HIGH_SURROGATE && code <= LAST_SURROGATE;
}

/* Returns the number of bytes that UTF-8 takes for a code (RFC 3629). */
static size_t encoded_length(uint32_t code)
{
    if (code < 0x80) {
        return 1;
    }
    if (code < 0x800) {
        return 2;
    }
    return code < 0x10000 ? 3 : 4;
}

text_source text_open(byte_source *in)
{
    text_source self = {.in = in};
    const unsigned char *first = self.ahead;
    self.ahead_count = bytes_read(in, (char *)self.ahead, sizeof self.ahead);
    if (memcmp(first, "\xEF\xBB\xBF", 3) == 0) {
        self.ahead_at = 3;
    } else if (memcmp(first, "\xFF\xFE", 2) == 0 || memcmp(first, "\xFE\xFF", 2) == 0) {
        self.encoding = first[0] == 0xFF ? UTF_16_LITTLE : UTF_16_BIG;
        self.ahead_at = 2;
    } else if (self.ahead_count >= 4 && !first[0] == !first[2] && !first[1] == !first[3] &&
               !first[0] != !first[1]) {
        /* There is no mark, but every second byte is 0, as in ASCII that was saved as UTF-16. */
        self.encoding = first[0] ? UTF_16_LITTLE : UTF_16_BIG;
    }
    return self;
}

static size_t encode(uint32_t code, char *out)
{
    const size_t length = encoded_length(code);
    for (size_t i = length - 1; i > 0; i--, code >>= 6) {
        out[i] = (char)(0x80 | (code & 0x3F));
    }
    /* The first of several bytes begins with as many ones as there are bytes. */
    out[0] = (char)(length > 1 ? 0xFF00U >> length | code : code);
    return length;
}

static uint32_t next_unit(text_source *self)
{
    uint32_t bytes[2];
    for (size_t i = 0; i < 2; i++) {
        if (self->ahead_at == self->ahead_count) {
            self->ahead_at = 0;
            self->ahead_count = bytes_read(self->in, (char *)self->ahead, sizeof self->ahead);
        }
        self->ended |= self->ahead_count == 0;
        bytes[i] = self->ended ? 0 : self->ahead[self->ahead_at++];
    }
    return self->encoding == UTF_16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

/* Reads one character of UTF-16. A surrogate without its partner becomes the replacement character.
 */
static uint32_t next_code(text_source *self)
{
    const uint32_t first = next_unit(self);
    if (!is_surrogate(first)) {
        return first;
    }
    if (first >= FIRST_LOW_SURROGATE) {
        return REPLACEMENT;
    }
    const uint32_t second = next_unit(self);
    if (second < FIRST_LOW_SURROGATE || second > LAST_SURROGATE) {
        return REPLACEMENT;
    }
    return 0x10000 + ((first - FIRST_HIGH_SURROGATE) << 10 | (second - FIRST_LOW_SURROGATE));
}

size_t text_read(text_source *self, char *out, size_t size)
{
    size_t used = 0;
    if (self->encoding == BYTES) {
        for (; self->ahead_at < self->ahead_count && used < size; used++) {
            out[used] = (char)self->ahead[self->ahead_at++];
        }
        used += bytes_read(self->in, out + used, size - used);
        self->ended = used < size;
    }
    while (self->encoding != BYTES && !self->ended && used + 4 <= size) {
        const uint32_t code = next_code(self);
        if (!self->ended) {
            used += encode(code, out + used);
        }
    }
    return used;
}

bool is_utf8(span text)
{
    const unsigned char *bytes = (const unsigned char *)text.start;
    for (size_t i = 0; i < text.length;) {
        const unsigned lead = bytes[i++];
        if (lead < 0x80) {
            continue;
        }
        size_t more = 1; /* the bytes that follow the lead */
        if (lead >= 0xF0) {
            more = 3;
        } else if (lead >= 0xE0) {
            more = 2;
        }
        uint32_t code = lead & (0x3FU >> more);
        if (lead < 0xC2 || lead > 0xF4 || more > text.length - i) {
            return false;
        }
        for (size_t k = 0; k < more; k++) {
            if (bytes[i] >> 6 != 2) {
                return false;
            }
            code = code << 6 | (bytes[i++] & 0x3FU);
        }
        if (is_surrogate(code) || code > 0x10FFFF || encoded_length(code) != more + 1) {
            return false;
        }
    }
    return true;
}

size_t text_to_utf8(span text, char *out)
{
    /* Windows-1252 differs from Unicode only in the bytes from 128 to 159. */
    static const uint16_t from_128[32] = {
        0x20AC,      REPLACEMENT, 0x201A, 0x0192, 0x201E, 0x2026,      0x2020, 0x2021,
        0x02C6,      0x2030,      0x0160, 0x2039, 0x0152, REPLACEMENT, 0x017D, REPLACEMENT,
        REPLACEMENT, 0x2018,      0x2019, 0x201C, 0x201D, 0x2022,      0x2013, 0x2014,
        0x02DC,      0x2122,      0x0161, 0x203A, 0x0153, REPLACEMENT, 0x017E, 0x0178};
    if (is_utf8(text)) {
        memcpy(out, text.start, text.length);
        return text.length;
    }
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned byte = (unsigned char)text.start[i];
        length += encode(byte >= 128 && byte < 160 ? from_128[byte - 128] : byte, out + length);
    }
    return length;
}

char *text_copy(span text)
{
    char *copy = calloc(3 * text.length + 1, 1);
    if (copy) {
        (void)text_to_utf8(text, copy);
    }
    return copy;
}
