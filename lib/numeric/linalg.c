/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for MAP_ANONYMOUS */
#define _DEFAULT_SOURCE

#include "numeric/linalg.h"

#include "runtime/scalar.h"

#include <cblas.h>
#include <lapacke.h>

#include <float.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>

/* Jacobi's method converges quadratically and needs a handful of sweeps. This cap is a
 * safeguard. */
enum { MOST_JACOBI_SWEEPS = 30 };

/* Each iteration shrinks the error by the squared ratio of the two largest eigenvalues, so a few
 * are enough where the largest stands out. */
enum { POWER_ITERATIONS = 5 };

/* OpenBLAS's buffer is 128 MiB and a few pages on x86-64, and no larger on other common targets. */
enum { BUFFER_MIB = 129 };

pp_status pp_linalg_prepare(size_t order, pp_error *err)
{
    if (order <= PP_SMALL_ORDER) {
        return PP_OK;
    }
    const size_t size = (size_t)BUFFER_MIB << 20;
    void *room = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        return PP_FAIL(err, PP_OUT_OF_MEMORY,
                       "out of memory: above %d dimensions OpenBLAS needs %d MiB of address space; "
                       "raise the limit, or use fewer columns",
                       PP_SMALL_ORDER, BUFFER_MIB);
    }
    (void)munmap(room, size);
    /* Any product makes it take the buffer, which it then keeps. */
    double product = 0;
    pp_multiply_rows(1, 1, &(double){1}, 1, &product);
    return PP_OK;
}

size_t pp_eigen_work_size(size_t order)
{
    return order * order + 3 * order;
}

static void swap_rows(size_t width, size_t a, size_t b, double *matrix)
{
    for (size_t j = 0; j < width; j++) {
        const double entry = matrix[a * width + j];
        matrix[a * width + j] = matrix[b * width + j];
        matrix[b * width + j] = entry;
    }
}

static void sort_eigenpairs(size_t order, double *values, double *vectors)
{
    for (size_t place = 0; place + 1 < order; place++) {
        size_t largest = place;
        for (size_t i = place + 1; i < order; i++) {
            largest = values[i] > values[largest] ? i : largest;
        }
        swap_rows(1, place, largest, values);
        swap_rows(order, place, largest, vectors);
    }
}

static void rotate(double *x, double *y, double cosine, double sine)
{
    const double rotated_x = cosine * *x - sine * *y;
    *y = sine * *x + cosine * *y;
    *x = rotated_x;
}

/* Applies the Jacobi rotation that clears a[p][q]. Returns false if that entry was already too
 * small to change the diagonal. */
static bool clear_entry(size_t order, double *a, double *vectors, size_t p, size_t q)
{
    const double off = a[p * order + q];
    double *first = &a[p * order + p];
    double *second = &a[q * order + q];
    if (fabs(off) <= DBL_EPSILON / 4 * (fabs(*first) + fabs(*second))) {
        return false;
    }
    const double theta = (*second - *first) / (2 * off);
    const double tangent = copysign(1, theta) / (fabs(theta) + sqrt(theta * theta + 1));
    const double cosine = 1 / sqrt(tangent * tangent + 1);
    const double sine = tangent * cosine;
    *first -= tangent * off;
    *second += tangent * off;
    a[p * order + q] = a[q * order + p] = 0;
    for (size_t j = 0; j < order; j++) {
        rotate(&vectors[p * order + j], &vectors[q * order + j], cosine, sine);
        if (j != p && j != q) {
            rotate(&a[p * order + j], &a[q * order + j], cosine, sine);
            a[j * order + p] = a[p * order + j];
            a[j * order + q] = a[q * order + j];
        }
    }
    return true;
}

/* This is the cyclic Jacobi method. In the plane its one rotation is the closed form. */
static bool eigen_by_rotations(size_t order, const double *matrix, double *values, double *vectors,
                               double *a)
{
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j < order; j++) {
            a[i * order + j] = matrix[i * order + j];
            vectors[i * order + j] = i == j;
        }
    }
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < MOST_JACOBI_SWEEPS; sweep++) {
        rotated = false;
        for (size_t p = 0; p < order; p++) {
            for (size_t q = p + 1; q < order; q++) {
                rotated |= clear_entry(order, a, vectors, p, q);
            }
        }
    }
    for (size_t i = 0; i < order; i++) {
        values[i] = a[i * order + i];
    }
    return !rotated;
}

/* This calls the driver for packed matrices, because OpenBLAS hands even a tiny dsyev's inner calls
 * to its threads. */
static bool eigen_by_lapack(size_t order, const double *matrix, double *values, double *vectors,
                            double *work)
{
    double *packed = work + 3 * order;
    for (size_t i = 0; i < order; i++) {
        memcpy(packed + i * (i + 1) / 2, matrix + i * order, (i + 1) * sizeof *matrix);
    }
    const lapack_int n = (lapack_int)order;
    return LAPACKE_dspev_work(LAPACK_COL_MAJOR, 'V', 'U', n, packed, values, vectors, n, work) == 0;
}

