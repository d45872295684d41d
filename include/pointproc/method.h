/* Listing the methods, with their options, fields and predictions. */
#ifndef POINTPROC_METHOD_H
#define POINTPROC_METHOD_H

#include <pointproc/base.h>
#include <pointproc/role.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Descriptions are constants: they and their strings are never released, and any thread may read
 * them. Each pp_..._at function returns NULL past the end of its list. Given NULL, the other
 * functions return NULL or 0. */
typedef struct pp_method pp_method;
typedef struct pp_option pp_option;
typedef struct pp_field pp_field;

typedef int32_t pp_type;

#define PP_TYPE_INT 1
#define PP_TYPE_REAL 2
#define PP_TYPE_TEXT 3
#define PP_TYPE_FLAG 4  /* an integer that is 0 or 1 */
#define PP_TYPE_REALS 5 /* an option that takes a list of reals, each within its range */

PP_API const pp_method *pp_method_at(size_t index);

/* Looks a method up by name. PP_UNKNOWN_NAME: there is none; the message offers the nearest. */
PP_API pp_status pp_method_find(const char *name, const pp_method **out, pp_error *err);

PP_API const char *pp_method_name(const pp_method *method);
PP_API const char *pp_method_help(const pp_method *method);
PP_API const pp_option *pp_method_option_at(const pp_method *method, size_t index);
PP_API const pp_field *pp_method_field_at(const pp_method *method, size_t index);

/* The quantities that pp_result_predict offers, each described as a per-point field. An integer one
 * comes as whole doubles. */
PP_API const pp_field *pp_method_prediction_at(const pp_method *method, size_t index);

/* Looks an option up by name. PP_UNKNOWN_NAME: there is none; the message offers the nearest. */
PP_API pp_status pp_method_find_option(const pp_method *method, const char *name,
                                       const pp_option **out, pp_error *err);

/* Looks a field of the results up by name, in the same way. */
PP_API pp_status pp_method_find_field(const pp_method *method, const char *name,
                                      const pp_field **out, pp_error *err);

PP_API const char *pp_option_name(const pp_option *option);
PP_API const char *pp_option_help(const pp_option *option);
PP_API pp_type pp_option_type(const pp_option *option);

/* 1 if the default comes from the data, so that pp_option_default means nothing; otherwise 0. */
PP_API int32_t pp_option_is_automatic(const pp_option *option);

/* The default and the inclusive range of a numeric option. */
PP_API double pp_option_default(const pp_option *option);
PP_API double pp_option_minimum(const pp_option *option);
PP_API double pp_option_maximum(const pp_option *option);

/* The choices of a text option. The first is its default. */
PP_API const char *pp_option_choice_at(const pp_option *option, size_t index);

PP_API const char *pp_field_name(const pp_field *field);
PP_API const char *pp_field_help(const pp_field *field);
PP_API pp_type pp_field_type(const pp_field *field);

/* What the field's values mean: one of the roles in role.h. */
PP_API pp_role pp_field_role(const pp_field *field);

/* The name of the field that this one's role refers to, or NULL if there is none. The subject of a
 * prediction is another prediction. */
PP_API const char *pp_field_subject(const pp_field *field);

/* The names of a field's extents, such as "features,dim", or "" for one value. The extent "asked"
 * is 1 if an option asked for the field, and otherwise 0. The extent "bulk" is that of a sampler's
 * draws. */
PP_API const char *pp_field_shape(const pp_field *field);

/* 1 if the field's first extent is the rows of the dataset; otherwise 0. */
PP_API int32_t pp_field_is_per_point(const pp_field *field);

/* 1 if the field is too large to print whole, as are those per point and a sampler's draws;
 * otherwise 0. */
PP_API int32_t pp_field_is_bulk(const pp_field *field);

#ifdef __cplusplus
}
#endif

#endif
