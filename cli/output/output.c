#include "output/output.h"

#include <errno.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static outcome fail_to_write(const char *name)
{
    return FAIL(BAD_DATA, "cannot write %s: %s", name, strerror(errno));
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static outcome check_folder(const char *path)
{
    char *copy = strdup(path);
    const outcome status = copy && access(dirname(copy), W_OK) == 0 ? DONE : fail_to_write(path);
    free(copy);
    return status;
}

bool output_is_same(const char *a, const char *b)
{
    const char *paths[2] = {a, b};
    struct stat folders[2];
    bool found = true;
    for (size_t i = 0; i < 2; i++) {
        char *copy = strdup(paths[i]);
        found = found && copy && stat(dirname(copy), &folders[i]) == 0;
        free(copy);
        paths[i] = strrchr(paths[i], '/') ? strrchr(paths[i], '/') + 1 : paths[i];
    }
    return found && strcmp(paths[0], paths[1]) == 0 && is_same_file(&folders[0], &folders[1]);
}

/* `input` is a path, "-" or NULL. */
static bool is_input(const struct stat *file, const char *input)
{
    if (!input) {
        return false;
    }
    struct stat source;
    const int found = strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &source) : stat(input, &source);
    return found == 0 && S_ISREG(source.st_mode) && is_same_file(&source, file);
}

outcome output_check(const char *path, const char *input)
{
    struct stat existing;
    if (strcmp(path, "-") == 0) {
        return DONE;
    }
    if (stat(path, &existing) != 0) {
        return check_folder(path);
    }
    if (is_input(&existing, input)) {
        return FAIL(BAD_USAGE, "%s is the input file: write to another", path);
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
    const size_t size = self->target ? strlen(self->target) + sizeof ".XXXXXX" : 0;
    self->temporary = size > 0 ? malloc(size) : NULL;
    if (!self->temporary) {
        return NULL;
    }
    (void)snprintf(self->temporary, size, "%s.XXXXXX", self->target);
    const int descriptor = mkstemp(self->temporary);
    if (descriptor < 0) {
        return NULL;
    }
    (void)fchmod(descriptor, mode);
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        (void)close(descriptor);
        (void)unlink(self->temporary);
    }
    return stream;
}

static void release(output *self)
{
    free(self->target);
    free(self->temporary);
}

outcome output_begin(const char *path, output *self)
{
    struct stat existing;
    struct stat standard;
    const bool exists = stat(path, &existing) == 0;
    *self = (output){.name = path};
    if (strcmp(path, "-") == 0 ||
        (exists && fstat(STDOUT_FILENO, &standard) == 0 && is_same_file(&existing, &standard))) {
        *self = (output){.stream = stdout, .name = "standard output"};
    } else if (exists && !S_ISREG(existing.st_mode)) {
        self->stream = fopen(path, "w");
    } else {
        self->target = exists ? realpath(path, NULL) : strdup(path);
        self->stream = open_temporary(self, exists ? existing.st_mode & 0777 : default_mode());
    }
    if (!self->stream) {
        const outcome status = fail_to_write(path);
        release(self);
        return status;
    }
    return DONE;
}

outcome output_finish(output *self)
{
    bool written = fflush(self->stream) == 0 && !ferror(self->stream);
    written &= self->stream == stdout || fclose(self->stream) == 0;
    written = written && (!self->temporary || rename(self->temporary, self->target) == 0);
    const outcome status = written ? DONE : fail_to_write(self->name);
    if (!written && self->temporary) {
        (void)unlink(self->temporary);
    }
    release(self);
    return status;
}

void output_abandon(output *self)
{
    if (self->stream != stdout) {
        (void)fclose(self->stream);
    }
    if (self->temporary) {
        (void)unlink(self->temporary);
    }
    release(self);
}
