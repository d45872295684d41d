/* From longitude and latitude to a plane, and back. */
#ifndef POINTPROC_PROJECTION_H
#define POINTPROC_PROJECTION_H

#include <pointproc/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Lambert's azimuthal equal-area projection. x runs east and y north at its centre. It never
 * changes once made, and any thread may use it.
 *
 * Places are a longitude and then a latitude, in degrees, one after another. A function that takes
 * them fails with PP_BAD_DATA if a latitude is not from -90 to 90 or a longitude from -360 to 360;
 * err->index is the place. Over 2,000,000,000 places or points are PP_LIMIT_EXCEEDED. */
typedef struct pp_projection pp_projection;

/* Centres a projection on the mean direction of n places, at least one. With a `radius` of 0 the
 * globe is WGS 84 and the plane is in km. Otherwise it is a sphere of that radius, in any unit.
 * Release it with pp_projection_destroy. */
PP_API pp_status pp_projection_create(const double *places, size_t n, double radius,
                                      pp_projection **out, pp_error *err);

/* Releases a projection. NULL is fine. */
PP_API void pp_projection_destroy(pp_projection *projection);

/* These write 2 n numbers to the caller's `out`, which may be the input. Longitudes come back from
 * -180 to 180. A point beyond the image of the globe comes back as the centre's antipode. */
PP_API pp_status pp_projection_forward(const pp_projection *projection, const double *places,
                                       size_t n, double *out, pp_error *err);
PP_API pp_status pp_projection_inverse(const pp_projection *projection, const double *points,
                                       size_t n, double *out, pp_error *err);

/* Copies the place, as it was recorded, from which `projection` made each row of the dataset.
 * `east` and `north` are the coordinates that it made, counting from 0; east must come first.
 * Places are rounded in degrees, and their grid cannot be seen in the plane, where it passes for
 * structure. With the places, every method finds that rounding and allows for it. The projection is
 * copied too. NULL for `places` removes them.
 *
 * PP_INVALID_ARGUMENT: `rows` is not the dataset's, or it has no such coordinates. PP_BAD_DATA: a
 * row in use has no valid place, or is one of a sample that is checked and is not the projection of
 * its place (err->index is the row). */
PP_API pp_status pp_dataset_set_places(pp_dataset *data, const double *places, size_t rows,
                                       const pp_projection *projection, size_t east, size_t north,
                                       pp_error *err);

/* Turns a direction at a point of the plane, in degrees from y towards x, into the bearing on the
 * ground, in degrees east of true north. The result is within 180 of `direction`. 0 for NULL. */
PP_API double pp_projection_bearing(const pp_projection *projection, const double *point,
                                    double direction);

/* The ratio of the axes of a small circle's image at that point: 1 at the centre, 1.07 at 30
 * degrees from it and 2 at 90. 0 for NULL. */
PP_API double pp_projection_distortion(const pp_projection *projection, const double *point);

/* Copies a field of reals from the result of a fit to projected points, and puts it back on the
 * globe. The caller's `values` has room for `capacity` numbers, and gets as many as the field has.
 * `east` and `north` are the coordinates of the fit that the projection made, counting from 0; east
 * must come first. Longitudes run for 360 degrees from `least_longitude`, which is usually -180, or
 * 0 for right ascension. The field's role says what changes:
 *
 * - In a position, a segment or a hull's vertex, those two coordinates become a longitude and a
 *   latitude. A position that has fewer coordinates than the fit does not change.
 * - A strike becomes degrees east of true north, if east is 0 and north is 1.
 * - The bounds of these change with them.
 * - All else stays in the plane and its units: lengths, covariances, directions, standard errors.
 *
 * PP_UNKNOWN_NAME, PP_WRONG_TYPE: as for pp_result_get_reals. PP_INVALID_ARGUMENT: `capacity` is
 * too small, the fit has no such coordinates, or `least_longitude` is not from -180 to 180. */
PP_API pp_status pp_result_unproject(const pp_result *result, const char *field,
                                     const pp_projection *projection, size_t east, size_t north,
                                     double least_longitude, double *values, size_t capacity,
                                     pp_error *err);

#ifdef __cplusplus
}
#endif

#endif
