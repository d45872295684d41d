#include "plot/parts/ink.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

/* A cell that holds none of these holds the number of a part. */
#define BLANK ((size_t)0)
#define CLUTTER SIZE_MAX
#define GUIDE (SIZE_MAX - 1)
#define TEXT (SIZE_MAX - 2)

enum {
    CELL_SIDE = 2,     /* in points: about a dot */
    MOST_ANCHORS = 60, /* places on a part that are tried as the end of its line */
    DIRECTIONS = 16,   /* that are tried from each */
    NEIGHBOURHOOD = 3, /* cells around an anchor that the eye takes in with it */
    NUMBER_HEIGHT = 13 /* in points, with a margin */
};

/* Of the line from a part to its number, in points. */
static const double leader_lengths[] = {7, 13, 21, 32, 46};

/* The costs of a place for a number, where hiding one cell of a part costs 1. */
#define CLUTTER_COST 0.25 /* of hiding a cell of clutter */
#define LENGTH_COST 0.12  /* of each point of the line */
#define CROSSING_COST 0.5 /* of each cell of ink that the line crosses */
#define DOUBT_COST 0.25   /* of each cell of another part around the anchor */
#define BULK_GAIN 0.12    /* of each cell of its own part there */

typedef struct {
    double anchor[2], end[2]; /* of the line */
    box text;
    double cost;
} placement;

outcome ink_open(const panel *frame, ink_record *out)
{
    *out = (ink_record){*frame, (int)(frame->width / CELL_SIDE) + 1,
                        (int)(frame->height / CELL_SIDE) + 1, NULL, 1};
    out->owners = calloc((size_t)out->columns * (size_t)out->rows, sizeof *out->owners);
    return out->owners ? DONE : FAIL_MEMORY();
}

void ink_close(ink_record *self)
{
    free(self->owners);
}

/* NULL outside the frame. */
static size_t *cell_at(const ink_record *self, double x, double y)
{
    if (!panel_holds(&self->frame, x, y, 0)) {
        return NULL;
    }
    const int column = (int)((x - self->frame.left) / CELL_SIDE);
    const int row = (int)((y - self->frame.top) / CELL_SIDE);
    return &self->owners[row * self->columns + column];
}

static size_t owner_at(const ink_record *self, double x, double y)
{
    const size_t *cell = cell_at(self, x, y);
    return cell ? *cell : BLANK;
}

static bool is_part(size_t owner)
{
    return owner != BLANK && owner < TEXT;
}

static void mark(ink_record *self, double x, double y, size_t owner)
{
    size_t *cell = cell_at(self, x, y);
    if (cell && *cell != TEXT && !(owner == GUIDE && is_part(*cell))) {
        *cell = owner;
    }
}

void ink_mark(ink_record *self, double x, double y, const part *owner)
{
    mark(self, x, y, owner->number > 0 ? owner->number : CLUTTER);
}

static void mark_line(ink_record *self, const double *from, const double *to, size_t owner)
{
    const int steps = (int)hypot(to[0] - from[0], to[1] - from[1]) + 1;
    for (int i = 0; i <= steps; i++) {
        mark(self, from[0] + (to[0] - from[0]) * i / steps, from[1] + (to[1] - from[1]) * i / steps,
             owner);
    }
}

void ink_mark_line(ink_record *self, const double *from, const double *to, const part *owner)
{
    mark_line(self, from, to, owner ? owner->number : GUIDE);
}

void ink_reserve(ink_record *self, box taken)
{
    for (int row = 0; row <= (int)ceil(taken.height); row++) {
        const double y = taken.top + row;
        mark_line(self, (double[]){taken.left, y}, (double[]){taken.left + taken.width, y}, TEXT);
    }
}

static double cost_of_hiding(size_t owner)
{
    if (owner == TEXT) {
        return INFINITY;
    }
    return owner == CLUTTER ? CLUTTER_COST : owner != BLANK;
}

double ink_hidden_by(const ink_record *self, box cover)
{
    if (!panel_holds(&self->frame, cover.left, cover.top, 1) ||
        !panel_holds(&self->frame, cover.left + cover.width, cover.top + cover.height, 1)) {
        return INFINITY;
    }
    double cost = 0;
    for (int down = 0; down < cover.height + CELL_SIDE; down += CELL_SIDE) {
        for (int across = 0; across < cover.width + CELL_SIDE; across += CELL_SIDE) {
            cost += cost_of_hiding(owner_at(self, cover.left + across, cover.top + down));
        }
    }
    return cost;
}

