/* Telling formats apart by the start of a text. */
#ifndef CLI_INPUT_FORMATS_FORMATS_H
#define CLI_INPUT_FORMATS_FORMATS_H

#include "input/formats/format.h"

/* Any text that is in no other format is a delimited table. */
const input_format *format_of_text(span start);

/* Rates a file in a zip. */
table_rating format_rate(span start);

#endif
