#include "input/units.h"

#include "input/values/scan.h"

#include <ctype.h>
#include <string.h>

static const struct {
    double metres;
    const char *symbol, *spellings;
} units[] = {
    {UNIT_KM, "km", "km kilometres kilometers"},
    {UNIT_METRE, "m", "m metres meters metre meter"},
    {0.3048, "ft", "ft feet"},
    {1e-2, "cm", "cm"},
    {1e-3, "mm", "mm"},
    {1e-6, "um", "um µm μm"}, /* the micro sign and the Greek letter */
    {1e-9, "nm", "nm"},
};

enum { UNIT_COUNT = sizeof units / sizeof units[0] };

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) || (unsigned char)c >= 0x80;
}

/* Words part at anything but a letter, and where a capital follows a small letter. A power, as in
 * km2, km^2 or km², is not part of a word. */
static span last_word(const char *name)
{
    const char *squared = strstr(name, "²");
    size_t end = squared ? (size_t)(squared - name) : strlen(name);
    while (end > 0 && !is_letter(name[end - 1])) {
        end--;
    }
    size_t start = end;
    while (start > 0 && is_letter(name[start - 1])) {
        start--;
        if (start > 0 && isupper((unsigned char)name[start]) &&
            islower((unsigned char)name[start - 1])) {
            break;
        }
    }
    return (span){name + start, end - start};
}

measure_name measure_name_of(const char *name)
{
    measure_name self = {.unit = UNIT_UNSTATED};
    const span word = last_word(name);
    if (word.start > name) {
        for (size_t i = 0; i < UNIT_COUNT; i++) {
            if (is_among(word, units[i].spellings)) {
                self.unit = units[i].metres;
            }
        }
        self.in_degrees = is_among(word, "deg degrees");
    }
    const bool has_unit = self.unit != UNIT_UNSTATED || self.in_degrees;
    const char *end = has_unit ? word.start : name + strlen(name);
    size_t length = 0;
    for (const char *c = name; c < end && length + 1 < sizeof self.stem; c++) {
        if (isalnum((unsigned char)*c)) {
            self.stem[length++] = (char)tolower((unsigned char)*c);
        }
    }
    return self;
}

double unit_of_column(const columns *input, size_t column)
{
    const char *name = input->names[column];
    if (strcmp(input->format, "hypoDD") == 0) {
        const bool relative = strstr(name, "offset_") || strstr(name, "error_");
        return relative ? UNIT_METRE : UNIT_KM;
    }
    if (span_is(span_of(name), "depthkm")) {
        return UNIT_KM;
    }
    if (span_is(span_of(name), "depthm")) {
        return UNIT_METRE;
    }
    return measure_name_of(name).unit;
}

const char *unit_symbol(double unit)
{
    for (size_t i = 0; i < UNIT_COUNT; i++) {
        if (units[i].metres == unit) {
            return units[i].symbol;
        }
    }
    return NULL;
}
