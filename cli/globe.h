/* Projecting the longitudes and latitudes of a table. */
#ifndef CLI_GLOBE_H
#define CLI_GLOBE_H

#include "load.h"

/* Does so if there are any. `asked` is the value of --projection, or NULL. If `self` has a unit
 * already, it came with a centre from a saved result, and that projection is used. */
outcome globe_project(const char *asked, loaded *self);

#endif
