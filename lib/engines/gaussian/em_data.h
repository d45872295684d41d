/* A dataset, laid out for fitting. */
#ifndef PP_ENGINES_GAUSSIAN_EM_DATA_H
#define PP_ENGINES_GAUSSIAN_EM_DATA_H

#include "engines/gaussian/point_blocks.h"
#include "handles/dataset.h"

typedef struct {
    pp_kdtree tree;
    pp_point_blocks whole; /* in the tree's order, with the weights */
    const double *scores;  /* for each place, the normal score of its mark's rank; or NULL */

    /* Starts are found among points of equal weight: the data, or a sample drawn by weight. */
    pp_kdtree unweighted;
    pp_point_blocks sample; /* drawn from those; empty if the search can use `whole` */
    bool sample_is_whole;   /* the sample is the data, with each point repeated by its weight */
} pp_em_data;

/* Everything that it builds belongs to `memory`. */
pp_status pp_em_data_build(const pp_job *job, pp_arena *memory, const pp_dataset *data,
                           pp_em_data *em_data);

#endif
