/* Filling the fields of a mixture's result, except those per point. */
#ifndef PP_ESTIMATORS_MIXTURE_REPORT_H
#define PP_ESTIMATORS_MIXTURE_REPORT_H

#include "engines/gaussian_search/gaussian_search.h"

extern const char *const pp_family_names[]; /* then "auto", then NULL */

/* Allocates the result and fills it. The chosen fit is sorted by weight on the way. */
pp_status pp_mixture_report(const pp_selection *selection, pp_result *result, pp_error *err);

/* Fills the fields that describe one fit, which `em` has loaded. `order` is as for
 * pp_report_gaussians.
 */
void pp_mixture_report_fit(const pp_constraints *constraints, const pp_fit *fit, const pp_em *em,
                           const size_t *order, pp_result *result);

#endif
