/* The program's note in a saved result: JSON that says how the points were read. */
#ifndef CLI_NOTE_H
#define CLI_NOTE_H

#include "input/loaded.h"

/* Adds the note, and a NUL. */
void note_write(const loaded *source, buffer *out);

/* Sets what saved_read promises. A note that another program wrote says nothing here. */
outcome note_read(const char *text, loaded *source, char **names);

#endif
