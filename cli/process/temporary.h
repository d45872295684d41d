/* The temporary file that is being written, which is removed if the program ends meanwhile. There
 * is at most one at a time. */
#ifndef CLI_PROCESS_TEMPORARY_H
#define CLI_PROCESS_TEMPORARY_H

/* As mkstemp. `name` must last until temporary_forget or temporary_remove. */
int temporary_create(char *name);

/* For when the file has been renamed. */
void temporary_forget(void);

/* Removes the file, if there is one. Safe in a signal handler. */
void temporary_remove(void);

#endif
