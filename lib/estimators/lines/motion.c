#include "estimators/lines/motion.h"

#include "numeric/tails.h"

#define LEAST_TRAVEL 2.0 /* in widths of the line; less than this is no change */

/* The direction's standard error is the scatter across over that along, over sqrt(count - 2). */
pp_motion pp_motion_of(const pp_line *line, const pp_strip *fit, size_t count, size_t time,
                       double confidence)
{
    const pp_plane *plane = line->plane;
    const size_t t = plane->axes[1] == time;
    const double freedom = pp_max((double)count - 2, 1);
    const double error = pp_student_interval(confidence, freedom) * fit->half_width /
                         (fit->half_length * sqrt(freedom));
    const double blur = LEAST_TRAVEL * line->strip.half_width / line->strip.half_length;
    const double tolerance = pp_max(pp_max(error, blur), 1e-9);

    /* From the axis of time, within a quarter turn either way. */
    const double angle = atan2(fit->direction[1 - t], fabs(fit->direction[t]));
    if (fabs(angle) + tolerance >= PP_PI / 2) {
        return (pp_motion){.kind = "simultaneous"};
    }
    const double unit = plane->scales[1 - t] / plane->scales[t];
    return (pp_motion){fabs(angle) <= tolerance ? "stationary" : "migration",
                       unit * tan(angle),
                       {unit * tan(angle - error), unit * tan(angle + error)}};
}
