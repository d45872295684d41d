/* What the usual names of columns mean. */
#ifndef CLI_INPUT_NAMES_H
#define CLI_INPUT_NAMES_H

#include "span.h"

typedef enum {
    NO_ROLE,
    ROLE_X,
    ROLE_Y,
    ROLE_LONGITUDE,
    ROLE_LATITUDE,
    ROLE_ASCENSION,
    ROLE_DECLINATION,
    ROLE_DEPTH,
    ROLE_MAGNITUDE,
    ROLE_TIME,
    ROLE_DATE,
    ROLE_YEAR,
    ROLE_MONTH,
    ROLE_DAY,
    ROLE_HOUR,
    ROLE_MINUTE,
    ROLE_SECOND,
    ROLE_DAY_OF_YEAR,
    ROLE_COUNT
} role;

/* The name may be in any case, and may have a unit: "X [nm]", "Depth/km", "lon_deg". */
role role_of(span name);

/* The coordinate that a name such as lat_orig, pickupLongitude or Position X suggests. */
role likely_role_of(span name);

/* Whether a word of the name is among `words`. Words part at anything but a letter, and where a
 * capital follows a small letter. */
bool has_word(span name, const char *words);

/* The word must be in lower case. */
bool is_unit(span word);

static inline bool is_horizontal(role meaning)
{
    return meaning >= ROLE_X && meaning <= ROLE_DECLINATION;
}

#endif
