#include "input/packing/foreign.h"

#include <string.h>

#define TO_POINTS "ogr2ogr -f CSV -lco GEOMETRY=AS_XY points.csv "

typedef struct {
    const char *kind, *command;
    size_t offset;
    span signature;
    const char *member; /* how the path of a file in a zip ends, or NULL */
} foreign_format;

static const foreign_format formats[] = {
    {"an Excel workbook", "ogr2ogr -f CSV points.csv FILE", 0,
     SIGNATURE("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), "xl/workbook.xml"},
    {"an Excel workbook", "soffice --headless --convert-to csv FILE", .member = "xl/workbook.bin"},
    {"an OpenDocument workbook", "ogr2ogr -f CSV points.csv FILE",
     .member = "META-INF/manifest.xml"},
    {"a shapefile", TO_POINTS "FILE", 0, SIGNATURE("\0\0\x27\x0A"), NULL},
    {"a GeoPackage or another SQLite database", TO_POINTS "FILE", 0, SIGNATURE("SQLite format 3\0"),
     NULL},
    {"a Parquet file", "duckdb -c \"COPY (FROM read_parquet('FILE')) TO 'points.csv'\"", 0,
     SIGNATURE("PAR1\x15"), NULL},
    {"an HDF5 file", "h5dump -d DATASET -y -w 0 -o points.csv FILE", 0,
     SIGNATURE("\x89HDF\r\n\x1A\n"), NULL},
    {"a tar archive", "tar -xf FILE", 257, SIGNATURE("ustar\0"), NULL},
    {"a tar archive", "tar -xf FILE", 257, SIGNATURE("ustar  \0"), NULL},
    {"packed with Zstandard", "zstd -d FILE", 0, SIGNATURE("\x28\xB5\x2F\xFD"), NULL},
    {"a zip inside another archive", "bsdcat FILE > inner.zip", 0, SIGNATURE("PK\3\4"), NULL},
};

enum { FORMAT_COUNT = sizeof formats / sizeof formats[0] };

bool has_signature(span start, size_t offset, span signature)
{
    return signature.length > 0 && start.length >= offset + signature.length &&
           memcmp(start.start + offset, signature.start, signature.length) == 0;
}

bool has_ending(const char *path, const char *ending)
{
    return strlen(path) >= strlen(ending) &&
           span_is(span_of(path + strlen(path) - strlen(ending)), ending);
}

static outcome refuse(const char *file, const foreign_format *format)
{
    const char *place = strstr(format->command, "FILE");
    return FAIL(BAD_DATA, "%s is %s, which is not read. Convert it first, as with: %.*s%s%s", file,
                format->kind, (int)(place - format->command), format->command,
                strcmp(file, "standard input") == 0 ? "FILE" : file, place + strlen("FILE"));
}

outcome foreign_check_start(const char *file, span start)
{
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        if (has_signature(start, formats[i].offset, formats[i].signature)) {
            return refuse(file, &formats[i]);
        }
    }
    return DONE;
}

outcome foreign_check_member(const char *file, const char *path)
{
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        if (formats[i].member && has_ending(path, formats[i].member)) {
            return refuse(file, &formats[i]);
        }
    }
    return DONE;
}

outcome foreign_refuse_zipped_shapefile(const char *file)
{
    return refuse(file,
                  &(foreign_format){"a zipped shapefile", .command = TO_POINTS "/vsizip/FILE"});
}
