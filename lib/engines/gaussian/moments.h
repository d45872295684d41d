/* The moments of a group of points: its weight, mean and covariance in one flat record. */
#ifndef PP_ENGINES_GAUSSIAN_MOMENTS_H
#define PP_ENGINES_GAUSSIAN_MOMENTS_H

#include <stddef.h>

/* A record is the weight, then the mean, then the whole covariance matrix. */
#define PP_MEAN(record) ((record) + 1)
#define PP_COVARIANCE(record, dim) ((record) + 1 + (dim))

static inline size_t pp_record_size(size_t dim)
{
    return 1 + dim + dim * dim;
}

/* Adds a point to such sums as pp_moments_from_sums takes. */
void pp_sums_add(size_t dim, const double *origin, const double *point, double weight,
                 double *sums);

/* Turns weighted sums about `origin` (of 1, x and the lower triangle of x x') into moments, in
 * place. A group of no weight gets the origin as its mean. */
void pp_moments_from_sums(size_t dim, const double *origin, double *record);

/* The moments of the union of two groups, which may be written over either. */
void pp_moments_merge(size_t dim, const double *a, const double *b, double *merged);

/* The criterion S* of Banfield and Raftery (1993). */
typedef struct {
    size_t dim;
    double alpha; /* the shape is A = diag(1, alpha, ...) */
    double ridge; /* keeps the cost of a tiny group finite */
    double *work; /* pp_criterion_work_size doubles */
} pp_criterion;

size_t pp_criterion_work_size(size_t dim);

/* A group's term, w log(tr(A^-1 Omega) + ridge / w), for weight w and eigenvalues Omega. */
double pp_criterion_of(const pp_criterion *criterion, const double *record);

/* The term of the union of two groups. */
double pp_criterion_of_union(const pp_criterion *criterion, const double *a, const double *b);

#endif
