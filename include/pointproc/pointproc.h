/* pointproc: finds structure in point patterns buried in clutter.
 *
 * Rules that hold for every function:
 * - The library never prints, exits or aborts, and keeps no global state.
 * - A function that can fail returns a pp_status and takes a pp_error last, which may be NULL.
 * - Any such function may fail with PP_INVALID_ARGUMENT for a NULL that its comment does not allow,
 *   and with PP_OUT_OF_MEMORY. One that takes a pp_control may return PP_CANCELLED.
 * - Handles and single values are written exactly when the status is PP_OK. After a failure the
 *   contents of an array that the caller gave are unspecified.
 * - What the caller passes stays the caller's, and is not used once the call has returned.
 * - Any number of threads may use a handle at once through const pointers. A function that takes
 *   a non-const handle needs it to itself, unless its comment says otherwise.
 */
#ifndef POINTPROC_POINTPROC_H
#define POINTPROC_POINTPROC_H

#include <pointproc/base.h>
#include <pointproc/control.h>
#include <pointproc/dataset.h>
#include <pointproc/method.h>
#include <pointproc/model.h>
#include <pointproc/projection.h>
#include <pointproc/result.h>
#include <pointproc/role.h>
#include <pointproc/saved.h>
#include <pointproc/simulate.h>
#include <pointproc/window.h>

#endif
