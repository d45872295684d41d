/* The points that are tested, and the window in which they should be uniform. */
#ifndef PP_ESTIMATORS_UNIFORMITY_DOMAIN_H
#define PP_ESTIMATORS_UNIFORMITY_DOMAIN_H

#include "estimators/uniformity/columns.h"
#include "geometry/windows/window.h"
#include "handles/result.h"

enum { PP_SCALE_NONE, PP_SCALE_STANDARDISE, PP_SCALE_WHITEN };
enum { PP_SAMPLER_AUTOMATIC, PP_SAMPLER_HULL, PP_SAMPLER_HEURISTIC };

/* Given a bounding box or a hull, the points strictly inside are exactly uniform in it. So those
 * are tested, as if the window were known. That is not so for other estimates, which every
 * simulation must therefore make again. */
typedef struct {
    pp_points points;    /* in random order, and in the window's units */
    const double *marks; /* of those points, or NULL */
    pp_window *window;   /* owned; NULL if there is none */
    const char *name;    /* "known", "none" or the kind of estimate */
    const char *refit;   /* the kind of estimate that simulations make, or NULL */
    double edge_margin;  /* the depth, in its frame, of the edge that rounding makes uneven */
    size_t full_count;   /* the points before those that define such an estimate were dropped */
    double rounding;     /* the greatest step of rounding, as a share of its coordinate's range */

    /* If the units are not the user's, one of these leads back to them. */
    pp_window *frame; /* owned */
    pp_rescaling rescaling;
} pp_domain;

typedef enum {
    PP_WINDOW_KNOWN,
    PP_WINDOW_BOX,
    PP_WINDOW_HULL,
    PP_WINDOW_REFITTED,
    PP_WINDOW_NONE
} pp_window_source;

/* Returns where the window is to come from, and writes its name. pp_domain_build may still give up
 * a hull that has too few points inside. */
pp_window_source pp_choose_window(const pp_model *model, const pp_dataset *data, const char **kind);

/* Takes at most `most` points, and warns in `result` of what it changed. If `windowless`, it only
 * rescales. Release the domain whatever the status. */
pp_status pp_domain_build(const pp_job *job, pp_arena *memory, const pp_dataset *data, size_t most,
                          bool windowless, pp_result *result, pp_domain *domain);
void pp_domain_release(pp_domain *domain);

/* Makes `inner` the points of `domain` that lie strictly inside their hull, with that hull as its
 * window. It has no window where the hull would not be chosen automatically. Release `inner`
 * whatever the status. */
pp_status pp_domain_inside_hull(const pp_job *job, pp_arena *memory, const pp_domain *domain,
                                pp_domain *inner);

/* These convert a point in place, between the window's units and the user's. */
void pp_domain_to_user(const pp_domain *domain, double *point);
void pp_domain_from_user(const pp_domain *domain, double *point);

/* Draws n uniform points in the window. Returns NULL if memory runs out. */
double *pp_domain_sample(const pp_domain *domain, pp_arena *memory, size_t n, pp_random *random);

/* Draws a uniform pattern and puts it through the same steps as the data. It has `n`
 * points, unless the window is estimated again. */
pp_status pp_domain_simulate(const pp_domain *domain, pp_arena *memory, size_t n, pp_random *random,
                             pp_points *pattern);

#endif
