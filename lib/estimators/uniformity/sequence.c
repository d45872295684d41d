/* Each point has a key, which says when the sequence reaches it. About a point that is the
 * Euclidean distance in the frame of a round window. In any other it is the greatest distance along
 * an axis, in half sides of the box or of the bounding box. */
#include "estimators/uniformity/sequence.h"

#include "geometry/shapes/overlap.h"
#include "numeric/order.h"
#include "numeric/special.h"

#include <string.h>

static double half_side(const pp_window *window, size_t axis)
{
    return (window->bounds[2 * axis + 1] - window->bounds[2 * axis]) / 2;
}

/* Maps a point to the window's frame, or to that of its bounding box if it has none. */
static void frame_point(const pp_window *window, const double *point, double *framed)
{
    memcpy(framed, point, window->dim * sizeof *point);
    if (window->shape->to_frame) {
        window->shape->to_frame(window, framed);
        return;
    }
    for (size_t j = 0; j < window->dim; j++) {
        framed[j] = (framed[j] - window->bounds[2 * j]) / half_side(window, j) - 1;
    }
}

static double key_of(const pp_sequence *self, const double *origin, const double *point)
{
    const pp_window *window = self->window;
    if (self->kind == PP_FROM_BORDER) {
        return window->shape->depth(window, point);
    }
    if (self->kind == PP_MARGINAL) {
        const double offset = point[self->axis] - window->bounds[2 * self->axis];
        return offset / half_side(window, self->axis) - 1;
    }
    double framed[PP_MAX_DIM];
    frame_point(window, point, framed);
    if (window->shape->form == PP_ROUND) {
        return sqrt(pp_squared_distance(framed, origin, window->dim));
    }
    double greatest = 0;
    for (size_t j = 0; j < window->dim; j++) {
        greatest = pp_max(greatest, fabs(framed[j] - origin[j]));
    }
    return greatest;
}

static double *sorted_keys(const pp_sequence *self, pp_arena *memory, pp_points points,
                           double *origin)
{
    double *keys = PP_NEW(memory, double, points.n);
    if (self->kind == PP_ABOUT_POINT) {
        frame_point(self->window, self->origin, origin);
    }
    for (size_t i = 0; keys && i < points.n; i++) {
        keys[i] = key_of(self, origin, pp_point(points, i));
    }
    pp_sort_reals(keys, keys ? points.n : 0);
    return keys;
}

bool pp_sequence_is_quick(const pp_sequence *sequence)
{
    const pp_window *window = sequence->window;
    const bool tilted = window->shape->form == PP_BOX && !pp_window_is_box(window);
    return window->shape->to_frame && !(tilted && sequence->kind == PP_MARGINAL);
}

bool pp_sequence_is_exact(const pp_sequence *sequence)
{
    const size_t dim = sequence->window->dim;
    return pp_sequence_is_quick(sequence) ||
           (sequence->kind != PP_FROM_BORDER && (dim == 2 || dim == 3));
}

void pp_sequence_prepare(pp_sequence *sequence, pp_arena *memory)
{
    double origin[PP_MAX_DIM] = {0};
    if (sequence->reference.n > 0) {
        sequence->reference_keys = sorted_keys(sequence, memory, sequence->reference, origin);
    }
}

static double framed_share(const pp_sequence *self, const double *origin, double key)
{
    const size_t dim = self->window->dim;
    const bool round = self->window->shape->form == PP_ROUND;
    if (self->kind == PP_FROM_BORDER) {
        return 1 - pow(1 - key, (double)dim);
    }
    if (self->kind == PP_MARGINAL) {
        return round ? pp_ball_cap_share(dim, -key) : (key + 1) / 2;
    }
    if (round) {
        return key > 0 ? pp_ball_share_in_ball(dim, 1, key, sqrt(pp_dot(origin, origin, dim))) : 0;
    }
    double frame[2 * PP_MAX_DIM];
    double cube[2 * PP_MAX_DIM];
    for (size_t j = 0; j < 2 * dim; j++) {
        frame[j] = j % 2 ? 1 : -1;
        cube[j] = origin[j / 2] + frame[j] * key;
    }
    return pp_box_share_in_box(dim, frame, cube);
}

static double clipped_share(const pp_sequence *self, double key, pp_cell *cell)
{
    const pp_window *window = self->window;
    double bounds[6];
    for (size_t j = 0; j < window->dim; j++) {
        const double half = half_side(window, j);
        if (self->kind == PP_ABOUT_POINT) {
            bounds[2 * j] = self->origin[j] - key * half;
            bounds[2 * j + 1] = self->origin[j] + key * half;
        } else {
            /* The slab overhangs the bounding box by a half side, except where the key cuts it. */
            const double half_sides = j == self->axis ? key + 1 : 3;
            bounds[2 * j] = window->bounds[2 * j] - half;
            bounds[2 * j + 1] = window->bounds[2 * j] + half * half_sides;
        }
    }
    pp_cell_reset(cell, bounds, window->centre);
    return window->shape->clip(window, window->centre, cell) / window->volume;
}

double *pp_sequence_shares(const pp_sequence *sequence, pp_arena *memory, pp_points points)
{
    double origin[PP_MAX_DIM] = {0};
    double *values = sorted_keys(sequence, memory, points, origin);
    pp_cell cell = pp_cell_in(memory, points.dim);
    const size_t count = sequence->reference.n;
    for (size_t i = 0; i < points.n && !memory->failed; i++) {
        if (count > 0) {
            const size_t below = pp_count_below(sequence->reference_keys, count, values[i]);
            values[i] = ((double)below + 0.5) / (double)(count + 1);
        } else if (pp_sequence_is_quick(sequence)) {
            values[i] = framed_share(sequence, origin, values[i]);
        } else {
            values[i] = clipped_share(sequence, values[i], &cell);
        }
        values[i] = pp_clamp(values[i], 0, 1);
    }
    return memory->failed ? NULL : values;
}

double pp_kolmogorov_distance(const double *sorted, size_t count)
{
    double greatest = 0;
    for (size_t i = 0; i < count; i++) {
        const double below = sorted[i] - (double)i / (double)count;
        greatest = pp_max(greatest, pp_max(below, 1 / (double)count - below));
    }
    return greatest;
}