bool pp_eigen(size_t order, const double *matrix, double *values, double *vectors, double *work)
{
    const bool solved = order <= PP_SMALL_ORDER
                            ? eigen_by_rotations(order, matrix, values, vectors, work)
                            : eigen_by_lapack(order, matrix, values, vectors, work);
    sort_eigenpairs(order, values, vectors);
    return solved;
}

double pp_largest_eigenvalue(size_t order, const double *matrix, double *work)
{
    if (order == 2) {
        const double half_gap = (matrix[0] - matrix[3]) / 2;
        return (matrix[0] + matrix[3]) / 2 + sqrt(half_gap * half_gap + matrix[1] * matrix[1]);
    }
    size_t start = 0;
    for (size_t i = 1; i < order; i++) {
        start = matrix[i * order + i] > matrix[start * order + start] ? i : start;
    }
    double *x = memcpy(work, matrix + start * order, order * sizeof *matrix);
    double *product = work + order;
    double length = sqrt(pp_dot(x, x, order));
    for (int step = 0; step < POWER_ITERATIONS && length > 0; step++) {
        const double scale = 1 / length;
        for (size_t i = 0; i < order; i++) {
            product[i] = pp_dot(matrix + i * order, x, order) * scale;
        }
        double *previous = x;
        x = product;
        product = previous;
        length = sqrt(pp_dot(x, x, order));
    }
    return length;
}

void pp_multiply_rows(size_t order, size_t count, const double *rows, size_t stride,
                      double *products)
{
    if (count == 0) {
        memset(products, 0, order * order * sizeof *products);
        return;
    }
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, (int)order, (int)count, 1, rows, (int)stride,
                0, products, (int)order);
}

double pp_trace(size_t order, const double *matrix)
{
    double trace = 0;
    for (size_t i = 0; i < order; i++) {
        trace += matrix[i * order + i];
    }
    return trace;
}

void pp_add_outer_product(size_t order, double scale, const double *x, double *matrix)
{
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j < order; j++) {
            matrix[i * order + j] += scale * (x[i] * x[j]);
        }
    }
}

bool pp_cholesky(size_t order, double *matrix, double least_pivot)
{
    for (size_t i = 0; i < order; i++) {
        double *row = matrix + i * order;
        /* The zeros that start a row stay zeros, which makes a banded matrix quick. */
        size_t first = 0;
        for (; first < i && row[first] == 0; first++) {
            matrix[first * order + i] = 0;
        }
        for (size_t j = first; j < i; j++) {
            const double *above = matrix + j * order;
            row[j] = (row[j] - pp_dot(row + first, above + first, j - first)) / above[j];
            matrix[j * order + i] = 0;
        }
        const double pivot = row[i] - pp_dot(row, row, i);
        if (!(pivot > least_pivot * fabs(row[i]))) {
            return false;
        }
        row[i] = sqrt(pivot);
    }
    return true;
}

void pp_solve_triangular(size_t order, const double *lower, bool transposed, double *x)
{
    for (size_t i = 0; !transposed && i < order; i++) {
        x[i] = (x[i] - pp_dot(lower + i * order, x, i)) / lower[i * order + i];
    }
    for (size_t i = order; transposed && i-- > 0;) {
        x[i] /= lower[i * order + i];
        for (size_t j = 0; j < i; j++) {
            x[j] -= lower[i * order + j] * x[i];
        }
    }
}

/* Gaussian elimination with partial pivoting. */
double pp_determinant(size_t order, double *matrix)
{
    double product = 1;
    for (size_t k = 0; k < order && product != 0; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < order; i++) {
            best = fabs(matrix[i * order + k]) > fabs(matrix[best * order + k]) ? i : best;
        }
        swap_rows(order, k, best, matrix);
        const double pivot = matrix[k * order + k];
        product *= best == k ? pivot : -pivot;
        for (size_t i = k + 1; i < order && pivot != 0; i++) {
            const double factor = matrix[i * order + k] / pivot;
            for (size_t j = k + 1; j < order; j++) {
                matrix[i * order + j] -= factor * matrix[k * order + j];
            }
        }
    }
    return product;
}

/* This uses the rotations of Givens (1958). */
void pp_triangularise(size_t order, double *matrix)
{
    for (size_t j = 0; j < order; j++) {
        double *pivot = matrix + j * order;
        for (double *row = pivot + order; row < matrix + order * order; row += order) {
            const double length = sqrt(pivot[j] * pivot[j] + row[j] * row[j]);
            const double cosine = length > 0 ? pivot[j] / length : 1;
            const double sine = length > 0 ? row[j] / length : 0;
            for (size_t k = j; k < order; k++) {
                const double above = pivot[k];
                pivot[k] = cosine * above + sine * row[k];
                row[k] = cosine * row[k] - sine * above;
            }
            row[j] = 0;
        }
    }
}
