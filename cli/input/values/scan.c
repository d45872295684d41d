#include "input/values/scan.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

bool take_one_of(span *text, const char *characters)
{
    const bool found = text->length > 0 && *text->start && strchr(characters, *text->start);
    (void)take_bytes(text, found);
    return found;
}

span take_run_of(span *text, const char *characters)
{
    span run = {text->start, 0};
    while (take_one_of(text, characters)) {
        run.length++;
    }
    return run;
}

bool take_prefix(span *text, const char *prefix)
{
    if (text->length == 0 || (*text->start | ' ') != (*prefix | ' ')) { /* that bit is the case */
        return false;
    }
    const size_t length = strlen(prefix);
    if (length > text->length || strncasecmp(text->start, prefix, length) != 0) {
        return false;
    }
    (void)take_bytes(text, length);
    return true;
}

size_t count_digits(span text)
{
    size_t count = 0;
    while (count < text.length && is_digit(text.start[count])) {
        count++;
    }
    return count;
}

size_t take_digits(span *text, size_t most, double *value)
{
    size_t count = 0;
    *value = 0;
    for (; count < most && count < text->length && is_digit(text->start[count]); count++) {
        *value = 10 * *value + (text->start[count] - '0');
    }
    return take_bytes(text, count).length;
}

span take_letters(span *text)
{
    size_t count = 0;
    while (count < text->length && isalpha((unsigned char)text->start[count])) {
        count++;
    }
    return take_bytes(text, count);
}

static span take_until(span *text, char one, char other)
{
    size_t count = 0;
    while (count < text->length && text->start[count] != one && text->start[count] != other) {
        count++;
    }
    return take_bytes(text, count);
}

span take_word(span *text)
{
    *text = trim(*text);
    return take_until(text, ' ', '\t');
}

span take_line(span *text)
{
    const span line = take_until(text, '\r', '\n');
    (void)take_one_of(text, "\r");
    (void)take_one_of(text, "\n");
    return line;
}

bool skip_past(span *text, const char *word)
{
    for (span rest = *text; rest.length > 0; (void)take_bytes(&rest, 1)) {
        if (take_prefix(&rest, word)) {
            *text = rest;
            return true;
        }
    }
    return false;
}

bool contains(span text, const char *word)
{
    return skip_past(&text, word);
}

/* This runs for every word of a title, so it compares only where the first letter fits. */
bool is_among(span word, const char *words)
{
    if (word.length == 0) {
        return false;
    }
    const int first = tolower((unsigned char)*word.start);
    for (const char *at = strchr(words, first); first && at; at = strchr(at + 1, first)) {
        if ((at == words || at[-1] == ' ') && strcspn(at, " ") == word.length &&
            strncasecmp(at, word.start, word.length) == 0) {
            return true;
        }
    }
    return false;
}

bool is_nan(span cell)
{
    (void)take_one_of(&cell, "+-");
    return span_is(cell, "nan");
}

bool lacks_number(span cell)
{
    return is_missing(cell) || is_nan(cell);
}
