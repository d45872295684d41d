/* A record of what has been drawn where in a panel, so that numbers go where they hide least. */
#ifndef CLI_PLOT_PARTS_INK_H
#define CLI_PLOT_PARTS_INK_H

#include "plot/canvas.h"
#include "plot/parts/scene.h"

typedef struct {
    double left, top, width, height;
} box;

typedef struct {
    panel frame;
    int columns, rows;
    size_t *owners;      /* owned; for each small cell, what was last drawn there */
    size_t fewest_cells; /* that a part must cover to be numbered; at first 1 */
} ink_record;

/* On success, ink_close must follow. */
outcome ink_open(const panel *frame, ink_record *out);
void ink_close(ink_record *self);

void ink_mark(ink_record *self, double x, double y, const part *owner);

/* A line with no owner is a guide, such as that of a section. */
void ink_mark_line(ink_record *self, const double *from, const double *to, const part *owner);

/* No number may touch this box. */
void ink_reserve(ink_record *self, box taken);

/* How much text in this box would hide. Infinite if it leaves the frame or touches other text. */
double ink_hidden_by(const ink_record *self, box cover);

/* Numbers each listed part that can be seen, beside it and with a line to it. */
void ink_number_parts(ink_record *self, const scene *of);

#endif
