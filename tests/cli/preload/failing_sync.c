/* Preloaded into the program, to stop it when a file is written but not yet in place. fsync raises
 * the signal that SIGNAL_AT_SYNC numbers, or without one fails as a bad disk would. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

int fsync(int fd)
{
    (void)fd;
    const char *number = getenv("SIGNAL_AT_SYNC");
    if (number) {
        return raise((int)strtol(number, NULL, 10));
    }
    errno = EIO;
    return -1;
}
