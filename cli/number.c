#include "number.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 400,  /* the largest double has 309 digits before its point */
    MOST_EXACT_DIGITS = 19 /* any so many fit in 64 bits */
};

typedef struct {
    const char *at, *end;
} cursor;

static bool take(cursor *text, char c)
{
    const bool found = text->at < text->end && *text->at == c;
    text->at += found;
    return found;
}

static bool take_minus(cursor *text)
{
    if (text->end - text->at > 3 && memcmp(text->at, "\xE2\x88\x92", 3) == 0) { /* U+2212 */
        text->at += 3;
        return true;
    }
    return !take(text, '+') && take(text, '-');
}

/* Appends a run of digits to `value`, which wraps if they are too many, and counts them. */
static int take_digits(cursor *text, uint64_t *value)
{
    const char *first = text->at;
    for (; text->at < text->end && *text->at >= '0' && *text->at <= '9'; text->at++) {
        *value = *value * 10 + (uint64_t)(*text->at - '0');
    }
    return (int)(text->at - first);
}

/* Clinger's fast path: when the digits and the power of ten are both doubles exactly, one
 * operation rounds correctly. */
static bool scale_exactly(uint64_t digits, int power, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (abs(power) > 22) {
        return false;
    }
    if (digits <= UINT64_C(1) << 53) {
        *value = power < 0 ? (double)digits / powers[-power] : (double)digits * powers[power];
        return true;
    }
#if LDBL_MANT_DIG == 64
    /* So it does in extended precision. Rounding again is right unless that is at a halfway point.
     */
    const long double wide =
        power < 0 ? (long double)digits / powers[-power] : (long double)digits * powers[power];
    *value = (double)(wide * (1 - 2 * LDBL_EPSILON));
    return *value == (double)(wide * (1 + 2 * LDBL_EPSILON));
#else
    return false;
#endif
}

bool parse_real(span text, double *value)
{
    if (text.length > LONGEST_NUMBER) {
        return false;
    }
    cursor rest = {text.start, text.start + text.length};
    const bool negative = take_minus(&rest);
    const char *const unsigned_start = rest.at;
    uint64_t digits = 0;
    const int whole = take_digits(&rest, &digits);
    const int decimals = take(&rest, '.') ? take_digits(&rest, &digits) : 0;
    const bool has_exponent = take(&rest, 'e') || take(&rest, 'E');
    const int direction = has_exponent && take_minus(&rest) ? -1 : 1;
    uint64_t exponent = 0;
    const int exponent_digits = take_digits(&rest, &exponent);
    if (whole + decimals == 0 || has_exponent != (exponent_digits > 0) || rest.at != rest.end) {
        return false;
    }
    if (whole + decimals <= MOST_EXACT_DIGITS && exponent_digits <= 3 &&
        scale_exactly(digits, direction * (int)exponent - decimals, value)) {
        *value = negative ? -*value : *value;
        return true;
    }
    char copy[LONGEST_NUMBER + 1];
    size_t length = 0;
    for (const char *c = unsigned_start; c < rest.end; c++) {
        copy[length] = (char)(*c == '\x92' ? '-' : *c);
        length += *c != '\xE2' && *c != '\x88';
    }
    copy[length] = '\0';
    *value = negative ? -strtod(copy, NULL) : strtod(copy, NULL);
    return true;
}

void write_real(FILE *out, double value)
{
    char text[32];
    double read_back = 0;
    (void)snprintf(text, sizeof text, "%.15g", value);
    if (!parse_real(span_of(text), &read_back) || read_back != value) {
        (void)snprintf(text, sizeof text, "%.17g", value);
    }
    (void)fputs(text, out);
}

bool parse_real_with_comma(span text, double *value)
{
    char copy[LONGEST_NUMBER];
    const char *comma = text.length <= sizeof copy ? memchr(text.start, ',', text.length) : NULL;
    if (comma) {
        memcpy(copy, text.start, text.length);
        copy[comma - text.start] = '.';
    }
    return comma && parse_real((span){copy, text.length}, value);
}
