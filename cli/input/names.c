#include "input/names.h"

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
    [ROLE_YEAR] = "year yr",
    [ROLE_MONTH] = "month mo mon",
    [ROLE_DAY] = "day dy",
    [ROLE_HOUR] = "hour hr",
    [ROLE_MINUTE] = "minute mi min",
    [ROLE_SECOND] = "second sec sc",
};

static bool is_among(span word, const char *words)
{
    for (span rest = span_of(words); rest.start;) {
        const span piece = take_piece(&rest, ' ');
        if (piece.length == word.length && memcmp(piece.start, word.start, word.length) == 0) {
            return true;
        }
    }
    return false;
}

bool is_unit(span word)
{
    return is_among(word, "km m cm mm um nm px ft deg degrees dd utc");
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
    for (role meaning = ROLE_X; meaning < ROLE_COUNT; meaning++) {
        if (is_among((span){letters, length}, spellings[meaning])) {
            return meaning;
        }
    }
    return NO_ROLE;
}
