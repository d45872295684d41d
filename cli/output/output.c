#include "output/output.h"

#include "output/paths.h"
#include "process/temporary.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static outcome fail_to_write(const char *name)
{
    return FAIL(BAD_DATA, "cannot write %s: %s", name, strerror(errno));
}

outcome output_check(const char *path, const char *input)
{
    const bool is_standard = path_is_standard_output(path);
    if (path_is_input(path, input)) {
        return FAIL(BAD_USAGE, "%s is the input file: write to another",
                    is_standard ? "standard output" : path);
    }
    if (is_standard) {
        return DONE;
    }
    struct stat existing;
    if (stat(path, &existing) != 0) {
        return path_has_writable_folder(path) ? DONE : fail_to_write(path);
    }
    if (S_ISDIR(existing.st_mode)) {
        return FAIL(BAD_USAGE, "%s is a folder: name a file", path);
    }
    return access(path, W_OK) == 0 ? DONE : fail_to_write(path);
}

static mode_t default_mode(void)
{
    const mode_t mask = umask(0);
    (void)umask(mask);
    return 0666 & ~mask;
}

/* Beside the target, since a rename is atomic only within a file system. */
static FILE *open_temporary(output *self, mode_t mode)
{
    const size_t size = PATH_MAX + sizeof ".XXXXXX";
    self->target = malloc(PATH_MAX);
    self->temporary = malloc(size);
    if (!self->target || !self->temporary || !path_follow_links(self->name, self->target)) {
        return NULL;
    }
    (void)snprintf(self->temporary, size, "%s.XXXXXX", self->target);
    const int descriptor = temporary_create(self->temporary);
    if (descriptor < 0) {
        return NULL;
    }
    (void)fchmod(descriptor, mode);
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        (void)close(descriptor);
    }
    return stream;
}

/* Removes the temporary file, unless it has been put in place. */
static void release(output *self)
{
    temporary_remove();
    free(self->target);
    free(self->temporary);
}

outcome output_begin(const char *path, output *self)
{
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    *self = (output){.name = path};
    if (path_is_standard_output(path)) {
        *self = (output){.stream = stdout, .name = "standard output"};
    } else if (exists && !S_ISREG(existing.st_mode)) {
        self->stream = fopen(path, "w");
    } else {
        self->stream = open_temporary(self, exists ? existing.st_mode & 0777 : default_mode());
    }
    if (!self->stream) {
        const outcome status = fail_to_write(path);
        release(self);
        return status;
    }
    return DONE;
}

/* Otherwise a power cut could leave the new name on an empty file. Some file systems cannot sync,
 * and say so with one of these two errors. */
static bool reaches_disk(FILE *stream)
{
    return fsync(fileno(stream)) == 0 || errno == EINVAL || errno == ENOTSUP;
}

outcome output_finish(output *self)
{
    bool written = fflush(self->stream) == 0 && !ferror(self->stream);
    if (written && self->temporary) {
        written = reaches_disk(self->stream);
    }
    if (self->stream != stdout) {
        written &= fclose(self->stream) == 0;
    }
    if (written && self->temporary) {
        written = rename(self->temporary, self->target) == 0;
    }
    if (written) {
        temporary_forget();
    }
    const outcome status = written ? DONE : fail_to_write(self->name);
    release(self);
    return status;
}

void output_abandon(output *self)
{
    if (self->stream != stdout) {
        (void)fclose(self->stream);
    }
    release(self);
}
