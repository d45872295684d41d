/* The program's note in a saved result. */
#include "note.h"
#include "target.h"

#include <stdlib.h>
#include <string.h>

bool accepts(const uint8_t *bytes, size_t size)
{
    char *text = strndup((const char *)bytes, size);
    loaded source = {0};
    char *names = NULL;
    const bool accepted = text && note_read(text, &source, &names) == DONE && names;
    loaded_release(&source);
    free(names);
    free(text);
    return accepted;
}

FUZZ_ENTRY
