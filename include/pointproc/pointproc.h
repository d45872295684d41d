/* pointproc: finds structure in point patterns buried in clutter.
 *
 * Rules that hold for every function:
 * - The library never prints, exits or aborts, and keeps no global state.
 * - A function that can fail returns a pp_status and takes a pp_error last, which may be NULL.
 * - Outputs are written exactly when the status is PP_OK.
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
#include <pointproc/saved.h>
#include <pointproc/simulate.h>
#include <pointproc/window.h>

#endif
