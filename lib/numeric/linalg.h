/* Linear algebra on small symmetric matrices, stored whole. */
#ifndef PP_NUMERIC_LINALG_H
#define PP_NUMERIC_LINALG_H

#include "runtime/error.h"

#include <stdbool.h>
#include <stddef.h>

/* Up to this order pp_eigen is our own code. Above it, it calls LAPACK, and like every call into
 * OpenBLAS must then be made outside our parallel loops. */
enum { PP_SMALL_ORDER = 3 };

/* Call this before pp_eigen or pp_multiply_rows. OpenBLAS retries for ever when it cannot map its
 * buffer, so this makes it map the buffer now, or fails if there is no room. */
pp_status pp_linalg_prepare(size_t order, pp_error *err);

/* The number of doubles that pp_eigen and pp_largest_eigenvalue need as `work`. */
size_t pp_eigen_work_size(size_t order);

/* The eigenvalues of a finite symmetric matrix, largest first, and its unit eigenvectors as the
 * rows of `vectors`. False if the iteration did not converge. O(order^3). */
bool pp_eigen(size_t order, const double *matrix, double *values, double *vectors, double *work);

/* The largest eigenvalue of a positive semi-definite matrix. Exact up to order 2. Above that it is
 * a lower bound from a few power iterations, close if that eigenvalue stands out. O(order^2). */
double pp_largest_eigenvalue(size_t order, const double *matrix, double *work);

/* Writes the inner products of `order` rows of `count` numbers, `stride` apart, to the lower
 * triangle (column <= row) of a row-major matrix. Calls OpenBLAS. */
void pp_multiply_rows(size_t order, size_t count, const double *rows, size_t stride,
                      double *products);

double pp_trace(size_t order, const double *matrix);

/* matrix += scale * x x' */
void pp_add_outer_product(size_t order, double scale, const double *x, double *matrix);

/* Those below are our own code at every order, since parallel loops call them. */

/* Overwrites the matrix with the lower-triangular L for which it is L L'. False if a pivot is not
 * above `least_pivot` times its diagonal entry. */
bool pp_cholesky(size_t order, double *matrix, double least_pivot);

/* Overwrites x with L^-1 x, or with L'^-1 x, for a lower-triangular L. */
void pp_solve_triangular(size_t order, const double *lower, bool transposed, double *x);

/* Rotates the rows of a square matrix M until it is upper-triangular. The length of M x stays the
 * same for every x. */
void pp_triangularise(size_t order, double *matrix);

/* Returns the determinant of any square matrix, and overwrites the matrix. */
double pp_determinant(size_t order, double *matrix);

#endif
