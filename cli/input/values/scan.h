/* Taking words, digits and marks off the front of a text. */
#ifndef CLI_INPUT_VALUES_SCAN_H
#define CLI_INPUT_VALUES_SCAN_H

#include "span.h"

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline span take_bytes(span *text, size_t count)
{
    const span taken = {text->start, count};
    *text = (span){text->start + count, text->length - count};
    return taken;
}

bool take_one_of(span *text, const char *characters);
span take_run_of(span *text, const char *characters);

/* Ignores ASCII case. */
bool take_prefix(span *text, const char *prefix);

/* The length of the run of digits at the front. */
size_t count_digits(span text);

/* Reads up to `most` digits as a number, and returns how many there were. */
size_t take_digits(span *text, size_t most, double *value);

span take_letters(span *text);

/* Passes over spaces and tabs, and takes what stands before the next. */
span take_word(span *text);

/* Takes a line and its end, which is not returned. */
span take_line(span *text);

/* Moves to just after the first `word`, in any case. Without one it returns false. */
bool skip_past(span *text, const char *word);

bool contains(span text, const char *word);

/* Whether `word`, in any case, is one of `words`, which are in lower case with spaces between. */
bool is_among(span word, const char *words);

bool is_nan(span cell);

/* Whether a cell that should hold a number is missing or NaN. */
bool lacks_number(span cell);

#endif
