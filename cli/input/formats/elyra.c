/* The tables of Zeiss Elyra microscopes. A NUL parts the rows from the settings that follow. */
#include "input/formats/delimited.h"
#include "input/formats/events.h"
#include "input/values/scan.h"

static bool recognises(span start)
{
    const span opening = opening_lines(start);
    return contains(opening, "First Frame") && contains(opening, "Position X [");
}

const input_format elyra_format = {"Zeiss Elyra", recognises, delimited_read, .ends_at_nul = true};
