#include "input/formats/headerless.h"

#include "number.h"

#include <math.h>

/* Many tables begin with a date. GrowClust's also has each event's place before and after its
 * relocation, and those are close. */
static bool repeats_its_place(const column_sample *samples)
{
    enum { RELOCATED_LATITUDE = 7, CATALOGUE_LATITUDE = 22 };
    const double after = samples[RELOCATED_LATITUDE].largest;
    return after <= 90 && fabs(after - samples[CATALOGUE_LATITUDE].largest) < 1;
}

static const headerless_format formats[] = {
    {"ZMAP",
     "longitude latitude year month day mag depth hour minute second horizontal_error depth_error "
     "mag_error",
     9, 13, 2, NULL},
    {"hypoDD",
     "id latitude longitude depth offset_x offset_y offset_z error_x error_y error_z year month "
     "day hour minute second mag "
     "nccp nccs nctp ncts rcc rct cid",
     24, 24, 10, NULL},
    {"hypoDD",
     "id latitude longitude depth offset_x offset_y offset_z error_x error_y error_z year month "
     "day hour minute second mag cid",
     18, 18, 10, NULL},
    {"GrowClust",
     "year month day hour minute second id latitude longitude depth mag serial cid cluster_size "
     "pairs p_times s_times rms_p rms_s horizontal_error_km depth_error_km time_error_s "
     "catalogue_latitude catalogue_longitude catalogue_depth",
     25, 25, 0, repeats_its_place},
};

/* A historical event may have 0 for its month and day, but a whole column of zeros is no date. */
static bool has_date(const column_sample *samples)
{
    double year = 0;
    return parse_real(sample_first(&samples[0]), &year) && samples[0].largest >= 1000 &&
           year <= 2200 && samples[1].fractions == 0 && samples[2].fractions == 0 &&
           samples[1].largest >= 1 && samples[1].largest <= 12 && samples[2].largest >= 1 &&
           samples[2].largest <= 31;
}

/* One bad row further down does not hide a catalogue whose first row has a date. */
static bool starts_with_date(const column_sample *samples)
{
    column_sample firsts[3] = {0};
    for (size_t i = 0; i < 3; i++) {
        sample_add(&firsts[i], sample_first(&samples[i]));
    }
    return has_date(firsts);
}

const headerless_format *headerless_format_of(const column_sample *samples, size_t count)
{
    for (const headerless_format *format = formats;
         format < formats + sizeof formats / sizeof formats[0]; format++) {
        if (count >= format->fewest && count <= format->most &&
            (!format->confirms || format->confirms(samples)) &&
            (starts_with_date(samples + format->year) || has_date(samples + format->year))) {
            return format;
        }
    }
    return NULL;
}
