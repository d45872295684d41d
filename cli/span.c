#include "span.h"

#include <string.h>
#include <strings.h>

bool span_equals(span text, const char *word)
{
    return strlen(word) == text.length && memcmp(text.start, word, text.length) == 0;
}

bool span_is(span text, const char *word)
{
    return strlen(word) == text.length && strncasecmp(text.start, word, text.length) == 0;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

span trim(span text)
{
    while (text.length > 0 && is_blank(text.start[text.length - 1])) {
        text.length--;
    }
    for (; text.length > 0 && is_blank(*text.start); text.length--) {
        text.start++;
    }
    return text;
}

span take_piece(span *rest, char separator)
{
    const char *end = memchr(rest->start, separator, rest->length);
    const span piece = {rest->start, end ? (size_t)(end - rest->start) : rest->length};
    *rest = end ? (span){end + 1, rest->length - piece.length - 1} : (span){NULL, 0};
    return piece;
}

bool starts_with_spreadsheet_error(span line)
{
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#NAME?", "#NULL!",
                                         "#NUM!", "#REF!",   "#VALUE!"};
    for (size_t i = 0; i < sizeof errors / sizeof errors[0]; i++) {
        const size_t length = strlen(errors[i]);
        if (line.length >= length && memcmp(line.start, errors[i], length) == 0) {
            return true;
        }
    }
    return false;
}

bool is_comment(span line)
{
    line = trim(line);
    if (line.length > 0 && strchr("#%", *line.start)) {
        return !starts_with_spreadsheet_error(line);
    }
    return line.length > 1 && memcmp(line.start, "//", 2) == 0;
}

bool is_missing(span cell)
{
    return cell.length == 0 || span_is(cell, "NA") || span_is(cell, "N/A") ||
           span_is(cell, "#N/A") || span_is(cell, "null");
}
