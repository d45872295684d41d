#include "input/columns.h"

#include "input/text.h"
#include "input/values/scan.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

outcome columns_add(columns *self, span name)
{
    if (self->count == MOST_CELLS) {
        return FAIL(BAD_DATA,
                    "the file has more than the limit of %d columns; keep only those needed",
                    MOST_CELLS);
    }
    if (!self->names) {
        self->names = calloc(MOST_CELLS, sizeof *self->names);
    }
    char *copy = self->names ? text_copy(name) : NULL;
    if (!copy) {
        return FAIL_MEMORY();
    }
    self->names[self->count++] = copy;
    return DONE;
}

outcome columns_add_all(columns *self, const char *names)
{
    for (span rest = span_of(names); rest.start;) {
        TRY(columns_add(self, take_piece(&rest, ' ')));
    }
    return DONE;
}

void columns_release(columns *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->names[i]);
    }
    free((void *)self->names);
}

size_t columns_named(const columns *self, span name, size_t *index)
{
    size_t matches = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (span_is(name, self->names[i])) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

size_t columns_meaning(const columns *self, role meaning, size_t *index)
{
    size_t matches = 0;
    for (size_t i = 0; i < self->count && meaning != NO_ROLE; i++) {
        if (role_of(span_of(self->names[i])) == meaning) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

bool columns_find(const columns *self, span name, size_t *index)
{
    const role meaning = role_of(name);
    if (self->has_positions && (meaning == ROLE_LONGITUDE || meaning == ROLE_LATITUDE)) {
        *index = meaning == ROLE_LATITUDE;
        return true;
    }
    const size_t alike = columns_named(self, name, index);
    size_t exact = 0;
    for (size_t i = 0; i < self->count && alike > 1; i++) {
        if (span_equals(name, self->names[i])) {
            *index = i;
            exact++;
        }
    }
    double number = 0;
    span digits = name;
    (void)take_prefix(&digits, "column_");
    if (alike != 1 && parse_real(digits, &number) && number >= 1 && number <= (double)self->count &&
        number == floor(number)) {
        *index = (size_t)number - 1;
        return true;
    }
    return alike == 1 || exact == 1 || (alike == 0 && columns_meaning(self, meaning, index) == 1);
}

column_list columns_list(const columns *self)
{
    column_list list = {""};
    size_t used = 0;
    for (size_t i = 0; i < self->count && used < sizeof list.text; i++) {
        used += (size_t)snprintf(list.text + used, sizeof list.text - used, "%s%zu '%.40s'",
                                 i ? ", " : "", i + 1, self->names[i]);
    }
    return list;
}
