/* The engine that samples Bayesian Voronoi tilings, with the options and fields of every method
 * that uses it. Code outside this folder includes only this header.
 *
 * A method describes the rates of the tiles in a pp_tile_model, and then calls pp_tiling_dither,
 * pp_tiling_plan and pp_tiling_run. */
#ifndef PP_ENGINES_TILING_TILING_H
#define PP_ENGINES_TILING_TILING_H

#include "engines/tiling/map.h"
#include "engines/tiling/sampler.h"
#include "geometry/windows/resolution.h"

/* clang-format off */
#define PP_TILE_OPTIONS \
    PP_AUTOMATIC_OPTION("tiles", PP_TYPE_INT, 1, PP_MOST_TILES, "Fixed number of tiles; if unset, it varies"), \
    PP_AUTOMATIC_OPTION("nu", PP_TYPE_REAL, 0.1, PP_MOST_TILES, "Least mean of the Poisson prior on the number of tiles; if unset, it grows with the points"), \
    PP_REAL_OPTION("nu_tail", 0.1, 0, 10, "Prior mean of the log of that mean over nu; 0 fixes the mean at nu"), \
    PP_AUTOMATIC_OPTION("min_area", PP_TYPE_REAL, 0, 1e120, "A smaller tile counts as this large; if unset, a hundredth of the area per point"), \
    PP_REAL_OPTION("likelihood_weight", 1, 0, 1, "Power of the likelihood; 0 samples the prior"), \
    PP_REAL_OPTION("credibility", 0.9, 0.01, 1, "Probability between the lower and upper bounds"), \
    PP_INT_OPTION("chains", 4, 1, 64, "Markov chains"), \
    PP_INT_OPTION("draws", 250, 4, 5000, "Most draws kept from each chain"), \
    PP_AUTOMATIC_OPTION("burn_in", PP_TYPE_INT, 0, 1e9, "Moves of each chain before any is kept; at most half of max_moves"), \
    PP_INT_OPTION("min_moves", 0, 0, 2e9, "Moves of each chain before convergence is first judged"), \
    PP_AUTOMATIC_OPTION("max_moves", PP_TYPE_INT, 100, 2e9, "Moves of each chain after which it stops; if unset, 1.5 to 20 million, or fewer if more would not help"), \
    PP_REAL_OPTION("max_r_hat", 1.05, 1, PP_WORST_R_HAT, "Greatest R-hat at which the chains have converged"), \
    PP_REAL_OPTION("min_effective_size", 100, 0, 1e6, "Least effective sample size at which they have"), \
    PP_RESOLUTION_OPTION

#define PP_TILE_PREDICTIONS \
    {"intensity", PP_TYPE_REAL, "rows", "Posterior mean of the points per unit area", \
     .role = PP_ROLE_INTENSITY}, \
    {"intensity_sd", PP_TYPE_REAL, "rows", "Its standard deviation", \
     .role = PP_ROLE_STANDARD_ERROR, .subject = "intensity"}, \
    {"intensity_lower", PP_TYPE_REAL, "rows", "Its lower credible bound", \
     .role = PP_ROLE_INTENSITY}, \
    {"intensity_upper", PP_TYPE_REAL, "rows", "Its upper credible bound", \
     .role = PP_ROLE_INTENSITY}

