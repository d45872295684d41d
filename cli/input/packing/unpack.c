#include "input/packing/unpack.h"

#include "input/packing/foreign.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    MOST_LAYERS = 3,    /* of compression; a download is sometimes compressed twice */
    MOST_MEMBERS = 200, /* each is unpacked in part and rated, which must stay within a second */
    RATED_BYTES = 16384 /* enough for a long header and some rows */
};

static bool is_zip(span start)
{
    return has_signature(start, 0, (span)SIGNATURE("PK\3\4"));
}

static bool is_gzip(span start)
{
    return has_signature(start, 0, (span)SIGNATURE("\x1F\x8B"));
}

static bool is_compressed(span start)
{
    const bool is_bzip2 = has_signature(start, 0, (span)SIGNATURE("BZh")) &&
                          has_signature(start, 4, (span)SIGNATURE("1AY&SY"));
    return is_bzip2 || is_gzip(start) || has_signature(start, 0, (span)SIGNATURE("\3757zXZ\0"));
}

static la_ssize_t read_packed(struct archive *archive, void *context, const void **block)
{
    (void)archive;
    byte_source *packed = context;
    *block = packed->block;
    const size_t count = bytes_read(packed, packed->block, sizeof packed->block);
    return packed->status == DONE ? (la_ssize_t)count : ARCHIVE_FATAL;
}

static la_int64_t seek_packed(struct archive *archive, void *context, la_int64_t offset, int whence)
{
    (void)archive;
    byte_source *packed = context;
    return fseeko(packed->file, offset, whence) == 0 ? ftello(packed->file) : ARCHIVE_FATAL;
}

/* Puts a layer on top of *top. */
static outcome add_layer(byte_source **top)
{
    byte_source *layer = calloc(1, sizeof *layer);
    if (!layer) {
        return FAIL_MEMORY();
    }
    layer->name = (*top)->name;
    layer->packed = *top;
    *top = layer;
    return DONE;
}

/* libarchive does not test gzip's checksum, so that a damaged file could give wrong numbers. */
static outcome open_gzip(byte_source **top)
{
    enum { WITH_GZIP_HEADER = 16 };
    TRY(add_layer(top));
    z_stream *gzip = (*top)->gzip = calloc(1, sizeof *gzip);
    return gzip && inflateInit2(gzip, WITH_GZIP_HEADER + MAX_WBITS) == Z_OK ? DONE : FAIL_MEMORY();
}

static outcome open_bzip2_or_xz(byte_source **top)
{
    TRY(add_layer(top));
    byte_source *self = *top;
    self->archive = archive_read_new();
    if (!self->archive) {
        return FAIL_MEMORY();
    }
    struct archive_entry *entry = NULL;
    errno = 0;
    if (archive_read_support_filter_bzip2(self->archive) != ARCHIVE_OK ||
        archive_read_support_filter_xz(self->archive) != ARCHIVE_OK ||
        archive_read_support_format_raw(self->archive) != ARCHIVE_OK ||
        archive_read_open(self->archive, self->packed, NULL, read_packed, NULL) != ARCHIVE_OK ||
        archive_read_next_header(self->archive, &entry) != ARCHIVE_OK) {
        return bytes_fail(self);
    }
    return DONE;
}

/* A zip is read twice, so one that comes through a pipe is copied to a temporary file. */
static outcome make_seekable(byte_source *self)
{
    if (ftello(self->file) == (off_t)self->head_count) {
        return DONE;
    }
    FILE *copy = tmpfile();
    bool copied = copy;
    for (size_t count = 1; copied && count > 0;) {
        count = bytes_read(self, self->block, sizeof self->block);
        copied = fwrite(self->block, 1, count, copy) == count;
    }
    if (copy) {
        self->file = copy;
        self->owns_file = true;
    }
    if (!copied || fflush(copy) != 0) {
        return FAIL(BAD_DATA, "cannot keep a copy of %s: %s", self->name, strerror(errno));
    }
    return self->status;
}

static outcome rewind_zip(byte_source *self)
{
    (void)archive_read_free(self->archive);
    self->archive = archive_read_new();
    if (!self->archive) {
        return FAIL_MEMORY();
    }
    rewind(self->packed->file);
    self->packed->head_at = self->packed->head_count;
    errno = 0;
    if (archive_read_support_format_zip_seekable(self->archive) != ARCHIVE_OK ||
        archive_read_set_seek_callback(self->archive, seek_packed) != ARCHIVE_OK ||
        archive_read_open(self->archive, self->packed, NULL, read_packed, NULL) != ARCHIVE_OK) {
        return bytes_fail(self);
    }
    return DONE;
}

