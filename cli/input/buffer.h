/* Bytes in memory that grow as they are added to. */
#ifndef CLI_INPUT_BUFFER_H
#define CLI_INPUT_BUFFER_H

#include "span.h"

/* Starts as {0}, and its owner frees `bytes`. Make the additions, and then test `failed` once. */
typedef struct {
    char *bytes;
    size_t size, capacity;
    bool failed; /* whether an addition has found no memory */
} buffer;

void buffer_add(buffer *self, span text);
void buffer_add_byte(buffer *self, char byte);

/* Adds the text and a NUL. */
void buffer_add_string(buffer *self, span text);

/* Adds a short text, of at most 63 bytes, as printf would write it. */
void buffer_print(buffer *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Valid until the next addition. */
span buffer_text(const buffer *self);

/* Returns the string at *at, and moves *at past its NUL. */
span take_string(const char **at);

#endif
