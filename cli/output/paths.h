/* Which file a path names, whatever links lead to it. "-" is a standard stream. */
#ifndef CLI_OUTPUT_PATHS_H
#define CLI_OUTPUT_PATHS_H

#include <limits.h>
#include <stdbool.h>

/* Writes the name at the end of any symbolic links, where no file need exist yet, to `target`,
 * which has PATH_MAX bytes. On failure it sets errno. */
bool path_follow_links(const char *path, char *target);

/* Whether the folder that would hold the file can be written. If not, it sets errno. */
bool path_has_writable_folder(const char *path);

/* True of "-", /dev/stdout, and the file to which standard output is redirected. */
bool path_is_standard_output(const char *path);

/* Whether two outputs would be one file, which need not exist yet. */
bool path_is_same_output(const char *a, const char *b);

/* Whether writing to `path` would change the file `input`, which may be NULL. */
bool path_is_input(const char *path, const char *input);

#endif
