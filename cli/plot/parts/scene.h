/* What the figure of detect shows: the parts, largest first, and the clutter. */
#ifndef CLI_PLOT_PARTS_SCENE_H
#define CLI_PLOT_PARTS_SCENE_H

#include "field.h"
#include "input/loaded.h"
#include "plot/colour.h"

enum { MOST_LISTED_PARTS = 12 }; /* in the key and numbered on the map: more would crowd both */

typedef struct {
    const double *at;
    size_t count;
} vertices;

/* Its geometry is in the plane of the fit. */
typedef struct {
    size_t number; /* from 1, as in the report; 0 for the clutter */
    size_t *rows, count;
    colour ink;
    const double *centre;
    double strike, dip;      /* in radians */
    vertices trace, outline; /* a curve has the first, and a sheet the second */
} part;

typedef struct {
    const loaded *source;
    const view *shown; /* with strikes from true north */
    size_t dim;
    size_t true_axes; /* how many of the first axes share a unit */
    part clutter;
    part *parts; /* owned */
    size_t part_count, listed_count;
    size_t *rows;        /* owned; those of the clutter and of each part */
    double bounds[3][2]; /* of every part, and of the clutter but for its remote points */
    size_t remote_count;
} scene;

/* The result must have a part. Call scene_release whatever the outcome. */
outcome scene_make(const loaded *source, const view *shown, scene *out);
void scene_release(scene *self);

const double *scene_point(const scene *self, size_t row);
bool scene_holds(const scene *self, const double *point);
double scene_extent(const scene *self, size_t axis);

/* The part's value in a field of reals, as the report gives it. */
double scene_measure(const scene *self, const part *of, const char *name);

#endif
