/* What must happen before the shared libraries start, so that a limit on address space cannot hang
 * or crash the program. It is done on Linux with the GNU C library. */
#ifndef CLI_PROCESS_STARTUP_H
#define CLI_PROCESS_STARTUP_H

/* Call this first in main. Until then the program has only one processor. */
void startup_finish(void);

#endif
