#include "input/names.h"

#include "input/values/scan.h"

#include <ctype.h>
#include <string.h>

static const char *const spellings[ROLE_COUNT] = {
    [ROLE_X] = "x easting east xcoord pointx posx",
    [ROLE_Y] = "y northing north ycoord pointy posy",
    [ROLE_LONGITUDE] = "longitude lon long lng decimallongitude",
    [ROLE_LATITUDE] = "latitude lat decimallatitude",
    [ROLE_ASCENSION] = "ra raj2000 raicrs",
    [ROLE_DECLINATION] = "dec de decl dej2000 decj2000 deicrs",
    [ROLE_DEPTH] = "depth dep depthkm depthm depthmetres depthmeters depthin focaldepth evdp",
    [ROLE_MAGNITUDE] = "mag magnitude",
    [ROLE_TIME] = "time t datetime timestamp origintime ot",
    [ROLE_DATE] = "date",
    [ROLE_YEAR] = "year yr yyyy yyy",
    [ROLE_MONTH] = "month mo mon",
    [ROLE_DAY] = "day dy",
    [ROLE_HOUR] = "hour hr",
    [ROLE_MINUTE] = "minute mi min",
    [ROLE_SECOND] = "second sec sc",
    [ROLE_DAY_OF_YEAR] = "doy dayofyear jday julday julianday yday",
};

bool is_unit(span word)
{
    return word.length > 0 && islower((unsigned char)*word.start) &&
           is_among(word, "km m cm mm um nm px ft deg degrees dd utc");
}

role role_of(span name)
{
    char letters[32];
    size_t length = 0;
    size_t last_word = 0;
    for (size_t i = 0; i < name.length && !strchr("[(/", name.start[i]) && length < sizeof letters;
         i++) {
        const unsigned char c = (unsigned char)name.start[i];
        if (isalnum(c)) {
            if (i > 0 && !isalnum((unsigned char)name.start[i - 1])) {
                last_word = length;
            }
            letters[length++] = (char)tolower(c);
        }
    }
    if (last_word > 0 && is_unit((span){letters + last_word, length - last_word})) {
        length = last_word;
    }
    const bool is_word = length > 0 && isalpha((unsigned char)*letters);
    for (role meaning = ROLE_X; is_word && meaning < ROLE_COUNT; meaning++) {
        if (is_among((span){letters, length}, spellings[meaning])) {
            return meaning;
        }
    }
    return NO_ROLE;
}

static span take_name_word(span *name)
{
    while (name->length > 0 && !isalpha((unsigned char)*name->start)) {
        (void)take_bytes(name, 1);
    }
    size_t count = 0;
    for (bool small = false; count < name->length; count++) {
        const unsigned char c = (unsigned char)name->start[count];
        if (!isalpha(c) || (small && isupper(c))) {
            break;
        }
        small = islower(c);
    }
    return take_bytes(name, count);
}

bool has_word(span name, const char *words)
{
    for (span word = take_name_word(&name); word.length > 0; word = take_name_word(&name)) {
        if (is_among(word, words)) {
            return true;
        }
    }
    return false;
}

role likely_role_of(span name)
{
    if (has_word(name, "err error errors unc uncertainty sigma sd std se var precision")) {
        return NO_ROLE;
    }
    if (has_word(name, "position") && has_word(name, "x y")) {
        return has_word(name, "x") ? ROLE_X : ROLE_Y;
    }
    if (has_word(name, "m km mm ft utm rad radians offset delta diff min mins minutes sec secs "
                       "seconds")) {
        return NO_ROLE;
    }
    if (has_word(name, "lat lats latitude latitud latitudine latdd latdeg declat evla stla")) {
        return ROLE_LATITUDE;
    }
    const bool eastward = has_word(name, "lon lons long lng longitude longitud longitudine londd "
                                         "longdd londeg declon declong evlo stlo");
    return eastward ? ROLE_LONGITUDE : NO_ROLE;
}
