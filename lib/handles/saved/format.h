/* What the writer and the reader of saved results share. The layout is in docs/saved.md. */
#ifndef PP_HANDLES_SAVED_FORMAT_H
#define PP_HANDLES_SAVED_FORMAT_H

#include <stddef.h>
#include <stdint.h>

#define PP_SAVED_MAGIC "PPRESULT"

enum { PP_SAVED_VERSION = 1, PP_WORD = 8 };

/* The CRC-32 of ISO 3309, as in gzip and PNG. */
uint32_t pp_checksum(const uint8_t *bytes, size_t size);

#endif
