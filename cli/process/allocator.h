/* Ends the program in good order when an allocation fails.
 *
 * Cairo, fontconfig, GEOS and the constructors of several libraries crash when one does, or go on
 * with a part of their work missing. So the program stands between every library and the C
 * library's allocator. That needs the GNU C library, and is left out under a sanitizer. */
#ifndef CLI_PROCESS_ALLOCATOR_H
#define CLI_PROCESS_ALLOCATOR_H

#include <stdbool.h>

/* While this is set, a failed allocation returns NULL as usual. It is for code that recovers. */
void allocator_allow_failure(bool allowed);

/* Removes any temporary file, says that memory ran out, and exits with status 1. */
_Noreturn void exit_for_lack_of_memory(void);

#endif
