/* The bytes of a file, or those that are unpacked from other bytes. */
#ifndef CLI_INPUT_PACKING_BYTES_H
#define CLI_INPUT_PACKING_BYTES_H

#include "complain.h"
#include "span.h"

#include <stdint.h>
#include <stdio.h>

enum {
    HEAD_SIZE = 512,      /* every signature lies within so many bytes; tar's is the last */
    PACKED_BLOCK = 16384, /* small, so that the count of packed bytes is close to what was used */
};

typedef struct byte_source {
    const char *name; /* for messages */
    FILE *file;       /* at the bottom layer */
    bool owns_file;
    struct archive *archive;    /* at any other layer, this */
    struct z_stream_s *gzip;    /* or this */
    struct byte_source *packed; /* the layer below; owned */
    uint64_t count;             /* of the bytes that this layer has read */
    outcome status;             /* a failure has been reported, and ends the stream */
    char head[HEAD_SIZE];
    size_t head_at, head_count;
    char block[PACKED_BLOCK];
} byte_source;

/* Fills `out`, unless the stream ends or fails. Returns how many bytes. */
size_t bytes_read(byte_source *self, char *out, size_t size);

/* The start of a stream that has not been read, which can still be read afterwards. */
span bytes_peek(byte_source *self);

/* Reports why the layer's archive has failed. */
outcome bytes_fail(byte_source *self);

/* Frees every layer. */
void bytes_close(byte_source *self);

#endif
