/* Dividing features into parts, and measuring those. */
#ifndef PP_ESTIMATORS_DETECT_PARTS_PARTS_H
#define PP_ESTIMATORS_DETECT_PARTS_PARTS_H

#include "estimators/detect/features/scene.h"
#include "estimators/detect/shapes/curve.h"

typedef enum { PP_SPOT, PP_CURVE, PP_SHEET, PP_REGION } pp_part_kind;

typedef struct {
    pp_part_kind kind;
    uint32_t feature; /* from 1 */
    /* A curve's rough course, from which its fit starts: a run of the division's waypoints. */
    size_t first_waypoint, waypoint_count;
    bool closed;
    bool is_zone; /* a sheet that was merged from many */
    double centre[PP_SPACE];
    pp_estimate strike, dip; /* in degrees */
    pp_estimate length, width, thickness;
    size_t trace_size, outline_size;
} pp_part;

typedef struct {
    double coords[PP_SPACE];
} pp_place;

static inline pp_place pp_place_at(const double *point)
{
    return (pp_place){{point[0], point[1], point[2]}};
}

typedef struct {
    uint32_t corners[3], part;
} pp_facet;

/* A piece's `part` is its index among `parts`, from 1. */
typedef struct {
    pp_scene *scene;
    pp_list parts;
    pp_list waypoints, trace_points, outline_points, mesh_points; /* of pp_place */
    pp_list facets;
} pp_division;

static inline pp_part *pp_division_parts(const pp_division *division)
{
    return division->parts.items;
}

/* Gives every piece of a feature a part. Features that one curve or sheet runs through become one.
 * This comes before the features are judged. */
pp_status pp_divide_into_parts(pp_scene *scene, pp_division *division);

/* Drops the parts of features that were not reported, numbers the others by feature and then by
 * falling size, and fits their geometry. */
pp_status pp_measure_parts(pp_division *division);

/* Appends a part that is a curve with this rough course. Test the scene's memory afterwards. */
void pp_add_curve_part(pp_division *division, const pp_curve *course);

pp_curve pp_course_of(const pp_division *division, const pp_part *part);

/* Each takes pieces that have no part yet. Test the scene's memory afterwards. */
pp_status pp_link_sheets(pp_division *division);
pp_status pp_link_curves(pp_division *division);

/* Comes after pp_link_sheets. Makes one sheet of the sheets and pieces that fill a slab, which
 * leaves some parts with no piece. */
pp_status pp_merge_zones(pp_division *division);

/* The angle between two lines, given by unit vectors. */
double pp_acute_angle(const double *a, const double *b, size_t dim);

#endif
