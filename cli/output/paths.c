#include "output/paths.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; /* in one chain; Linux follows as many */

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* `standard` is the descriptor for which "-" stands. */
static bool find_file(const char *path, int standard, struct stat *file)
{
    return (strcmp(path, "-") == 0 ? fstat(standard, file) : stat(path, file)) == 0;
}

/* Nothing is mixed or lost there, however many outputs share it. */
static bool is_null_device(const struct stat *file)
{
    struct stat null;
    return stat("/dev/null", &null) == 0 && is_same_file(file, &null);
}

/* With its last slash; 0 for a bare name. */
static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Replaces all but the first `kept` bytes of `path`. */
static bool replace_end(char *path, size_t kept, const char *end)
{
    if (kept + strlen(end) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, end, strlen(end) + 1);
    return true;
}

bool path_follow_links(const char *path, char *target)
{
    if (!replace_end(target, 0, path)) {
        return false;
    }
    for (int followed = 0; followed <= MOST_LINKS; followed++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length <= 0) {
            return true;
        }
        link[length] = '\0';
        if (!replace_end(target, link[0] == '/' ? 0 : folder_length(target), link)) {
            return false;
        }
    }
    errno = ELOOP;
    return false;
}

typedef struct {
    char folder[PATH_MAX], name[PATH_MAX];
} location;

static bool locate(const char *path, location *out)
{
    if (!path_follow_links(path, out->folder)) {
        return false;
    }
    const size_t length = folder_length(out->folder);
    return replace_end(out->name, 0, out->folder + length) && replace_end(out->folder, length, ".");
}

bool path_has_writable_folder(const char *path)
{
    location place;
    return locate(path, &place) && access(place.folder, W_OK) == 0;
}

bool path_is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || path_is_same_output(path, "-");
}

static bool is_same_new_file(const char *a, const char *b)
{
    location places[2];
    struct stat folders[2];
    return locate(a, &places[0]) && locate(b, &places[1]) &&
           strcmp(places[0].name, places[1].name) == 0 &&
           stat(places[0].folder, &folders[0]) == 0 && stat(places[1].folder, &folders[1]) == 0 &&
           is_same_file(&folders[0], &folders[1]);
}

bool path_is_same_output(const char *a, const char *b)
{
    struct stat files[2];
    const bool a_exists = find_file(a, STDOUT_FILENO, &files[0]);
    const bool b_exists = find_file(b, STDOUT_FILENO, &files[1]);
    if (a_exists && b_exists) {
        return is_same_file(&files[0], &files[1]) && !is_null_device(&files[0]);
    }
    return !a_exists && !b_exists && is_same_new_file(a, b);
}

bool path_is_input(const char *path, const char *input)
{
    struct stat written;
    struct stat source;
    return input && find_file(path, STDOUT_FILENO, &written) &&
           find_file(input, STDIN_FILENO, &source) && S_ISREG(source.st_mode) &&
           is_same_file(&source, &written);
}
