#include "saved.h"

#include "note.h"
#include "output/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static outcome write_bytes(const char *path, const pp_result *result, const char *note,
                           uint8_t **bytes)
{
    pp_error err;
    size_t size = 0;
    TRY(from_library(pp_result_to_bytes(result, note, NULL, 0, &size, &err), &err));
    *bytes = malloc(size);
    TRY(*bytes ? from_library(pp_result_to_bytes(result, note, *bytes, size, &size, &err), &err)
               : FAIL_MEMORY());
    output file;
    TRY(output_begin(path, &file));
    (void)fwrite(*bytes, 1, size, file.stream);
    return output_finish(&file);
}

outcome saved_write(const char *path, const loaded *source, const pp_result *result)
{
    buffer note = {0};
    note_write(source, &note);
    uint8_t *bytes = NULL;
    const outcome status =
        note.failed ? FAIL_MEMORY() : write_bytes(path, result, note.bytes, &bytes);
    free(bytes);
    free(note.bytes);
    return status;
}

/* Stops early at a file of another kind, which the library then refuses. */
static outcome read_bytes(const char *path, FILE *in, uint8_t **bytes, size_t *size)
{
    for (size_t capacity = 4096; !feof(in) && (*size == 0 || memcmp(*bytes, "PPRESULT", 8) == 0);
         capacity *= 2) {
        uint8_t *larger = realloc(*bytes, capacity);
        if (!larger) {
            return FAIL_MEMORY();
        }
        *bytes = larger;
        *size += fread(larger + *size, 1, capacity - *size, in);
        if (ferror(in)) {
            return FAIL(BAD_DATA, "cannot read %s: %s", path, strerror(errno));
        }
    }
    return DONE;
}

outcome saved_read(const char *path, pp_result **result, loaded *source, char **names)
{
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!in) {
        return FAIL(BAD_DATA, "cannot open %s: %s", path, strerror(errno));
    }
    uint8_t *bytes = NULL;
    size_t size = 0;
    pp_error err;
    outcome status = read_bytes(path, in, &bytes, &size);
    if (status == DONE && pp_result_from_bytes(bytes, size, result, &err) != PP_OK) {
        status = FAIL(BAD_DATA, "%s: %s", path, err.message);
    }
    free(bytes);
    if (in != stdin) {
        (void)fclose(in);
    }
    return status == DONE ? note_read(pp_result_note(*result), source, names) : status;
}
