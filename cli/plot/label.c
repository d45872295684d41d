#include "plot/label.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_SEQUENCE = 4 }; /* bytes, in UTF-8 */

/* Of a first byte and the continuation bytes that follow it. */
static size_t sequence_length(const unsigned char *bytes)
{
    size_t length = 1;
    while (bytes[0] >= 0x80 && length < LONGEST_SEQUENCE && (bytes[length] & 0xC0) == 0x80) {
        length++;
    }
    return length;
}

/* Returns 0 if the sequence is malformed, or longer than its character needs (RFC 3629). */
static uint32_t decode(const unsigned char *bytes, size_t length)
{
    static const struct {
        unsigned mask, mark;
        uint32_t least;
    } forms[LONGEST_SEQUENCE] = {
        {0x80, 0, 0}, {0xE0, 0xC0, 0x80}, {0xF0, 0xE0, 0x800}, {0xF8, 0xF0, 0x10000}};
    if ((bytes[0] & forms[length - 1].mask) != forms[length - 1].mark) {
        return 0;
    }
    uint32_t code = bytes[0] & ~forms[length - 1].mask;
    for (size_t i = 1; i < length; i++) {
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code >= forms[length - 1].least ? code : 0;
}

static bool is_drawable(uint32_t code)
{
    const bool is_control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool is_noncharacter = (code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFE) == 0xFFFE;
    return !is_control && !is_surrogate && !is_noncharacter && code <= 0x10FFFF;
}

label_text label_of(const char *text)
{
    static const char replacement[] = "\xEF\xBF\xBD";
    label_text self = {""};
    size_t used = 0;
    while (*text && used + LONGEST_SEQUENCE < sizeof self.text) {
        const unsigned char *bytes = (const unsigned char *)text;
        const size_t length = sequence_length(bytes);
        const bool kept = is_drawable(decode(bytes, length));
        const size_t size = kept ? length : sizeof replacement - 1;
        memcpy(self.text + used, kept ? text : replacement, size);
        used += size;
        text += length;
    }
    return self;
}