/* Sets *entry to NULL after the last. A warning is about a name that the locale cannot spell. */
static outcome next_member(byte_source *self, struct archive_entry **entry)
{
    errno = 0;
    const int status = archive_read_next_header(self->archive, entry);
    if (status == ARCHIVE_EOF) {
        *entry = NULL;
    }
    return status < ARCHIVE_WARN || errno == ENOMEM ? bytes_fail(self) : DONE;
}

/* Folders, and the hidden files that macOS adds, are not data. */
static bool is_data(struct archive_entry *entry, const char *path)
{
    const char *slash = strrchr(path, '/');
    return archive_entry_filetype(entry) == AE_IFREG && *(slash ? slash + 1 : path) != '.';
}

/* The files of a zip that have the best rating so far. */
typedef struct {
    table_rating rating;
    size_t count, index;
    char names[1024];
    bool has_shapefile;
} candidates;

static outcome consider(byte_source *self, const char *path, size_t index, member_rating rate,
                        candidates *best)
{
    TRY(foreign_check_member(self->name, path));
    best->has_shapefile |= has_ending(path, ".shp");
    char text[RATED_BYTES + 1];
    const span start = {text, bytes_read(self, text, RATED_BYTES)};
    text[start.length] = '\0';
    TRY(self->status);
    /* What cannot be looked into, being compressed or UTF-16, may well be the points. */
    const bool opaque =
        is_compressed(start) || has_signature(start, 0, (span)SIGNATURE("\xFF\xFE"));
    const table_rating rating = opaque ? TABLE_OF_POINTS : rate(start);
    if (rating > best->rating) {
        *best = (candidates){.rating = rating, .has_shapefile = best->has_shapefile};
    }
    if (rating == best->rating) {
        const size_t used = strlen(best->names);
        (void)snprintf(best->names + used, sizeof best->names - used, "%s'%s'", used ? ", " : "",
                       path);
        best->index = index;
        best->count++;
    }
    return DONE;
}

static outcome find_candidates(byte_source *self, member_rating rate, candidates *best)
{
    struct archive_entry *entry = NULL;
    TRY(rewind_zip(self));
    TRY(next_member(self, &entry));
    for (size_t index = 0; entry; index++) {
        if (index == MOST_MEMBERS) {
            return FAIL(BAD_DATA, "%s holds more than the limit of %d files: unzip the one needed",
                        self->name, MOST_MEMBERS);
        }
        const char *path = archive_entry_pathname(entry);
        if (!path) {
            path = "?";
        }
        if (is_data(entry, path)) {
            TRY(consider(self, path, index, rate, best));
        }
        TRY(next_member(self, &entry));
    }
    return DONE;
}

static outcome open_zip(byte_source **top, member_rating rate)
{
    TRY(make_seekable(*top));
    TRY(add_layer(top));
    byte_source *self = *top;
    candidates best = {0};
    TRY(find_candidates(self, rate, &best));
    if (best.has_shapefile && best.rating < TABLE_OF_POINTS) {
        return foreign_refuse_zipped_shapefile(self->name);
    }
    if (best.count != 1) {
        return FAIL(BAD_DATA,
                    "%s does not hold just one table of points. Choose with unzip -p FILE NAME | "
                    "pointproc METHOD -, from: %s",
                    self->name, best.count > 0 ? best.names : "no files");
    }
    TRY(rewind_zip(self));
    for (size_t index = 0; index <= best.index; index++) {
        struct archive_entry *entry = NULL;
        TRY(next_member(self, &entry));
    }
    self->count = self->packed->count = 0;
    return DONE;
}

outcome unpack_open(FILE *in, const char *name, member_rating rate, byte_source **out)
{
    *out = calloc(1, sizeof **out);
    if (!*out) {
        return FAIL_MEMORY();
    }
    (*out)->name = name;
    (*out)->file = in;
    if (is_zip(bytes_peek(*out))) {
        TRY(open_zip(out, rate));
    }
    for (size_t i = 0; i < MOST_LAYERS && is_compressed(bytes_peek(*out)); i++) {
        TRY(is_gzip(bytes_peek(*out)) ? open_gzip(out) : open_bzip2_or_xz(out));
    }
    const span start = bytes_peek(*out);
    TRY((*out)->status);
    return foreign_check_start(name, start);
}
