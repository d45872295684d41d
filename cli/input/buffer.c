#include "input/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 }; /* enough for most rows */

static bool make_room(buffer *self, size_t more)
{
    if (self->failed || more <= self->capacity - self->size) {
        return !self->failed;
    }
    const size_t capacity = FIRST_CAPACITY + 2 * self->size + more;
    char *bytes = realloc(self->bytes, capacity);
    if (!bytes) {
        self->failed = true;
        return false;
    }
    self->bytes = bytes;
    self->capacity = capacity;
    return true;
}

void buffer_add(buffer *self, span text)
{
    if (text.length > 0 && make_room(self, text.length)) {
        memcpy(self->bytes + self->size, text.start, text.length);
        self->size += text.length;
    }
}

void buffer_add_byte(buffer *self, char byte)
{
    if (make_room(self, 1)) {
        self->bytes[self->size++] = byte;
    }
}

void buffer_add_string(buffer *self, span text)
{
    buffer_add(self, text);
    buffer_add_byte(self, '\0');
}

void buffer_print(buffer *self, const char *format, ...)
{
    char text[64] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    buffer_add(self, span_of(text));
}

span buffer_text(const buffer *self)
{
    return (span){self->bytes ? self->bytes : "", self->size};
}

span take_string(const char **at)
{
    const span text = span_of(*at);
    *at += text.length + 1;
    return text;
}
