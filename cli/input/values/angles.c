#include "input/values/angles.h"

#include "input/values/scan.h"
#include "number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { ANGLE_PARTS = 3, MOST_MARKS = 7 };

/* What may follow degrees, minutes and seconds. The single high bytes are Windows-1252. */
static const char *const marks[ANGLE_PARTS][MOST_MARKS] = {
    {"°", "º", "˚", "\xB0", "\xBA", "d", ":"},
    {"'", "′", "’", "\x92", "m", ":"},
    {"\"", "''", "″", "”", "\x94"},
};

static bool take_mark(span *text, size_t part)
{
    for (size_t i = 0; i < MOST_MARKS && marks[part][i]; i++) {
        if (take_prefix(text, marks[part][i])) {
            return true;
        }
    }
    return false;
}

static char take_compass(span *text)
{
    *text = trim(*text);
    const char *letter = text->start;
    if (!take_one_of(text, "NSEWnsew")) {
        return 0;
    }
    *text = trim(*text);
    return (char)toupper((unsigned char)*letter);
}

/* Only the last part may have decimals. Four digits or more would be degrees and minutes run
 * together, as in 00130.5E. */
static bool take_parts(span *text, double *degrees)
{
    const char *seconds_letter = "";
    bool whole = true;
    size_t part = 0;
    for (; part < ANGLE_PARTS && count_digits(*text) > 0; part++) {
        const span digits = take_run_of(text, "0123456789.,");
        double value = 0;
        if (!whole || count_digits(digits) > 3 ||
            !(parse_real(digits, &value) || parse_real_with_comma(digits, &value)) ||
            value > (part == 0 ? 360 : 60)) {
            return false;
        }
        whole = count_digits(digits) == digits.length;
        *degrees += value / pow(60, (double)part);
        *text = trim(*text);
        if (text->length > 0 && toupper((unsigned char)*text->start) == 'M') {
            seconds_letter = *text->start == 'm' ? "s" : "S";
        }
        (void)take_mark(text, part);
        *text = trim(*text);
    }
    if (part == ANGLE_PARTS) { /* after an m, an s is for seconds, and not for south */
        (void)take_one_of(text, seconds_letter);
    }
    return part > 0;
}

bool parse_angle(span text, angle *out)
{
    *out = (angle){.compass = take_compass(&text)};
    const bool negative = take_one_of(&text, "-") || take_prefix(&text, "−");
    (void)take_one_of(&text, "+");
    if (!take_parts(&text, &out->degrees)) {
        return false;
    }
    if (!out->compass) {
        out->compass = take_compass(&text);
    }
    if (negative || out->compass == 'S' || out->compass == 'W') {
        out->degrees = -out->degrees;
    }
    return text.length == 0 && !(negative && out->compass);
}

bool is_plainly_angle(span text)
{
    angle found;
    if (!parse_angle(text, &found)) {
        return false;
    }
    if (contains(text, "\xB0")) { /* the degree sign ends in this byte in either encoding */
        return true;
    }
    const bool decimals = contains(text, ".");
    const bool spaced = contains(text, " ");
    return found.compass ? decimals || spaced || contains(text, ":") : decimals && spaced;
}
