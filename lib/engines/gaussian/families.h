/* What the covariances of the features share. */
#ifndef PP_ENGINES_GAUSSIAN_FAMILIES_H
#define PP_ENGINES_GAUSSIAN_FAMILIES_H

#include "engines/gaussian/density.h"

/* On entry the density has the eigenvalues and axes of each of at least one record. This makes them
 * the most likely ones in the family, and sets alpha. Returns false if an eigensolver fails. */
bool pp_impose_family(pp_density *density, const pp_constraints *constraints,
                      const double *moments);

/* The weighted geometric mean over the features of the variance of this rank over the first. */
double pp_mean_ratio(const pp_density *density, const double *moments, size_t rank);

#endif