#define PP_TILE_FIELDS \
    PP_TILE_PREDICTIONS, \
    {"converged", PP_TYPE_FLAG, "", "Whether the chains met max_r_hat and min_effective_size", \
     .role = PP_ROLE_PLAIN}, \
    {"status", PP_TYPE_TEXT, "", "converged, move limit or interrupted", .role = PP_ROLE_PLAIN}, \
    {"r_hat", PP_TYPE_REAL, "", "The greatest split R-hat of the monitored quantities", \
     .role = PP_ROLE_PLAIN}, \
    {"effective_size", PP_TYPE_REAL, "", "Their least effective sample size", \
     .role = PP_ROLE_PLAIN}, \
    {"n_moves", PP_TYPE_INT, "", "Moves of each chain, burn-in included", .role = PP_ROLE_PLAIN}, \
    {"volume", PP_TYPE_REAL, "", "Area of the window", .role = PP_ROLE_VOLUME}, \
    {"resolution", PP_TYPE_REAL, "", "The coarsest step to which a coordinate was rounded", \
     .role = PP_ROLE_LENGTH}, \
    {"mean_tiles", PP_TYPE_REAL, "", "Posterior mean of the number of tiles", \
     .role = PP_ROLE_PLAIN}, \
    {"tile_counts", PP_TYPE_INT, "counts", \
     "Each number of tiles from the least drawn to the greatest", .role = PP_ROLE_PLAIN}, \
    {"tile_count_probabilities", PP_TYPE_REAL, "counts", "Its posterior probability", \
     .role = PP_ROLE_PROBABILITY}, \
    {"move_names", PP_TYPE_TEXT, "moves", "The kinds of move", .role = PP_ROLE_PLAIN}, \
    {"move_acceptance", PP_TYPE_REAL, "moves", \
     "Share of each that was accepted after burn-in; 0 if none was tried", .role = PP_ROLE_SHARE}, \
    {"monitored_names", PP_TYPE_TEXT, "monitored", "The monitored quantities", \
     .role = PP_ROLE_PLAIN}, \
    {"monitored_r_hat", PP_TYPE_REAL, "monitored", "Split R-hat of each", .role = PP_ROLE_PLAIN}, \
    {"monitored_effective_size", PP_TYPE_REAL, "monitored", "Effective sample size of each", \
     .role = PP_ROLE_PLAIN}, \
    {"traces", PP_TYPE_REAL, "monitored,chains,draws", "Their values in the kept draws", \
     .role = PP_ROLE_PLAIN}, \
    {"draw_sizes", PP_TYPE_INT, "chains,draws", "Tiles in each draw", .role = PP_ROLE_PLAIN}, \
    {"draw_sites", PP_TYPE_REAL, "bulk,2", "The sites of those tiles, draw after draw", \
     .role = PP_ROLE_POSITION}, \
    {"draw_reaches", PP_TYPE_REAL, "bulk", \
     "Half the side of a square about the site that holds the tile", .role = PP_ROLE_LENGTH}, \
    {"draw_rates", PP_TYPE_REAL, "bulk", "Points per unit area in the tile", \
     .role = PP_ROLE_INTENSITY}, \
    {"draw_classes", PP_TYPE_INT, "bulk", "Its class; 0 is clutter, and always 0 in `intensity`", \
     .role = PP_ROLE_PLAIN}
/* clang-format on */

/* Undoes the points' rounding, gives the result its window, and starts the plan. */
pp_status pp_tiling_dither(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           pp_result *result, pp_dithered *dithered, pp_chain_plan *plan);

/* Fills the rest of a plan that has its model, kinds and copies. Test the memory afterwards.
 * `points` are the dithered ones, less any copies that are not to be counted. */
void pp_tiling_plan(pp_arena *memory, pp_points points, pp_result *result, pp_chain_plan *plan);

/* Turns a rate in points per unit area into a multiple of the mean rate. It is kept between 1e-12
 * and 1e12, so that what is computed from it stays finite. */
double pp_relative_rate(const pp_chain_plan *plan, double rate);

/* Runs the chains, allocates the result with its own `extents` besides (at most five, then a NULL
 * name), and fills the fields above that are not per point. Call pp_sampler_release whatever the
 * status. */
pp_status pp_tiling_run(const pp_job *job, pp_arena *memory, const pp_chain_plan *plan,
                        const pp_extent *extents, pp_result *result, pp_sampler *sampler);

/* Fills the per-point fields above, and `probability` unless that is NULL. */
pp_status pp_tiling_report_points(const pp_job *job, pp_points points, double *probability,
                                  pp_result *result);

#endif