/* A line should end where the part is thick, and where no other part could be meant. */
static double cost_of_anchor(const ink_record *self, const double *anchor, size_t number)
{
    double cost = 0;
    for (int down = -NEIGHBOURHOOD; down <= NEIGHBOURHOOD; down++) {
        for (int across = -NEIGHBOURHOOD; across <= NEIGHBOURHOOD; across++) {
            const size_t owner =
                owner_at(self, anchor[0] + across * CELL_SIDE, anchor[1] + down * CELL_SIDE);
            cost += owner == number ? -BULK_GAIN : DOUBT_COST * is_part(owner);
        }
    }
    return cost;
}

/* The text lies beyond the end of the line, and touches it. */
static placement place_towards(const ink_record *self, const double *anchor, double angle,
                               double length, double width)
{
    const double x = cos(angle);
    const double y = sin(angle);
    const double beyond = length + 1 / fmax(2 * fabs(x) / width, 2 * fabs(y) / NUMBER_HEIGHT);
    placement tried = {{anchor[0], anchor[1]},
                       {anchor[0] + length * x, anchor[1] + length * y},
                       {anchor[0] + beyond * x - width / 2,
                        anchor[1] + beyond * y - NUMBER_HEIGHT / 2.0, width, NUMBER_HEIGHT},
                       LENGTH_COST * length};
    tried.cost += ink_hidden_by(self, tried.text);
    for (int step = CELL_SIDE; step < length; step += CELL_SIDE) {
        const size_t owner = owner_at(self, anchor[0] + step * x, anchor[1] + step * y);
        tried.cost += CROSSING_COST * cost_of_hiding(owner);
    }
    return tried;
}

static void try_anchor(const ink_record *self, int cell, double width, placement *best)
{
    const int row = cell / self->columns;
    const double anchor[2] = {self->frame.left + (cell % self->columns + 0.5) * CELL_SIDE,
                              self->frame.top + (row + 0.5) * CELL_SIDE};
    const double own_cost = cost_of_anchor(self, anchor, self->owners[cell]);
    for (size_t i = 0; i < sizeof leader_lengths / sizeof *leader_lengths; i++) {
        for (int turn = 0; turn < DIRECTIONS; turn++) {
            placement tried =
                place_towards(self, anchor, 2 * M_PI * turn / DIRECTIONS, leader_lengths[i], width);
            tried.cost += own_cost;
            if (tried.cost < best->cost) {
                *best = tried;
            }
        }
    }
}

/* Its cost is infinite if there is no place. */
static placement find_place(const ink_record *self, const part *of, double width)
{
    size_t count = 0;
    for (int cell = 0; cell < self->columns * self->rows; cell++) {
        count += self->owners[cell] == of->number;
    }
    placement best = {.cost = INFINITY};
    if (count < self->fewest_cells) {
        return best;
    }
    size_t seen = 0;
    for (int cell = 0; cell < self->columns * self->rows; cell++) {
        if (self->owners[cell] == of->number && seen++ % (count / MOST_ANCHORS + 1) == 0) {
            try_anchor(self, cell, width, &best);
        }
    }
    return best;
}

static void draw_number(ink_record *self, const part *of)
{
    cairo_t *pen = self->frame.pen;
    char text[24];
    (void)snprintf(text, sizeof text, "%zu", of->number);
    const placement best = find_place(self, of, width_of_text(pen, text) + 4);
    if (isinf(best.cost)) {
        return;
    }
    cairo_set_source_rgba(pen, 1, 1, 1, 0.75);
    cairo_rectangle(pen, best.text.left, best.text.top, best.text.width, best.text.height);
    cairo_fill(pen);
    draw_coloured_text(pen, best.text.left + best.text.width / 2,
                       best.text.top + best.text.height / 2, 0.5, darker(of->ink), text);
    cairo_set_line_width(pen, 0.6);
    draw_segment(pen, best.anchor[0], best.anchor[1], best.end[0], best.end[1]);
    mark_line(self, best.anchor, best.end, TEXT);
    ink_reserve(self, best.text);
}

void ink_number_parts(ink_record *self, const scene *of)
{
    cairo_save(self->frame.pen);
    use_font(self->frame.pen, 11, true);
    for (size_t k = 0; k < of->listed_count; k++) {
        draw_number(self, &of->parts[k]);
    }
    cairo_restore(self->frame.pen);
}
