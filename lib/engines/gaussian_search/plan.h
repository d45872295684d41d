/* The options that every mixture of Gaussians has, and the plan that they make. */
#ifndef PP_ENGINES_GAUSSIAN_SEARCH_PLAN_H
#define PP_ENGINES_GAUSSIAN_SEARCH_PLAN_H

#include "engines/gaussian/gaussian.h"
#include "engines/gaussian_search/limits.h"
#include "handles/result.h"

/* The gain per point at which the candidates stop. It is enough to rank them, and only the chosen
 * fit is taken on to the user's tolerance. */
#define PP_SEARCH_TOLERANCE 1e-6

typedef struct {
    size_t fewest, most;         /* features */
    bool open_ended;             /* stop below `most` once BIC no longer improves */
    bool first_maximum;          /* choose the first local maximum of the score, not the highest */
    bool by_icl;                 /* the score is ICL, not BIC */
    size_t sweeps;               /* with 0, only the hierarchical starts are tried */
    pp_problem problem;          /* its points are left unset */
    pp_fit start;                /* the user's, in place of a search; or of no features */
    const uint8_t *start_labels; /* for each point, if the start was given as labels */
    /* The points to fit. Rows that were rounded more coarsely than the floor on variances allows
     * for have been dithered. */
    pp_points points;
    const uint32_t *representatives; /* of equal points, as in pp_dithered; or NULL */
} pp_search_plan;

/* clang-format off */
#define PP_GAUSSIAN_OPTIONS \
    PP_INT_OPTION("min_features", 0, 0, PP_MOST_FEATURES, "Fewest features to consider"), \
    PP_AUTOMATIC_OPTION("max_features", PP_TYPE_INT, 0, PP_MOST_FEATURES, "Most features to consider; if unset, while BIC improves, up to 30"), \
    PP_FLAG_OPTION("clutter", 1, "Whether there is clutter; with 0 every point belongs to a feature"), \
    PP_AUTOMATIC_OPTION("volume", PP_TYPE_REAL, 1e-300, 1e300, "Volume over which clutter is spread; overrides the window's"), \
    PP_AUTOMATIC_OPTION("min_support", PP_TYPE_INT, 2, 1e9, "Fewest points in a feature; if unset, the dimension plus 6"), \
    PP_RESOLUTION_OPTION, \
    PP_LIST_OPTION("start_labels", 0, PP_MOST_FEATURES, "A start in place of the search: each row's feature, or 0 for clutter"), \
    PP_LIST_OPTION("start_means", -PP_MAX_COORDINATE, PP_MAX_COORDINATE, "Or each feature's centre, one after another"), \
    PP_LIST_OPTION("start_covariances", -1e120, 1e120, "With those, each one's matrix; if unset, from the nearest points"), \
    PP_LIST_OPTION("start_weights", 1e-15, 1, "And each one's share of the points")
/* clang-format on */

/* Sets the result's window. The plan is for the common shape, with the usual effort. */
pp_status pp_plan_search(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                         pp_result *result, pp_search_plan *plan);

/* Lays out the plan's points, with the dataset's weights and marks. */
pp_status pp_plan_em_data(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                          const pp_search_plan *plan, pp_em_data *em_data);

#endif
