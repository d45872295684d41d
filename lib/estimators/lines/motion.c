#include "estimators/lines/motion.h"

#include "numeric/tails.h"

/* A line must advance this many of its own widths along an axis to count as changing in it. A slope
 * of one width over the length fits inside the strip. */
#define LEAST_TRAVEL 2.0

/* The standard error of the direction is the ratio of the scatter across the line to the scatter
 * along it, divided by sqrt(count - 2). */
pp_motion pp_motion_of(const pp_line *line, const pp_strip *fit, size_t count, size_t time,
                       double confidence)
{
    const pp_plane *plane = line->plane;
    const size_t t = plane->axes[1] == time;
    const double freedom = pp_max((double)count - 2, 1);
    const double error = pp_student_interval(confidence, freedom) * fit->half_width /
                         (fit->half_length * sqrt(freedom));
    const double least_angle = LEAST_TRAVEL * line->strip.half_width / line->strip.half_length;
    const double tolerance = pp_max(pp_max(error, least_angle), 1e-9);

    /* The angle is measured from the axis of time, up to a quarter turn either way. */
    const double angle = atan2(fit->direction[1 - t], fabs(fit->direction[t]));
    if (fabs(angle) + tolerance >= PP_PI / 2) {
        return (pp_motion){.kind = "simultaneous"};
    }
    const double unit = plane->scales[1 - t] / plane->scales[t];
    return (pp_motion){fabs(angle) <= tolerance ? "stationary" : "migration",
                       unit * tan(angle),
                       {unit * tan(angle - error), unit * tan(angle + error)}};
}
