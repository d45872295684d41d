/* What a model of the tiles' rates must supply, and what it sees of the chain that calls it. */
#ifndef PP_ENGINES_TILING_TILE_MODEL_H
#define PP_ENGINES_TILING_TILE_MODEL_H

#include "geometry/voronoi/dynamic_voronoi.h"

enum { PP_MOST_CLASSES = 8, PP_MOST_MONITORED = 6 };

typedef enum {
    PP_SHIFT,
    PP_JUMP,
    PP_SHIFT_ALL,
    PP_BIRTH,
    PP_DEATH,
    PP_FLIP,
    PP_RATES,
    PP_MOVE_KINDS
} pp_move;

typedef struct pp_chain pp_chain;

/* One tile of a draw from the posterior. */
typedef struct {
    double site[2], reach; /* no part of the tile is further from its site */
    double rate;
    size_t class_;
} pp_drawn_tile;

typedef struct {
    pp_list tiles; /* pp_drawn_tile, in the chain's order */
    double monitored[PP_MOST_MONITORED];
    void *state; /* a copy of the model's */
} pp_draw;

/* The model of the tiles' rates, which is all that `segment` and `intensity` differ in. Areas are
 * in units of the window's area over the number of points, so that the mean rate is 1. */
typedef struct {
    /* The names of the monitored quantities, ending in NULL. The first two are the number of tiles
     * and the log-likelihood. */
    const char *const *monitored;
    size_t state_size;
    const void *prior;
    size_t classes;
    double class_priors[PP_MOST_CLASSES];
    double nu_per_root_point; /* nu by default, over the square root of the number of points */

    /* Sets the state, which was zeroed. */
    void (*start)(pp_chain *chain);
    /* A tile's term of the log posterior. */
    double (*score)(const pp_chain *chain, const pp_tile_contents *contents, size_t class_);
    /* Updates all that does not belong to one tile. */
    void (*update)(pp_chain *chain);
    /* Sets each tile's rate and class, and all that is monitored but the number of tiles. */
    void (*record)(pp_chain *chain, pp_draw *draw);
} pp_tile_model;

/* What all chains share. */
typedef struct {
    const pp_tile_model *model;
    const pp_window *window;
    pp_points points;
    size_t places;     /* how many of them differed before they were dithered */
    double kept_share; /* of the points; below 1 if they are a sample of very many copies */
    double resolution; /* within which they were dithered */
    const uint8_t *kinds;
    const uint32_t *copies; /* that each point stands for, or NULL for 1 */
    size_t total;           /* of the points with their copies */
    size_t fixed_tiles;     /* or 0 */
    /* The number of tiles is Poisson(nu), and log(nu / least_nu) is exponential with mean
     * nu_tail. */
    double least_nu, nu_tail;
    double edge_cost; /* in the log prior, of a unit length of boundary between classes */
    double unit_area, least_area; /* the second in units of the first */
    double weight;                /* of the likelihood */
} pp_chain_plan;

struct pp_chain {
    const pp_chain_plan *plan;
    pp_dynamic_voronoi voronoi;
    pp_random random;
    void *state;      /* the model's */
    uint8_t *classes; /* by tile */
    double (*saved_sites)[2];
    double weight, edge_cost; /* these rise to the plan's during burn-in */
    double nu;
    double border_share; /* of the tiles, as last seen in burn-in */
    bool burning;
    bool settling; /* in the first half of burn-in */
    struct {
        double one, pair, all;
    } steps; /* of the kinds of shift */
    uint64_t tried[PP_MOVE_KINDS], accepted[PP_MOVE_KINDS];
};

/* Makes the Metropolis-Hastings decision, and counts it. */
bool pp_chain_accepts(pp_chain *chain, pp_move move, double log_ratio);

/* A tile smaller than the least area counts as that large, so it gains nothing by closing in on
 * coincident points, and its rate is bounded. */
static inline double pp_exposure(const pp_chain *chain, const pp_tile_contents *contents)
{
    const double area = contents->area / chain->plan->unit_area * chain->plan->kept_share;
    return area > chain->plan->least_area ? area : chain->plan->least_area;
}

static inline const pp_tile_contents *pp_contents_at(const pp_chain *chain, size_t place)
{
    return &chain->voronoi.tiles[chain->voronoi.order[place]].contents;
}

#endif
