#include "input/rings.h"

#include <stdlib.h>

outcome rings_add(rings *self, double x, double y)
{
    /* The arrays are allocated at their limits, since pages that are never written cost nothing. */
    if (!self->coords) {
        self->coords = calloc(2 * MOST_VERTICES, sizeof *self->coords);
    }
    if (!self->sizes) {
        self->sizes = calloc(MOST_RINGS, sizeof *self->sizes);
    }
    if (!self->coords || !self->sizes) {
        return FAIL_MEMORY();
    }
    if (self->vertices == MOST_VERTICES || self->count == MOST_RINGS) {
        return FAIL(BAD_DATA,
                    "the window is past the limit of %d rings or %d vertices: simplify it",
                    MOST_RINGS, MOST_VERTICES);
    }
    self->coords[2 * self->vertices] = x;
    self->coords[2 * self->vertices++ + 1] = y;
    self->sizes[self->count]++;
    return DONE;
}

void rings_close(rings *self)
{
    if (self->sizes && self->count < MOST_RINGS && self->sizes[self->count] > 0) {
        self->count++;
    }
}

void rings_release(rings *self)
{
    free(self->coords);
    free(self->sizes);
    *self = (rings){0};
}
