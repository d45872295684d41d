/* The rings of a polygon, as a file gives them. */
#ifndef CLI_INPUT_RINGS_H
#define CLI_INPUT_RINGS_H

#include "complain.h"

#include <stdbool.h>

enum { MOST_VERTICES = 1000000, MOST_RINGS = 10000 }; /* the library's limits */

/* Starts as {0}. Call rings_release whatever the outcome. */
typedef struct {
    double *coords;
    size_t *sizes;
    size_t vertices, count;
} rings;

/* Adds a vertex to the ring that is open, which rings_close ends. */
outcome rings_add(rings *self, double x, double y);
void rings_close(rings *self);
void rings_release(rings *self);

#endif
