/* The inside of a result, and how an estimator fills one. */
#ifndef PP_HANDLES_RESULT_H
#define PP_HANDLES_RESULT_H

#include "handles/dataset.h"
#include "handles/model.h"
#include "handles/shape.h"
#include "runtime/arena.h"

#include <pointproc/result.h>

/* Warnings have fixed room, so that giving one cannot fail. Each may be three lines long. */
enum { PP_MAX_WARNINGS = 8, PP_WARNING_SIZE = 320 };

typedef struct {
    void *items; /* int64_t, double or const char *, by the field's type */
    size_t count, rank;
    size_t extents[PP_MAX_RANK];
} pp_array;

struct pp_result {
    pp_model model; /* a copy of the method and settings that made it */
    size_t rows, dim;
    pp_window *window; /* held; NULL if the method needed none */
    pp_array *arrays;  /* in the order of the method's fields, and then an empty one */
    char warnings[PP_MAX_WARNINGS][PP_WARNING_SIZE];
    size_t warning_count;
    const char *note;          /* that it was saved with, or NULL */
    pp_mistakes *own_mistakes; /* NULL if the model's belong to another result */
    pp_arena memory;           /* holds this struct too */
};

/* The size of an extent named in the fields' shapes. */
typedef struct {
    const char *name;
    size_t size;
} pp_extent;

/* An empty result, or NULL if there is no memory. If `model` is another result's copy, the two
 * share a record of mistakes, and the other must outlive this one. */
pp_result *pp_result_create(const pp_model *model, size_t rows, size_t dim);

/* Gives every field zeroed storage of its shape. `extents` ends with a NULL name. It is an
 * internal error to give an extent that no field has, or to omit one that is not among the method's
 * optional_extents. */
pp_status pp_result_allocate(pp_result *result, const pp_extent *extents, pp_error *err);

/* Does so anew for the fields whose first extent is one of these. */
pp_status pp_result_extend(pp_result *result, const pp_extent *extents, pp_error *err);

/* A field's storage. Texts must outlive the result. A name that is not in the method's table, or a
 * field of another type, is noted as a mistake; see mistakes.h. */
pp_array *pp_result_array(const pp_result *result, const char *field);
int64_t *pp_result_ints(const pp_result *result, const char *field);
double *pp_result_reals(const pp_result *result, const char *field);
const char **pp_result_texts(const pp_result *result, const char *field);

/* Adds a sentence to the field `warnings`, before or after allocation. */
void pp_result_warn(pp_result *result, const char *format, ...) PP_PRINTF(2, 3);

/* Fills the common fields, and fails rather than let a NaN or an infinity reach the caller. An
 * estimator writes per-point values in the order of the points in use; if `data` is not NULL, this
 * moves them to their rows. */
pp_status pp_result_seal(pp_result *result, const pp_dataset *data, pp_error *err);

/* Gives `array` no items, but the shape that the field must have to agree with those that are
 * there. An extent that none of them has is 0. False if the count would overflow. */
bool pp_result_expected_array(const pp_result *result, const pp_field *field, pp_array *array);

/* Whether every field is there, and every extent has one size wherever it is named. */
bool pp_result_is_well_shaped(const pp_result *result);

/* Whether the values of the field `sizes` are in range, and sum to the first extent of `whole`. */
bool pp_result_divides(const pp_result *result, const char *sizes, int64_t least, int64_t most,
                       const char *whole);

/* The rule behind every `label`: an impossible point is clutter even at a threshold of 0. */
static inline bool pp_is_detected(double probability, double threshold)
{
    return probability >= threshold && probability > 0;
}

#endif
