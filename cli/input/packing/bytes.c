#include "input/packing/bytes.h"

#include <archive.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Catalogues shrink some 3 to 50 times. A limit on the ratio stops a file that unpacks without end
 * within its first megabytes, and lets a real one be of any size. */
enum { GREATEST_RATIO = 200, ALWAYS_ALLOWED_MIB = 16 };

/* NOLINTBEGIN(misc-no-recursion): a layer reads the one below it, and there are few layers */

static outcome fail_unpacking(byte_source *self, bool lacks_memory, const char *reason)
{
    if (self->packed->status != DONE) {
        self->status = self->packed->status;
    } else if (lacks_memory) {
        self->status = FAIL_MEMORY();
    } else {
        self->status = FAIL(BAD_DATA, "cannot unpack %s: %s; fetch or pack it again", self->name,
                            reason ? reason : "it is damaged");
    }
    return self->status;
}

outcome bytes_fail(byte_source *self)
{
    const bool lacks_memory = archive_errno(self->archive) == ENOMEM || errno == ENOMEM;
    return fail_unpacking(self, lacks_memory, archive_error_string(self->archive));
}

static size_t read_archive(byte_source *self, char *out, size_t size)
{
    errno = 0;
    const la_ssize_t count = archive_read_data(self->archive, out, size);
    if (count < 0) {
        (void)bytes_fail(self);
        return 0;
    }
    return (size_t)count;
}

/* Returns false at the end of the packed bytes. Zeros may pad a file after a member. */
static bool feed_gzip(byte_source *self)
{
    z_stream *gzip = self->gzip;
    do {
        if (gzip->avail_in == 0) {
            gzip->next_in = (Bytef *)self->packed->block;
            gzip->avail_in = (uInt)bytes_read(self->packed, self->packed->block, PACKED_BLOCK);
        }
        if (gzip->avail_in == 0) {
            return false;
        }
        while (gzip->total_in == 0 && gzip->avail_in > 0 && *gzip->next_in == 0) {
            gzip->next_in++;
            gzip->avail_in--;
        }
    } while (gzip->avail_in == 0);
    return true;
}

/* A file may be several members, one after another. */
static size_t read_gzip(byte_source *self, char *out, size_t size)
{
    z_stream *gzip = self->gzip;
    gzip->next_out = (Bytef *)out;
    gzip->avail_out = (uInt)size;
    while (gzip->avail_out == size && self->status == DONE) {
        if (!feed_gzip(self) && gzip->total_in == 0) {
            self->status = self->packed->status;
            break;
        }
        const int status = inflate(gzip, Z_NO_FLUSH);
        if (status == Z_STREAM_END) {
            (void)inflateReset(gzip);
        } else if (status != Z_OK) {
            (void)fail_unpacking(self, status == Z_MEM_ERROR,
                                 status == Z_BUF_ERROR ? "it is cut short" : gzip->msg);
        }
    }
    return size - gzip->avail_out;
}

static void check_ratio(byte_source *self)
{
    const byte_source *bottom = self;
    while (bottom->packed) {
        bottom = bottom->packed;
    }
    if (self->status == DONE && self->count > (uint64_t)ALWAYS_ALLOWED_MIB << 20 &&
        self->count / GREATEST_RATIO > bottom->count) {
        self->status = FAIL(BAD_DATA,
                            "%s unpacks past the limit of %d MiB and %d times its size: if it is "
                            "sound, unpack it first",
                            self->name, ALWAYS_ALLOWED_MIB, GREATEST_RATIO);
    }
}

static size_t read_file(byte_source *self, char *out, size_t size)
{
    const size_t count = fread(out, 1, size, self->file);
    if (ferror(self->file)) {
        self->status = FAIL(BAD_DATA, "cannot read %s: %s", self->name, strerror(errno));
    }
    return count;
}

static size_t read_some(byte_source *self, char *out, size_t size)
{
    if (!self->packed) {
        return read_file(self, out, size);
    }
    return self->gzip ? read_gzip(self, out, size) : read_archive(self, out, size);
}

size_t bytes_read(byte_source *self, char *out, size_t size)
{
    size_t used = 0;
    for (; self->head_at < self->head_count && used < size; used++) {
        out[used] = self->head[self->head_at++];
    }
    for (size_t count = 1; count > 0 && used < size && self->status == DONE; used += count) {
        count = read_some(self, out + used, size - used);
        self->count += count;
        check_ratio(self);
    }
    return used;
}

/* NOLINTEND(misc-no-recursion) */

span bytes_peek(byte_source *self)
{
    if (self->head_count == 0) {
        self->head_count = bytes_read(self, self->head, sizeof self->head);
    }
    return (span){self->head, self->head_count};
}

void bytes_close(byte_source *self)
{
    while (self) {
        byte_source *packed = self->packed;
        (void)archive_read_free(self->archive);
        (void)inflateEnd(self->gzip);
        free(self->gzip);
        if (self->owns_file) {
            (void)fclose(self->file);
        }
        free(self);
        self = packed;
    }
}
